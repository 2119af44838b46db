# Part of stage 3: one strict pass over the text splits the columns that are wanted.
#
# load_columns() adds `columns`, `rows` and what row_line() needs to a table. A column is `numbers`,
# `instants`, or `codes` into its distinct `levels`. It is `verbatim` if it holds nothing but whole
# numbers, written as they would be printed.

label_roles <- c("from", "to", "from_group", "to_group", "layer", "to_layer", "node", "place")

#' Split some columns of the whole text, and check every line on the way
#' @param table A table.
#' @param positions Integer vector.
#' @param kinds Integer vector: what to try each as; 0 for text, 1 for numbers, and 2, 3
#'   or 4 for dates with the year, the day or the month first.
#' @noRd
split_columns <- function(table, positions, kinds) {
  check_table_size(table, kinds)
  split <- split_text(table, as.list(positions), kinds)
  others <- next_kinds(table, kinds, split$columns)
  failed <- others != kinds
  if (any(failed)) {
    split$columns[failed] <- split_columns(table, positions[failed], others[failed])$columns
  }
  split
}

#' One pass over a text, or over the block of it that its `offsets` span
#' @param positions List of integer vectors.
#' @param memory What `cpp_new_column_memory()` gives, to go on from an earlier block; or `NULL`.
#' @param spelled Logical: are the levels wanted?
#' @inheritParams split_columns
#' @noRd
split_text <- function(table, positions, kinds, memory = NULL, spelled = TRUE) {
  split <- or_changed(cpp_split_columns(
    table$text, table$sep, table$first_line, table$width, as.character(table$header), positions,
    kinds, limits$quote_bytes, memory, spelled, default_threads()
  ), table$file)
  if (isTRUE(split$bad_quote)) {
    abort_line(table$file, split$broken_line, c(
      "has a quotation mark that is not closed at the end of its field.",
      i = "Close it or remove it. Within quotes, write a quotation mark twice."
    ))
  }
  if (!is.null(split$broken_line)) {
    abort_width(table$file, split$broken_line, split$fields, table$width)
  }
  split
}

#' What to try the columns as next. Those that were read keep their kinds.
#' @param columns List: the columns as they were split.
#' @param whole Logical: were they split to the end of the text?
#' @inheritParams split_columns
#' @noRd
next_kinds <- function(table, kinds, columns, whole = TRUE) {
  open_order <- is.null(table$options$date_order)
  unread <- vapply(columns, is.null, logical(1L))
  certain <- vapply(columns, function(column) isTRUE(column$certain), logical(1L))
  failed <- unread | (whole & kinds > 2L & open_order & !certain)
  for (kind in kinds[whole & kinds > 2L & !failed]) {
    note_clue(table, "date_order", date_orders[kind - 2L])
  }
  ifelse(failed, ifelse(kinds == 3L & unread & open_order, 4L, 0L), kinds)
}

#' How many rows a table has at most
#' @inheritParams split_columns
#' @noRd
most_rows <- function(table) {
  lines <- range(table$text$lines)
  bytes <- diff(range(table$text$offsets))
  min(lines[2L] - max(lines[1L], table$first_line), bytes %/% table$width + 1)
}

#' Refuse a table whose columns would not fit
#' @inheritParams split_columns
#' @noRd
check_table_size <- function(table, kinds) {
  rows <- most_rows(table)
  hint <- "Keep a shorter period or fewer nodes, or merge repeated contacts first."
  if (rows > limits$contacts) {
    problem <- "{.file {table$file}} has {big(rows)} lines; the limit is {big(limits$contacts)}."
    abort_ntf(c(problem, i = hint), "limit")
  }
  # A label is a code, and later its copy or a string. The other kinds are doubles.
  check_room(rows * sum(ifelse(kinds == 0L, 12, 8)), paste("Reading", count_of(rows, "row")), hint)
}

#' Refuse a line with too few or too many fields
#' @param fields Character vector: the line's fields.
#' @param width Integer: how many the other lines have.
#' @inheritParams abort_line
#' @noRd
abort_width <- function(file, line, fields, width) {
  abort_line(file, line, c(
    "has {length(fields)} field{?s}, where {width} {?is/are} expected.",
    x = "It reads {.val {strtrim(utils::head(fields, 10L), 40L)}}.",
    i = "Mend the line, or start it with {.code #} to skip it. Quote a value that holds the
         separator, or pass {.arg sep} if the line was cut in the wrong places."
  ))
}

#' The table, with the columns at `positions` in `$columns`
#' @inheritParams split_columns
#' @noRd
load_columns <- function(table, positions = seq_len(table$width)) {
  split <- split_columns(table, positions, first_kinds(table, positions)[positions])
  warn_doubtful_lines(table, split)
  table$columns <- vector("list", table$width)
  table$columns[positions] <- split$columns
  c(table, split[c("rows", "jump_rows", "jump_lines")])
}

#' What each of a table's columns is tried as first
#' @inheritParams split_columns
#' @noRd
first_kinds <- function(table, positions) {
  all_like <- function(pattern) {
    colSums(!matrix(grepl(pattern, table$sample, perl = TRUE), ncol = table$width)) == 0L
  }
  year_last <- switch(table$options$date_order %||% "dmy", dmy = 3L, mdy = 4L, 0L)
  kinds <- all_like("^(?!0[0-9])-?[0-9]+([.][0-9]*)?$") +
    2L * all_like("^[0-9]{4}-[0-9]{2}-[0-9]{2}") +
    year_last * all_like("^([0-9]{1,2}[-/.]){2}[0-9]{4}")
  replace(kinds, positions[names(positions) %in% label_roles], 0L)
}

#' @param split List of the lines of `doubtful_quotes` and `doubtful_comments`.
#' @inheritParams split_columns
#' @noRd
warn_doubtful_lines <- function(table, split) {
  if (length(split$doubtful_quotes) > 0L) {
    warn_ntf(c(
      "Line {sprintf('%.0f', split$doubtful_quotes[1L])} of {.file {table$file}} has a quoted field
       of several lines, which may hide rows.",
      i = "Look for stray quotation marks."
    ), "quote")
  }
  doubtful <- sprintf("%.0f", split$doubtful_comments)
  if (length(doubtful) > 0L) {
    warn_ntf(c(
      "Skipped {length(doubtful)} comment{?s} in {.file {table$file}} that could be data, the first
       on line {doubtful[1L]}.",
      i = "Put an id that starts with {.code #} or {.code %} in quotes. Put a space after the mark
           of a true comment."
    ), "comment")
  }
}

#' The lines of the file on which some rows stand
#' @param table A table with loaded columns.
#' @param row Numeric vector of rows.
#' @noRd
row_line <- function(table, row) {
  jump <- findInterval(row, table$jump_rows)
  table$jump_lines[jump] + row - table$jump_rows[jump]
}

#' A column as it is written: a list of `codes` and `levels`
#'
#' Work on the few levels, and index by the codes last. Levels may repeat or be unused.
#' @param position Integer.
#' @inheritParams row_line
#' @noRd
column_text <- function(table, position) {
  if (!is.null(table$frame)) {
    distinct <- unique(table$frame[[position]])
    return(list(codes = match(table$frame[[position]], distinct), levels = field_text(distinct)))
  }
  column <- table$columns[[position]]
  if (is.null(column$codes) && !is.null(table$held)) need_key(table, position)
  if (is.null(column$codes)) column <- split_columns(table, position, 0L)$columns[[1L]]
  if (!column$verbatim) column$levels <- trimws(column$levels)
  column
}
