# Sorting the nodes of contacts and graphs into two kinds. See kinds.R for how these are stored.

#' What `index_nodes()` gives, and the `kinds`, for two kinds of node
#' @param contacts List from `as_contacts()`.
#' @param names Two strings.
#' @param extra List of two vectors of further ids, or `NULL`.
#' @param known List like `extra`: the ids that a tensor has already, which keep their spelling.
#' @noRd
index_kinds <- function(contacts, names, extra, known = NULL) {
  # Ids that came out of a tensor go back in without a second prefix.
  own <- function(ids, side) {
    prefix <- paste0(names[side], ":")
    if (is.factor(ids) && any(startsWith(levels(ids), prefix), na.rm = TRUE)) ids <- id_text(ids)
    if (is.character(ids)) substring(ids, 1L + nchar(prefix) * startsWith(ids, prefix)) else ids
  }
  sides <- lapply(1:2, function(side) {
    ids <- contacts[[c("from", "to")[side]]]
    more <- contacts$source$nodes[[side]]
    more <- join_ids(extra[[side]], own(more, side), known[[side]])
    index_nodes(own(ids, side), character(), more, known[[side]])
  })
  ids <- lapply(sides, `[[`, "nodes")
  kinds <- list(names = names, sizes = lengths(ids), prefixed = any(ids[[1L]] %in% ids[[2L]]))
  list(
    nodes = kind_ids(unlist(ids), rep(1:2, kinds$sizes), kinds), kinds = kinds,
    from = sides[[1L]]$from, to = kinds$sizes[1L] + sides[[2L]]$from
  )
}

#' A `source` whose absent nodes have the ids that the tensor gives them
#' @param source List: that of `as_contacts()`.
#' @inheritParams kind_ids
#' @noRd
name_absent <- function(source, kinds) {
  source$absent$node <- kind_ids(source$absent$node, 1L + source$absent$second, kinds)
  source
}

#' @param ids Vector.
#' @param second Logical vector: which ids are of the second kind.
#' @noRd
split_kinds <- function(ids, second) list(unique(ids[!second]), unique(ids[second]))

#' Which vertices of a graph are of the second kind
#' @param x An igraph or a network.
#' @inheritParams object_ids
#' @noRd
graph_kinds <- function(x, what) {
  second <- if (inherits(x, "igraph")) {
    if (igraph::vcount(x) == 0L) logical() else igraph::vertex_attr(x, "type")
  } else if (network::is.bipartite(x)) {
    seq_len(network::network.size(x)) > network::get.network.attribute(x, "bipartite")
  }
  if (!(is.logical(second) || is.numeric(second)) || !all(second %in% 0:1)) {
    abort_ntf(c(
      "{what} does not say which kind each vertex is.",
      i = "Give an igraph the logical vertex attribute {.field type}, or make a network bipartite."
    ), "data")
  }
  as.logical(second)
}

#' Edges turned to run `from` the first kind `to` the second
#' @param from,to Integer vectors: positions in `second`.
#' @inheritParams split_kinds
#' @noRd
orient_ends <- function(from, to, second) {
  alike <- second[from] == second[to]
  if (any(alike)) abort_rows(alike, "two nodes of one kind", hint = "Remove those edges.")
  list(from = ifelse(second[from], to, from), to = ifelse(second[from], from, to))
}

#' The result of `as_table()`, with the edges and nodes of a single graph sorted into its kinds
#' @param found List from `as_table()`.
#' @param x What it was found in.
#' @noRd
orient_table <- function(found, x) {
  ids <- found$source$nodes
  if (is.null(ids) || is.list(ids)) {
    return(found)
  }
  ends <- lapply(found$table[c("from", "to")], match, ids)
  second <- if (is.character(x)) {
    ids %in% (found$source[["second"]] %||% found$table$to)
  } else {
    graph_kinds(x, "`x`")
  }
  ends <- orient_ends(ends$from, ends$to, second)
  found$table[c("from", "to")] <- lapply(ends, function(at) ids[at])
  found$source[c("nodes", "directed")] <- list(split_kinds(ids, second), TRUE)
  found
}
