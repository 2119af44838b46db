#' Plot co-location against activity
#'
#' Each panel has a community's activity in colour, under a line for its co-location at one place.
#' The activity is scaled to a peak of 1, and a share is drawn as it is. A product spans many orders
#' of magnitude, so the line is its root, the members' geometric mean, scaled to a peak of 1: it has
#' the same zeros and the same peaks.
#'
#' @param x,object An `ntf_colocation`, from [colocation()].
#' @param places Vector of places: each community gets a panel for each. `NULL` gives it one panel,
#'   for the place whose co-location is closest to its activity, by the cosine.
#' @inheritParams plot.ntf_fit
#' @inherit plot.ntf_fit return
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, starts = 4, seed = 1)
#' plot(colocation(fit, sim$locations))
#' @export
plot.ntf_colocation <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_colocation
#' @export
autoplot.ntf_colocation <- function(object, communities = NULL, places = NULL, ...,
                                    skip_gaps = TRUE, clock = NULL, names = NULL) {
  check_dots(...)
  context <- attr(object, "context")
  if (is.null(context) || nrow(object) == 0L) {
    abort_ntf("Plot the result of {.fn colocation}, or some of its rows.", "argument")
  }
  numbers <- unique(object$community)
  largest <- if (is.null(communities)) largest_communities(numbers, context$sizes[numbers])
  shown <- among(communities %||% largest, numbers, "communities")
  candidates <- among(places, unique(object$place), "places")
  panels <- lapply(shown, colocation_panels, object, candidates, closest = is.null(places))
  curves <- do.call(cbind, lapply(panels, `[[`, "curves"))
  where <- unlist(lapply(panels, `[[`, "titles"))
  community <- rep(shown, each = length(where) / length(shown))
  columns <- if (length(places) > 1L) length(places) else time_columns(length(where))
  titles <- community_titles(seq_len(ncol(context$activity)), names)[community]
  titles <- fit_titles(titles, where, title_width(columns, length(where)))
  tensor <- list(
    axis = context$axis, unobserved = list(slices = which(is.na(context$activity[, 1L])))
  )
  timeline <- new_timeline(
    tensor, skip_gaps, clock, context$busy | rowSums(curves) > 0,
    rowSums(context$activity, na.rm = TRUE)
  )
  outline <- function(values) {
    shape <- timeline_outline(timeline, values)
    shape$community <- community[shape$series]
    data.frame(shape, title = titles[shape$series])
  }
  activity <- scale_to_peak(context$activity[, community, drop = FALSE])
  index <- c(
    product = "the geometric mean of its members' counts", share = "the share of its members"
  )
  plot <- ggplot2::ggplot(outline(activity), ggplot2::aes(.data$x, .data$y)) +
    gap_bands(timeline) +
    community_areas(shown, alpha = 0.6) +
    ggplot2::geom_path(data = outline(curves), linewidth = 0.4) +
    time_panels(timeline, length(titles), columns = columns) +
    ggplot2::scale_y_continuous(breaks = 0:1) +
    ggplot2::labs(y = "Activity and co-location", caption = caption_of(
      largest_note(largest, length(numbers)),
      sprintf("Colour: a community's activity. Line: %s at the place.", index[[context$method]]),
      paste(if (context$method == "share") "Activity is" else "Both are", "scaled to a peak of 1."),
      timeline_notes(timeline)
    ))
  new_figure(plot)
}

#' The values asked for, or all that are available
#' @param x Vector or `NULL`.
#' @param available Vector.
#' @param arg String: the argument's name.
#' @noRd
among <- function(x, available, arg) {
  if (is.null(x)) {
    return(available)
  }
  if (!is.atomic(x) || length(x) == 0L || !all(x %in% available) || anyDuplicated(x) > 0L) {
    abort_argument(x, paste("distinct values among", few(as.character(available), 20L)), arg)
  }
  available[match(x, available)]
}

#' One community's `curves`, slices by places, and their `titles`
#' @param community Integer.
#' @param table An `ntf_colocation`.
#' @param places Character vector.
#' @param closest Logical: keep only the place that is most like the activity?
#' @noRd
colocation_panels <- function(community, table, places, closest) {
  context <- attr(table, "context")
  activity <- context$activity[, community]
  rows <- which(table$community == community & table$place %in% places)
  curves <- matrix(0, length(activity), length(places))
  curves[cbind(table$slice[rows], match(table$place[rows], places))] <- table$value[rows]
  if (context$method == "product") {
    curves <- scale_to_peak(curves^(1 / max(context$sizes[community], 1)))
  }
  titles <- paste("at", short_text(places))
  if (!closest) {
    return(list(curves = curves, titles = titles))
  }
  if (max(curves) == 0) {
    return(list(curves = curves[, 1L, drop = FALSE], titles = "at no place"))
  }
  best <- which.max(colSums(curves * activity, na.rm = TRUE) / sqrt(colSums(curves^2)))
  list(curves = curves[, best, drop = FALSE], titles = titles[best])
}
