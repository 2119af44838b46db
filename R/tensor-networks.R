# statnet's objects: a networkDynamic as a table of contacts, as in tensor-graphs.R, and a network
# as one snapshot. An edge that is marked `na` was not observed, and so is no link.

#' @param x A network.
#' @inheritParams object_ids
#' @noRd
network_ids <- function(x, what) {
  sizes <- vapply(x$mel, function(one) length(one$outl) + length(one$inl), 1L)
  if (network::is.hyper(x) || any(sizes > 2L)) {
    abort_ntf("Hyperedges are not supported. Give each as contacts between pairs.", "unsupported")
  }
  object_ids(network::network.vertex.names(x), network::network.size(x), what)
}

#' An attribute of some edges
#' @param edge Integer vector: their ids.
#' @param name String.
#' @param default The value for an edge that lacks it.
#' @inheritParams network_ids
#' @noRd
edge_values <- function(x, edge, name, default) {
  values <- lapply(x$mel[edge], function(one) one$atl[[name]] %||% default)
  if (any(lengths(values) != 1L)) {
    abort_ntf("Each edge must have one value of {.field {name}}.", "data")
  }
  c(default[0L], unlist(values))
}

#' A network as one slice, like `graph_edges()`, with its `weight` and its `absent` nodes
#' @inheritParams read_snapshot
#' @noRd
network_edges <- function(x, what, bipartite) {
  rlang::check_installed("network", "to read a network object.")
  if (inherits(x, "networkDynamic")) {
    abort_ntf("{what} is a networkDynamic. Pass it by itself, not in a list.", "argument")
  }
  ids <- network_ids(x, what)
  edge <- which(lengths(x$mel) > 0L)
  ends <- lapply(c(from = "outl", to = "inl"), function(end) {
    vapply(x$mel[edge], function(one) as.integer(one[[end]]), 1L)
  })
  blank <- as.logical(edge_values(x, edge, "na", FALSE))
  blanks <- list2DF(c(ends, list(time = 0 * edge, end = 0 * edge + 1)))[blank, ]
  absent <- unseen_periods(x, blanks, what)$key
  c(lapply(ends, `[`, !blank), list(
    ids = ids, named = TRUE, weight = edge_values(x, edge[!blank], "weight", 1),
    directed = network::is.directed(x) && length(edge) > 0L, absent = ids[absent],
    absent_second = if (bipartite) graph_kinds(x, what)[absent]
  ))
}

#' When all of a vertex's pairs are missing: a data frame of `key` (the vertex), `time` and `end`
#' @param blanks Data frame of the missing edges' `from`, `to` (positions), `time` and `end`.
#' @inheritParams network_ids
#' @noRd
unseen_periods <- function(x, blanks, what) {
  n <- network::network.size(x)
  first <- if (network::is.bipartite(x)) network::get.network.attribute(x, "bipartite")
  pairs <- if (is.null(first)) rep(n - 1, n) else rep(c(n - first, first), c(first, n - first))
  if (network::is.directed(x) && is.null(first)) pairs <- 2 * pairs
  blanks <- unique(blanks[blanks$from != blanks$to, c("from", "to", "time", "end")])
  key <- rep(c(blanks$from, blanks$to), 2L)
  time <- c(rep(blanks$time, 2L), rep(blanks$end, 2L))
  step <- rep(c(1L, -1L), each = 2L * nrow(blanks))
  ranked <- order(key, time, -step)
  key <- key[ranked]
  time <- time[ranked]
  whole <- cumsum(step[ranked]) >= pmax(pairs[key], 1)
  turn <- diff(c(FALSE, whole))
  periods <- data.frame(key = key[turn > 0L], time = time[turn > 0L], end = time[turn < 0L])
  periods <- periods[periods$time < periods$end, ]
  for (end in c("from", "to")) {
    if (nrow(blanks) > 0L) blanks <- cut_spells(blanks, blanks[[end]], periods)
    blanks <- blanks[is.na(blanks$within), ]
  }
  stray <- nrow(unique(blanks[c("from", "to")]))
  if (stray > 0L) {
    warn_ntf(c(
      "{what} has {stray} missing edge{?s}, marked {.field na}, which count{?s/} as no link.",
      i = "Single pairs cannot be unobserved. To leave out a node, list it in {.arg unobserved}."
    ), "dropped")
  }
  periods
}

#' @param x A networkDynamic.
#' @inheritParams temporal_tensor
#' @noRd
dynamic_table <- function(x, weights) {
  rlang::check_installed("networkDynamic", "to read a networkDynamic object.")
  ids <- network_ids(x, "`x`")
  spells <- as.data.frame(x, start = -Inf, end = Inf)
  spells <- data.frame(
    time = spells$onset, end = spells$terminus, from = spells$tail, to = spells$head,
    edge = spells$edge.id
  )
  if (nrow(spells) == 0L) abort_ntf("There are no links: no edge is ever active.", "data")
  observed <- network::get.network.attribute(x, "net.obs.period")$observations
  known <- c(unlist(observed), spells$time, spells$end)
  if (!any(is.finite(known))) {
    abort_ntf("The network's edges have no times. Set them with {.fn activate.edges}.", "data")
  }
  blank <- edge_values(x, spells$edge, "na", FALSE)
  marks <- attribute_spells(x, "na.active")
  if (any(marks$value == 1)) {
    spells <- cut_spells(cbind(spells, blank), spells$edge, marks)
    blank <- or_else(marks$value[spells$within], spells$blank)
  }
  unseen <- unseen_periods(x, spells[blank == 1, ], "`x`")
  spells <- spells[blank != 1, ]
  if (nrow(spells) == 0L) abort_ntf("There are no links: every edge is missing.", "data")
  span <- range(known, finite = TRUE)
  table <- data.frame(
    time = pmax(spells$time, span[1L]), end = pmin(spells$end, span[2L]),
    from = ids[spells$from], to = ids[spells$to]
  )
  if ("weight" %in% network::list.edge.attributes(x)) {
    table$weight <- edge_values(x, spells$edge, "weight", NA)
  }
  if ("weight.active" %in% network::list.edge.attributes(x)) {
    table <- varying_weights(x, table, spells$edge, identical(weights, "sum"))
  }
  away <- rbind(inactive_periods(x, observed), cbind(unseen, after_instant = logical(nrow(unseen))))
  first <- if (network::is.bipartite(x)) network::get.network.attribute(x, "bipartite") else Inf
  absent <- c(away[-1L], list(
    node = ids[away$key], second = (away$key > first) %in% TRUE, latest = max(table$time),
    span = range(span, away$time, away$end, finite = TRUE)
  ))
  source <- list(nodes = ids, directed = network::is.directed(x), absent = absent)
  list(table = table, source = source)
}

