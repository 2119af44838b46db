# A timeline lays a tensor's third axis along x. It is a list of each slice's `start` and `end`
# there, their `range`, the `stretches` of time that are drawn (true `from` and `to`, and the
# `shift` that takes them to x), the `reading` of the times, the `unknown` spans of x, and the
# tensor's `axis`.

#' @param tensor An `ntf_tensor`.
#' @param skip_gaps Logical: shrink long spells without links to a narrow band?
#' @param clock `TRUE`, `FALSE` or `NULL`: are numeric times seconds?
#' @param busy Logical vector: the slices that must not be skipped.
#' @inheritParams time_reading
#' @noRd
new_timeline <- function(tensor, skip_gaps, clock, busy = links > 0L,
                         links = links_per_slice(tensor)) {
  axis <- tensor$axis
  reading <- time_reading(tensor, clock, links)
  stretches <- data.frame(from = axis$start[1L], to = max(axis$end), shift = 0)
  if (check_flag(skip_gaps) && reading != "layers") stretches <- busy_stretches(axis, busy)
  stretch <- pmax(findInterval(axis$start, stretches$from), 1L)
  place <- function(t) pmin(t, stretches$to[stretch]) + stretches$shift[stretch]
  start <- place(axis$start)
  end <- place(axis$end)
  # All contacts at one instant leave slices with no width.
  if (max(end) == start[1L]) end <- end + 1
  list(
    start = start, end = end, range = c(start[1L], max(end)), stretches = stretches,
    reading = reading, axis = axis,
    unknown = unknown_spans(tensor$unobserved$slices, axis, stretches)
  )
}

#' Where runs of unobserved slices lie along x, as `from` and `to`, or `NULL` if there are none
#' @param slices Increasing integer vector.
#' @param stretches Data frame from `busy_stretches()`.
#' @inheritParams could_be_seconds
#' @noRd
unknown_spans <- function(slices, axis, stretches) {
  if (length(slices) == 0L) {
    return(NULL)
  }
  knots <- c(rbind(stretches$from, stretches$to))
  places <- knots + rep(stretches$shift, each = 2L)
  place <- function(t) t
  if (nrow(stretches) > 1L) place <- stats::approxfun(knots, places, rule = 2L, ties = "ordered")
  # Widened until they can be seen, and joined where they then touch.
  from <- place(axis$start[slices[c(TRUE, diff(slices) > 1L)]])
  to <- place(axis$end[slices[c(diff(slices) > 1L, TRUE)]])
  to <- pmin(pmax(to, from + diff(range(places)) / 500), max(places))
  apart <- from[-1L] > to[-length(to)]
  data.frame(from = from[c(TRUE, apart)], to = to[c(apart, TRUE)])
}

#' The stretches of time between long gaps
#' @inheritParams could_be_seconds
#' @inheritParams new_timeline
#' @noRd
busy_stretches <- function(axis, busy) {
  busy[c(1L, length(busy))] <- TRUE
  start <- axis$start[busy]
  end <- axis$end[busy]
  gap <- start[-1L] - end[-length(end)]
  long <- which(gap > max(0.02 * (max(end) - start[1L]), 3 * stats::median(end - start)))
  from <- start[c(1L, long + 1L)]
  to <- end[c(long, length(end))]
  band <- pmin(gap[long], sum(to - from) * min(0.03, 0.15 / length(long)))
  data.frame(from, to, shift = -cumsum(c(0, gap[long] - band)))
}

#' Grey bands where time is skipped, and yellow ones where nothing was observed
#' @param timeline List from `new_timeline()`.
#' @param ... Further columns, which name the panel.
#' @return A list of ggplot layers.
#' @noRd
gap_bands <- function(timeline, ...) {
  parts <- timeline$stretches
  gaps <- data.frame(
    from = (parts$to + parts$shift)[-nrow(parts)], to = (parts$from + parts$shift)[-1L]
  )
  list(shade_spans(gaps, "grey88", ...), shade_spans(timeline$unknown, unknown_colour, ...))
}

#' @param spans Data frame of `from` and `to` along x, or `NULL`.
#' @param fill String: a colour.
#' @inheritParams gap_bands
#' @noRd
shade_spans <- function(spans, fill, ...) {
  if (NROW(spans) > 0L) {
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$from, xmax = .data$to, ymin = -Inf, ymax = Inf),
      data.frame(spans, ...),
      fill = fill, inherit.aes = FALSE
    )
  }
}

#' How numbers were read as times, or `NULL` if they were not
#' @inheritParams gap_bands
#' @noRd
reading_note <- function(timeline) {
  if (timeline$reading == "clock") {
    "Times are read as seconds since 00:00 on day 1."
  } else if (timeline$reading == "dates" && is.null(timeline$axis$tz)) {
    clock <- timeline$axis$clock
    since <- if (is.null(clock)) "1970, in UTC" else format(clock, "%Y-%m-%d %H:%M, local time")
    sprintf("Times are read as seconds since %s.", since)
  }
}

#' What a reader must know about the axis, for a caption
#' @inheritParams gap_bands
#' @noRd
timeline_notes <- function(timeline) {
  c(
    reading_note(timeline),
    if (nrow(timeline$stretches) > 1L) {
      if (is.null(timeline$unknown)) {
        "Grey bands skip long spells without contacts."
      } else {
        "Long spells without contacts are shrunk to a band."
      }
    },
    if (!is.null(timeline$unknown)) "Pale yellow was not observed: activity there is unknown."
  )
}

#' The outline of each column of `values` over a timeline, as bars that start from zero
#'
#' Slices too narrow to see are merged, and keep their highest value so that no peak is lost.
#' @param values Numeric matrix, slices by series. `NA` has no bar.
#' @inheritParams gap_bands
#' @noRd
timeline_outline <- function(timeline, values) {
  values[is.na(values)] <- 0
  start <- timeline$start
  end <- timeline$end
  if (timeline$reading == "layers") {
    return(bar_outline(start + 0.1, end - 0.1, values))
  }
  least <- diff(timeline$range) / 500
  bin <- floor((start - start[1L]) / least)
  first <- !duplicated(bin)
  highest <- vapply(seq_len(ncol(values)), function(r) {
    values[order(bin, -values[, r])[first], r]
  }, numeric(sum(first)))
  start <- start[first]
  end <- pmax(end[!duplicated(bin, fromLast = TRUE)], pmin(start + least, c(start[-1L], Inf)))
  bar_outline(start, end, matrix(highest, sum(first)))
}

#' One polygon for each column, since separate bars would show seams
#' @param start,end Numeric vectors: the edges of the bars.
#' @param heights Numeric matrix, bars by series.
#' @return Data frame of `series`, `x` and `y`.
#' @noRd
bar_outline <- function(start, end, heights) {
  apart <- start[-1L] > end[-length(end)]
  corners <- c(rbind(c(TRUE, apart), TRUE, TRUE, c(apart, TRUE)))
  x <- c(rbind(start, start, end, end))[corners]
  stack_rows(seq_len(ncol(heights)), function(r) {
    data.frame(series = r, x, y = c(rbind(0, heights[, r], heights[, r], 0))[corners])
  })
}
