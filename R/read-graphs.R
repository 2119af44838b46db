# Part of stage 1: a file that holds a graph becomes the table of its edges or of its nodes. The
# readers of GraphML, GEXF, Infomap and multinet each give a graph, which is a list of:
#
# * `ids`, and `names`: a list of vectors, the first of which to tell all nodes apart replaces them;
# * `nodes`: a list of their attributes;
# * `edges`: a list of `from` and `to` (positions in `ids`) and attributes;
# * `one_way`: for each edge whether it is directed, or `NULL` if the format does not say;
# * `part`: each node's graph, if the file has several that may share nodes.

#' The table of a graph's nodes or of its edges, whichever is wanted
#' @param format String: `"xml"`, `"infomap"` or `"multinet"`.
#' @param asked List of the user's `columns`, and the flag `periods`: is the file one of a series?
#' @inheritParams file_text
#' @noRd
graph_frame <- function(file, format, options, asked) {
  asked$nodes <- attr(file, "wanted") == "nodes"
  graph <- switch(format,
    xml = xml_graph(read_xml(file, options), options, asked),
    infomap = read_infomap(file, options, asked),
    multinet = read_multinet(file, options, asked)
  )
  # An id is often a mere position, which differs from one file to the next.
  names_all <- function(x) {
    x <- trimws(id_text(x))
    length(x) > 0L && !any(x %in% c(NA, "")) && anyDuplicated(paste(graph$part, x)) == 0L
  }
  naming <- Find(names_all, graph$names)
  ids <- trimws(id_text(naming %||% graph$ids))
  if (asked$nodes) {
    further <- graph$nodes[!names(graph$nodes) %in% c("id", "node", "name", "label", "Label")]
    if (length(further) == 0L) further <- list(group = rep(NA, length(ids)))
    if (!identical(graph$nodes[["name"]], naming)) further$name <- graph$nodes[["name"]]
    nodes <- list2DF(c(list(node = ids), further))
    return(if (is.null(graph$part)) nodes else unique(nodes))
  }
  type <- graph$nodes[["type"]] %||% graph$nodes[["bipartite"]]
  type <- match(tolower(type), c("0", "false", "1", "true")) > 2L
  directed <- if (length(graph$one_way) > 0L) any(graph$one_way)
  tell_source(nodes = ids, directed = directed, second = if (setequal(type, 0:1)) ids[type])
  edges <- list2DF(graph$edges)
  if (isTRUE(directed) && !all(graph$one_way)) {
    edges <- rbind(edges[graph$one_way, ], both_ways(edges[!graph$one_way, ]))
  }
  edges[c("from", "to")] <- list(ids[edges$from], ids[edges$to])
  edges
}

#' @inheritParams xml_children
#' @inheritParams graph_frame
#' @noRd
xml_graph <- function(doc, options, asked) {
  if (!doc$tag[1L] %in% c("gexf", "graphml")) {
    abort_ntf(c(
      "{.file {doc$file}} is XML with the root {.val {doc$tag[1L]}}, not GraphML or GEXF.",
      i = "Export it as one of those, or save the table as CSV."
    ), "file")
  }
  if (doc$tag[1L] == "gexf") read_gexf(doc, options, asked) else read_graphml(doc, asked)
}

#' The `ids` of the nodes, with those that only edges name, and the edges' `from` and `to` in them
#'
#' Also has each id's `node`, the position of its element or `NA`, and its `part`.
#' @param node,edge Integer vectors: the positions of the elements.
#' @param part Integer vector: the graph of each of `node`, then of each of `edge`. Or `NULL`.
#' @inheritParams xml_children
#' @noRd
xml_ends <- function(doc, node, edge, part = NULL) {
  ids <- c(doc$get(node, "id"), doc$get(edge, "source"), doc$get(edge, "target"))
  if (anyNA(ids)) {
    abort_ntf(c(
      "{.file {doc$file}} has a node with no id, or an edge with no source or no target.",
      i = "Mend or remove it."
    ), "file")
  }
  rows <- length(node) + seq_along(edge)
  part <- c(part, part[rows])
  key <- if (is.null(part)) ids else paste(part, ids)
  first <- which(!duplicated(key))
  at <- match(key, key[first])
  list(
    ids = ids[first], node = node[first], part = part[first], from = at[rows],
    to = at[rows + length(edge)]
  )
}

#' Warn of what a tensor cannot hold
#' @param count Number.
#' @param what String: a cli template for that many things.
#' @inheritParams read_bytes
#' @noRd
warn_left_out <- function(count, what, file) {
  if (count > 0L) {
    warn_ntf(c(
      paste("Left out {count}", what, "of {.file {file}}."),
      i = "A tensor holds only links between two nodes, each within one slice or layer."
    ), "dropped")
  }
}

#' Whether some edges have a column of times or of layers, by its name or by the user's choice
#' @param edges List of columns.
#' @inheritParams graph_frame
#' @noRd
has_axis <- function(edges, asked) {
  any(c("time", "layer") %in% c(names(header_roles(names(edges))), names(asked$columns)))
}
