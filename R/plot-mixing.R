#' The links within and between communities, as a shaded table
#' @param view List from `new_view()`.
#' @noRd
plot_mixing <- function(view) {
  tensor <- view$fit$tensor
  lone <- setdiff(view$shown, dominant_community(view$fit))
  cells <- mixing_table(view$fit, sort(view$shown))[c("from", "to", "links")]
  cells <- rbind(
    cells[!cells$from %in% lone & !cells$to %in% lone, ], gathering_cells(view$fit, lone)
  )
  numbers <- c(view$shown, if (length(view$shown) == view$fit$rank && anyNA(cells)) NA)
  cells[1:2] <- lapply(cells[1:2], match, numbers)
  cells <- cells[!is.na(cells$from) & !is.na(cells$to), ]
  if (!tensor$directed) cells <- both_ways(cells)
  n <- length(numbers)
  filled <- cells[cells$links > 0L, ]
  exact <- n * (max(nchar(big(cells$links))) + 1) < 65
  filled$label <- if (exact) big(filled$links) else short_count(filled$links)
  size <- min(3.3, 190 / (n * (max(nchar(filled$label), 1L) + 0.5)))
  out <- 0.5 + n / 45
  marks <- data.frame(x = c(seq_len(n), rep(1 - out, n)), y = c(rep(n + out, n), seq_len(n)))
  marks$community <- as_community(numbers)
  sides <- if (tensor$directed) paste0("Community of the ", side_names(tensor)) else "Community"
  axis <- function(scale, labels) {
    scale(breaks = seq_len(n), labels = labels[seq_len(n)], expand = c(0.02, 0))
  }
  plot <- ggplot2::ggplot(filled, ggplot2::aes(.data$to, .data$from, fill = .data$links)) +
    ggplot2::geom_tile(data = cells, fill = NA, colour = "grey92", width = 1, height = 1) +
    ggplot2::geom_tile(colour = "white", width = 1, height = 1) +
    gathering_frames(match(lone, numbers), n) +
    (if (size >= 1.6) text_on_fill(ggplot2::aes(label = .data$label), size = size)) +
    ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$y, colour = .data$community), marks,
      shape = 15L, size = min(3, 45 / n), inherit.aes = FALSE
    ) +
    community_scale(numbers, aesthetics = "colour") +
    # The shade goes with the root of the count, so that the few links between communities show.
    ggplot2::scale_fill_gradientn(
      colours = grDevices::colorRampPalette(c("grey97", "#10284B"), space = "Lab")(21L),
      values = (0:20 / 20)^2, limits = c(0, NA), breaks = few_breaks, labels = big
    ) +
    axis(ggplot2::scale_x_continuous, c(view$shown, "none")) +
    axis(ggplot2::scale_y_reverse, c(view$title, "none")) +
    ggplot2::labs(x = sides[length(sides)], y = sides[1L], fill = "Links") +
    ggplot2::labs(caption = caption_of(
      view$note, sprintf("A link is a pair that met in a %s.", slice_noun(tensor$axis)),
      "Each node counts in the one community that accounts for most of its links.",
      homeless_note(lone),
      if (length(lone) > 0L) {
        "Such a gathering has a dashed frame, and counts again the links that it accounts for: all
         of them on the diagonal, and elsewhere those with a node of the other community."
      },
      if (!tensor$directed) "The table is the same on both sides of the diagonal.",
      if (size >= 1.6 && any(endsWith(filled$label, "k"))) "k is a thousand.",
      if (size >= 1.6 && any(endsWith(filled$label, "M"))) "M is a million."
    )) +
    theme_ntf(
      panel.grid.major = ggplot2::element_blank(), legend.position = "right",
      axis.text = ggplot2::element_text(size = text_size(n, 16))
    )
  new_figure(plot, shared = "colour", table = TRUE)
}

#' The links that gatherings account for, in all and by the dominant communities of their nodes
#' @param fit An `ntf_fit`.
#' @param gatherings Integer vector: communities that are no node's dominant one.
#' @return Data frame like that of `mixing_table()`, or `NULL` if there are none. A gathering is
#'   `from` for the communities that receive its links, and `to` for those that send them.
#' @noRd
gathering_cells <- function(fit, gatherings) {
  if (length(gatherings) == 0L) {
    return(NULL)
  }
  size <- fit$rank + 1L
  home <- or_else(unname(dominant_community(fit)), size)
  directed <- fit$tensor$directed
  tally <- tally_shares(fit, function(links) {
    from <- home[links$from]
    to <- home[links$to]
    # An undirected link within one community counts once for it, and again in a spare last row.
    list(from, size + replace(to, !directed & from == to, size + 1L))
  }, 2L * size + 1L)
  sums <- share_matrix(fit, tally, gatherings)
  sums <- lapply(c(sent = 0L, received = size), function(row) sums[row + 1:size, , drop = FALSE])
  other <- c(seq_len(fit$rank), NA)[row(sums$sent)]
  gathering <- gatherings[col(sums$sent)]
  cells <- if (directed) {
    data.frame(from = c(other, gathering), to = c(gathering, other), links = unname(unlist(sums)))
  } else {
    data.frame(from = other, to = gathering, links = c(sums$sent + sums$received))
  }
  cells <- rbind(
    cells[!(cells$from %in% gatherings & cells$to %in% gatherings), ],
    data.frame(from = gatherings, to = gatherings, links = colSums(sums$sent))
  )
  cells$links <- round(cells$links)
  cells[cells$links > 0 | !is.na(cells$from + cells$to), ]
}

#' A frame around the row and the column of each gathering
#' @param at Integer vector: their positions.
#' @param n Number of rows.
#' @noRd
gathering_frames <- function(at, n) {
  if (length(at) > 0L) {
    ggplot2::annotate(
      "rect", xmin = c(at, 0 * at + 1) - 0.5, xmax = c(at, 0 * at + n) + 0.5,
      ymin = c(0 * at + 1, at) - 0.5, ymax = c(0 * at + n, at) + 0.5,
      fill = NA, colour = "grey35", linetype = "22", linewidth = 0.25
    )
  }
}

#' Counts in at most four characters
#' @param x Numeric vector.
#' @noRd
short_count <- function(x) {
  x <- ifelse(x < 1000, x, signif(x, 2L))
  power <- findInterval(x, c(1e3, 1e6))
  sprintf("%s%s", x / 1000^power, c("", "k", "M")[power + 1L])
}
