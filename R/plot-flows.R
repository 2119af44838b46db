# The alluvial diagram of a timeline. A column is a slice in which the members are counted, and a
# matrix of lanes by columns holds each community's size, or the top of its band.

#' @inheritParams plot_stays
#' @inherit plot_stays return
#' @noRd
plot_flows <- function(spells, lanes, tensor, timeline, chosen) {
  middle <- (timeline$start + timeline$end) / 2
  steps <- which(links_per_slice(tensor) > 0L)
  slices <- steps[spread_evenly(middle[steps], 25L)]
  slices <- cover_stays(slices, steps, spells[spells$node %in% chosen, ])
  x <- middle[slices]
  half <- min(diff(timeline$range) / 250, diff(x) / 4)
  counted <- count_flows(spells, slices, nrow(lanes), length(tensor$nodes))
  sizes <- counted$sizes
  tops <- stack_bands(sizes)
  bars <- data.frame(
    lane = c(row(sizes)), x = x[col(sizes)], top = c(tops), size = c(sizes)
  )[c(sizes) > 0L, ]
  # Bands are stacked from the top, and the axis counts from the bottom.
  base <- max(bars$top + bars$size)
  flows <- place_flows(counted$flows, tops)
  moving <- flows$from != flows$to
  most <- 1500L
  drawn <- c(which(!moving), utils::head(which(moving)[order(-flows$count[moving])], most))
  ribbons <- ribbon_outlines(flows[drawn, ], x, half)
  # A hairline keeps the thinnest ribbons in sight, and fades as they crowd.
  opacity <- min(0.7, max(0.15, 100 / sum(moving)))
  titles <- band_labels(sizes, tops, x, lanes$title)
  most_nodes <- max(colSums(sizes))
  plot <- ggplot2::ggplot(bars) +
    gap_bands(timeline) +
    ggplot2::geom_polygon(
      ggplot2::aes(
        .data$x, base - .data$y, group = .data$ribbon,
        fill = as_community(lanes$community[.data$from]),
        colour = ggplot2::after_scale(ggplot2::alpha(.data$fill, !!opacity))
      ),
      ribbons, alpha = 0.7, linewidth = 0.15
    ) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$x - half, xmax = .data$x + half, ymin = base - .data$top - .data$size,
      ymax = base - .data$top, fill = as_community(lanes$community[.data$lane])
    )) +
    (if (!is.null(chosen)) {
      mover_layers(mover_places(spells, chosen, slices, sizes, tops, tensor), titles, base, x)
    }) +
    flow_labels(titles, base, x, alpha = 0.9, size = text_size(nrow(titles), 10) / 3) +
    community_scale(lanes$community) +
    ggplot2::scale_y_continuous(
      breaks = Filter(function(at) at <= most_nodes, whole_breaks(c(0, most_nodes))), labels = big,
      expand = c(0.03, 0)
    ) +
    ggplot2::labs(y = "Nodes")
  list(plot = plot, notes = c(
    sprintf(
      "A band is a community, as thick as it has members (at most %s). Ribbons between bands are
       nodes that move, and steps in a band those that arrive or leave.", big(max(sizes))
    ),
    "The axis measures thickness: the gaps hold no nodes.",
    if (!is.null(chosen)) "A black line follows each node that is named on black.",
    if (length(slices) < length(steps)) {
      sprintf("Dark bars are the slices counted: %d of %s.", length(slices), big(length(steps)))
    },
    if (sum(moving) > most) {
      sprintf("The largest %s of %s ribbons are drawn.", big(most), big(sum(moving)))
    }
  ))
}

#' The positions of up to `most` values that cover their range evenly
#' @param at Increasing numeric vector.
#' @param most Integer.
#' @noRd
spread_evenly <- function(at, most) {
  if (length(at) <= most) {
    return(seq_along(at))
  }
  targets <- seq(at[1L], max(at), length.out = most)
  unique(findInterval(targets, (at[-1L] + at[-length(at)]) / 2) + 1L)
}

#' The `sizes` in each column, and the `flows`: how many go `from` a lane `to` one in the next
#' @param slices Integer vector: those of the columns.
#' @param n,n_nodes Numbers of lanes and of nodes.
#' @inheritParams plot_stays
#' @noRd
count_flows <- function(spells, slices, n, n_nodes) {
  spells$community <- spells$lane
  sizes <- matrix(0L, n, length(slices))
  flows <- vector("list", length(slices))
  before <- rep(NA_integer_, n_nodes)
  for (column in seq_along(slices)) {
    now <- communities_at(spells, slices[column], n_nodes)
    sizes[, column] <- tabulate(now, n)
    cells <- count_cells(before[!is.na(now)], now[!is.na(now)])
    flows[[column]] <- data.frame(
      column = rep(column - 1L, length(cells$count)), from = cells$group, to = cells$community,
      count = cells$count
    )
    before <- now
  }
  list(sizes = sizes, flows = do.call(rbind, flows))
}

