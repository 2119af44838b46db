# Part of stage 5: ids and other labels, which stay as they are written.

#' A column of labels as a character vector, with `NA` where the field is empty
#' @param position Integer.
#' @inheritParams refuse_values
#' @noRd
parse_labels <- function(table, position, role) {
  column <- column_text(table, position)
  na_ids <- if (role == "node") table$options$na_ids
  if (isTRUE(column$verbatim) && is.null(na_ids)) {
    return(cpp_expand_levels(column$levels, column$codes))
  }
  refuse_values(
    table, column, grepl("[\r\n]", column$levels, perl = TRUE), role, "runs over several lines",
    "Look for a stray quotation mark."
  )
  column$levels[column$levels %in% c("", na_ids)] <- NA
  failed <- grepl("^#(N/A|NAME[?]|(VALUE|REF|DIV/0|NUM)!)$", column$levels, perl = TRUE)
  refuse_values(table, column, failed, role, "is a spreadsheet's error")
  if (role == "node") warn_odd_ids(table, column$levels)
  cpp_expand_levels(column$levels, column$codes)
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
  # Among initials or country codes, NA is a name like the others.
  if ("NA" %in% ids && length(ids) > 10L && sum(!grepl("[0-9]", ids, perl = TRUE)) == 1L) {
    warn(
      "NA", "which is kept as a node, but is what R writes for a missing value.",
      "To drop those rows, pass {.code na_ids = \"NA\"}."
    )
  }
  rounded <- grep("^[1-9][.,][0-9]+E[+][0-9]{2}$", ids, value = TRUE, perl = TRUE)
  if (length(rounded) > 0L) {
    warn(
      rounded[1L], "which a spreadsheet has probably rounded, so that nodes may be merged.",
      "Export the ids as text."
    )
  }
  if (length(ids) > 0L && all(grepl("^[0-9]+[.]0$", ids, perl = TRUE))) {
    warn(
      ids[1L], "which is not the same node as that number without its decimals.",
      "Export the ids as whole numbers or text."
    )
  }
}

#' Which rows lack a node, or `NULL` if none does
#' @param ids List of character vectors.
#' @inheritParams refuse_values
#' @noRd
nameless_rows <- function(ids, table) {
  if (!any(vapply(ids, anyNA, logical(1L)))) {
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
    "Dropped {sum(table$nameless)} row{?s} of {.file {table$file}} for lack of a node, the first on
     line {as.integer(row_line(table, which.max(table$nameless)))}.",
    "dropped"
  )
  list2DF(lapply(columns, `[`, !table$nameless))
}
