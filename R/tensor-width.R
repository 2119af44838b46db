# The width of slices, and the ways in which its unit and that of the times can differ.

seconds_per_unit <- c(
  ms = 1e-3, millisecond = 1e-3, s = 1, sec = 1, second = 1, min = 60, minute = 60, h = 3600,
  hr = 3600, hour = 3600, d = 86400, day = 86400, w = 604800, week = 604800
)

#' The `count` and singular `unit` in text such as "13 mins"; `NA` where it has no such form
#' @param text String.
#' @noRd
split_amount <- function(text) {
  parts <- regmatches(text, regexec("^\\s*([0-9.]*)\\s*([A-Za-z]+)\\s*$", text))[[1L]]
  unit <- tolower(parts[3L])
  list(
    count = if (identical(parts[2L], "")) 1 else suppressWarnings(as.numeric(parts[2L])),
    unit = if (unit %in% names(seconds_per_unit)) unit else sub("s$", "", unit)
  )
}

#' A difftime or text such as "13 min" in seconds, `NA` for other text, and all else as it is
#' @param x Any object.
#' @noRd
as_seconds <- function(x) {
  if (!rlang::is_string(x)) {
    return(if (inherits(x, "difftime")) as_instants(x) else x)
  }
  amount <- split_amount(x)
  amount$count * unname(seconds_per_unit[amount$unit])
}

#' A slice width as a number in the units of the times
#' @param width Number, difftime, or string such as `"13 min"`.
#' @noRd
parse_width <- function(width) {
  value <- as_seconds(width)
  if (rlang::is_string(width) && grepl("month|quarter|year", width, ignore.case = TRUE)) {
    abort_ntf(c(
      "{.arg width} must be a fixed length, which {.val {width}} is not.",
      i = "For slices on the calendar, pass {.code breaks = \"{width}\"} in place of {.arg width}."
    ), "argument")
  }
  if (!is_number(value) || value <= 0) {
    wanted <- "a positive number, a difftime, or text such as \"13 min\" (ms, s, min, h, day, week)"
    abort_argument(width, wanted, "width")
  }
  value
}

#' The `width` of slices in the units of the times, and their `count`
#' @param span Two numbers: the first and last time.
#' @inheritParams time_axis
#' @noRd
cut_by_width <- function(time, end, span, width) {
  in_seconds <- is.numeric(time) && !is.numeric(width)
  fine <- if (in_seconds) fine_unit(span[1L]) else 0L
  value <- parse_width(width) * if (fine == 1L) 1000 else 1
  if (is.numeric(width) && width < 86400 && diff(span) > 0 && are_whole_days(time, end)) {
    abort_ntf(c(
      "The times are whole dates, and a number as {.arg width} counts seconds.",
      i = "Give its unit, as in {.code width = \"{width} days\"}."
    ), "argument")
  }
  count <- widths_since(latest_time(time, end, value), span[1L], value) + 1
  check_slice_count(count, "width")
  if (fine > 1L) {
    abort_ntf(c(
      "The times look like {unit_name(fine)}, not seconds.",
      i = "Divide them by {big(1000^fine)}, or give {.arg width} as a number in their own unit."
    ), "argument")
  }
  if (in_seconds && count == 1 && diff(span) > 0) {
    warn_ntf(c(
      "The times were taken to be seconds, and so all fall in one slice.",
      i = "If they are in another unit, give {.arg width} as a number in that unit."
    ), "width")
  }
  list(width = value, count = count)
}

#' @inheritParams time_axis
#' @noRd
are_whole_days <- function(time, end) {
  whole <- function(x) all(as.numeric(x) %% 86400 == 0)
  inherits(time, "POSIXct") && whole(utils::head(time, 100L)) && whole(time) && whole(end)
}

#' A length of time in the units of an axis
#' @param x Number in those units, difftime, or string such as `"1 day"`.
#' @param axis List: a tensor's axis.
#' @param arg String: the argument's name.
#' @noRd
time_unit <- function(x, axis, arg) {
  value <- as_seconds(x)
  if (!is_number(value) || value <= 0 || is_layered(axis) && !is.numeric(x)) {
    wanted <- if (is_layered(axis)) "of layers" else "or a fixed length of time such as \"30 days\""
    abort_argument(x, paste("a positive number", wanted), arg)
  }
  if (is.numeric(x)) value else value * axis_second(axis)
}

#' A second in the units of an axis. Numeric times count as seconds, unless they look finer.
#' @inheritParams time_unit
#' @noRd
axis_second <- function(axis) if (is.null(axis$tz)) 1000^fine_unit(axis$start[1L]) else 1
