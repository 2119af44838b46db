#' The aggregated network, with each community's nodes together in a disc
#' @param view List from `new_view()`.
#' @noRd
plot_network <- function(view) {
  home <- home_community(view)
  n <- length(view$shown)
  # The nodes that are in none have a disc of their own, the last.
  if (n == view$fit$rank) home <- or_else(home, n + 1L)
  if (all(is.na(home))) {
    abort_ntf("These {.arg communities} have no members to draw. Choose others.", "argument")
  }
  series <- sort(unique(home))
  disc <- match(home, series)
  pairs <- tensor_pairs(view$fit$tensor)
  pairs <- pairs[!is.na(disc[pairs$from]) & !is.na(disc[pairs$to]), ]
  between <- sum_between(disc[pairs$from], disc[pairs$to], pairs$weight, length(series))
  discs <- pack_discs(tabulate(disc), between)
  discs$community <- as_community(view$shown[series])
  discs$number <- c(view$shown, "none")[series]
  detailed <- sum(!is.na(disc)) <= 1500L
  if (!detailed) discs$radius <- discs$radius / 2
  parts <- if (detailed) {
    node_layers(view, pairs, disc, discs)
  } else {
    disc_layers(between, discs, is_one_way(view$fit$tensor))
  }
  key <- if (nrow(discs) <= 48L) if (detailed) "colour" else "fill"
  plot <- ggplot2::ggplot(discs, ggplot2::aes(.data$x, .data$y)) +
    parts$layers +
    ggplot2::geom_label(
      ggplot2::aes(y = .data$y + .data$radius, label = .data$number),
      size = text_size(nrow(discs), 25) / 3, label.padding = ggplot2::unit(0.12, "lines")
    ) +
    community_scale(view$shown, key) +
    ggplot2::scale_alpha_identity() +
    ggplot2::scale_linewidth_identity() +
    ggplot2::scale_x_continuous(breaks = NULL, expand = c(0.02, 0)) +
    ggplot2::scale_y_continuous(breaks = NULL, expand = c(0.03, 0)) +
    ggplot2::coord_cartesian(clip = "off") +
    ggplot2::labs(
      x = NULL, y = NULL,
      caption = caption_of(view$note, parts$notes, homeless_note(view$shown[-series]))
    ) +
    theme_ntf(
      legend.position = "right", legend.text = ggplot2::element_text(size = text_size(n, 16)),
      legend.title = ggplot2::element_text(size = 9), legend.margin = ggplot2::margin(),
      legend.key.size = ggplot2::unit(min(14, max(8, 220 / n)), "pt")
    )
  new_figure(plot, rlang::set_names(view$title, view$shown), names_need = parts$names_need %||% 0)
}

#' @param communities Integer vector: those that are no node's dominant one.
#' @noRd
homeless_note <- function(communities) {
  if (length(communities) > 0L) {
    sprintf("No node is mainly in community %s.", paste(communities, collapse = " or "))
  }
}

#' The key of a node, large enough to show its colour
#' @inheritParams grey_disc
#' @noRd
large_point <- function(data, params, size) {
  data$size <- 2.5
  ggplot2::draw_key_point(data, params, size)
}

#' The summed weight from each disc to each, as a matrix
#' @param from,to Integer vectors.
#' @param weight Numeric vector.
#' @param n Number of discs.
#' @noRd
sum_between <- function(from, to, weight, n) matrix(sum_by(weight, from + n * (to - 1L), n^2), n)

#' Discs that do not overlap, each near those that it is tied to. Nodes are about 1 apart.
#' @param size Integer vector: the nodes in each.
#' @param between Numeric matrix from `sum_between()`, or its cells.
#' @return Data frame of `x`, `y` and `radius`.
#' @noRd
pack_discs <- function(size, between) {
  margin <- sqrt(sum(size) * min(1, most_drawn / length(size))) / 40
  radius <- 0.6 * sqrt(size) + 0.25 + margin
  room <- radius + margin + 0.1
  at <- if (length(size) > most_drawn) ring_places(room) else tied_places(size, room, between)
  data.frame(x = Re(at), y = Im(at), radius)
}

