#' Plot who is where, when
#'
#' @section Types:
#' * `"flows"`: an alluvial diagram. Each community is a band as thick as it has members, and a
#'   ribbon that leaves it holds those who move, in the colour of the community that they leave.
#'   The y axis is in nodes: it measures thickness, and the gaps between bands hold none.
#'   Members are counted in up to 25 slices, evenly spread, so a shorter stay can be missed.
#' * `"nodes"`: a row for each node, in the colour of its community at each time. Nodes are ordered
#'   by the community in which they spend longest, then by the next, and then by when they are in
#'   that one. Above 500 nodes, 500 are drawn, evenly spread over that order.
#'
#' Both draw each node's first community. `tidy(x, "spells")` has its others too.
#'
#' Numbers, colours and the time axis are those of [the fit's plots][plot.ntf_fit], and the same
#' `names` serve for both. Communities that exchange many members lie side by side.
#'
#' @param x,object An `ntf_timeline`, from [community_timeline()].
#' @param type String: `"flows"` or `"nodes"`.
#' @param groups Known groups, as in [match_groups()], or `NULL`. They label each community with the
#'   group whose nodes spend the most time in it.
#' @param communities Vector of whole numbers: draw only the nodes that are ever in one of these
#'   communities, wherever they go. `NULL` draws all. Of more than 250 communities, it stands for
#'   the 20 largest, or for those that `nodes` are ever in.
#' @param nodes Vector of node ids: the nodes to show and name, or `NULL`. `"flows"` draws a line
#'   for each through the bands, and counts further slices where it would miss one of their stays.
#'   `"nodes"` draws only their rows. Each must be in a community at some time, and in one of
#'   `communities` if those are given.
#' @inheritParams plot.ntf_fit
#' @inheritSection plot.ntf_fit Changing a figure
#' @inherit plot.ntf_fit return
#' @examples
#' events <- data.frame(time = c(20, 40), event = c("merge", "split"), from = 2:3, to = c(1, NA))
#' sim <- simulate_temporal_network(nodes = 120, drift = 0.005, events = events, seed = 1)
#' timeline <- community_timeline(sim$contacts, seed = 1)
#' plot(timeline)
#' plot(timeline, "nodes")
#' plot(timeline, nodes = rownames(as.matrix(timeline))[c(1, 50, 100)])
#' @export
plot.ntf_timeline <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_timeline
#' @export
autoplot.ntf_timeline <- function(object, type = "flows", groups = NULL, ignore = NULL, ...,
                                  communities = NULL, names = NULL, skip_gaps = TRUE,
                                  clock = NULL, nodes = NULL) {
  check_dots(...)
  tensor <- check_timeline(object)$fit$tensor
  check_choice(type, c("flows", "nodes"))
  spells <- join_stays(object$stays)
  numbers <- timeline_numbers(object)
  titles <- if (!labels_change(groups)) {
    timeline_titles(object, names, optional_labels(groups, ignore, tensor$nodes))
  } else {
    timeline_titles(object, names, matched = match_groups(object, groups, ignore))
  }
  held <- all_spells(object)
  largest <- if (is.null(communities) && is.null(nodes)) {
    largest_communities(numbers, c(rowsum(held$last - held$first + 1, held$community)))
  }
  if (is.null(communities) && !is.null(nodes) && length(numbers) > most_drawn) {
    visits <- spells$node %in% check_movers(nodes, tensor$nodes, spells, FALSE)
    communities <- sort(unique(spells$community[visits]))
  }
  chosen <- among(communities %||% largest, numbers, "communities")
  spells <- spells[spells$node %in% held$node[held$community %in% chosen], ]
  nodes <- check_movers(nodes, tensor$nodes, spells, !is.null(communities))
  if (type == "nodes" && !is.null(nodes)) spells <- spells[spells$node %in% nodes, ]
  lanes <- order_communities(spells)
  titles <- titles[match(lanes, numbers)]
  spells$lane <- match(spells$community, lanes)
  timeline <- new_timeline(tensor, skip_gaps, clock)
  figure <- if (type == "flows") plot_flows else plot_stays
  figure <- figure(spells, data.frame(community = lanes, title = titles), tensor, timeline, nodes)
  ticks <- timeline_ticks(timeline, 10L)
  plot <- figure$plot +
    ggplot2::scale_x_continuous(breaks = ticks$at, labels = ticks$label, expand = c(0.02, 0)) +
    ggplot2::labs(x = "Time", caption = caption_of(
      largest_note(largest, length(numbers)), figure$notes,
      if (!is.null(communities)) sprintf("Only nodes that are ever in %s.", toString(chosen)),
      if (any(held$second)) "A node in several communities is drawn in its first.",
      timeline_notes(timeline)
    )) +
    theme_ntf(
      panel.grid.major.x = ggplot2::element_blank(), legend.key.size = ggplot2::unit(10, "pt")
    ) +
    (if (type == "nodes") ggplot2::theme(panel.grid.major.y = ggplot2::element_blank()))
  # A long key of titles would leave no room for the figure. The axis has them too.
  new_figure(plot, rlang::set_names(if (length(lanes) > 12L) paste(lanes) else titles, lanes))
}

