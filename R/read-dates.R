# Part of stage 5: dates, with or without a clock time and an offset from UTC.

day_pattern <- "([0-9]{4}|[0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{1,2})"
clock_pattern <- paste0(
  "([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+)?))?", " ?([AaPp][Mm])?",
  " ?(Z|UTC|GMT|[-+][0-9]{2}(?::?[0-5][0-9])?)?"
)
date_pattern <- sprintf("^%s(?:(?:T|,? +)%s)?$", day_pattern, clock_pattern)

#' @param text Character vector.
#' @noRd
looks_like_date <- function(text) grepl(date_pattern, text, perl = TRUE)

#' The columns of days that are followed by a column of clock times
#' @param sample Character matrix.
#' @noRd
date_and_clock <- function(sample) {
  mostly <- function(pattern) {
    colMeans(matrix(grepl(sprintf("^%s$", pattern), sample, perl = TRUE), nrow(sample))) >= 0.5
  }
  which(mostly(day_pattern) & c(mostly(clock_pattern)[-1L], FALSE))
}

#' A column of dates as POSIXct
#' @inheritParams refuse_values
#' @inheritParams parse_times
#' @noRd
parse_dates <- function(table, column, role, tz, date_order) {
  refuse <- function(bad, ...) refuse_values(table, column, bad, role, ...)
  text <- column$levels
  refuse(is_missing_text(text), "is missing or infinite")
  found <- regexpr(date_pattern, text, perl = TRUE)
  refuse(found < 0L, "is not a date such as 2024-03-31 14:05:00")
  first <- attr(found, "capture.start")
  parts <- matrix(substring(text, first, first + attr(found, "capture.length") - 1L), length(text))
  days <- parse_days(parts[, 1:3, drop = FALSE], date_order, refuse)
  seconds <- parse_clocks(parts[, 4:7, drop = FALSE])
  refuse(is.na(days) | is.na(seconds), "is not in the calendar")
  times <- 86400 * days + seconds
  local <- !nzchar(parts[, 8L])
  times[!local] <- times[!local] - parse_offsets(parts[!local, 8L])
  if (tz != "UTC" && any(local)) {
    instants <- local_instants(times, tz)
    hint <- "Check {.arg tz}, or write the times with their offsets, such as +01:00."
    refuse(local & is.na(instants$first), "the clocks skipped in that time zone", hint)
    refuse(local & instants$first != instants$last, "came twice as the clocks went back", hint)
    times[local] <- instants$first[local]
  }
  .POSIXct(times[column$codes], tz)
}

#' Days since 1970, and `NA` for a day that does not exist
#' @param parts Character matrix: the three numbers of each date, as written.
#' @param refuse Function of `bad`, `problem` and `hint`, as in `refuse_values()`.
#' @inheritParams parse_times
#' @noRd
parse_days <- function(parts, date_order, refuse) {
  year_first <- nchar(parts[, 1L]) == 4L
  in_order <- function(order) {
    at <- match(c("y", "m", "d"), strsplit(order, "")[[1L]])
    ordered <- parts[, at, drop = FALSE]
    ordered[year_first, ] <- parts[year_first, ]
    text <- paste(ordered[, 1L], ordered[, 2L], ordered[, 3L])
    distinct <- unique(text)
    formats <- ifelse(grepl("^[0-9]{4}", distinct), "%Y %m %d", "%y %m %d")
    as.double(as.Date(distinct, formats))[match(text, distinct)]
  }
  if (!is.null(date_order) || all(year_first)) {
    return(in_order(date_order %||% "ymd"))
  }
  hint <- "Pass {.code date_order = \"dmy\"}, {.code \"mdy\"} or {.code \"ymd\"} to
           {.fn read_contacts}."
  refuse(!year_first & nchar(parts[, 3L]) < 4L, "does not show which number is the year", hint)
  dmy <- in_order("dmy")
  mdy <- in_order("mdy")
  if (!anyNA(dmy) && !anyNA(mdy)) refuse(dmy != mdy, "may have the day or the month first", hint)
  if (sum(is.na(dmy)) <= sum(is.na(mdy))) dmy else mdy
}

#' Seconds since midnight, and `NA` for a time that no clock shows
#' @param parts Character matrix of hours, minutes, seconds and AM or PM; "" where absent.
#' @noRd
parse_clocks <- function(parts) {
  numbers <- matrix(as.double(paste0("0", chartr(",", ".", parts[, 1:3]))), ncol = 3L)
  half <- toupper(parts[, 4L])
  hours <- ifelse(nzchar(half), numbers[, 1L] %% 12 + 12 * (half == "PM"), numbers[, 1L])
  seconds <- 3600 * hours + 60 * numbers[, 2L] + numbers[, 3L]
  wrong <- seconds > 86400 | numbers[, 2L] >= 60 | numbers[, 3L] >= 61
  replace(seconds, wrong | (nzchar(half) & numbers[, 1L] > 12), NA)
}

#' Seconds ahead of UTC
#' @param text Character vector such as "Z", "+02" or "-03:30".
#' @noRd
parse_offsets <- function(text) {
  digits <- paste0(gsub("[^0-9]", "", text), rep("0000", length(text)))
  seconds <- 3600 * as.double(substr(digits, 1L, 2L)) + 60 * as.double(substr(digits, 3L, 4L))
  seconds * (1 - 2 * startsWith(text, "-"))
}

#' The `first` and `last` instant at which a zone's clocks showed each time; `NA` if never
#' @param shown Double vector: clock readings, in seconds since 1970 as if in UTC.
#' @param tz String: a time zone.
#' @noRd
local_instants <- function(shown, tz) {
  offset <- function(instant) {
    instant <- floor(instant)
    local <- as.POSIXlt(.POSIXct(instant, tz))
    86400 * as.double(as.Date(local)) + 3600 * local$hour + 60 * local$min + local$sec - instant
  }
  # Try the offsets that held on the day before and on the day after.
  tries <- lapply(c(-86400, 86400), function(shift) {
    assumed <- offset(shown + shift)
    replace(shown - assumed, offset(shown - assumed) != assumed, NA)
  })
  list(
    first = pmin(tries[[1L]], tries[[2L]], na.rm = TRUE),
    last = pmax(tries[[1L]], tries[[2L]], na.rm = TRUE)
  )
}
