# The lines of chosen nodes through the alluvial diagram.

#' The slices to count, with up to 25 more for stays that they would miss
#' @param slices,steps Increasing integer vectors: the slices counted, and those that have links.
#' @param spells Data frame from `join_stays()`: the stays to show.
#' @noRd
cover_stays <- function(slices, steps, spells) {
  most <- length(slices) + 25L
  for (i in order(spells$first - spells$last)) {
    within <- steps[steps >= spells$first[i] & steps <= spells$last[i]]
    if (!any(within %in% slices)) slices <- c(slices, within[ceiling(length(within) / 2)])
    if (length(slices) == most) break
  }
  sort(slices)
}

#' Each chosen `node`'s `label`, and its `lane` and `y` in each `column` in which it has a community
#' @inheritParams plot_stays
#' @inheritParams count_flows
#' @inheritParams band_labels
#' @noRd
mover_places <- function(spells, chosen, slices, sizes, tops, tensor) {
  places <- expand.grid(column = seq_along(slices), node = chosen)
  places$lane <- spells$lane[spell_at(spells, places$node, slices[places$column])]
  places <- places[!is.na(places$lane), ]
  band <- places$lane + nrow(sizes) * (places$column - 1L)
  # Within a band, a node lies on the side of the others that it visits.
  side <- stats::ave(as.double(places$lane), places$node)
  share <- stats::ave(side, band, FUN = function(x) {
    rank(x, ties.method = "first") / (length(x) + 1)
  })
  data.frame(
    places, y = tops[band] + share * sizes[band], label = short_text(tensor$nodes[places$node], 30L)
  )
}

#' A line and a name for each chosen node
#' @param places Data frame from `mover_places()`.
#' @param titles Data frame from `band_labels()`: the labels to keep clear of.
#' @inheritParams flow_labels
#' @noRd
mover_layers <- function(places, titles, base, x) {
  if (nrow(places) == 0L) {
    return(NULL)
  }
  places$x <- x[places$column]
  joined <- diff(places$node) == 0L & diff(places$column) == 1L
  from <- rep(which(joined), each = 13L)
  along <- rep_len(0:12 / 12, length(from))
  lines <- data.frame(
    x = places$x[from] + along * (places$x[from + 1L] - places$x[from]),
    y = places$y[from] + (1 - cos(pi * along)) / 2 * (places$y[from + 1L] - places$y[from]),
    stretch = cumsum(c(TRUE, !joined))[from]
  )
  path <- ggplot2::aes(.data$x, base - .data$y, group = .data$stretch)
  ends <- places[!c(FALSE, joined) | !c(joined, FALSE), ]
  list(
    ggplot2::geom_path(path, lines, colour = "white", linewidth = 0.9),
    ggplot2::geom_path(path, lines, colour = "black", linewidth = 0.4),
    ggplot2::geom_point(ggplot2::aes(.data$x, base - .data$y), ends, size = 0.9),
    flow_labels(
      mover_names(places, titles, base, x), base, x, size = 2.5, fill = "black", colour = "white"
    )
  )
}

#' The place of each node's name: as near its first move as it can be, and over the fewest labels
#' @inheritParams mover_layers
#' @noRd
mover_names <- function(places, titles, base, x) {
  # The room that labels take in a figure one journal column wide.
  boxes <- function(labels) {
    width <- diff(range(x)) * (nchar(labels$label) + 2) / 42
    left <- labels$x - inward(labels$x, x) * width
    data.frame(left, right = left + width, y = labels$y)
  }
  height <- diff(range(base, titles$y, places$y)) / 13
  taken <- boxes(titles)
  names <- NULL
  for (own in split(places, places$node)) {
    box <- boxes(own)
    covered <- vapply(seq_len(nrow(own)), function(i) {
      across <- pmin(taken$right, box$right[i]) - pmax(taken$left, box$left[i])
      sum(pmax(across, 0) * pmax(height - abs(taken$y - box$y[i]), 0))
    }, 0)
    move <- c(which(diff(own$lane) != 0L) + 3L, nrow(own) / 2)[1L]
    best <- order(covered, abs(seq_len(nrow(own)) - move))[1L]
    taken <- rbind(taken, box[best, ])
    names <- rbind(names, own[best, ])
  }
  names
}
