#' Plot how communities persist, split and appear
#'
#' Draws a tree with the ranks from left to right. Each row is a lineage, and each disc a community
#' with its number at that rank. Lineages take their colours from the scan's chosen rank, as in the
#' other plots, and those that it lacks are grey. If [community_hierarchy()] was given `groups`, a
#' lineage is labelled wherever its nearest group changes, or it ceases or begins to match that.
#'
#' @param x,object An `ntf_hierarchy`, from [community_hierarchy()].
#' @param ... Must be empty.
#' @inherit plot.ntf_fit return
#' @examples
#' sim <- simulate_temporal_network(groups = 4, seed = 1)
#' scan <- ntf_scan(sim$contacts, ranks = 1:5, loss = "poisson", starts = 4, seed = 1)
#' plot(community_hierarchy(scan, groups = sim$nodes))
#' @export
plot.ntf_hierarchy <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_hierarchy
#' @export
autoplot.ntf_hierarchy <- function(object, ...) {
  check_dots(...)
  discs <- place_lineages(as.data.frame(object), object$ranks, object$chosen)
  links <- discs[!is.na(discs$parent), ]
  links$kind <- factor(links$event, c("persists", "splits", "grows"))
  crowd <- min(1, 24 / max(discs$y), 24 / length(object$ranks))
  named <- discs[!is.na(discs$label), ]
  last <- named$label[named$x == max(discs$x)]
  plot <- ggplot2::ggplot(discs, ggplot2::aes(.data$x, .data$y, fill = as_community(.data$key))) +
    ggplot2::geom_vline(
      xintercept = match(object$chosen, object$ranks), colour = "grey93", linewidth = 8 * crowd
    ) +
    (if (nrow(links) > 0L) lineage_lines(links)) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$size), shape = 21L, colour = "white", key_glyph = grey_disc
    ) +
    text_on_fill(ggplot2::aes(label = .data$community), size = 2.3 * sqrt(crowd)) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), named, size = 2.9 * sqrt(crowd), hjust = 0, vjust = -1.3
    ) +
    community_scale(discs$key) +
    ggplot2::scale_size(range = c(4.2, 7.5) * sqrt(crowd), breaks = whole_breaks) +
    ggplot2::scale_x_continuous(
      breaks = seq_along(object$ranks), labels = object$ranks,
      expand = ggplot2::expansion(mult = c(0.05, max(0.05, nchar(last) / 70)))
    ) +
    ggplot2::scale_y_reverse(breaks = NULL, expand = ggplot2::expansion(add = 0.9)) +
    ggplot2::labs(
      x = "Rank", y = NULL, size = "Members", linetype = NULL,
      caption = caption_of(
        "A disc is a community, with its number at that rank. One with no line to its left appears",
        "there. The band marks the chosen rank, which sets the colours."
      )
    ) +
    theme_ntf(panel.grid.major = ggplot2::element_blank())
  new_figure(plot)
}

#' The key of a disc's size, which has no community to take its colour from
#' @param data,params,size As in [ggplot2::draw_key_point()].
#' @noRd
grey_disc <- function(data, params, size) {
  data$fill <- neutral_colour
  ggplot2::draw_key_point(data, params, size)
}

#' @param links Data frame: the rows of `place_lineages()` that have a parent, with their `kind`.
#' @noRd
lineage_lines <- function(links) {
  list(
    ggplot2::geom_segment(
      ggplot2::aes(
        xend = .data$x - 1, yend = .data$parent_y, colour = as_community(.data$key),
        linetype = .data$kind
      ),
      links, linewidth = 0.7
    ),
    ggplot2::scale_linetype_manual(values = c(persists = "solid", splits = "31", grows = "11"))
  )
}

#' Where each community is drawn, with its `label` and the `key` community whose colour it takes
#' @param table Data frame: a hierarchy's communities.
#' @param ranks Integer vector: the scan's ranks.
#' @param chosen Integer: the rank that sets the colours.
#' @noRd
place_lineages <- function(table, ranks, chosen) {
  table$x <- match(table$rank, ranks)
  parent <- match(table$x - 1L, table$x) + table$parent - 1L
  # A branch goes right beneath the lineage that it leaves, so that it crosses no older one.
  stacked <- integer()
  for (row in which(!duplicated(table$lineage))) {
    beneath <- match(table$lineage[parent[row]], stacked, nomatch = length(stacked))
    stacked <- append(stacked, table$lineage[row], beneath)
  }
  table$y <- match(table$lineage, stacked)
  table$parent_y <- table$y[parent]
  key <- table[table$rank == chosen, ]
  table$key <- key$community[match(table$lineage, key$lineage)]

  # Earlier releases stored only a group that matched.
  group <- table[["nearest"]] %||% table[["group"]] %||% rep(NA_character_, nrow(table))
  share <- table[["share"]] %||% rep(1, nrow(table))
  state <- paste(group, share < 1)
  same <- duplicated(table$lineage) & state == state[parent]
  table$label <- replace(group_titles(group, share), which(same), NA)
  table
}
