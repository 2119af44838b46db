# The third axis of a tensor. It is a list with the `rule` that made it, each slice's `start` and
# `end` as numbers, and `tz`, the time zone, which is NULL where times are plain numbers. For layers
# in place of time, see tensor-layers.R.

#' Dates as date-times, so that there are only two kinds of time
#' @param time Vector.
#' @param tz String, or `NULL` for UTC: the time zone at whose midnight a date begins.
#' @noRd
as_instants <- function(time, tz = NULL) {
  if (inherits(time, "Date")) {
    seconds <- as.numeric(time) * 86400
    if (!is.null(tz) && tz != "UTC") {
      finite <- is.finite(seconds)
      # Where the clocks skip midnight, the day begins at one.
      starts <- lapply(c(0, 3600), function(late) local_instants(seconds[finite] + late, tz)$first)
      seconds[finite] <- do.call(pmin, c(starts, na.rm = TRUE))
    }
    .POSIXct(seconds, tz = tz %||% "UTC")
  } else if (inherits(time, "POSIXlt")) {
    as.POSIXct(time)
  } else if (inherits(time, "difftime")) {
    as.numeric(time, units = "secs")
  } else if (inherits(time, "integer64")) {
    as.numeric(time)
  } else {
    time
  }
}

#' @param time Vector.
#' @noRd
is_time <- function(time) is.numeric(time) || inherits(time, "POSIXct")

#' The distinct values of `x` in order, or `NULL` if there are more than `most`
#' @param x Numeric vector.
#' @param most Number.
#' @noRd
few_distinct <- function(x, most) {
  seen <- numeric()
  for (rows in row_chunks(length(x))) {
    answer_interrupt()
    seen <- unique(c(seen, as.numeric(x[rows])))
    if (length(seen) > most) {
      return(NULL)
    }
  }
  sort(seen)
}

#' How many whole widths lie between the first time and `t`
#'
#' The nudge keeps 0.3 / 0.1 from falling just short of 3. It grows with the origin, since a tenth
#' of a second in Unix time is stored to only six digits.
#' @param t,origin,width Numbers.
#' @noRd
widths_since <- function(t, origin, width) {
  nudge <- 1e-9 + min(abs(origin) * .Machine$double.eps / width, 0.01)
  floor((t - origin) / width + nudge)
}

#' Cut time into slices
#' @param time Numeric or POSIXct vector, all finite.
#' @param end Vector like `time`, or `NULL`: when the contacts end.
#' @param most Number of slices, where the user does not say how to cut.
#' @inheritParams temporal_tensor
#' @noRd
time_axis <- function(time, slices, width, breaks, end = NULL, most = 150L) {
  span <- c(as.numeric(min(time)), as.numeric(max(end %||% time)))
  tz <- if (inherits(time, "POSIXct")) attr(time, "tzone")[1L] %||% ""
  axis <- function(rule, edges, ...) {
    list(rule = rule, start = edges[-length(edges)], end = edges[-1L], tz = tz, ...)
  }
  if (!is.null(breaks)) {
    return(axis("breaks", check_breaks(breaks, tz)))
  }
  if (!is.null(width)) {
    cut <- cut_by_width(time, end, span, width)
    return(axis("width", span[1L] + cut$width * 0:cut$count, width = cut$width))
  }
  if (is.null(slices)) {
    edges <- if (!is.null(end)) span_edges(time, end, most)
    if (!is.null(edges)) {
      return(axis("breaks", edges, natural = TRUE))
    }
    instants <- if (is.null(end)) few_distinct(time, most)
    if (!is.null(instants)) {
      result <- axis("instants", c(instants, NA))
      result$end <- instants + if (length(instants) > 1L) min(diff(instants)) else 1
      return(result)
    }
  }
  if (is_number(slices)) check_slice_count(slices, "slices")
  count <- check_count(slices %||% most, arg = "slices")
  edges <- c(span[1L] + diff(span) * (seq_len(count) - 1) / count, span[2L])
  axis("slices", edges, width = diff(span) / count)
}

#' @inheritParams temporal_tensor
#' @inheritParams as_instants
#' @noRd
check_breaks <- function(breaks, tz) {
  edges <- as_instants(breaks, tz)
  if (!is_time(edges) || length(edges) < 2L || !all(is.finite(edges)) ||
    is.unsorted(edges, strictly = TRUE)) {
    abort_argument(breaks, "two or more finite times in increasing order", "breaks")
  }
  check_slice_count(length(edges) - 1L, "breaks")
  as.numeric(edges)
}

#' The slice of each time, or `NA` for one that falls in none
#' @param axis List: a tensor's axis.
#' @param time Numeric or POSIXct vector.
#' @noRd
locate_slices <- function(axis, time) {
  count <- length(axis$start)
  first <- axis$start[1L]
  last <- axis$end[count]
  map_chunks(time, function(t) {
    t <- as.numeric(t)
    slice <- switch(axis$rule,
      slices = pmin(floor((t - first) * count / (last - first)) + 1, count, na.rm = TRUE),
      width = widths_since(t, first, axis$width) + 1,
      findInterval(t, axis$start)
    )
    slice[is.na(t) | t < first | t > last | slice > count] <- NA
    slice
  })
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
  tz <- if (identical(axis$tz, "")) Sys.timezone() else axis$tz
  if (isTRUE(tz != "UTC") && tz %in% OlsonNames()) tz else "UTC"
}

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
  how <- if (axis$rule == "instants") {
    "one for each distinct time"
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
