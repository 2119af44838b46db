# Times as people read them, in print and on the axes of plots.

#' How to label a tensor's times: as `"layers"`, `"dates"`, `"clock"` times or plain `"numbers"`
#' @param tensor An `ntf_tensor`.
#' @param clock `TRUE`, `FALSE` or `NULL`: are numeric times seconds?
#' @param links Numeric vector: those of each slice.
#' @noRd
time_reading <- function(tensor, clock, links = links_per_slice(tensor)) {
  if (!is.null(clock)) check_flag(clock)
  axis <- tensor$axis
  unix <- axis$start[1L] > 3e8
  if (axis$rule == "layers") {
    "layers"
  } else if (!is.null(axis$tz) || (!is.null(axis$clock) && !isFALSE(clock))) {
    "dates"
  } else if (!(clock %||% (could_be_seconds(axis) && (unix || shows_days(axis, links))))) {
    "numbers"
  } else if (unix) {
    "dates"
  } else {
    "clock"
  }
}

#' Whether numeric times would span two hours or more, before the year 2096
#' @param axis List: a tensor's axis.
#' @noRd
could_be_seconds <- function(axis) {
  axis$start[1L] >= 0 && max(axis$end) - axis$start[1L] >= 7200 && max(axis$end) < 4e9
}

#' Whether links recur after 86,400 at over twice the rate that they do after half of that
#' @inheritParams time_reading
#' @inheritParams could_be_seconds
#' @noRd
shows_days <- function(axis, links) {
  middle <- (axis$start + axis$end) / 2
  early <- which(middle + 86400 < max(axis$end))
  after <- function(lag) {
    sum(as.double(links[early]) * or_else(links[slice_holding(axis, middle[early] + lag)], 0))
  }
  slice_width(axis) < 43200 && length(early) > 0L && after(86400) > 2 * after(43200)
}

#' The step of the times as they were given, where slices cut across it: a day, 1, or `NULL`
#' @param reading String from `time_reading()`.
#' @inheritParams could_be_seconds
#' @noRd
whole_unit <- function(axis, reading) {
  ends <- c(axis$start[1L], if (axis$rule == "slices") max(axis$end) else axis$start)
  unit <- if (reading == "numbers") 1 else if (!is.null(axis$tz)) 86400
  if (!is.null(axis$tz)) ends <- clock_reading(ends, axis$tz)
  if (!is.null(unit) && all(ends %% unit == 0) && slice_width(axis) >= unit * 23 / 24) unit
}

#' Times as labels: the time of day, with the day beneath wherever it changes
#' @param times Increasing numeric vector.
#' @param reading String from `time_reading()`.
#' @param tz String or `NULL`: the time zone.
#' @noRd
time_labels <- function(times, reading, tz) {
  if (reading == "numbers") {
    marks <- if (max(abs(times)) >= 1e4) "," else ""
    return(format(times, big.mark = marks, scientific = 4L, trim = TRUE, digits = 15L))
  }
  instants <- .POSIXct(times, tz %||% "UTC")
  seconds <- if (any(times %% 1 != 0)) ":%OS3" else if (any(times %% 60 != 0)) ":%S"
  hour <- format(instants, paste0("%H:%M", seconds))
  day <- format(instants, "%Y-%m-%d")
  if (reading == "clock") day <- paste("day", times %/% 86400 + 1)
  if (all(hour == "00:00")) day else ifelse(duplicated(day), hour, paste0(hour, "\n", day))
}

#' The start of each of some slices, as the plots show it, with its day
#' @param slices Integer vector.
#' @param reading String from `time_reading()`.
#' @inheritParams could_be_seconds
#' @noRd
tell_times <- function(axis, slices, reading) {
  counted <- is.null(axis$tz) && reading == "dates"
  times <- axis$start[slices] + if (counted) as.numeric(axis$clock %||% 0) else 0
  # No more precise than it takes to tell slices apart.
  step <- min(diff(axis$start), 60)
  unit <- whole_unit(axis, reading)
  if (identical(unit, 86400)) {
    # The first date that the slice holds.
    return(format(.Date(ceiling(clock_reading(times, axis$tz) / unit))))
  } else if (!is.null(unit)) {
    times <- ceiling(times - 1e-9)
  } else if (reading != "numbers" && step >= 1) {
    times <- round(times) - if (step == 60) round(times) %% 60 else 0
  } else if (any(times %% 1 != 0)) {
    times <- round(times, max(0, 1 - floor(log10(step))))
  }
  tz <- axis$tz %||% axis_zone(axis)
  sub("\n", " on ", vapply(times, time_labels, "", reading, tz), fixed = TRUE)
}
