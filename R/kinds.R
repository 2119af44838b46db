# Two kinds of node. Such a tensor is stored as a directed one in which the first kind only sends
# and the second only receives. `tensor$kinds` has their `names`, the `sizes` of the two runs of
# nodes, and whether the ids are `prefixed` with their kind, as they all are if the kinds share one.

#' @param x Any object.
#' @noRd
are_kinds <- function(x) {
  is.character(x) && length(x) == 2L && !anyNA(x) && all(nzchar(x)) && x[1L] != x[2L]
}

#' Whether links go one way, as the user sees it
#' @param tensor An `ntf_tensor`.
#' @noRd
is_one_way <- function(tensor) tensor$directed && is.null(tensor[["kinds"]])

#' What each side of a link is called, named by its role
#' @inheritParams is_one_way
#' @noRd
side_names <- function(tensor) {
  roles <- c("sender", if (tensor$directed) "receiver")
  rlang::set_names(tensor[["kinds"]]$names %||% roles, roles)
}

#' The name of the column in which a table has `side_names()`
#' @inheritParams is_one_way
#' @noRd
side_column <- function(tensor) if (is.null(tensor[["kinds"]])) "role" else "kind"

#' The nodes of each side as a heading: "senders" and "receivers", or the kinds
#' @inheritParams is_one_way
#' @noRd
side_headings <- function(tensor) paste0(side_names(tensor), if (is_one_way(tensor)) "s")

#' The nodes that can be at each end of a link, as a list of two vectors of positions
#' @inheritParams is_one_way
#' @noRd
side_nodes <- function(tensor) {
  sizes <- tensor[["kinds"]]$sizes
  if (is.null(sizes)) {
    return(rep(list(seq_along(tensor$nodes)), 2L))
  }
  rlang::set_names(list(seq_len(sizes[1L]), sizes[1L] + seq_len(sizes[2L])), tensor$kinds$names)
}

#' The kind of each node, or `NULL` if there is only one
#' @inheritParams is_one_way
#' @noRd
node_kind <- function(tensor) rep(tensor[["kinds"]]$names, tensor[["kinds"]]$sizes)

#' Ids as a tensor has them
#' @param ids Vector: ids as the data have them.
#' @param side Integer vector: the kind of each, 1 or 2.
#' @param kinds List or `NULL`: a tensor's element of that name.
#' @noRd
kind_ids <- function(ids, side, kinds) {
  if (!isTRUE(kinds$prefixed)) {
    return(ids)
  }
  prefix <- paste0(kinds$names[side], ":")
  if (!is.character(ids)) ids <- node_text(ids)
  ifelse(startsWith(ids, prefix), ids, paste0(prefix, ids))
}

#' The ids of each kind as the data had them, as a list of two vectors
#' @inheritParams is_one_way
#' @noRd
own_ids <- function(tensor) {
  skip <- tensor$kinds$prefixed * (nchar(tensor$kinds$names) + 1L)
  Map(function(nodes, skip) substring(tensor$nodes[nodes], skip + 1L), side_nodes(tensor), skip)
}
