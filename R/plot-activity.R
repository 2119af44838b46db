#' A row for each community, with its members beside its activity
#'
#' The panels share one x scale, in which the nodes lie to the left of the first time. That keeps
#' the figure a single ggplot, and lets each panel have its own labels.
#' @param view List from `new_view()`.
#' @param timeline List from `new_timeline()`.
#' @noRd
plot_overview <- function(view, timeline) {
  layout <- arrange_nodes(view)
  sides <- side_titles(view)
  layered <- timeline$reading == "layers"
  panels <- in_order(c(sides, if (layered) "Activity by layer" else "Activity"))
  width <- diff(timeline$range) * if (length(sides) == 1L) 0.7 else 0.5
  node_x <- function(at, side) {
    timeline$range[1L] + width * (at / length(layout$nodes) - 2 * (length(panels) - side))
  }
  shapes <- stack_rows(seq_along(sides), function(side) {
    bins <- bin_members(view$members[[side]], layout$nodes)
    outline <- bar_outline(node_x(bins$start, side), node_x(bins$end, side), bins$share)
    data.frame(outline, panel = panels[side])
  })
  activity <- timeline_outline(timeline, scale_to_peak(view_activity(view)))
  shapes <- rbind(shapes, data.frame(activity, panel = panels[length(panels)]))
  ticks <- layout$ticks[spaced_out(layout$ticks$at, length(layout$nodes) * length(sides) / 31), ]
  ticks <- stack_rows(seq_along(sides), function(side) {
    data.frame(at = node_x(ticks$at, side), label = ticks$label)
  })
  crowded <- layout$named && too_wide(layout$ticks, length(layout$nodes) * length(sides) / 45)
  time_ticks <- timeline_ticks(timeline, 9L - length(sides))
  upright <- crowded || layered && too_wide(time_ticks, diff(timeline$range) / 55)
  if (upright) time_ticks$label <- sub("(.*)\n(.*)", "\\2 \\1", time_ticks$label)
  ticks <- rbind(ticks, time_ticks)
  edges <- stack_rows(seq_along(sides), function(side) {
    data.frame(x = node_x(layout$edges, side), panel = panels[rep(side, length(layout$edges))])
  })
  ggplot2::ggplot(name_series(shapes, view), ggplot2::aes(.data$x, .data$y)) +
    gap_bands(timeline, panel = panels[length(panels)]) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$x), edges,
      colour = "grey75", linewidth = 0.2
    ) +
    community_areas() +
    ggplot2::facet_grid(title ~ panel, scales = "free_x", space = "free_x", switch = "y") +
    ggplot2::scale_x_continuous(breaks = ticks$at, labels = ticks$label, expand = c(0.01, 0)) +
    ggplot2::scale_y_continuous(breaks = NULL, limits = c(0, 1.08), expand = c(0, 0)) +
    ggplot2::labs(x = NULL, y = paste("Community", size_key(view)), caption = caption_of(
      layout$note, "Each activity is scaled to its own peak.", timeline_notes(timeline)
    )) +
    theme_rows(length(view$shown)) +
    upright_labels(upright)
}

#' @param rows Number of rows of panels.
#' @noRd
theme_rows <- function(rows) {
  theme_ntf(
    panel.background = ggplot2::element_rect(fill = "grey97", colour = NA),
    panel.grid.major = ggplot2::element_blank(),
    panel.spacing.x = ggplot2::unit(18, "pt"),
    panel.spacing.y = ggplot2::unit(min(4, 40 / rows), "pt"),
    strip.text.x = ggplot2::element_text(size = 11, face = "bold"),
    strip.text.y.left = ggplot2::element_text(angle = 0, hjust = 1, size = text_size(rows, 25))
  )
}

#' A panel of activity for each community
#' @inheritParams plot_overview
#' @noRd
plot_activity <- function(view, timeline) {
  shapes <- name_series(timeline_outline(timeline, view_activity(view)), view)
  ggplot2::ggplot(shapes, ggplot2::aes(.data$x, .data$y)) +
    gap_bands(timeline) +
    community_areas() +
    time_panels(timeline, length(view$shown), scales = "free_y") +
    ggplot2::scale_y_continuous(breaks = few_breaks, expand = ggplot2::expansion(c(0, 0.05))) +
    ggplot2::labs(y = "Activity", caption = caption_of(
      paste0("Panels are titled by community ", size_key(view), "."), timeline_notes(timeline)
    ))
}

#' Wrapped panels over a timeline, with as many labels as fit
#' @param count Number of panels.
#' @param ... Passed to [ggplot2::facet_wrap()].
#' @param columns Number of columns, or `NULL` to choose one.
#' @inheritParams plot_overview
#' @noRd
time_panels <- function(timeline, count, ..., columns = NULL) {
  columns <- columns %||% ceiling(sqrt(count / 2.5))
  ticks <- timeline_ticks(timeline, max(4L, 13L %/% columns))
  layers <- timeline$reading == "layers"
  list(
    ggplot2::facet_wrap(~title, ncol = columns, ...),
    ggplot2::scale_x_continuous(breaks = ticks$at, labels = ticks$label, expand = c(0.01, 0)),
    ggplot2::labs(x = if (layers) "Layer" else "Time"),
    theme_panels(count),
    upright_labels(layers && too_wide(ticks, diff(timeline$range) * columns / 100))
  )
}

#' @inheritParams plot_overview
#' @noRd
view_activity <- function(view) unname(community_activity(view$fit)[, view$shown, drop = FALSE])

#' Add the `community`, `title` and `colour` that each row's `series` stands for
#' @param data Data frame with `series`, a position in `view$shown`.
#' @inheritParams plot_overview
#' @noRd
name_series <- function(data, view) {
  data$community <- view$shown[data$series]
  data$title <- sized_titles(view)[data$series]
  data$colour <- community_colour(data$community)
  data
}

#' Outlines, filled with their community's colour
#' @param alpha Number: the opacity.
#' @noRd
community_areas <- function(alpha = 1) {
  list(
    ggplot2::geom_polygon(ggplot2::aes(fill = .data$colour, group = .data$series), alpha = alpha),
    ggplot2::scale_fill_identity()
  )
}