#' The gaps between each vertex's spells, and under the `key` `NA` those between the observations
#'
#' A gap does not hold its `time` if that comes `after_instant`, a spell with no length.
#' @param observed List of pairs of times, or `NULL`.
#' @inheritParams dynamic_table
#' @noRd
inactive_periods <- function(x, observed) {
  active <- network::get.vertex.attribute(x, "active", unlist = FALSE)
  key <- which(vapply(active, is.matrix, NA))
  active <- active[key]
  if (length(observed) > 1L) {
    observed <- do.call(rbind, observed)
    observed <- observed[order(observed[, 1L]), ]
    observed[, 2L] <- cummax(observed[, 2L])
    # Edges from before the first observation or after the last are kept.
    active <- c(active, list(rbind(c(-Inf, observed[1L]), observed, c(max(observed), Inf))))
    key <- c(key, NA)
  }
  each <- function(f) unlist(lapply(active, f))
  gaps <- data.frame(
    key = rep(key, vapply(active, nrow, 1L) + 1L),
    time = as.double(each(function(spells) c(-Inf, spells[, 2L]))),
    end = as.double(each(function(spells) c(spells[, 1L], Inf))),
    after_instant = as.logical(each(function(spells) c(FALSE, spells[, 1L] == spells[, 2L])))
  )
  gaps[gaps$time < gaps$end, ]
}

#' A dynamic attribute of edges: a data frame of `key` (the edge), `time`, `end` and `value`
#'
#' It is `NULL` unless each value is one number or flag.
#' @inheritParams edge_values
#' @noRd
attribute_spells <- function(x, name) {
  # Each edge has a list of values and a matrix of their spells.
  active <- lapply(x$mel, function(one) one$atl[[name]])
  key <- which(lengths(active) == 2L)
  values <- lapply(active[key], `[[`, 1L)
  times <- do.call(rbind, lapply(active[key], `[[`, 2L))
  value <- unlist(values)
  if ((is.numeric(value) || is.logical(value)) && length(value) == nrow(times)) {
    data.frame(key = rep(key, lengths(values)), time = times[, 1L], end = times[, 2L], value)
  }
}

#' A networkDynamic's contacts, with the weights that its edges have at the time
#' @param table Data frame with a row for each spell.
#' @param edge Integer vector: the spells' edges.
#' @param summed Flag: whether the weights are used. Only then is a spell cut where they change.
#' @inheritParams dynamic_table
#' @noRd
varying_weights <- function(x, table, edge, summed) {
  others <- attribute_spells(x, "weight.active")
  value <- others$value
  if (!is.numeric(value)) {
    if (summed) abort_ntf("Each value of {.field weight.active} must be one number.", "data")
    return(table)
  }
  if (!summed) {
    # One weight other than 1 is enough for the user to be told that they go unused.
    return(replace(table, "weight", c(value[value != 1], 1)[1L]))
  }
  pieces <- cut_spells(table, edge, others)
  pieces$weight <- or_else(value[pieces$within], pieces[["weight"]] %||% NA)
  bare <- which(is.na(pieces$weight))[1L]
  if (!is.na(bare)) {
    abort_ntf(c(
      "The edge from {.val {pieces$from[bare]}} to {.val {pieces$to[bare]}} has no weight at time
       {pieces$time[bare]}.",
      i = "Set one with {.fn activate.edge.attribute}, or a steady {.field weight} for such times."
    ), "data")
  }
  pieces[names(pieces) != "within"]
}

#' The slices that lie wholly within absences, as spells. A node that was there at all is observed.
#' @param absent List from `dynamic_table()`. Its `latest` is the start of the last contact, and its
#'   `span` the times of which the object speaks, since an update has other slices too.
#' @inheritParams as_unobserved
#' @noRd
slices_within <- function(absent, nodes, axis) {
  time <- as.numeric(on_axis(absent$time, axis))
  end <- as.numeric(on_axis(absent$end, axis))
  slack <- edge_slack(c(axis$start[1L], max(axis$end)), min(axis$end - axis$start))
  first <- findInterval(time + ifelse(absent$after_instant, slack, -slack), axis$start) + 1L
  last <- findInterval(end + slack, axis$end)
  # The last slice also holds its end, where a contact may start.
  closing <- absent$end <= absent$latest & abs(end - max(axis$end)) <= slack
  span <- as.numeric(on_axis(absent$span, axis))
  first <- pmax(first, findInterval(span[1L] + slack, axis$start))
  reach <- span[2L] + if (absent$latest < absent$span[2L]) -slack else slack
  last <- pmin(last - closing, findInterval(reach, axis$start))
  inside <- first <= last
  node <- match(id_text(absent$node), nodes)
  list(node = node[inside], first = first[inside], last = last[inside])
}
