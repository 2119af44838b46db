#' A row for each community, with its members beside its activity
#'
#' The panels share one x scale, in which the nodes lie to the left of the first time. That keeps
#' the figure a single ggplot, and lets each panel have its own labels.
#' @param view List from `new_view()`.
#' @param timeline List from `new_timeline()`.
#' @noRd
plot_overview <- function(view, timeline) {
  sides <- side_titles(view)
  layout <- arrange_nodes(view, 48L %/% length(sides))
  layered <- timeline$reading == "layers"
  panels <- in_order(c(sides, if (layered) "Activity by layer" else "Activity"))
  # Each panel's share of the figure, which grows with the ids that it must hold.
  counts <- vapply(layout$sides, function(side) length(side$nodes), 0L)
  of <- vapply(layout$sides, `[[`, "", "of")
  shares <- pmax(if (length(sides) == 1L) 0.41 else 0.25, (of == "ids") * counts / 62)
  widths <- diff(timeline$range) * shares / (1 - sum(shares))
  node_x <- function(at, side) {
    left <- timeline$range[1L] - 2 * max(widths) * (length(panels) - side)
    left + widths[side] * at / counts[side]
  }
  by_side <- function(f) stack_rows(seq_along(sides), function(i) f(layout$sides[[i]], i))
  shapes <- by_side(function(side, i) {
    bins <- bin_members(by_column(view$members[[i]]), side$nodes)
    outline <- bar_outline(node_x(bins$start, i), node_x(bins$end, i), bins$share)
    data.frame(outline, panel = panels[i])
  })
  activity <- timeline_outline(timeline, scale_to_peak(view_activity(view)))
  shapes <- rbind(shapes, data.frame(activity, panel = panels[length(panels)]))
  ticks <- by_side(function(side, i) {
    data.frame(at = node_x(side$ticks$at, i), label = side$ticks$label)
  })
  crowded <- any(of != "counts") && too_wide(ticks, sum(widths, diff(timeline$range)) / 100)
  time_ticks <- timeline_ticks(timeline, round(13 * (1 - sum(shares))))
  upright <- crowded || layered && too_wide(time_ticks, diff(timeline$range) / 55)
  if (upright) time_ticks$label <- sub("(.*)\n(.*)", "\\2 \\1", time_ticks$label)
  ticks <- rbind(ticks, time_ticks)
  edges <- by_side(function(side, i) {
    data.frame(x = node_x(side$edges, i), panel = panels[rep(i, length(side$edges))])
  })
  shapes <- name_series(shapes, view, width = Inf)
  if (length(sides) > 1L && length(view$shown) <= 8L) {
    # Few rows are high enough to give each side's size a line.
    lines <- paste0(view$title, "\n", gsub("^[(]|[)]$", "", sub(", ", "\n", size_titles(view))))
    levels(shapes$title) <- lines
  }
  plot <- ggplot2::ggplot(shapes, ggplot2::aes(.data$x, .data$y)) +
    gap_bands(timeline, panel = panels[length(panels)]) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$x), edges,
      colour = "grey75", linewidth = 0.2
    ) +
    community_areas(view$shown) +
    ggplot2::facet_grid(title ~ panel, scales = "free_x", space = "free_x", switch = "y") +
    ggplot2::scale_x_continuous(breaks = ticks$at, labels = ticks$label, expand = c(0.01, 0)) +
    ggplot2::scale_y_continuous(breaks = NULL, limits = c(0, 1.08), expand = c(0, 0)) +
    ggplot2::labs(x = NULL, y = paste0("Community", size_key(view)), caption = caption_of(
      layout$notes, "Each activity is scaled to its own peak.", timeline_notes(timeline)
    )) +
    theme_rows(length(view$shown)) +
    ggplot2::theme(axis.text.x = ggplot2::element_text(size = text_size(nrow(ticks), 18))) +
    upright_labels(upright)
  new_figure(plot, rows = TRUE)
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
    strip.text.y.left = ggplot2::element_text(angle = 0, hjust = 1, size = text_size(rows, 14))
  )
}

#' A panel of activity for each community
#' @inheritParams plot_overview
#' @inheritParams community_activity
#' @noRd
plot_activity <- function(view, timeline, unit) {
  shapes <- timeline_outline(timeline, view_activity(view, unit))
  columns <- time_columns(length(view$shown))
  measure <- paste(capitalise(unit), "in a", slice_noun(timeline$axis))
  if (unit == "strength") measure <- "Activity (the model's strength)"
  plot <- ggplot2::ggplot(name_series(shapes, view, columns), ggplot2::aes(.data$x, .data$y)) +
    gap_bands(timeline) +
    community_areas(view$shown) +
    time_panels(timeline, length(view$shown), scales = "free_y", columns = columns) +
    ggplot2::scale_y_continuous(breaks = few_breaks, expand = ggplot2::expansion(c(0, 0.05))) +
    ggplot2::labs(
      y = measure, caption = caption_of(view$note, panel_note, timeline_notes(timeline))
    )
  new_figure(plot)
}

panel_note <- "A panel for each community, with its size in brackets. Each has its own scale."

#' @param count Number of panels over a timeline.
#' @noRd
time_columns <- function(count) ceiling(sqrt(count / 2.5))

#' Wrapped panels over a timeline, with as many labels as fit
#' @param count Number of panels.
#' @param ... Passed to [ggplot2::facet_wrap()].
#' @param columns Number of columns.
#' @inheritParams plot_overview
#' @noRd
time_panels <- function(timeline, count, ..., columns) {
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
#' @inheritParams community_activity
#' @noRd
view_activity <- function(view, unit = "strength") {
  unname(community_activity(view$fit, unit)[, view$shown, drop = FALSE])
}

#' Add the `community` and `title` that each row's `series` stands for
#' @param data Data frame with `series`, a position in `view$shown`.
#' @param columns Number of panels across the figure.
#' @inheritParams fit_titles
#' @inheritParams plot_overview
#' @noRd
name_series <- function(data, view, columns, width = title_width(columns, length(view$shown))) {
  data$community <- view$shown[data$series]
  data$title <- fit_titles(view$title, size_titles(view), width)[data$series]
  data
}

#' Outlines, filled with their community's colour
#' @param alpha Number: the opacity.
#' @inheritParams community_scale
#' @noRd
community_areas <- function(numbers, alpha = 1) {
  list(
    ggplot2::geom_polygon(
      ggplot2::aes(fill = as_community(.data$community), group = .data$series), alpha = alpha
    ),
    community_scale(numbers)
  )
}
