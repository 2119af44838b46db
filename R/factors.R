# The factors of a fit, and their algebra.

#' The factors of a fit
#'
#' The model of the link from node \eqn{i} to node \eqn{j} in slice \eqn{k} is
#' \eqn{\sum_r \lambda_r a_{ir} b_{jr} c_{kr}}. In the count model a node's weight is 0 outside its
#' communities, and one more term of the same form, the background, gives the links that ignore
#' them. It is no community, so it has no column here, but [predict()][predict.ntf_fit] includes it.
#'
#' @param fit An `ntf_fit`, from [ntf_communities()].
#' @return A list of `A` and `B` (nodes by rank, with ids as row names; senders and receivers, or
#'   the nodes of each kind, and otherwise identical), `C` (slices by rank) and `lambda`, which is
#'   decreasing except after [update()][update.ntf_fit] and with given `members`, where communities
#'   keep their numbers.
#'   Columns have unit length. A component that the data do not support has a `lambda` of 0 and
#'   constant columns. `C` is 0 in an unobserved slice, where [community_activity()] is `NA`.
#' @examples
#' sim <- simulate_temporal_network(seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = ncol(sim$truth$members), starts = 4)
#' str(ntf_factors(fit))
#' @export
ntf_factors <- function(fit) {
  factors <- check_fit(fit)$factors
  empty <- factors$lambda == 0
  finish <- function(x, rows = TRUE, names = NULL) {
    x <- as_dense(x)[rows, , drop = FALSE]
    x[, empty] <- 1 / sqrt(nrow(x))
    rownames(x) <- names[rows]
    x
  }
  sides <- side_nodes(fit$tensor)
  first <- finish(factors$A, sides[[1L]], fit$tensor$nodes)
  second <- if (fit$tensor$directed) finish(factors$B, sides[[2L]], fit$tensor$nodes)
  list(A = first, B = second %||% first, C = finish(factors$C), lambda = factors$lambda)
}

#' Multiply each column by its own number
#' @param x Numeric matrix.
#' @param by Numeric vector.
#' @noRd
scale_columns <- function(x, by) x * rep(by, each = nrow(x))

#' Each column over its own maximum, or left at zero
#' @param x Non-negative numeric matrix.
#' @noRd
scale_to_peak <- function(x) {
  peak <- apply(x, 2L, max, na.rm = TRUE)
  scale_columns(x, ifelse(peak > 0, 1 / peak, 0))
}

#' The node weights of one side of a fit's links, without names
#' @param fit An `ntf_fit`.
#' @param role String: `"sender"` or `"receiver"`.
#' @noRd
node_weights <- function(fit, role = "sender") as_dense(stored_weights(fit, role))

#' The same in their stored form: see cells.R
#' @inheritParams node_weights
#' @noRd
stored_weights <- function(fit, role = "sender") {
  if (role == "receiver" && fit$tensor$directed) fit$factors$B else fit$factors$A
}

#' The total weight of links that each component accounts for
#' @inheritParams node_weights
#' @noRd
component_mass <- function(fit) {
  column_sums(stored_weights(fit)) * column_sums(stored_weights(fit, "receiver")) *
    colSums(fit$factors$C) * fit$factors$lambda
}

#' Factors whose `C` carries the weights
#' @param factors List of a fit's factors.
#' @noRd
weighted_factors <- function(factors) {
  activity <- scale_columns(factors$C, factors$lambda)
  list(A = as_dense(factors$A), B = as_dense(factors$B), C = activity)
}

#' @param columns Integer vector: the components to keep, in their new order.
#' @inheritParams weighted_factors
#' @noRd
select_components <- function(factors, columns) {
  lapply(factors, function(x) {
    if (is.matrix(x) || is.list(x)) select_columns(x, columns) else x[columns]
  })
}

#' The cosine between the links that each component of one fit and each of another predict
#' @param x,y Objects of class `ntf_fit`.
#' @return Numeric matrix, with a row for each component of `x`.
#' @noRd
congruence <- function(x, y) {
  cosine <- function(role) crossprod(node_weights(x, role), node_weights(y, role))
  senders <- cosine("sender")
  receivers <- if (x$tensor$directed) cosine("receiver") else senders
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

#' The same for a matrix of any shape, with `NA` for each column that is left over
#' @param similarity Numeric matrix with values from 0 to 1.
#' @noRd
match_labels <- function(similarity) {
  square <- matrix(0, max(dim(similarity)), max(dim(similarity)))
  square[seq_len(nrow(similarity)), seq_len(ncol(similarity))] <- similarity
  rows <- assign_optimally(square)[seq_len(ncol(similarity))]
  replace(rows, rows > nrow(similarity), NA)
}
