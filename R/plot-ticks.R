#' The positions `at` which to label a timeline, and each `label`
#' @param most Number of labels that there is room for.
#' @inheritParams gap_bands
#' @noRd
timeline_ticks <- function(timeline, most) {
  axis <- timeline$axis
  room <- diff(timeline$range) / (most + 1)
  if (timeline$reading == "layers") {
    keep <- spaced_out(axis$start, room / 4)
    return(data.frame(at = axis$start[keep] + 0.5, label = short_text(axis$names[keep])))
  }
  if (timeline$reading == "dates" && !is.null(axis$clock)) {
    # Ticks are chosen among true dates, while x stays in the numbers that the contacts came in.
    moves <- as.numeric(axis$clock) * c(from = 1, to = 1, shift = -1)
    timeline$stretches[names(moves)] <- Map(`+`, timeline$stretches[names(moves)], moves)
    timeline$axis$tz <- axis_zone(axis)
  }
  parts <- timeline$stretches
  # Round times can all fall in the gaps, as midnights do, and finer ones are then needed.
  for (finer in 2^(0:5)) {
    times <- round_times(timeline, room / finer)
    stretch <- findInterval(times, parts$from)
    drawn <- which(stretch > 0L & times <= parts$to[pmax(stretch, 1L)])
    if (length(drawn) >= min(3L, most - 1L)) break
  }
  if (length(drawn) == 0L) {
    times <- parts$from
    drawn <- stretch <- seq_along(times)
  }
  at <- times[drawn] + parts$shift[stretch[drawn]]
  for (apart in 0.6 * room * 1.15^(0:30)) {
    keep <- spaced_out(at, apart)
    label <- time_labels(times[drawn][keep], timeline$reading, timeline$axis$tz)
    ticks <- data.frame(at = at[keep], label)
    if (!too_wide(ticks, room / 6)) break
  }
  ticks
}

#' Round times, about `room` apart, that cover a timeline
#' @param room Number.
#' @inheritParams gap_bands
#' @noRd
round_times <- function(timeline, room) {
  span <- range(timeline$stretches[c("from", "to")])
  count <- min(1000, ceiling(diff(span) / room))
  if (timeline$reading == "numbers" || room < 1) {
    times <- pretty(span, count)
    whole <- all(timeline$axis$start == round(timeline$axis$start))
    return(times[!whole | times == round(times)])
  }
  dated <- identical(whole_unit(timeline$axis, timeline$reading), 86400)
  if (dated || timeline$reading == "dates" && room > 43200) {
    zone <- timeline$axis$tz %||% "UTC"
    times <- as.numeric(pretty(.POSIXct(span, zone), count))
    return(times[!dated | clock_reading(times, zone) %% 86400 == 0])
  }
  steps <- c(outer(c(1, 2, 5, 10, 15, 30), c(1, 60)), 3600 * c(1, 2, 3, 4, 6, 12))
  steps <- c(steps, 86400 * pretty(c(0, room / 86400 + 1), 1L)[-1L], 86400)
  step <- min(steps[steps >= 0.95 * room])
  # Counted on the wall clock, so that ticks stay round when summer time begins or ends.
  zone <- timeline$axis$tz %||% "UTC"
  layout <- "%Y-%m-%d %H:%M:%S"
  wall <- as.numeric(as.POSIXct(format(.POSIXct(span, zone), layout), "UTC"))
  ticks <- .POSIXct(step * seq(floor(wall[1L] / step), ceiling(wall[2L] / step)), "UTC")
  sort(as.numeric(as.POSIXct(format(ticks, layout), zone, format = layout)))
}
