#' Plot the score matrices of a comparison
#'
#' A panel for each method counts the nodes of each known group in each community. A method that
#' recovers the groups gives a diagonal. Only the 40 largest groups and communities are drawn.
#'
#' @param x,object An `ntf_comparison`, from [compare_static()]. Take some of its rows to show fewer
#'   methods.
#' @inheritParams plot.ntf_fit
#' @inherit plot.ntf_fit return
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, starts = 4, seed = 1)
#' plot(compare_static(fit, sim$nodes, methods = "louvain"))
#' @export
plot.ntf_comparison <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_comparison
#' @export
autoplot.ntf_comparison <- function(object, ...) {
  check_dots(...)
  scores <- Filter(length, attr(object, "scores"))
  if (length(scores) == 0L) {
    abort_ntf(c(
      "This comparison has no score matrix to draw.",
      i = "Plot the result of {.fn compare_static}, or some of its rows."
    ), "argument")
  }
  plot_scores(scores, coloured = names(scores) == "ntf")
}

#' @param view List from `new_view()`, with labels.
#' @noRd
plot_fit_scores <- function(view) {
  scores <- lapply(view$members, function(members) {
    score_cover(cells_cover(members, view$fit$tensor$nodes, view$shown), view$labels)
  })
  titles <- community_titles(seq_len(view$fit$rank), view$names)
  plot_scores(rlang::set_names(scores, side_titles(view)), rep(TRUE, length(scores)), titles)
}

#' Score matrices as shaded tables
#' @param scores Named list of matrices with the same groups.
#' @param coloured Logical vector: which of them hold a fit's communities, named by number.
#' @param titles Character vector: those of that fit's communities, or `NULL`.
#' @noRd
plot_scores <- function(scores, coloured, titles = NULL) {
  most <- 40L
  largest <- function(size) sort(utils::head(order(-size), most))
  cut <- any(vapply(scores, function(x) max(dim(x)) > most, NA))
  groups <- largest(Reduce(pmax, lapply(scores, rowSums)))
  scores <- lapply(scores, function(x) {
    x <- x[groups, , drop = FALSE]
    diagonal_order(x[, largest(colSums(x)), drop = FALSE])
  })
  cells <- stack_rows(seq_along(scores), function(i) {
    x <- scores[[i]]
    community <- colnames(x)[col(x)]
    title <- if (is.null(titles)) community else titles[as.integer(community)]
    data.frame(
      panel = names(scores)[i], column = paste(i, title), group = rownames(x)[row(x)],
      count = c(x), shade = c(x) / max(x, 1L),
      community = if (coloured[i]) as.integer(community) else NA
    )
  })
  cells[c("panel", "column", "group")] <- lapply(cells[c("panel", "column", "group")], in_order)
  across <- panel_columns(length(scores))
  columns <- across * max(vapply(scores, ncol, 0L))
  filled <- cells[cells$count > 0L, ]
  size <- min(3.3, 90 / length(groups), 330 / (columns * (nchar(max(cells$count)) + 0.5)))
  shade <- ggplot2::aes(fill = as_community(.data$community), alpha = 0.1 + 0.5 * .data$shade)
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$column, .data$group)) +
    ggplot2::geom_tile(fill = "grey97", colour = "white") +
    ggplot2::geom_tile(shade, filled[!is.na(filled$community), ], colour = "white") +
    ggplot2::geom_tile(
      shade, filled[is.na(filled$community), ], colour = "white", fill = "grey30"
    ) +
    (if (size >= 1.6) ggplot2::geom_text(ggplot2::aes(label = .data$count), filled, size = size)) +
    ggplot2::facet_wrap(~panel, ncol = across, scales = "free_x") +
    community_scale(cells$community) +
    ggplot2::scale_alpha_identity() +
    ggplot2::scale_x_discrete(labels = function(column) short_text(sub("^[0-9]+ ", "", column))) +
    ggplot2::scale_y_discrete(limits = rev, labels = short_text) +
    ggplot2::labs(x = "Community", y = "Known group", caption = caption_of(
      "Nodes of each group in each community.",
      if (cut) sprintf("Only the %d largest groups and communities are drawn.", most)
    )) +
    theme_matrices(columns) +
    ggplot2::theme(
      panel.background = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = text_size(length(groups), 18))
    ) +
    upright_labels(columns * (max(nchar(levels(cells$column))) - 1.5) > 95)
  new_figure(plot, table = TRUE)
}
