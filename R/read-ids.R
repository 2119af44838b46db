# Part of stage 5: ids and other labels, which stay as they are written but for `usual_ids()`.

#' Ids from one column, or from several as `house:member`, as a factor. A data frame's one
#' column stays as it is.
#' @param positions Integer vector.
#' @inheritParams refuse_values
#' @noRd
parse_ids <- function(table, positions, role = "node") {
  if (length(positions) == 1L) {
    return(table$frame[[positions]] %||% as_factor(label_column(table, positions, role)))
  }
  columns <- lapply(positions, function(position) {
    warn_rounded(table$frame[[position]])
    column <- column_text(table, position)
    # Quotes keep "a:b" and "c" apart from "a" and "b:c".
    text <- sub("^(.*:.*)$", "\"\\1\"", usual_ids(column$levels))
    list(codes = column$codes, levels = replace(text, text %in% c("", table$options$na_ids), NA))
  })
  as_factor(Reduce(function(first, second) join_columns(first, second, ":"), columns))
}

#' @inheritParams refuse_values
#' @noRd
as_factor <- function(column) {
  if (isTRUE(column$verbatim) && !anyNA(column$levels)) {
    return(cpp_recode(column$codes, seq_along(column$levels), column$levels, default_threads()))
  }
  levels <- unique(column$levels[!is.na(column$levels)])
  cpp_recode(column$codes, match(column$levels, levels), levels, default_threads())
}

#' `as.character()` for a factor, in a fraction of the time
#' @param x Factor.
#' @noRd
factor_text <- function(x) {
  if (has_missing(x)) as.character(x) else cpp_expand_levels(levels(x), x)
}

#' A column of labels as a character vector, with `NA` where the field is empty
#' @param position Integer.
#' @inheritParams refuse_values
#' @noRd
parse_labels <- function(table, position, role) {
  column <- label_column(table, position, role)
  cpp_expand_levels(column$levels, column$codes)
}

#' The same as `codes` and `levels`
#' @inheritParams parse_labels
#' @noRd
label_column <- function(table, position, role) {
  column <- column_text(table, position)
  na_ids <- if (role == "node") table$options$na_ids
  if (isTRUE(column$verbatim) && is.null(na_ids)) {
    return(column)
  }
  refuse_values(
    table, column, grepl("[\r\n]", column$levels, perl = TRUE), role, "runs over several lines",
    "Look for a stray quotation mark."
  )
  column$levels <- usual_ids(column$levels)
  column$levels[column$levels %in% c("", na_ids)] <- NA
  failed <- grepl("^#(N/A|NAME[?]|(VALUE|REF|DIV/0|NUM)!)$", column$levels, perl = TRUE)
  refuse_values(table, column, failed, role, "is a spreadsheet's error")
  if (role == "node") warn_odd_ids(table, column$levels)
  column
}

#' Warn of ids that a program has probably changed, or that stand for no node
#' @param ids Character vector: the distinct ids of a column.
#' @inheritParams refuse_values
#' @noRd
warn_odd_ids <- function(table, ids) {
  ids <- ids[!is.na(ids)]
  warn <- function(odd, problem, hint) {
    message <- paste("{.file {table$file}} has {cli::qty(odd)}the id{?s} {.val {odd}},", problem)
    warn_ntf(with_advice(c(message, i = hint)), "ids")
  }
  negative <- grep("^-[1-9]$", ids, value = TRUE, perl = TRUE)
  if (length(negative) %in% 1:3 && length(negative) == sum(startsWith(ids, "-"))) {
    warn(
      negative, "which some sensors write when they saw no known node.",
      sprintf("To drop those rows, pass {.code na_ids = c(%s)}.", toString(negative))
    )
  }
  if ("NA" %in% ids && na_is_missing(table, ids)) {
    warn(
      "NA", "which is kept as a node, but is what R writes for a missing value.",
      "To drop those rows, pass {.code na_ids = \"NA\"}."
    )
  }
  shortened <- "^[1-9][.,][0-9]+(E[+][0-9]{2}|e[+](1[5-9]|[2-9][0-9]))$"
  rounded <- grep(shortened, ids[cpp_unusual_ids(ids)], value = TRUE, perl = TRUE)
  if (length(rounded) > 0L) {
    warn(
      rounded[1L], "which a spreadsheet or R has probably rounded, so that nodes may be merged.",
      "Export the ids as text."
    )
  }
  if (isTRUE(endsWith(ids[1L], ".0")) && all(grepl("^[0-9]+[.]0$", ids, perl = TRUE))) {
    warn(
      ids[1L], "which is not the same node as that number without its decimals.",
      "Export the ids as whole numbers or text."
    )
  }
}

#' Among initials or country codes, NA is a name like the others, unless it alone has no quotes
#' @inheritParams warn_odd_ids
#' @noRd
na_is_missing <- function(table, ids) {
  quoted <- function(id) {
    find <- function(bytes) grepRaw(sprintf("\"%s\"", id), bytes, fixed = TRUE)
    length(unlist(map_blocks(table$text, find, line_ends()))) > 0L
  }
  (length(ids) > 10L && sum(!grepl("[0-9]", ids, perl = TRUE)) == 1L) ||
    (!is.null(table$text) && quoted(setdiff(ids, "NA")[1L]) && !quoted("NA"))
}

#' Warn of labels that differ only in case
#' @param labels Vector of labels, few of them repeated.
#' @param what String: what they are.
#' @noRd
warn_case <- function(labels, what) {
  labels <- id_text(labels)
  labels <- unique(labels[grepl("[^0-9]", labels, useBytes = TRUE) & validUTF8(labels)])
  lower <- tolower(labels)
  again <- anyDuplicated(lower)
  if (again > 0L) {
    warn_ntf(c(
      "The {what} {.val {labels[lower == lower[again]]}} differ only in case, and are kept apart.",
      i = "If they are one, spell them alike, as {.fn tolower} does."
    ), "ids")
  }
}

#' Which rows lack a node, or `NULL` if none does
#' @param ids List of factors or character vectors.
#' @inheritParams refuse_values
#' @noRd
nameless_rows <- function(ids, table) {
  if (!any(vapply(ids, has_missing, logical(1L)))) {
    return(NULL)
  }
  nameless <- Reduce(`|`, lapply(ids, is.na))
  if (all(nameless)) {
    abort_ntf(c(
      "Every row of {.file {table$file}} lacks a node.",
      i = "Choose the right columns with {.arg columns}."
    ), "file", empty = TRUE)
  }
  nameless
}

#' A data frame without the rows of `table$nameless`, with a warning
#' @param columns Named list of vectors with a value for each row of `table`.
#' @inheritParams refuse_values
#' @noRd
drop_nameless <- function(columns, table) {
  if (is.null(table$nameless)) {
    return(list2DF(columns))
  }
  warn_ntf(
    "Dropped {count_copies(table, which(table$nameless))} row{?s} of {.file {table$file}} for lack
     of a node, the first on line {sprintf('%.0f', row_line(table, which.max(table$nameless)))}.",
    "dropped"
  )
  list2DF(lapply(columns, `[`, !table$nameless))
}
