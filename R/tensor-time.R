# Cutting time into the slices of an axis.

#' Cut time into slices
#' @param time Numeric or POSIXct vector, all finite.
#' @param end Vector like `time`, or `NULL`: when the contacts end.
#' @param most Number of slices, where the user does not say how to cut.
#' @inheritParams temporal_tensor
#' @noRd
time_axis <- function(time, slices, width, breaks, end = NULL, most = default_slices) {
  span <- c(as.numeric(min(time)), as.numeric(max(end %||% time)))
  tz <- if (inherits(time, "POSIXct")) attr(time, "tzone")[1L] %||% ""
  axis <- function(rule, edges, ...) {
    list(rule = rule, start = edges[-length(edges)], end = edges[-1L], tz = tz, ...)
  }
  if (rlang::is_string(breaks)) {
    calendar <- anchor_calendar(parse_calendar(breaks), span[1L], tz)
    edges <- calendar_edges(calendar, span[1L], time, end, tz, "breaks")
    return(axis("breaks", edges, calendar = calendar))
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
  check_slice_count(max(0, length(breaks) - 1), "breaks")
  edges <- as_instants(breaks, tz)
  if (!is_time(edges) || length(edges) < 2L || !all(is.finite(edges)) ||
    is.unsorted(edges, strictly = TRUE)) {
    abort_argument(breaks, "two or more finite times in increasing order", "breaks")
  }
  as.numeric(edges)
}
