# Times that are spread over several columns, in a file or a data frame. One part alone would fold
# all the days onto one, so the parts are joined, or the table is refused.

calendar_parts <- c("year", "month", "day", "hour", "minute", "second")

#' The whole time, where a column of numbers may hold only a part of it
#' @param time Vector: the column that was taken for the time.
#' @param roles Named integer vector.
#' @param names Character vector or `NULL`: the names of all the columns.
#' @param column Function of a position, giving that column as a vector.
#' @param kind String: that of the error.
#' @return `time`, or the clock readings that its parts give, as if in UTC.
#' @noRd
whole_time <- function(time, roles, names, column, kind = "data") {
  simple <- replace(simplify_names(names), roles[names(roles) != "time"], "")
  own <- simple[roles[["time"]]]
  units <- c("year", "month", "week", "date", "day")
  coarser <- match(utils::head(units, match(own, units, length(units) + 1L) - 1L), simple, 0L)
  known <- if (is.numeric(time) && any(coarser > 0L)) which(is.finite(time))
  latest <- if (length(known) > 0L) max(time[known]) else Inf
  if (latest >= 1e8) {
    return(time)
  }
  columns <- function(positions) lapply(positions, function(position) column(position)[known])
  parts <- match(calendar_parts, simple)
  parts <- parts[cumsum(is.na(parts)) == 0L]
  joined <- if (roles[["time"]] %in% parts[-1L]) join_calendar(columns(parts))
  if (!is.null(joined)) {
    inform_columns("Put the time together from the columns {.val {names[parts]}}.")
    return(joined[match(seq_along(time), known)])
  }
  calendar <- own %in% calendar_names && latest <= 31
  if (starts_again(time[known], columns(coarser[coarser > 0L]), calendar)) {
    abort_ntf(c(
      "The times in column {.val {names[roles[['time']]]}} start again with each
       {.or {.val {names[coarser]}}}.",
      i = "Join these columns into one of dates, or of times that keep counting.",
      i = "To use that column alone, pass {.code columns = c(time = {roles[['time']]})}."
    ), kind)
  }
  time
}

#' Date-times from their parts, or `NULL` unless all are in the calendar
#' @param parts List of two or more vectors, in the order of `calendar_parts`.
#' @noRd
join_calendar <- function(parts) {
  numbers <- list(NULL, NULL, 1, 0, 0, 0)
  numbers[seq_along(parts)] <- lapply(parts, function(x) text_to_numbers(as.character(x)))
  times <- do.call(ISOdatetime, c(numbers, tz = "UTC"))
  if (!anyNA(times) && min(numbers[[1L]]) >= 1000) times
}

#' Whether times start again with each period
#'
#' They do if the periods' times overlap, unless that is because the periods come round again, as
#' weekdays and days of the month do while the time keeps counting.
#' @param time Numeric vector.
#' @param periods List of vectors that together name each row's period, coarsest first.
#' @param calendar Logical: are the times days of the month, or months?
#' @noRd
starts_again <- function(time, periods, calendar) {
  key <- Reduce(paste, periods)
  period <- match(key, unique(key))
  labels <- lapply(periods, function(x) as.character(x[!duplicated(period)]))
  if (!all(grepl("[0-9]", unlist(labels)))) {
    return(FALSE)
  }
  spans <- vapply(split(time, period), range, numeric(2L))
  overlap <- function(ranked) any(spans[1L, ranked[-1L]] < colMeans(spans)[ranked[-ncol(spans)]])
  numbers <- lapply(labels, text_to_numbers)
  if (anyNA(unlist(numbers))) {
    return(overlap(order(spans[1L, ])))
  }
  ranked <- do.call(order, numbers)
  if (calendar) {
    return(overlap(ranked))
  }
  place <- order(ranked)[period]
  steps <- diff(place[order(time, -place)])
  overlap(order(spans[1L, ])) && mean(steps[steps != 0L] < 0L) > 0.25
}

#' A data frame's clock times on the days of its date column, as a file's would be
#' @param clock Vector: a column of times.
#' @param x Data frame.
#' @return `clock` as it is, unless it holds clock times and `x` has their days.
#' @noRd
on_their_days <- function(clock, x) {
  seconds <- clock_seconds(clock)
  position <- if (is.null(seconds)) NA else first_name(c("date", "day"), simplify_names(names(x)))
  if (is.na(position)) {
    return(clock)
  }
  day <- x[[position]]
  if (inherits(day, "POSIXt")) day <- as.Date(as.POSIXlt(day))
  if (inherits(day, "Date")) {
    return(as_instants(day) + seconds)
  }
  if (!is.numeric(day) || max(day, na.rm = TRUE) > 1e5) {
    abort_ntf(c(
      "The clock times need their days, but column {.val {names(x)[position]}} holds no dates.",
      i = "Convert it with {.fn as.Date}."
    ), "data")
  }
  86400 * day + seconds
}

#' Seconds since midnight, or `NULL` for a column that does not hold clock times
#'
#' readr gives a clock time as a difftime, and readxl as a date-time on the last day of 1899.
#' @inheritParams on_their_days
#' @noRd
clock_seconds <- function(clock) {
  seconds <- if (inherits(clock, "difftime")) {
    as_instants(clock)
  } else if (inherits(clock, "POSIXct") && isTRUE(clock[1L] < 0)) {
    as.numeric(clock) - 86400 * as.numeric(as.Date("1899-12-31"))
  }
  if (all(seconds >= 0 & seconds <= 86400, na.rm = TRUE)) seconds
}
