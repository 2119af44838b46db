# Checks on the columns of a table of contacts.

#' Refuse the rows that have a fault
#' @param bad Logical vector.
#' @param fault String: a format for [sprintf()].
#' @param ... Values for `fault`.
#' @param hint Character vector of further cli bullets.
#' @noRd
abort_rows <- function(bad, fault, ..., hint = NULL) {
  abort_ntf(c(
    "{sum(bad)} contact{?s} {?has/have} {sprintf(fault, ...)}, first in row {which(bad)[1L]}.",
    i = hint
  ), "data")
}

#' An empty id counts as missing: it is what `read.csv()` makes of a blank field
#' @param ids Vector: a column of ids.
#' @param end String: the column's role.
#' @return The distinct ids, if they are text.
#' @noRd
check_ids <- function(ids, end) {
  if (!is.atomic(ids)) abort_argument(ids, "a column of ids", end)
  blank <- function(text) is.na(text) | !nzchar(text)
  distinct <- if (is_text(ids)) distinct_ids(ids)
  if (has_missing(ids) || any(blank(distinct))) {
    abort_rows(
      is.na(ids) | blank(as.character(ids)), "a missing id in `%s`", end,
      hint = "Drop those rows, or fill them in."
    )
  }
  invisible(distinct)
}

#' @param time Vector: a column of times.
#' @param role String: the column's role.
#' @noRd
check_times <- function(time, role = "time") {
  time <- as_instants(time)
  if (anyNA(time)) abort_rows(is.na(time), "a missing %s", role)
  if (!is_time(time)) {
    abort_ntf(c(
      "Times must be numbers, dates or date-times, not {.cls {class(time)}}.",
      i = "Convert the {.field {role}} column to one of those."
    ), "data")
  }
  if (is.infinite(min(time)) || is.infinite(max(time))) {
    abort_rows(is.infinite(time), "an infinite %s", role)
  }
  time
}

#' @param weight Vector: the weight column, or `NULL`.
#' @noRd
check_weights <- function(weight) {
  if (!is.numeric(weight)) {
    abort_ntf(c(
      "{.code weights = \"sum\"} needs a numeric {.field weight} column.",
      i = if (is.null(weight)) {
        "If another column holds them, give it the role {.field weight} in {.arg columns}."
      } else {
        "That column is {.cls {class(weight)}}. Convert it to numbers, or give the role
         {.field weight} to another in {.arg columns}."
      },
      i = "{.code weights = \"count\"} counts the contacts instead."
    ), "data")
  }
  if (!all(is.finite(weight))) {
    abort_rows(
      !is.finite(weight), "a missing or infinite weight",
      hint = "Drop those rows, fill them in, or use {.code weights = \"count\"}."
    )
  }
  if (min(weight) < 0) {
    abort_rows(
      weight < 0, "a negative weight",
      hint = "The model is non-negative. Drop those rows, or use {.code weights = \"binary\"}."
    )
  }
  as.double(weight)
}

#' The checked ends of contacts, or `NULL` if none lasts
#' @param contacts List of columns, whose `time` is checked.
#' @noRd
check_ends <- function(contacts) {
  time <- contacts$time
  if (!is.null(contacts[["duration"]])) {
    duration <- check_times(contacts[["duration"]], "duration")
    if (!is.numeric(duration)) abort_ntf("Durations must be numbers or difftimes.", "data")
    contacts$end <- time + duration
  }
  if (is.null(contacts[["end"]])) {
    return(NULL)
  }
  end <- check_times(contacts[["end"]], "end")
  hint <- "If the column is not the end of the contacts, rename or drop it."
  if (is.numeric(end) != is.numeric(time)) {
    abort_ntf(c("Of {.field time} and {.field end}, only one is a date.", i = hint), "data")
  }
  length <- as.numeric(end) - as.numeric(time)
  if (min(length) < 0) abort_rows(length < 0, "an end before the start", hint = hint)
  if (max(length) > 0) end
}