#' The positions of the nodes that the user chose, or `NULL`
#' @param nodes Any object.
#' @param ids Character vector: those of all nodes.
#' @param narrowed Logical: are the spells those of chosen communities?
#' @inheritParams order_communities
#' @noRd
check_movers <- function(nodes, ids, spells, narrowed) {
  if (is.null(nodes)) {
    return(NULL)
  }
  if (!is.atomic(nodes) || is.logical(nodes) || length(nodes) == 0L || anyNA(nodes)) {
    abort_argument(nodes, "a vector of node ids", "nodes")
  }
  nodes <- unique(id_text(nodes))
  at <- match(nodes, ids)
  if (anyNA(at)) {
    abort_ntf(c(
      "{.arg nodes} has ids that the timeline lacks: {few(nodes[is.na(at)])}.",
      i = "Its ids are {few(ids)}."
    ), "argument")
  }
  absent <- nodes[!at %in% spells$node]
  if (length(absent) > 0L) {
    abort_ntf(c(
      "{.arg nodes} has ids that are never in
       {if (narrowed) 'these communities' else 'a community'}: {few(absent)}.",
      i = if (narrowed) "Leave them out, or add to {.arg communities}." else "Leave them out."
    ), "argument")
  }
  at
}

#' The title of each community of a timeline, in order of number
#' @param x An `ntf_timeline`.
#' @param names Any object: the argument of that name in [plot.ntf_fit()].
#' @param labels List from `align_groups()`, or `NULL`.
#' @param matched Data frame from [match_groups()], for labels that change.
#' @noRd
timeline_titles <- function(x, names, labels = NULL, matched = NULL) {
  numbers <- timeline_numbers(x)
  # The names that were given to the fit's communities serve here too.
  unused <- names(names) %in% setdiff(seq_len(x$fit$rank), numbers)
  if (any(unused)) names <- if (!all(unused)) names[!unused]
  nearest <- if (!is.null(labels)) stay_titles(all_spells(x), labels)[numbers]
  if (!is.null(matched)) nearest <- group_titles(matched$nearest, matched$share)
  community_titles(numbers, names, nearest)
}

#' The nearest group of each community number, by the slices that its nodes spend there
#' @param labels List from `align_groups()`.
#' @inheritParams order_communities
#' @noRd
stay_titles <- function(spells, labels) {
  n <- max(spells$community)
  spells$group <- labels$group[spells$node]
  spells <- spells[!is.na(spells$group), ]
  key <- as.double(spells$group) * n + spells$community
  cells <- spells[!duplicated(key), c("group", "community")]
  cells$count <- c(rowsum(spells$last - spells$first + 1, key, reorder = FALSE))
  cells$share <- cells$count / stats::ave(cells$count, cells$community, FUN = sum)
  nearest <- nearest_groups(cells, labels, n)
  group_titles(nearest$nearest, nearest$share)
}