#' The middles of discs in rings around the largest, as complex numbers, whatever their ties
#' @param room Numeric vector: the radius that each needs.
#' @noRd
ring_places <- function(room) {
  queue <- order(-room)
  at <- complex(length(room))
  filled <- room[queue[1L]]
  queue <- queue[-1L]
  while (length(queue) > 0L) {
    middle <- filled + room[queue[1L]]
    filled <- middle + room[queue[1L]]
    angle <- 2 * asin(room[queue] / middle)
    ring <- which(cumsum(angle) <= 2 * pi)
    turn <- (cumsum(angle) - angle / 2)[ring] / sum(angle[ring])
    at[queue[ring]] <- middle * exp(2i * pi * turn)
    queue <- queue[-ring]
  }
  at
}

#' The same with each near those that it is tied to, in a time that grows with their number cubed
#' @inheritParams pack_discs
#' @inheritParams ring_places
#' @noRd
tied_places <- function(size, room, between) {
  between <- as_dense(between)
  ties <- (between + t(between)) / outer(size, size)
  turns <- exp(2i * pi * seq(0, 1, length.out = min(36, max(9, 1200 %/% length(size))))[-1L])
  at <- complex(length(size))
  queue <- order(-size)
  for (i in seq_along(queue)[-1L]) {
    new <- queue[i]
    placed <- queue[seq_len(i - 1L)]
    spots <- c(at[placed] + outer(room[placed] + room[new], turns))
    distance <- Mod(outer(at[placed], spots, `-`))
    free <- colSums(distance < 0.999 * (room[placed] + room[new])) == 0L
    # The pull to the middle keeps the figure compact, and a little wider than high.
    off <- spots - stats::weighted.mean(at[placed], room[placed]^2)
    pull <- ties[placed, new] / max(sum(ties[placed, new]), .Machine$double.xmin)
    cost <- colSums(distance * pull) + 3 * sqrt(Re(off)^2 + (1.2 * Im(off))^2)
    at[new] <- spots[which.min(replace(cost, !free, Inf))]
  }
  at
}

#' @param discs Data frame from `pack_discs()`, with each one's `community`.
#' @param alpha Number: the opacity.
#' @noRd
disc_areas <- function(discs, alpha) {
  rims <- discs[rep(seq_len(nrow(discs)), each = 60L), ]
  rims$x <- rims$x + rims$radius * cos(pi * 1:60 / 30)
  rims$y <- rims$y + rims$radius * sin(pi * 1:60 / 30)
  ggplot2::geom_polygon(ggplot2::aes(fill = .data$community), rims, alpha = alpha)
}

#' Lines that are darker and thicker for heavier links, and never too faint to see
#' @param links Data frame of `x`, `y`, `xend`, `yend` and `weight`.
#' @param ... Passed to [ggplot2::geom_segment()].
#' @noRd
link_lines <- function(links, ...) {
  links <- links[order(links$weight), ]
  shade <- sqrt(links$weight / max(links$weight, 0))
  crowd <- min(1, max(0.45, sqrt(300 / nrow(links))))
  links$alpha <- crowd * (0.25 + 0.55 * shade)
  links$width <- crowd * (0.2 + 0.6 * shade^2)
  ggplot2::geom_segment(
    ggplot2::aes(
      xend = .data$xend, yend = .data$yend, alpha = .data$alpha, linewidth = .data$width
    ),
    links, colour = "grey35", ...
  )
}

#' A point for each node, as a list of `layers`, their `names_need` and the caption's `notes`
#' @param pairs Data frame from `tensor_pairs()`.
#' @param disc Integer vector: each node's row of `discs`, or `NA` if it is not drawn.
#' @inheritParams disc_areas
#' @inheritParams plot_network
#' @noRd
node_layers <- function(view, pairs, disc, discs) {
  tensor <- view$fit$tensor
  nodes <- data.frame(
    place_nodes(pairs, disc, discs), community = discs$community[disc],
    kind = node_kinds(view), label = short_text(tensor$nodes)
  )
  most <- 2000L
  links <- pairs[utils::head(order(-pairs$weight), most), ]
  links[c("x", "y", "xend", "yend")] <- c(nodes[links$from, 1:2], nodes[links$to, 1:2])
  nodes <- nodes[!is.na(disc), ]
  # In millimetres, on a figure of the usual size.
  apart <- 140 / diff(range(discs$x - discs$radius, discs$x + discs$radius))
  height <- diff(range(discs$y - discs$radius, discs$y + discs$radius))
  widest <- 1.7 * apart / max(nchar(nodes$label))
  letters <- min(3, widest, apart / 2.4)
  named <- nrow(nodes) <= 30L || letters >= 2
  shapes <- rlang::set_names(c(16L, 17L, 15L, 1L), levels(nodes$kind))
  layers <- list(
    disc_areas(discs, 0.12), link_lines(links),
    if (named) node_labels(nodes, max(2.2, letters), height),
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$community, shape = .data$kind), nodes,
      size = min(3, max(1.1, apart / 3)), key_glyph = large_point
    ),
    ggplot2::scale_shape_manual(values = shapes), ggplot2::labs(shape = "Node")
  )
  # The names are sized for a panel of 140 mm, and run together in one much narrower.
  names_need <- (named && nrow(nodes) > 30L) * 280 * letters / widest
  list(layers = layers, names_need = names_need, notes = c(
    "Nodes are placed by their main community, whether or not the links bear it out.",
    "Darker lines join pairs with more links.",
    if (is_one_way(tensor)) "Directions are not shown.",
    if (nrow(pairs) > most) {
      sprintf("The heaviest %s of %s pairs are drawn.", big(most), big(nrow(pairs)))
    },
    if (!named) "For the nodes' names, pass fewer communities."
  ))
}

