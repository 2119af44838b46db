# Activity folded over the day or the week.

# For each fold: the seconds in a `bin`, their `count`, and the `widest` slice that still shows it.
cycles <- list(
  hours = list(bin = 3600, count = 24L, widest = 6 * 3600, unit = "hour"),
  weekdays = list(bin = 86400, count = 7L, widest = 25 * 3600, unit = "day")
)

#' A panel for each community, with its mean links in each hour of the day or day of the week
#' @param type String: a name in `cycles`.
#' @inheritParams plot_overview
#' @noRd
plot_cycle <- function(view, timeline, type) {
  cycle <- cycles[[type]]
  width <- stats::median(timeline$axis$end - timeline$axis$start)
  check_foldable(timeline$reading, width, type)
  rates <- fold_links(view_activity(view, "links"), timeline, cycle)
  hourly <- type == "hours"
  bins <- seq_len(cycle$count) - 1L
  gap <- if (hourly) 0 else 0.08
  columns <- ceiling(sqrt(length(view$shown) / 1.5))
  shapes <- bar_outline(bins + gap, bins + 1 - gap, or_else(rates, 0))
  unseen <- bins[is.na(rates[, 1L])]
  dated <- timeline$reading == "dates"
  days <- if (dated) c("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun") else as.character(1:7)
  if (columns > 3L) days <- substr(days, 1L, 1L)
  title <- if (hourly) "Hour of the day" else "Day of the week"
  if (!dated) title <- paste0(title, if (hourly) ", if time 0 is midnight" else ", from day 1")
  hours <- seq(0L, 24L, 6L)
  plot <- ggplot2::ggplot(name_series(shapes, view, columns), ggplot2::aes(.data$x, .data$y)) +
    shade_spans(data.frame(from = unseen, to = unseen + 1L), unknown_colour) +
    community_areas(view$shown) +
    ggplot2::facet_wrap(~title, ncol = columns, scales = "free_y") +
    ggplot2::scale_x_continuous(
      breaks = if (hourly) hours else bins + 0.5, labels = if (hourly) hours else days,
      expand = c(0.01, 0)
    ) +
    ggplot2::scale_y_continuous(breaks = few_breaks, expand = ggplot2::expansion(c(0, 0.05))) +
    ggplot2::labs(x = title, y = paste("Mean links per", cycle$unit), caption = caption_of(
      view$note, panel_note, reading_note(timeline),
      if (!dated) "For the true hours and days, give the tensor an origin.",
      if (width > 1.05 * cycle$bin) {
        sprintf("Slices of %s blur the hours.", format_duration(width))
      },
      if (length(unseen) > 0L) "Pale yellow was never observed."
    )) +
    theme_panels(length(view$shown))
  new_figure(plot)
}

#' @param reading String from `time_reading()`.
#' @param width Number: a slice's, in seconds.
#' @inheritParams plot_cycle
#' @noRd
check_foldable <- function(reading, width, type) {
  if (!reading %in% c("dates", "clock")) {
    abort_ntf(c(
      "{.code type = \"{type}\"} needs dates or times of day, and this fit has {reading}.",
      i = if (reading == "numbers") {
        "If they are seconds, pass {.code clock = TRUE}. Or give {.fn temporal_tensor} an
         {.arg origin}."
      }
    ), "argument")
  }
  if (width > cycles[[type]]$widest) {
    abort_ntf(c(
      "Slices of {format_duration(width)} are too wide to tell {type} apart.",
      i = "Fit again with {.code width = \"1 {cycles[[type]]$unit}\"}."
    ), "argument")
  }
}

#' Links for each bin of observed time, with a slice's links spread evenly over it
#' @param links Numeric matrix, slices by series, `NA` where a slice is unobserved.
#' @param cycle An element of `cycles`.
#' @inheritParams plot_overview
#' @return Numeric matrix, bins by series, `NA` for a bin that was never observed.
#' @noRd
fold_links <- function(links, timeline, cycle) {
  axis <- timeline$axis
  dated <- timeline$reading == "dates"
  shift <- if (dated && is.null(axis$tz)) as.numeric(axis$clock %||% 0) else 0
  wall <- function(t) clock_reading(t + shift, if (dated) axis$tz %||% axis_zone(axis) else "UTC")
  first <- floor(axis$start[1L]) - wall(axis$start[1L]) %% 3600
  edges <- seq(first, max(axis$end) + 3600, by = 3600)
  # 1970 began on a Thursday.
  bin <- (wall(edges[-length(edges)]) + dated * 3 * 86400) %/% cycle$bin %% cycle$count
  bin <- factor(bin, seq_len(cycle$count) - 1L)
  width <- axis$end - axis$start
  slice <- pmax(findInterval(edges, axis$start), 1L)
  passed <- or_else(pmin(pmax((edges - axis$start[slice]) / width[slice], 0), 1), 0)
  fold <- function(x) {
    x <- or_else(x, 0)
    c(tapply(diff((cumsum(x) - x)[slice] + passed * x[slice]), bin, sum, default = 0))
  }
  observed <- fold(width * !is.na(links[, 1L])) / cycle$bin
  # A bin seen only in part is not scaled up: a busy half hour is no guide to a whole day.
  unname(apply(links, 2L, fold) / replace(pmax(observed, 1), observed < 1e-6, NA))
}