#' The communities in an order that puts those which exchange members side by side
#' @param spells Data frame from `join_stays()`.
#' @return Integer vector of their numbers.
#' @noRd
order_communities <- function(spells) {
  numbers <- sort(unique(spells$community))
  n <- length(numbers)
  if (n < 3L) {
    return(numbers)
  }
  at <- match(spells$community, numbers)
  moved <- which(diff(spells$node) == 0L)
  moves <- matrix(tabulate(at[moved] + n * (at[moved + 1L] - 1L), n * n), n)
  moves <- (moves + t(moves)) * (1 - diag(n))
  ever <- tabulate(at[!duplicated(as.double(spells$node) * n + at)], n)
  tree <- stats::hclust(stats::as.dist(-moves / sqrt(outer(ever, ever))), "average")
  # Of two branches, the one with the lowest number comes first.
  branches <- list()
  for (i in seq_len(n - 1L)) {
    pair <- lapply(tree$merge[i, ], function(j) if (j < 0L) -j else branches[[j]])
    branches[[i]] <- unlist(pair[order(vapply(pair, min, 0))])
  }
  numbers[branches[[n - 1L]]]
}

#' A row for each node, coloured by its community
#' @param spells Data frame from `join_stays()`, with each one's `lane`, a row of `lanes`.
#' @param lanes Data frame of each `community` and its `title`, in order.
#' @param tensor An `ntf_tensor`.
#' @param timeline List from `new_timeline()`.
#' @param chosen Integer vector: the nodes to name, or `NULL`.
#' @return List of the `plot` and the `notes` for its caption.
#' @noRd
plot_stays <- function(spells, lanes, tensor, timeline, chosen) {
  spells$start <- timeline$start[spells$first]
  spells$end <- timeline$end[spells$last]
  nodes <- order_movers(spells, nrow(lanes))
  count <- nrow(nodes)
  nodes <- nodes[round(seq(1, count, length.out = min(count, 500L))), ]
  spells$row <- match(spells$node, nodes$node)
  spells <- spells[!is.na(spells$row), ]
  named <- count <= 50L || !is.null(chosen)
  blocks <- rle(nodes$lane)
  ends <- cumsum(blocks$lengths)
  ticks <- if (named) {
    data.frame(at = seq_along(nodes$node) - 0.5, label = short_text(tensor$nodes[nodes$node], 30L))
  } else {
    data.frame(at = ends - blocks$lengths / 2, label = lanes$title[blocks$values])
  }
  if (!named) ticks <- ticks[spaced_out(ticks$at, nrow(nodes) / 35), ]
  borders <- if (count <= 50L) 0:count else ends
  plot <- ggplot2::ggplot(spells) +
    # The outlines close the seams between rows.
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$start, xmax = .data$end, ymin = .data$row - 1, ymax = .data$row,
      fill = as_community(.data$community), colour = as_community(.data$community)
    ), linewidth = 0.15) +
    gap_bands(timeline) +
    ggplot2::geom_hline(yintercept = borders, colour = "white", linewidth = 0.3) +
    community_scale(lanes$community, "fill") +
    ggplot2::scale_y_reverse(breaks = ticks$at, labels = ticks$label, expand = c(0, 0)) +
    ggplot2::labs(y = if (named) "Node" else "Nodes, by main community")
  list(plot = plot, notes = c(
    "A row is a node, in the colour of its community, and blank while it has none.",
    if (count > nrow(nodes)) sprintf("%d of %s are drawn, evenly spread.", nrow(nodes), big(count))
  ))
}

#' Each `node` with its main `lane`, in an order that shows those who move together as blocks
#' @param spells Data frame with `node`, `lane`, and `start` and `end` along x.
#' @param n Number of lanes.
#' @noRd
order_movers <- function(spells, n) {
  key <- as.double(spells$node) * n + spells$lane
  span <- pmax(spells$end - spells$start, .Machine$double.eps)
  sums <- rowsum(cbind(span, span * (spells$start + spells$end) / 2), key, reorder = FALSE)
  homes <- spells[!duplicated(key), c("node", "lane")]
  homes$when <- sums[, 2L] / sums[, 1L]
  homes <- homes[order(homes$node, -sums[, 1L]), ]
  main <- which(!duplicated(homes$node))
  second <- main + duplicated(homes$node, fromLast = TRUE)[main]
  homes[main[order(homes$lane[main], homes$lane[second], homes$when[second])], c("node", "lane")]
}
