#' Plot how often communities and memberships recur
#'
#' `"communities"` has a bar for each community, and a line at the recurrence from which it counts
#' as stable. `"members"` has a panel for each, with its nodes in order of recurrence: a firm
#' community is a block with a sharp edge.
#'
#' @param x,object An `ntf_stability`, from [community_stability()].
#' @param type String: `"communities"` or `"members"`.
#' @param ... Must be empty.
#' @param communities Vector of whole numbers: the communities to show. `NULL` shows all, or of more
#'   than 250 the 20 largest.
#' @inheritParams plot.ntf_fit
#' @inherit plot.ntf_fit return
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 4, starts = 4, seed = 1)
#' stability <- community_stability(fit, resamples = 10, seed = 1)
#' plot(stability)
#' plot(stability, "members")
#' @export
plot.ntf_stability <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_stability
#' @export
autoplot.ntf_stability <- function(object, type = "communities", ..., communities = NULL,
                                   names = NULL) {
  check_dots(...)
  check_choice(type, c("communities", "members"))
  table <- as.data.frame(object)
  table$title <- community_titles(table$community, names)
  if (object$resamples == 0L) {
    return(new_figure(ggplot2::ggplot() + ggplot2::labs(subtitle = groupless_note) + theme_ntf()))
  }
  largest <- if (is.null(communities)) largest_communities(table$community, table$size)
  note <- largest_note(largest, nrow(table))
  shown <- among(communities %||% largest, table$community, "communities")
  table <- table[match(shown, table$community), ]
  width <- if (type == "members") title_width(panel_columns(nrow(table)), nrow(table)) else Inf
  table$title <- fit_titles(table$title, sprintf("(%s)", big(table$size)), width)
  new_figure(if (type == "members") {
    plot_memberships(object$members, table, note)
  } else {
    plot_recurrence(table, object$resamples, note)
  })
}

#' @param table Data frame: the communities to show, each with its `title`.
#' @param resamples Integer.
#' @param note String or `NULL`, from `largest_note()`.
#' @noRd
plot_recurrence <- function(table, resamples, note) {
  size <- text_size(nrow(table), 35)
  ggplot2::ggplot(table, ggplot2::aes(.data$recurrence, .data$title)) +
    ggplot2::geom_col(ggplot2::aes(fill = as_community(.data$community)), width = 0.7) +
    ggplot2::geom_vline(xintercept = stability_rule$stable, linetype = "22") +
    ggplot2::geom_text(
      ggplot2::aes(x = 1.02, label = as_percent(.data$recurrence)), hjust = 0, size = size / 3
    ) +
    community_scale(table$community) +
    ggplot2::scale_x_continuous(
      breaks = 0:5 / 5, labels = as_percent, limits = c(0, 1.24), expand = c(0, 0)
    ) +
    ggplot2::scale_y_discrete(limits = rev) +
    ggplot2::labs(
      x = paste("Recurrence over", count_of(resamples, "resample")), y = "Community (members)",
      subtitle = sprintf("%d of %d stable", sum(table$stable), nrow(table)),
      caption = caption_of(
        note, "To recur is to be found in both halves of the links. The line marks stability."
      )
    ) +
    theme_ntf(
      panel.grid.major.y = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = size)
    )
}

#' @param members Data frame from `membership_table()`.
#' @inheritParams plot_recurrence
#' @noRd
plot_memberships <- function(members, table, note) {
  members <- members[members$community %in% table$community, ]
  members <- members[order(members$community, -members$recurrence, !members$member), ]
  # Nodes that are drawn alike make one bar, so that a million nodes make a small plot.
  key <- 4 * members$community + 2 * members$member + members$recurrence
  opens <- !duplicated(key)
  bars <- members[opens, ]
  count <- diff(c(which(opens), length(key) + 1L))
  bars$end <- stats::ave(count, bars$community, FUN = cumsum)
  bars$start <- bars$end - count
  bars$title <- table$title[match(bars$community, table$community)]
  bars$fill <- as_community(ifelse(bars$member, bars$community, NA))
  ggplot2::ggplot(bars) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$start, xmax = .data$end, ymin = 0, ymax = .data$recurrence, fill = .data$fill
    )) +
    ggplot2::geom_blank(ggplot2::aes(0, 0), table) +
    ggplot2::facet_wrap(~title, ncol = panel_columns(nrow(table)), scales = "free_x") +
    community_scale(table$community) +
    ggplot2::scale_x_continuous(breaks = whole_breaks, labels = big) +
    ggplot2::scale_y_continuous(breaks = 0:2 / 2, labels = as_percent, limits = c(0, 1)) +
    ggplot2::labs(
      x = if (is.null(members[["role"]])) "Nodes, in order" else "Senders and receivers, in order",
      y = "Halves in which the node is a member",
      caption = caption_of(
        note, "Titles give the community (members). The fit's own members are in colour, and other",
        "nodes in grey."
      )
    ) +
    theme_panels(nrow(table))
}
