# Comparing the communities of two fits that have the same nodes and slices.

#' A fit's members with a row for each node and role, so that opposite flows differ
#' @inheritParams community_members
#' @return Logical matrix without names. In a directed fit the senders' rows come first.
#' @noRd
stacked_members <- function(fit, rule) unname(do.call(rbind, members_by_role(fit, rule)))

#' Intersection over union, or 0 for two empty sets
#' @param shared,x,y Numeric vectors or matrices: the sizes of the intersection and of each set.
#' @noRd
jaccard_index <- function(shared, x, y) shared / pmax(x + y - shared, 1)

#' The cosine between the links that each component of one fit and each of another predict
#' @param x,y Objects of class `ntf_fit`.
#' @return Numeric matrix, with a row for each component of `x`.
#' @noRd
congruence <- function(x, y) {
  senders <- crossprod(x$factors$A, y$factors$A)
  receivers <- if (x$tensor$directed) crossprod(x$factors$B, y$factors$B) else senders
  senders * receivers * crossprod(x$factors$C, y$factors$C)
}

#' The one-to-one assignment of rows to columns with the greatest total
#' @param similarity Square numeric matrix with values from 0 to 1.
#' @return Integer vector: the row of each column.
#' @noRd
assign_optimally <- function(similarity) {
  n <- nrow(similarity)
  ends <- rbind(as.vector(row(similarity)), n + as.vector(col(similarity)))
  graph <- igraph::make_bipartite_graph(rep(c(FALSE, TRUE), each = n), as.vector(ends))
  # Whole, positive weights keep the algorithm exact, and leave no vertex unmatched.
  weights <- 1 + round(1e6 * as.vector(similarity))
  as.integer(igraph::max_bipartite_match(graph, weights = weights)$matching[n + seq_len(n)])
}
