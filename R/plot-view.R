#' What every plot of a fit needs, worked out once
#' @param fit An `ntf_fit`.
#' @param labels List from `optional_labels()`, or `NULL`.
#' @param communities Integer vector of those to show, or `NULL` for all.
#' @param all Flag: whether `NULL` stands for all however many they are, or else for the largest.
#' @inheritParams community_members
#' @inheritParams community_titles
#' @return List of the `fit`, `labels`, `rule`, `names`, the communities `shown`, their `members`
#'   (cells for each side of a link), the `title` of each, and a `note` if only the largest are
#'   shown.
#' @noRd
new_view <- function(fit, labels = NULL, communities = NULL, rule = "links", names = NULL,
                     all = FALSE) {
  largest <- if (is.null(communities) && !all) {
    largest_communities(seq_len(fit$rank), fit$factors$lambda)
  }
  shown <- check_communities(communities %||% largest, fit$rank)
  members <- member_weights(fit, rule)
  nearest <- if (!is.null(labels)) nearest_titles(members, labels, fit$tensor)
  names <- names %||% given_names(fit)
  list(
    fit = fit, labels = labels, rule = rule, names = names, shown = shown,
    members = lapply(members, select_columns, shown),
    title = community_titles(seq_len(fit$rank), names, nearest)[shown],
    note = largest_note(largest, fit$rank)
  )
}

#' @param communities Any object.
#' @param rank Integer.
#' @noRd
check_communities <- function(communities, rank) {
  if (is.null(communities)) {
    return(seq_len(rank))
  }
  if (!is.numeric(communities) || length(communities) == 0L ||
    !all(communities %in% seq_len(rank)) || anyDuplicated(communities) > 0L) {
    abort_argument(communities, paste("distinct whole numbers from 1 to", rank), "communities")
  }
  as.integer(communities)
}

#' The one community that stands for each node: its dominant one if it is a member, else its first
#' @inheritParams size_titles
#' @return Integer vector of positions in `view$shown`, `NA` for a node that is in none.
#' @noRd
home_community <- function(view) {
  members <- as_ones(add_cells(view$members))
  home <- match(dominant_community(view$fit), view$shown)
  outside <- values_at(members, seq_along(home), home) == 0
  replace(home, outside, members$column[row_peaks(members)][outside])
}

#' Put the nodes in an order that shows communities as blocks
#' @param room Number of labels that an axis of nodes holds.
#' @param wanted Logical vector: the nodes that are members of something drawn, or `NULL` to ask
#'   `view`.
#' @inheritParams size_titles
#' @return List of the `notes` on what is left out, and `sides`. For each side of a link, that has
#'   its `nodes` in order, and what `node_ticks()` gives.
#' @noRd
arrange_nodes <- function(view, room, wanted = NULL) {
  home <- home_community(view)
  wanted <- wanted %||% !is.na(home)
  # Within a block, nodes that share their further communities sit together.
  further <- numeric(length(home))
  for (members in rev(view$members)) {
    bits <- sum_by(rev(2^(1 - members$column)), rev(members$row), length(home))
    further <- further / 2^length(view$shown) + bits
  }
  group <- view$labels$group %||% rep(NA_integer_, length(home))
  middle <- vapply(split(home, group), stats::median, numeric(1L), na.rm = TRUE)
  nodes <- order(middle[group], group, home, further)
  hide <- length(nodes) > 200L && mean(wanted) < 0.6 && any(wanted)
  if (hide) nodes <- nodes[wanted[nodes]]
  sides <- lapply(side_nodes(view$fit$tensor)[seq_along(view$members)], function(own) {
    own <- if (any(nodes %in% own)) nodes[nodes %in% own] else own
    c(list(nodes = own), node_ticks(view, own, room))
  })
  list(sides = unname(sides), notes = c(
    view$note, unique(unlist(lapply(sides, `[[`, "note"))),
    if (!is.null(view$labels) && anyNA(group[nodes])) "Ignored or unlabelled nodes come last.",
    if (hide) sprintf("%s nodes in none of these communities are left out.", big(sum(!wanted)))
  ))
}

#' Labels for an axis of nodes: all their ids if there is room, or else their groups, or a count
#' @param nodes Integer vector: the nodes in order.
#' @inheritParams arrange_nodes
#' @return List of the `ticks`, what they are `of`, the `edges` between known groups, and a `note`.
#' @noRd
node_ticks <- function(view, nodes, room) {
  n <- length(nodes)
  group <- view$labels$group[nodes]
  runs <- rle(or_else(as.integer(group), 0L))
  ends <- cumsum(runs$lengths)
  edges <- if (length(ends) <= 25L) ends[-length(ends)]
  if (n <= room) {
    known <- if (!is.null(group)) sprintf(" (%s)", short_text(view$labels$names, 10L))[group]
    ids <- paste0(short_text(view$fit$tensor$nodes[nodes]), or_else(as.character(known), ""))
    return(list(ticks = data.frame(at = seq_len(n) - 0.5, label = ids), of = "ids", edges = edges))
  }
  if (all(is.na(group))) {
    at <- pretty(c(0, n), 4L)
    return(list(
      ticks = data.frame(at = at[at <= n], label = big(at[at <= n])), of = "counts",
      note = "Nodes are too many to name here, and are counted in order of community."
    ))
  }
  at <- ends - runs$lengths / 2
  keep <- logical(length(at))
  for (i in utils::head(order(-runs$lengths), 200L)) {
    wanted <- runs$values[i] > 0L || runs$lengths[i] > n / 10
    keep[i] <- wanted && all(abs(at[keep] - at[i]) >= 2 * n / room)
  }
  label <- short_text(c("other", view$labels$names)[runs$values + 1L])
  list(
    ticks = data.frame(at, label)[keep, ], of = "groups", edges = edges,
    note = paste0(
      "Nodes are in order of known group",
      if (any(!keep & runs$values > 0L)) ", and the larger groups are named", "."
    )
  )
}

#' The share of members in consecutive runs of nodes, each one node unless there are very many
#' @param members List of integer vectors: those of each community.
#' @param nodes Integer vector: the nodes in order.
#' @return List of each run's `start` and `end`, and the matrix `share`, runs by communities.
#' @noRd
bin_members <- function(members, nodes) {
  bin <- (seq_along(nodes) - 1L) %/% ceiling(length(nodes) / 500) + 1L
  size <- tabulate(bin)
  bin <- replace(rep(NA_integer_, max(nodes)), nodes, bin)
  share <- vapply(members, function(x) tabulate(bin[x], length(size)) / size, numeric(length(size)))
  # Scaled, or a community much smaller than a run would vanish.
  share <- scale_to_peak(matrix(share, length(size)))
  list(start = cumsum(size) - size, end = cumsum(size), share = share)
}
