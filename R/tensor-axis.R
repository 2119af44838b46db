# The third axis of a tensor. It is a list with the `rule` that made it, each slice's `start` and
# `end` as numbers, and `tz`, the time zone, which is NULL where times are plain numbers. For layers
# in place of time, see tensor-layers.R; for a `calendar`, tensor-calendar.R; and for an `origin` or
# a `clock`, tensor-origin.R.

#' How many whole widths lie between the first time and `t`
#' @param t,origin,width Numbers.
#' @noRd
widths_since <- function(t, origin, width) floor((t - origin) / width + width_nudge(origin, width))

#' What keeps 0.3 / 0.1 from falling just short of 3
#'
#' It grows with the origin, since a tenth of a second in Unix time is stored to only six digits.
#' @inheritParams widths_since
#' @noRd
width_nudge <- function(origin, width) 1e-9 + min(abs(origin) * .Machine$double.eps / width, 0.01)

#' The distinct values of `x` in order, or `NULL` if there are more than `most`
#' @param x Numeric vector.
#' @param most Number.
#' @noRd
few_distinct <- function(x, most) {
  seen <- numeric()
  for (rows in row_chunks(length(x), max(2^16, 4 * most))) {
    answer_interrupt()
    seen <- unique(c(seen, as.numeric(x[rows])))
    if (length(seen) > most) {
      return(NULL)
    }
  }
  sort(seen)
}

#' The slice of each time, or `NA` for one that falls in none
#' @param axis List: a tensor's axis.
#' @param time Numeric or POSIXct vector, or `NULL`.
#' @noRd
locate_slices <- function(axis, time) {
  width <- if (axis$rule == "width") axis$width else 1
  cpp_locate_slices(
    time %||% double(), axis$rule, axis$start, axis$end[length(axis$start)], width,
    width_nudge(axis$start[1L], width), default_threads()
  )
}

#' Numbers on an axis, in the class that its times came in
#' @param axis List: a tensor's axis.
#' @param x Numeric vector.
#' @noRd
axis_times <- function(axis, x) if (is.null(axis$tz)) x else .POSIXct(x, tz = axis$tz)

#' The name of an axis's time zone, for reading further dates
#' @inheritParams axis_times
#' @noRd
axis_zone <- function(axis) {
  tz <- axis$tz %||% attr(axis$clock, "tzone")
  if (identical(tz, "")) tz <- Sys.timezone()
  if (is_zone(tz)) tz else "UTC"
}

#' @param axis List: a tensor's axis.
#' @noRd
is_layered <- function(axis) axis$rule == "layers"

#' What one position on an axis is called
#' @inheritParams is_layered
#' @noRd
slice_noun <- function(axis) if (is_layered(axis)) "layer" else "slice"

#' A name for each slice: its start, or its layer
#' @inheritParams axis_times
#' @noRd
slice_names <- function(axis) {
  if (is_layered(axis)) {
    return(axis$names)
  }
  if (is.null(axis$tz)) {
    return(sprintf("%.15g", axis$start))
  }
  names <- format(axis_times(axis, axis$start))
  if (anyDuplicated(names) == 0L) {
    return(names)
  }
  # Slices are shorter than a second, or the clocks went back. %OS cuts digits off, not rounds.
  if (min(diff(axis$start)) < 1) {
    format(axis_times(axis, axis$start + 5e-4), "%Y-%m-%d %H:%M:%OS3")
  } else {
    format(axis_times(axis, axis$start), usetz = TRUE)
  }
}

#' A length of time in words
#' @param seconds Number.
#' @noRd
format_duration <- function(seconds) {
  units <- c(s = 1, min = 60, h = 3600, days = 86400)
  unit <- units[findInterval(seconds, c(-Inf, 120, 7200, 172800))]
  paste(signif(seconds / unit, 3L), names(unit))
}

#' How an axis was cut, in words
#' @inheritParams axis_times
#' @noRd
describe_axis <- function(axis) {
  if (is_layered(axis)) {
    return(few(axis$names, 10L))
  }
  how <- if (isTRUE(axis$picked)) {
    "chosen from a longer tensor"
  } else if (axis$rule == "instants") {
    "one for each distinct time"
  } else if (!is.null(axis$calendar)) {
    zone <- if (nzchar(axis$tz)) axis$tz else "local time"
    sprintf("each %s on the calendar (%s)", describe_calendar(axis$calendar), zone)
  } else if (is.null(axis$width)) {
    if (isTRUE(axis$natural)) "cut where contacts start or end" else "cut at the given breaks"
  } else if (!is.null(axis$tz)) {
    paste("each", format_duration(axis$width), "wide")
  } else {
    power <- fine_unit(axis$start[1L])
    reading <- if (axis$width >= 120) {
      sprintf(" (%s, if in %s)", format_duration(axis$width / 1000^power), unit_name(power))
    }
    paste0("each ", format(signif(axis$width, 4L), scientific = 10L), " wide", reading)
  }
  last <- if (axis$rule == "instants") max(axis$start) else max(axis$end)
  ends <- format(axis_times(axis, c(axis$start[1L], last)), scientific = 10L, trim = TRUE)
  sprintf("%s, from %s to %s", how, ends[1L], ends[2L])
}

#' The width of a slice, or the median if they differ, or `NA` for layers
#' @param axis List: a tensor's axis.
#' @noRd
slice_width <- function(axis) {
  if (is_layered(axis)) {
    return(NA_real_)
  }
  as.double(axis$width %||% stats::median(axis$end - axis$start))
}
