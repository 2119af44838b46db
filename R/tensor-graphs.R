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
