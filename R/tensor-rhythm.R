# The slices after a tensor's last, and what the record's rhythm expects in them.

#' An axis continued until it holds some times, as [update()] would continue it
#' @param axis List: a tensor's axis.
#' @param time Numeric or POSIXct vector, with none missing.
#' @noRd
axis_reaching <- function(axis, time) {
  latest <- max(as.numeric(time), -Inf)
  if (latest < max(axis$end)) {
    return(axis)
  }
  reach <- (latest - axis$start[1L]) / slice_width(axis)
  if (!isTRUE(reach <= limits$slices)) {
    abort_ntf(c(
      "That time is beyond the limit of {big(limits$slices)} slices.",
      i = "Check its unit. The slices are {describe_axis(axis)}."
    ), "limit")
  }
  if (isTRUE(axis$picked)) {
    abort_ntf(c(
      "The slices were chosen with gaps between them, and cannot be continued.",
      i = "Fit slices that follow one another."
    ), "unsupported")
  }
  if (axis$rule != "instants") {
    return(add_slices(axis, axis_times(axis, latest), NULL))
  }
  last <- max(axis$start)
  width <- min(axis$end - axis$start)
  more <- last + width * seq_len(widths_since(latest, last, width))
  replace(axis, c("start", "end"), list(c(axis$start, more), c(axis$end, more + width)))
}

#' An axis cut short or continued
#' @param count Integer: the slices that it is to have.
#' @inheritParams axis_reaching
#' @noRd
axis_of_length <- function(axis, count) {
  if (is_layered(axis) && count > length(axis$start)) {
    abort_ntf(
      "There are {count_of(length(axis$start), 'layer')}, and layers cannot be continued.",
      "unsupported"
    )
  }
  while ((more <- count - length(axis$start)) > 0L) {
    width <- utils::tail(axis$end - axis$start, 1L)
    axis <- axis_reaching(axis, max(axis$end) + more * if (width > 0) width else 1)
  }
  sub_axis(axis, seq_len(count))
}

#' The length of the cycle that a record shows whole, a week, a day or a year, or `NULL`
#' @inheritParams axis_reaching
#' @noRd
rhythm_of <- function(axis) {
  periods <- c(7, 1, 365.2425) * 86400 * axis_second(axis)
  span <- max(axis$end) - axis$start[1L]
  # On the calendar, a week can be an hour short and a year a quarter of a day.
  Find(function(period) slice_width(axis) < period && span >= period * 167 / 168, periods)
}

#' What the record expects in later slices: its mean at the same times of the cycle, or at all
#' @param links Numeric matrix, slices by series, `NA` where a series was not observed.
#' @param period Number: the cycle's length, or `NULL` for none.
#' @param later List of the `start` and `end` of the later slices.
#' @inheritParams axis_reaching
#' @return Numeric matrix, later slices by series.
#' @noRd
continue_links <- function(links, axis, later, period = rhythm_of(axis)) {
  seen <- !is.na(links)
  links[!seen] <- 0
  width <- axis$end - axis$start
  # The time between two instants was observed, and had no link.
  lasts <- diff(c(axis$start, max(axis$end)))
  usual <- colSums(links) / pmax(colSums(seen * lasts), .Machine$double.xmin)
  if (is.null(period)) {
    return(outer(later$end - later$start, usual))
  }
  wall <- function(t) if (is.null(axis$tz)) t else clock_reading(t, axis$tz) + t %% 1
  start <- wall(axis$start)
  knots <- sort(unique(c(0, c(start, start + width, start + lasts) %% period)))
  fold <- function(level, end) {
    wrapped <- colSums(level * (end %/% period - start %/% period))
    steps <- rowsum(
      rbind(wrapped, level, -level, 0 * knots %o% usual),
      c(1L, match(c(start, end) %% period, knots), seq_along(knots))
    )
    matrix(apply(steps, 2L, cumsum), length(knots))
  }
  cycles <- fold(seen + 0, start + lasts)
  rate <- pmax(fold(links / width, start + width), 0) / cycles
  rate <- ifelse(cycles > 0, rate, rep(usual, each = length(knots)))
  before <- rbind(0, matrix(apply(rate * diff(c(knots, period)), 2L, cumsum), length(knots)))
  until <- function(t) {
    at <- findInterval(t %% period, knots)
    (t %/% period) %o% before[nrow(before), ] + before[at, , drop = FALSE] +
      rate[at, , drop = FALSE] * (t %% period - knots[at])
  }
  from <- wall(later$start) %% period
  pmax(until(from + (later$end - later$start)) - until(from), 0)
}
