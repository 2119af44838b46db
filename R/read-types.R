# Stage 5 of the reader: columns become ids, numbers and times (dates are in read-dates.R).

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
  !is.na(text_to_numbers(chartr(",", ".", text))) | looks_like_date(text)
}

#' Refuse the first row that holds a bad value, if there is one
#' @param table A table with loaded columns.
#' @param column List of `codes` and `levels`.
#' @param bad Logical vector along the levels.
#' @param role String: what the column holds.
#' @param problem String: what is wrong with the value.
#' @param hint String: a cli bullet on what to do.
#' @noRd
refuse_values <- function(table, column, bad, role, problem,
                          hint = "Mend the line, or choose another column with {.arg columns}.") {
  rows <- if (any(bad)) which(bad[column$codes])
  if (length(rows) == 0L) {
    return(invisible())
  }
  abort_line(table$file, row_line(table, rows[1L]), c(
    "has the {role} {.val {strtrim(column$levels[column$codes[rows[1L]]], 40L)}}, which {problem}.",
    x = if (length(rows) > 1L) "{length(rows)} lines have this fault.",
    i = hint
  ))
}

#' A column of labels as a character vector, with `NA` where the field is empty
#' @param position Integer.
#' @inheritParams refuse_values
#' @noRd
parse_labels <- function(table, position, role) {
  column <- column_text(table, position)
  refuse_values(
    table, column, grepl("[\r\n]", column$levels), role, "runs over several lines",
    "Look for a stray quotation mark."
  )
  failed <- grepl("^#(N/A|NAME[?]|(VALUE|REF|DIV/0|NUM)!)$", column$levels)
  refuse_values(table, column, failed, role, "is a spreadsheet's error")
  column$levels[!nzchar(column$levels)] <- NA
  column$levels[column$codes]
}

#' A column of finite numbers
#' @inheritParams parse_labels
#' @noRd
parse_numbers <- function(table, position, role) {
  column <- table$columns[[position]]
  # Where semicolons separate, a point may group thousands, and only the text shows it.
  if (!is.null(column$numbers) && (column$verbatim || table$sep != ";")) {
    return(column$numbers)
  }
  column <- column_text(table, position)
  text <- column$levels
  refuse_values(table, column, is_missing_text(text), role, "is missing or infinite")
  decimal <- if (table$sep == ";") "," else "."
  other <- grepl(if (decimal == ",") "." else ",", text, fixed = TRUE)
  grouped <- grepl("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$", text)
  if (all(grouped[other]) || any(grepl(decimal, text, fixed = TRUE))) {
    refuse_values(
      table, column, other, role, "may have a mark for decimals or for thousands",
      "Save the numbers with one kind of decimal mark, and none for thousands."
    )
  }
  numbers <- text_to_numbers(chartr(",", ".", text))
  refuse_values(table, column, !is.finite(numbers), role, "is not a finite number")
  numbers[column$codes]
}

#' A column of times, as numbers or POSIXct
#' @param tz,date_order As in [read_contacts()].
#' @inheritParams parse_labels
#' @noRd
parse_times <- function(table, position, role, tz, date_order) {
  dates <- date_and_clock(table$sample)
  date <- dates[position == dates | position == dates + 1L][1L]
  if (!is.na(date)) {
    day <- column_text(table, date)
    clock <- column_text(table, date + 1L)
    text <- paste(day$levels[day$codes], clock$levels[clock$codes])
    levels <- unique(text)
    column <- list(codes = match(text, levels), levels = levels)
  } else if (any(looks_like_date(table$sample[, position]))) {
    column <- column_text(table, position)
  } else {
    return(parse_numbers(table, position, role))
  }
  parse_dates(table, column, role, tz, date_order)
}
