# Part of stage 1: GraphML 1.0.

#' A graph, as read-graphs.R describes it. Nested graphs are part of the one that holds them.
#' @inheritParams xml_graph
#' @noRd
read_graphml <- function(doc, asked) {
  top <- xml_children(doc, "graph", 1L)
  graphs <- c(top, xml_children(doc, "graph", which(doc$tag %in% c("node", "edge", "hyperedge"))))
  node <- xml_children(doc, "node", graphs)
  edge <- xml_children(doc, "edge", graphs)
  graph <- xml_ends(doc, node, edge, if (length(top) > 1L) findInterval(c(node, edge), top))
  graph$nodes <- graphml_columns(doc, "node", graph$node)
  graph$names <- graph$nodes[c("name", "label", "Label", "id")]
  if (asked$nodes) {
    return(graph)
  }
  warn_left_out(length(xml_children(doc, "hyperedge", graphs)), "hyperedge{?s}", doc$file)
  warn_left_out(
    length(xml_children(doc, "locator", c(graphs, node))), "graph{?s} stored outside", doc$file
  )
  columns <- graphml_columns(doc, "edge", edge)
  columns <- columns[!simplify_names(names(columns)) %in% c("from", "to", "id")]
  graph$edges <- c(graph[c("from", "to")], columns)
  directed <- or_else(doc$get(edge, "directed"), doc$get(doc$parent[edge], "edgedefault"))
  graph$one_way <- tolower(directed) %in% c("true", "1", "directed")
  if (length(top) > 1L && (asked$periods || has_axis(graph$edges, asked))) {
    inform_columns("Joined the {length(top)} graphs of {.file {basename(doc$file)}}.")
  } else if (length(top) > 1L) {
    inform_columns("Each of the {length(top)} graphs of {.file {basename(doc$file)}} is a slice.")
    labels <- doc$get(top, "id")
    frames <- snapshot_frames(if (!anyNA(labels) && !anyDuplicated(labels)) labels, length(top))
    when <- if (is.numeric(frames)) frames else labels
    graph$edges[[if (is.factor(frames)) "layer" else "time"]] <- when[findInterval(edge, top)]
  }
  graph
}

#' A list with a column for each name of an attribute, which several keys may share
#' @param class String: `"node"` or `"edge"`.
#' @param owners Integer vector: the positions of the nodes or edges.
#' @inheritParams xml_children
#' @noRd
graphml_columns <- function(doc, class, owners) {
  key <- xml_children(doc, "key", 1L)
  key <- key[doc$get(key, "for") %in% c(class, "all", NA)]
  data <- xml_children(doc, "data", owners)
  used <- doc$get(data, "key")
  ids <- doc$get(key, "id")
  names <- or_else(doc$get(key, "attr.name"), ids)
  name <- or_else(names[match(used, ids)], used)
  types <- doc$get(key, "attr.type")
  default <- xml_children(doc, "default", key)
  # yEd keeps its drawing under keys of its own.
  kept <- setdiff(c(names, name), c(names[!is.na(doc$get(key, "yfiles.type"))], NA))
  lapply(rlang::set_names(kept), function(title) {
    own <- data[which(name == title)]
    usual <- doc$text(default[doc$parent[default] %in% key[names %in% title]])
    text <- or_else(doc$text(own)[match(owners, doc$parent[own])], usual[1L])
    graphml_values(text, types[names %in% title])
  })
}

#' Values in their declared type, if they all have it and lose nothing by it
#' @param text Character vector.
#' @param types Character vector: those of the keys.
#' @noRd
graphml_values <- function(text, types) {
  if (identical(unique(types), "boolean")) {
    return(replace(tolower(trimws(text)) %in% c("true", "1", "yes"), is.na(text), NA))
  }
  if (length(types) == 0L || !all(types %in% c("int", "integer", "long", "float", "double"))) {
    return(text)
  }
  numbers <- suppressWarnings(as.numeric(text))
  blank <- tolower(trimws(text[is.na(numbers)])) %in% c(NA, "", "nan", "na")
  exact <- all(blank) && !any(abs(numbers) >= 2^53, na.rm = TRUE)
  if (exact) replace(numbers, is.na(numbers), NA) else text
}
