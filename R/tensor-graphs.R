# Graphs whose edges carry their own times, as tables of contacts. Each function gives a list of the
# `table` and its `source`: what the object says beyond its contacts, such as all its `nodes`.

#' Checked ids of an object's nodes: their names, or else their numbers
#' @param names Vector or `NULL`.
#' @param count Number of nodes.
#' @param what String: how messages call the object.
#' @noRd
object_ids <- function(names, count, what) {
  check_node_count(count)
  if (is.null(names)) {
    return(seq_len(count))
  }
  ids <- node_text(names)
  if (anyNA(ids) || !all(nzchar(ids))) {
    abort_ntf("{what} has a node with no name. Name every node, or none.", "data")
  }
  repeated <- anyDuplicated(ids)
  if (repeated > 0L) {
    abort_ntf("{what} has two nodes named {.val {ids[repeated]}}. Rename or merge them.", "data")
  }
  ids
}

#' An igraph's `ids`, and the positions in them of its edges' `from` and `to`
#' @param graph An igraph.
#' @inheritParams object_ids
#' @noRd
graph_edges <- function(graph, what) {
  names <- igraph::vertex_attr(graph, "name")
  ends <- igraph::as_edgelist(graph, names = FALSE)
  list(
    ids = object_ids(names, igraph::vcount(graph), what), named = !is.null(names),
    from = as.integer(ends[, 1L]), to = as.integer(ends[, 2L])
  )
}

#' @param x An igraph.
#' @inheritParams temporal_tensor
#' @noRd
igraph_table <- function(x, columns) {
  edges <- graph_edges(x, "`x`")
  attributes <- igraph::edge_attr(x)
  attributes <- attributes[!simplify_names(names(attributes)) %in% c("from", "to")]
  if (length(edges$from) == 0L) abort_ntf("There are no links: the graph has no edges.", "data")
  if (!is.null(columns) && (!is.character(columns) || any(names(columns) %in% c("from", "to")))) {
    abort_argument(columns, "names of edge attributes, such as c(time = \"when\")", "columns")
  }
  table <- list2DF(c(list(from = edges$ids[edges$from], to = edges$ids[edges$to]), attributes))
  if (!any(c("time", "layer") %in% c(names(header_roles(names(table))), names(columns)))) {
    abort_ntf(c(
      "The graph's edges have no attribute that is recognisably {.field time} or {.field layer}.",
      i = if (length(attributes) > 0L) "They have {.val {names(attributes)}}.",
      i = "Name one as in {.code columns = c(time = \"when\")}, or pass a list of graphs, one for
           each slice."
    ), "data")
  }
  list(table = table, source = list(nodes = edges$ids, directed = igraph::is_directed(x)))
}

#' @param x A networkDynamic.
#' @inheritParams temporal_tensor
#' @noRd
dynamic_table <- function(x, weights) {
  rlang::check_installed("networkDynamic", "to read a networkDynamic object.")
  if (network::is.hyper(x)) {
    abort_ntf("Hyperedges are not supported. Give each as contacts between pairs.", "unsupported")
  }
  ids <- object_ids(network::network.vertex.names(x), network::network.size(x), "`x`")
  spells <- as.data.frame(x, start = -Inf, end = Inf)
  if (nrow(spells) == 0L) abort_ntf("There are no links: no edge is ever active.", "data")
  observed <- unlist(network::get.network.attribute(x, "net.obs.period")$observations)
  known <- c(observed, spells$onset, spells$terminus)
  if (!any(is.finite(known))) {
    abort_ntf("The network's edges have no times. Set them with {.fn activate.edges}.", "data")
  }
  span <- range(known, finite = TRUE)
  table <- data.frame(
    time = pmax(spells$onset, span[1L]), end = pmin(spells$terminus, span[2L]),
    from = ids[spells$tail], to = ids[spells$head]
  )
  if ("weight" %in% network::list.edge.attributes(x)) {
    weight <- network::get.edge.attribute(x, "weight", unlist = FALSE, null.na = TRUE)
    table$weight <- unlist(weight[spells$edge.id])
  }
  if ("weight.active" %in% network::list.edge.attributes(x)) {
    table <- varying_weights(x, table, spells$edge.id, identical(weights, "sum"))
  }
  present <- networkDynamic::is.active(
    x,
    onset = min(table$time), terminus = max(table$end), v = seq_along(ids), rule = "all"
  )
  if (!all(present) || length(observed) > 2L) {
    cli::cli_inform(c(
      "Times at which a vertex is inactive, or the network not observed, count as zeros.",
      i = "To leave them out, list them in {.arg unobserved}."
    ), class = "ntfnet_message")
  }
  list(table = table, source = list(nodes = ids, directed = network::is.directed(x)))
}

#' A networkDynamic's contacts, with the weights that its edges have at the time
#' @param table Data frame with a row for each spell.
#' @param edge Integer vector: the spells' edges.
#' @param summed Flag: whether the weights are used. Only then is a spell cut where they change.
#' @inheritParams dynamic_table
#' @noRd
varying_weights <- function(x, table, edge, summed) {
  # Each edge has a list of values and a matrix of their spells.
  active <- network::get.edge.attribute(x, "weight.active", unlist = FALSE)
  key <- which(lengths(active) == 2L)
  values <- lapply(active[key], `[[`, 1L)
  times <- do.call(rbind, lapply(active[key], `[[`, 2L))
  value <- unlist(values)
  if (!is.numeric(value) || length(value) != nrow(times)) {
    if (summed) abort_ntf("Each value of {.field weight.active} must be one number.", "data")
    return(table)
  }
  if (!summed) {
    # One weight other than 1 is enough for the user to be told that they go unused.
    return(replace(table, "weight", c(value[value != 1], 1)[1L]))
  }
  others <- data.frame(key = rep(key, lengths(values)), time = times[, 1L], end = times[, 2L])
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
