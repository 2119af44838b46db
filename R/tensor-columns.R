# Checks on the columns of a table of contacts.

#' Refuse the rows that have a fault
#' @param bad Logical vector, or the number of such rows. That has the attribute `first` if the rows
#'   have an order.
#' @param fault String: a format for [sprintf()].
#' @param ... Values for `fault`.
#' @param hint Character vector of further cli bullets.
#' @noRd
abort_rows <- function(bad, fault, ..., hint = NULL) {
  first <- if (is.logical(bad)) which.max(bad) else attr(bad, "first")
  fault <- paste0(sprintf(fault, ...), sprintf(", first in row %.0f", first))
  abort_ntf(c("{as_count(sum(bad))} contact{?s} {?has/have} {fault}.", i = hint), "data")
}

#' Refuse rows for one of the faults that a data frame and a database's table can both have
#' @param fault String: its name.
#' @param role String: that of the column.
#' @param facts List from `contact_facts()` if the rows only stand in for the contacts, or `NULL`.
#' @inheritParams abort_rows
#' @noRd
abort_fault <- function(bad, fault, role = NULL, facts = NULL) {
  if (!is.null(facts)) bad <- structure(facts$count[[fault]], first = facts$first[[fault]])
  switch(fault,
    id = abort_rows(bad, "a missing id in `%s`", role, hint = "Drop those rows, or fill them in."),
    missing = abort_rows(bad, "a missing %s", role),
    infinite = abort_rows(bad, "an infinite %s", role),
    weight = abort_rows(
      bad, "a missing or infinite weight",
      hint = "Drop those rows, fill them in, or use {.code weights = \"count\"}."
    ),
    negative = abort_rows(
      bad, "a negative weight",
      hint = "The model is non-negative. Drop those rows, or use {.code weights = \"binary\"}."
    ),
    early = abort_rows(bad, "an end before the start", hint = end_hint)
  )
}

end_hint <- "If the column is not the end of the contacts, rename or drop it."

#' An empty id counts as missing: it is what `read.csv()` makes of a blank field
#' @param ids Vector: a column of ids.
#' @param end String: the column's role.
#' @inheritParams abort_fault
#' @return The distinct ids, if they are text.
#' @noRd
check_ids <- function(ids, end, facts = NULL) {
  if (!is.atomic(ids)) abort_argument(ids, "a column of ids", end)
  blank <- function(text) is.na(text) | !nzchar(text)
  distinct <- if (is_text(ids)) distinct_ids(ids)
  if (has_missing(ids) || any(blank(distinct))) {
    abort_fault(is.na(ids) | blank(as.character(ids)), "id", end, facts)
  }
  invisible(distinct)
}

#' @param time Vector: a column of times.
#' @param role String: the column's role.
#' @noRd
check_times <- function(time, role = "time") {
  time <- as_instants(time)
  if (anyNA(time)) abort_fault(is.na(time), "missing", role)
  if (!is_time(time)) {
    abort_ntf(c(
      "Times must be numbers, dates or date-times, not {.cls {class(time)}}.",
      i = "Convert the {.field {role}} column to one of those."
    ), "data")
  }
  if (is.infinite(min(time)) || is.infinite(max(time))) {
    abort_fault(is.infinite(time), "infinite", role)
  }
  time
}

#' @param weight Vector: the weight column, or `NULL`.
#' @inheritParams abort_fault
#' @noRd
check_weights <- function(weight, facts = NULL) {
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
  if (!all(is.finite(weight))) abort_fault(!is.finite(weight), "weight", facts = facts)
  if (min(weight) < 0) abort_fault(weight < 0, "negative", facts = facts)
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
  if (is.numeric(end) != is.numeric(time)) {
    abort_ntf(c("Of {.field time} and {.field end}, only one is a date.", i = end_hint), "data")
  }
  length <- as.numeric(end) - as.numeric(time)
  if (min(length) < 0) abort_fault(length < 0, "early")
  if (max(length) > 0) end
}
