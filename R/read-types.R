# Stage 5 of the reader: columns become numbers, ids (read-ids.R) and times (read-times.R).

#' Whether fields stand for no finite value. Not for ids, where `NA` is a name.
#' @param text Character vector.
#' @noRd
is_missing_text <- function(text) {
  grepl("^(|na|nan|null|none|#?n/a|[-+]?inf(inity)?|[-.?])$", text, ignore.case = TRUE)
}

#' Decimal numbers, and `NA` for the rest; as.double() alone would take "0x1A" and "1e"
#' @param text Character vector.
#' @noRd
text_to_numbers <- function(text) {
  text[!grepl("^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$", text, perl = TRUE)] <- NA
  as.double(text)
}

#' Whether fields are numbers or dates
#' @param text Character vector.
#' @noRd
looks_like_value <- function(text) {
  !is.na(marked_numbers(text, ".")) | !is.na(marked_numbers(text, ",")) |
    looks_like_date(text) | looks_like_clock(text)
}

#' Refuse the first row that holds a bad value, if there is one
#' @param table A table with loaded columns.
#' @param column List of `codes` and `levels`.
#' @param bad Logical vector along the levels.
#' @param role String: what the column holds.
#' @param problem String: what is wrong with the value.
#' @param hint String: a cli bullet on what to do.
#' @param ... Further fields of the condition.
#' @noRd
refuse_values <- function(table, column, bad, role, problem,
                          hint = "Mend the line, or choose another column with {.arg columns}.",
                          ...) {
  # Rows that lack a node are dropped, whatever else they lack.
  rows <- if (any(bad)) which(bad[column$codes] & !(table$nameless %||% FALSE))
  if (length(rows) == 0L) {
    return(invisible())
  }
  count <- count_copies(table, rows)
  unit <- if (is.null(table$frame)) "line" else "row"
  message <- c(
    "has the {role} {.val {strtrim(column$levels[column$codes[rows[1L]]], 40L)}}, which {problem}.",
    x = if (count > 1L) "{count} {unit}s have this fault.",
    i = sub("the line", paste("the", unit), hint, fixed = TRUE)
  )
  if (unit == "line") abort_line(table$file, row_line(table, rows[1L]), message, ...)
  message[1L] <- paste("Row {rows[1L]} of {.file {table$file}}", message[1L])
  abort_ntf(with_advice(message), "data", ...)
}

#' A column of finite numbers. Only a weight may be missing.
#' @inheritParams parse_labels
#' @noRd
parse_numbers <- function(table, position, role) {
  column <- table$columns[[position]]
  # Where semicolons separate, a point may group thousands, and only the text shows it.
  usual <- table$options$decimal %||% if (table$sep == ";") "," else "."
  if (!is.null(column$numbers) && (column$verbatim || usual == ".")) {
    return(column$numbers)
  }
  column <- column_text(table, position)
  refuse <- function(bad, ...) refuse_values(table, column, bad, role, ...)
  text <- column$levels
  absent <- is_missing_text(text)
  refuse(absent & (role != "weight" | grepl("inf", tolower(text))), "is missing or infinite")
  numbers <- marked_numbers(text, usual)
  unusual <- setdiff(c(".", ","), usual)
  doubtful <- anyNA(numbers[!absent]) || any(grepl(unusual, text, fixed = TRUE))
  if (is.null(table$options$decimal) && doubtful) {
    other <- marked_numbers(text, unusual)
    if (sum(is.na(other)) == sum(is.na(numbers))) {
      refuse(
        !is.na(other + numbers) & other != numbers, "may have a mark for decimals or for thousands",
        "Pass {.code decimal = \".\"} or {.code decimal = \",\"}."
      )
    }
    if (sum(is.na(other)) < sum(is.na(numbers))) numbers <- other
  }
  refuse(!is.finite(numbers) & !absent, "is not a finite number")
  blank <- if (any(absent)) which(absent[column$codes] & !(table$nameless %||% FALSE))
  if (length(blank) > 0L) {
    warn_ntf(
      "{.file {table$file}} has no {role} in {count_copies(table, blank)} row{?s}.", "missing"
    )
  }
  numbers[column$codes]
}

#' Numbers whose thousands may be grouped, and `NA` for the rest
#' @param decimal String: the decimal mark.
#' @inheritParams text_to_numbers
#' @noRd
marked_numbers <- function(text, decimal) {
  if (decimal == ",") text <- chartr(",.", ".,", text)
  text <- sub("^\u2212", "-", text)
  grouped <- grepl("^[-+]?[1-9][0-9]{0,2}([, '\u2019][0-9]{3})+([.][0-9]*)?$", text, perl = TRUE)
  text[grouped] <- gsub("[, '\u2019]", "", text[grouped])
  text_to_numbers(text)
}