#' Each node's `x` and `y`. A spiral fills each disc evenly, from its node with most partners there.
#' @inheritParams node_layers
#' @noRd
place_nodes <- function(pairs, disc, discs) {
  inner <- pairs[disc[pairs$from] == disc[pairs$to], ]
  ranked <- order(disc, -tabulate(c(inner$from, inner$to), length(disc)), na.last = NA)
  place <- replace(disc, ranked, sequence(tabulate(disc)))
  spiral <- 0.6 * sqrt(place - 0.5) * exp(1i * place * pi * (3 - sqrt(5)))
  data.frame(x = discs$x[disc] + Re(spiral), y = discs$y[disc] + Im(spiral))
}

#' Each node's id below its point, on a patch that fades the lines behind it
#' @param nodes Data frame of `x`, `y` and `label`.
#' @param size Number: that of the text.
#' @param height Number: the figure's, in the units of `y`.
#' @noRd
node_labels <- function(nodes, size, height) {
  nodes$y <- nodes$y - height * size / 105
  list(
    ggplot2::geom_label(
      ggplot2::aes(label = .data$label), nodes, size = size, colour = "transparent", alpha = 0.85,
      label.padding = ggplot2::unit(0.04, "lines")
    ),
    ggplot2::geom_text(ggplot2::aes(label = .data$label), nodes, size = size)
  )
}

#' What kind of member each node is
#' @inheritParams plot_network
#' @noRd
node_kinds <- function(view) {
  tensor <- view$fit$tensor
  counts <- lapply(view$members, function(cells) tabulate(cells$row, cells$dim[1L]))
  if (!tensor$directed) {
    names <- c("In one community", "In two", "In more", "In none")
    return(factor(pmin(counts$sender, 3), c(1:3, 0), names))
  }
  kind <- (counts$sender > 0) + 2 * (counts$receiver > 0)
  if (!is_one_way(tensor)) kind <- rep(1:2, tensor$kinds$sizes)
  names <- c(capitalise(side_names(tensor)), "Sends and receives", "In no community")
  factor(kind, c(1:3, 0), make.unique(names))
}

#' The discs alone, for networks whose nodes would hide one another
#' @param directed Logical.
#' @inheritParams pack_discs
#' @inheritParams disc_areas
#' @noRd
disc_layers <- function(between, discs, directed) {
  if (!directed) between <- (between + t(between)) * upper.tri(between)
  diag(between) <- 0
  cells <- utils::head(order(-between), min(sum(between > 0), 4L * nrow(discs)))
  ends <- arrayInd(cells, dim(between))
  at <- complex(real = discs$x, imaginary = discs$y)
  way <- at[ends[, 2L]] - at[ends[, 1L]]
  way <- way / Mod(way)
  # Each direction keeps to its own side, and stops at the rim so that its head shows.
  turn <- exp(0.15i * directed)
  from <- at[ends[, 1L]] + discs$radius[ends[, 1L]] * way * turn
  to <- at[ends[, 2L]] - discs$radius[ends[, 2L]] * way / turn
  links <- data.frame(x = Re(from), y = Im(from), xend = Re(to), yend = Im(to))
  links$weight <- between[cells]
  arrow <- if (directed) ggplot2::arrow(length = ggplot2::unit(4, "pt"))
  list(layers = list(disc_areas(discs, 0.8), link_lines(links, arrow = arrow)), notes = c(
    "There are too many nodes to draw, so each disc is a community, larger if it has more of them.",
    "Lines are the heaviest totals of links between communities."
  ))
}
