# Stage 3 of the reader: text becomes a table. The first records settle the separator and the
# header (read-header.R); then the columns that are wanted are split (read-split.R).
#
# A table is a list of `file`, `text`, `sep`, `width`, `names` (NULL without a header), `first_line`
# `sample` (a character matrix of the first rows), `preamble` (the first comment) and `options`.
# A data frame's table has a `frame` in place of `text`, and no columns are loaded.

sample_size <- 200L
separators <- c("\t", ";", "|", ",", " ")

#' Run the first three stages, up to the choice of columns
#' @param file A data file from `data_files()`, or a path that stands for one.
#' @param options List from `read_options()`.
#' @param is_header Function that says whether a character vector holds known column names.
#' @param min_width Integer: the fewest columns that such a file has.
#' @param env Environment: the call until whose end the table can be read.
#' @noRd
open_table <- function(file, options, is_header, min_width, env = parent.frame()) {
  if (is.null(attr(file, "path"))) file <- one_data_file(file, env)
  found <- file_text(file, options, env)
  file <- c(file)
  text <- found$text
  sep <- found$sep %||% guess_separator(text, min_width)
  records <- first_records(text, sep)
  if (any(lengths(records$fields)[!records$comment] > limits$columns)) {
    abort_ntf(c(
      "{.file {file}} has more than {big(limits$columns)} columns.",
      i = "Save it as a table with a line for each row."
    ), "limit")
  }
  preamble <- paste(unlist(records$fields[records$comment][1L]), collapse = " ")
  if (!all(records$comment)) records <- drop_directive(records, preamble)
  if (all(records$comment)) {
    abort_ntf("{.file {file}} is empty, apart from blank lines and comments.", "file", empty = TRUE)
  }
  table <- find_header(records, found$header, is_header, file)
  table$first_line <- max(table$first_line, min(records$line))
  c(list(file = file, text = text, sep = sep, preamble = preamble, options = options), table)
}

#' The `fields`, `line` and `comment` of the first records, and of the comments above them
#' @param text A text.
#' @param sep String.
#' @noRd
first_records <- function(text, sep) {
  size <- 2^13
  repeat {
    size <- 8 * size
    whole <- size >= min(text$size, limits$quote_bytes)
    records <- cpp_first_records(bytes_of(text, 0, size), whole, sep, sample_size)
    if (!is.null(records)) {
      return(records)
    }
  }
}

#' A data frame as a table, so that its roles are found and its text is read as a file's are
#' @param x Data frame.
#' @param file String: what messages call it.
#' @inheritParams open_table
#' @noRd
frame_table <- function(x, options = read_options(), file = "x") {
  first <- seq_len(min(nrow(x), sample_size))
  names <- rlang::names2(x)
  frame <- lapply(seq_along(x), function(position) x[[position]])
  sample <- vapply(frame, function(column) {
    if (is_plain_column(column)) field_text(column[first]) else character(length(first))
  }, character(length(first)))
  list(
    file = file, frame = frame, names = names, width = length(x),
    rows = nrow(x), sep = ",", preamble = "", sample = matrix(sample, length(first)),
    options = options, kinds = attr(x, "kinds")
  )
}

#' @param column A data frame's column.
#' @noRd
is_plain_column <- function(column) {
  (is.atomic(column) || inherits(column, "POSIXlt")) && NCOL(column) == 1L
}

#' Values as a file would have them
#' @inheritParams is_plain_column
#' @noRd
field_text <- function(column) {
  replace(trimws(iconv(id_text(column), "UTF-8", "UTF-8", sub = "byte")), is.na(column), "")
}

#' The kind of error that a table's faults are
#' @inheritParams split_columns
#' @noRd
fault_kind <- function(table) if (is.null(table$frame)) "file" else "data"

#' Drop a first line that describes the file: the sizes in Matrix Market, or Excel's `sep=;`
#' @param preamble String: the first comment.
#' @inheritParams find_header
#' @noRd
drop_directive <- function(records, preamble) {
  first <- which.min(records$comment)
  has_directive <- startsWith(preamble, "MatrixMarket ") ||
    grepl("^sep=.?$", paste(records$fields[[first]], collapse = ""))
  if (has_directive) lapply(records, `[`, -seq_len(first)) else records
}

#' The commonest of some counts; of equals, the first
#' @param counts Integer vector.
#' @noRd
commonest <- function(counts) counts[which.max(tabulate(match(counts, counts)))]

#' The separator that cuts the most records into the same number of fields
#' @param text A text.
#' @inheritParams open_table
#' @noRd
guess_separator <- function(text, min_width) {
  splits <- lapply(rlang::set_names(separators), function(sep) {
    records <- first_records(text, sep)
    records$fields[!records$comment]
  })
  regularity <- vapply(splits, function(fields) {
    widths <- lengths(fields)
    wide <- widths[widths >= min_width]
    if (length(wide) > 0L) mean(widths == commonest(wide)) else 0
  }, numeric(1L))
  # Lists within two columns look like a ragged table.
  pairs <- vapply(splits[-5L], \(fields) length(fields) > 1L && all(lengths(fields) == 2L), NA)
  if (any(pairs) && max(regularity) < 0.9) {
    return(separators[which.max(pairs)])
  }
  if (all(regularity == 0)) {
    return(separators[which.max(vapply(splits, function(x) sum(lengths(x)), numeric(1L)))])
  }
  # Blanks also occur within names and dates, so they separate only if nothing else comes close.
  best <- separators[which.max(regularity * ifelse(separators == " ", 0.6, 1))]
  if (regularity[[" "]] >= regularity[[best]] && blanks_separate(splits, best)) " " else best
}

#' Whether blanks are the true separator, although `rival` also gives a regular table
#' @param splits List, named by separator, of lists of the fields of the first records.
#' @param rival String: a separator.
#' @noRd
blanks_separate <- function(splits, rival) {
  if (rival == "\t") {
    fields <- splits[[rival]]
    same_words <- length(unique(lengths(splits[[" "]]))) == 1L
    mixed <- same_words && length(unique(lengths(fields))) > 1L
    # Two numbers in one field, unless they are groups of thousands
    fields <- grep("^[0-9]{1,3}( [0-9]{3})+$", unlist(fields), invert = TRUE, value = TRUE)
    mixed || any(grepl("^[-0-9.]+( +[-0-9.]+)+$", fields))
  } else {
    words <- unlist(splits[[" "]])
    rival == "," && all(grepl("^-?[0-9]+,[0-9]+$", grep(",", words, value = TRUE, fixed = TRUE)))
  }
}
