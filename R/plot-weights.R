#' Summarise each community's weights, a side of a link at a time
#' @param view List from `new_view()`.
#' @param log Logical: leave zeros out, and take logarithms?
#' @param f Function from weights, and whether each is a member's, to a data frame.
#' @return List of the stacked `rows`, and the `panels` with their `threshold`.
#' @noRd
weight_panels <- function(view, log, f) {
  panels <- expand.grid(
    role = names(view$members), series = seq_along(view$shown),
    stringsAsFactors = FALSE
  )
  panels$community <- view$shown[panels$series]
  width <- title_width(panel_columns(nrow(panels), length(view$members)), nrow(panels))
  panels$title <- if (view$fit$tensor$directed) {
    name <- sub("^[0-9]+(: )?", "", view$title[panels$series])
    fit_titles(paste(panels$community, side_headings(view$fit$tensor)), name, width, ": ")
  } else {
    in_order(short_text(view$title, width))
  }
  own <- has_own_members(view$fit, view$rule)
  members <- lapply(view$members, by_column)
  stored <- lapply(names(members), stored_weights, fit = view$fit)
  parts <- lapply(seq_len(nrow(panels)), function(i) {
    side <- match(panels$role[i], names(view$members))
    weights <- c(as_dense(select_columns(stored[[side]], panels$community[i])))
    threshold <- if (own) NA else member_threshold(weights, view$rule)
    nodes <- side_nodes(view$fit$tensor)[[side]]
    member <- nodes %in% members[[side]][[panels$series[i]]]
    weights <- weights[nodes]
    # Rounding leaves weights far below any that matters, which would take up the whole axis.
    kept <- !log | weights > 1e-6 * max(weights)
    rescale <- if (log) log10 else identity
    rows <- f(rescale(weights[kept]), member[kept])
    rows$key <- replace(rep(panels$community[i], nrow(rows)), !rows$member, NA)
    list(
      rows = data.frame(panels[rep(i, nrow(rows)), c("community", "title")], rows),
      threshold = rescale(as.double(threshold))
    )
  })
  panels$threshold <- vapply(parts, `[[`, numeric(1L), "threshold")
  list(rows = stack_rows(parts, function(part) part$rows), panels = panels)
}

#' Histograms of the node weights
#' @inheritParams weight_panels
#' @noRd
plot_histograms <- function(view, log) {
  data <- weight_panels(view, log, function(weights, member) {
    span <- range(if (!log || length(weights) == 0L) 0, weights)
    edges <- seq(span[1L], span[2L] + if (diff(span) < 1e-9) 1 else 0, length.out = 31L)
    bin <- findInterval(weights, edges, all.inside = TRUE)
    inside <- tabulate(bin[member], 30L)
    bars <- data.frame(
      from = edges[-31L], to = edges[-1L], member = rep(c(TRUE, FALSE), each = 30L),
      bottom = c(0 * inside, inside), top = c(inside, tabulate(bin, 30L))
    )
    bars[bars$top > bars$bottom, ]
  })
  # Most nodes are outside any one community, and on a linear axis their bar would dwarf the rest.
  counts <- if (max(data$rows$top, 0) > 2000) 100^(0:4) else 10^(0:3)
  plot <- ggplot2::ggplot(data$rows) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$from, xmax = .data$to, ymin = log1p(.data$bottom), ymax = log1p(.data$top),
      fill = as_community(.data$key)
    )) +
    threshold_lines(data$panels, ggplot2::geom_vline, ggplot2::aes(xintercept = .data$threshold)) +
    community_scale(view$shown) +
    weight_scale(ggplot2::scale_x_continuous, log) +
    ggplot2::scale_y_continuous(
      breaks = log1p(counts), labels = big(counts), expand = ggplot2::expansion(c(0, 0.05))
    ) +
    weight_facets(data$panels, view$note, log, scales = if (log) "fixed" else "free_x") +
    ggplot2::labs(x = "Weight", y = "Nodes (logarithmic)")
  new_figure(plot)
}

#' Node weights against their rank
#' @inheritParams weight_panels
#' @noRd
plot_ranked <- function(view, log) {
  many <- length(view$fit$tensor$nodes) > 300L
  data <- weight_panels(view, log, function(weights, member) {
    ranked <- order(weights, decreasing = TRUE)
    rank <- seq_along(ranked)
    if (length(rank) > 1000L) {
      # Enough points to trace the curve, with both sides of its steepest falls.
      falls <- utils::head(order(diff(weights[ranked])), 50L)
      rank <- sort(unique(c(round(length(rank)^seq(0, 1, length.out = 400L)), falls, falls + 1L)))
    }
    data.frame(rank, weight = weights[ranked[rank]], member = member[ranked[rank]])
  })
  plot <- ggplot2::ggplot(data$rows[order(data$rows$member), ]) +
    ggplot2::geom_point(
      ggplot2::aes(.data$rank, .data$weight, colour = as_community(.data$key)), size = 0.7
    ) +
    threshold_lines(data$panels, ggplot2::geom_hline, ggplot2::aes(yintercept = .data$threshold)) +
    community_scale(view$shown) +
    (if (many) {
      ggplot2::scale_x_log10(breaks = 100^(0:4), labels = big(100^(0:4)))
    } else {
      ggplot2::scale_x_continuous(breaks = whole_breaks)
    }) +
    weight_scale(ggplot2::scale_y_continuous, log) +
    weight_facets(data$panels, view$note, log, scales = if (log) "fixed" else "free_y") +
    ggplot2::labs(x = paste0("Nodes in order of weight", if (many) " (logarithmic)"), y = "Weight")
  new_figure(plot)
}

#' @param panels Data frame from `weight_panels()`.
#' @param geom Function that makes a layer of lines.
#' @param mapping Its aesthetics.
#' @noRd
threshold_lines <- function(panels, geom, mapping) {
  geom(mapping, panels[is.finite(panels$threshold), ], linetype = "22", linewidth = 0.4)
}

#' @param scale Function that makes a continuous position scale.
#' @inheritParams weight_panels
#' @noRd
weight_scale <- function(scale, log) {
  if (!log) {
    return(scale(breaks = few_breaks))
  }
  scale(breaks = whole_breaks, labels = function(power) sprintf("%g", 10^power))
}

#' @param note String or `NULL`: the view's.
#' @param scales String, as in [ggplot2::facet_wrap()].
#' @inheritParams threshold_lines
#' @inheritParams weight_panels
#' @noRd
weight_facets <- function(panels, note, log, scales) {
  columns <- panel_columns(nrow(panels), length(unique(panels$role)))
  list(
    ggplot2::facet_wrap(~title, ncol = columns, scales = scales, drop = FALSE),
    ggplot2::labs(caption = caption_of(
      note, "A panel for each community. A node's weight is how strongly it takes part.",
      "Members are in colour, and other nodes in grey.",
      if (any(is.finite(panels$threshold))) "A dashed line is the threshold for membership.",
      if (log) "Weights below a millionth of the largest, zeros included, are left out."
    )),
    theme_panels(nrow(panels))
  )
}
