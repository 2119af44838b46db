# A cover is a set of communities that may overlap and leave nodes out. It is stored as a row for
# each membership, since a static method can find as many communities as there are nodes.

#' @param nodes Character vector of ids.
#' @param node,community Integer vectors: the node and the community of each membership.
#' @param names Integer or character vector: what each community is called.
#' @noRd
new_cover <- function(nodes, node, community, names) {
  structure(
    list(nodes = nodes, node = unname(node), community = unname(community), names = names),
    class = "ntf_cover"
  )
}

#' Communities in any accepted form, as a cover
#' @param x An `ntf_fit`, an igraph `communities` object, a membership matrix or vector.
#' @param rule,role As in [community_members()].
#' @param what String: how messages call `x`.
#' @param nodes Character vector: the ids of an `x` that has none and is in this order, or `NULL`.
#' @noRd
as_cover <- function(x, rule = "links", what = "`x`", nodes = NULL, role = "any") {
  if (inherits(x, "ntf_fit")) {
    members <- memberships(x, rule, role)
    if (!role %in% x$tensor[["kinds"]]$names) {
      return(cells_cover(members, x$tensor$nodes))
    }
    members <- keep_rows(members, side_nodes(x$tensor)[[role]])
    return(cells_cover(members, own_ids(x$tensor)[[role]]))
  }
  check_defaults(rule, role)
  if (inherits(x, "communities")) x <- igraph::membership(x)
  if (inherits(x, "membership")) x <- unclass(x)
  if (is.null(x) || !is.atomic(x) || length(dim(x)) > 2L) {
    abort_ntf(
      "{what} must be a fit, an igraph communities object, or a membership matrix or vector, not
       {describe_value(x)}.", "argument"
    )
  }
  ids <- if (is.matrix(x)) rownames(x) else names(x)
  ids <- check_member_ids(ids %||% if (NROW(x) == length(nodes)) nodes, what)
  if (is.matrix(x)) matrix_cover(x, ids, what) else vector_cover(x, ids)
}

#' @param members List of cells, nodes by communities.
#' @inheritParams new_cover
#' @noRd
cells_cover <- function(members, nodes, names = seq_len(members$dim[2L])) {
  new_cover(nodes, members$row, members$column, names)
}

#' Refuse the arguments that only a fit has a use for
#' @inheritParams as_cover
#' @noRd
check_defaults <- function(rule, role) {
  for (arg in c("rule", "role")[c(!identical(rule, "links"), !identical(role, "any"))]) {
    abort_ntf("{.arg {arg}} applies only to the result of {.fn ntf_communities}.", "argument")
  }
}

#' @param ids Character vector or `NULL`.
#' @inheritParams as_cover
#' @noRd
check_member_ids <- function(ids, what) {
  if (is.null(ids) || anyNA(ids)) {
    abort_ntf(c(
      "{what} does not say which node is which.",
      i = "Give the ids as a matrix's row names, a vector's names or a graph's vertex names."
    ), "argument")
  }
  repeated <- anyDuplicated(ids)
  if (repeated > 0L) abort_ntf("{what} has node {.val {ids[repeated]}} twice.", "argument")
  ids
}

#' @param x Matrix, nodes by communities.
#' @param ids Character vector.
#' @inheritParams as_cover
#' @noRd
matrix_cover <- function(x, ids, what) {
  if (anyNA(x) || !(is.logical(x) || is.numeric(x) && all(x == 0 | x == 1))) {
    abort_ntf(c(
      "{what} must hold only TRUE and FALSE, or 1 and 0.",
      i = "{.fn community_members} turns a fit's weights into memberships."
    ), "argument")
  }
  cells_cover(as_cells(x), ids, colnames(x) %||% seq_len(ncol(x)))
}

#' @param x Atomic vector or factor: each node's community, or `NA`.
#' @param ids Character vector.
#' @noRd
vector_cover <- function(x, ids) {
  coded <- code_labels(x)
  node <- which(!is.na(coded$code))
  names <- coded$levels
  if (is.numeric(x) && all(grepl("^[0-9]{1,9}$", names))) names <- as.integer(names)
  new_cover(ids, node, coded$code[node], names)
}