#' The top of each band, with each column centred
#' @param sizes Integer matrix, lanes by columns.
#' @noRd
stack_bands <- function(sizes) {
  gap <- max(colSums(sizes)) * min(0.06, 0.6 / max(colSums(sizes > 0L)))
  room <- sizes + gap * (sizes > 0L)
  bottoms <- matrix(apply(room, 2L, cumsum), nrow(sizes))
  bottoms - room - rep(colSums(room) / 2, each = nrow(sizes))
}

#' Add the top of each flow at its `left` and `right` end, stacked so that a band's do not cross
#' @param flows Data frame from `count_flows()`.
#' @param tops Numeric matrix from `stack_bands()`.
#' @noRd
place_flows <- function(flows, tops) {
  stacked <- function(lane, column, other) {
    band <- lane + nrow(tops) * (column - 1L)
    ranked <- order(band, other)
    above <- cumsum(as.double(flows$count[ranked])) - flows$count[ranked]
    c(tops)[band] + (above - above[match(band[ranked], band[ranked])])[order(ranked)]
  }
  flows$left <- stacked(flows$from, flows$column, flows$to)
  flows$right <- stacked(flows$to, flows$column + 1L, flows$from)
  flows
}

#' An S-shaped polygon for each flow
#' @param flows Data frame from `place_flows()`.
#' @param x Numeric vector: the middle of each column.
#' @param half Number: half the width of a column.
#' @noRd
ribbon_outlines <- function(flows, x, half) {
  along <- c(0:12, 12:0) / 12
  ribbon <- rep(seq_len(nrow(flows)), each = length(along))
  at <- lapply(flows, `[`, ribbon)
  ease <- (1 - cos(pi * along)) / 2
  data.frame(
    ribbon, from = at$from,
    x = x[at$column] + half + along * (x[at$column + 1L] - x[at$column] - 2 * half),
    y = at$left + ease * (at$right - at$left) + rep(0:1, each = 13L) * at$count
  )
}

#' A title on each band and a number on its later stretches, where they cover no other
#' @return Data frame of `x`, `y` and `label`.
#' @param titles Character vector, one for each lane.
#' @inheritParams stack_bands
#' @inheritParams place_flows
#' @inheritParams ribbon_outlines
#' @noRd
band_labels <- function(sizes, tops, x, titles) {
  y <- tops + sizes / 2
  height <- diff(range(tops, tops + sizes)) / 28
  width <- diff(range(x)) * (nchar(titles) + 2) / 100
  hjust <- inward(x, x)
  placed <- data.frame(lane = integer(), column = integer(), left = numeric(), y = numeric())
  for (lane in order(-rowSums(sizes))) {
    thick <- which(sizes[lane, ] > max(sizes[lane, ]) / 3)
    for (stretch in split(thick, thick - seq_along(thick))) {
      left <- x[stretch] - hjust[stretch] * width[lane]
      free <- vapply(seq_along(stretch), function(i) {
        !any(abs(placed$y - y[lane, stretch[i]]) < height & placed$left < left[i] + width[lane] &
          left[i] < placed$left + width[placed$lane])
      }, NA)
      if (!any(free) && lane %in% placed$lane) next
      i <- which.max(free)
      placed[nrow(placed) + 1L, ] <- list(lane, stretch[i], left[i], y[lane, stretch[i]])
    }
  }
  label <- titles[placed$lane]
  label <- ifelse(duplicated(label), sub(":.*", "", label), label)
  data.frame(x = x[placed$column], y = placed$y, label)
}

#' The justification that keeps a label between the first column and the last
#' @param at Numeric vector: positions along x.
#' @inheritParams ribbon_outlines
#' @noRd
inward <- function(at, x) if (length(x) > 1L) (at - x[1L]) / diff(range(x)) else 0 * at + 0.5

#' @param labels Data frame of `x`, `y` and `label`.
#' @param base Number: the `y` that is drawn at 0.
#' @param ... Passed to [ggplot2::geom_label()].
#' @inheritParams ribbon_outlines
#' @noRd
flow_labels <- function(labels, base, x, ...) {
  labels$hjust <- inward(labels$x, x)
  ggplot2::geom_label(
    ggplot2::aes(.data$x, base - .data$y, label = .data$label, hjust = .data$hjust), labels,
    label.padding = ggplot2::unit(0.12, "lines"), ...
  )
}
