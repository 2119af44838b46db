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

#' The node weights of one side of a fit's links, in their stored form: see cells.R
#' @param fit An `ntf_fit`.
#' @param role String: `"sender"` or `"receiver"`.
#' @noRd
stored_weights <- function(fit, role = "sender") {
  if (role == "receiver" && fit$tensor$directed) fit$factors$B else fit$factors$A
}

#' The total weight of links that each component accounts for
#' @inheritParams stored_weights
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
#' @return List of cells, with a row for each component of `x`.
#' @noRd
congruence <- function(x, y) {
  cells <- weight_cosines(x, y, "sender")
  receivers <- if (x$tensor$directed) weight_cosines(x, y, "receiver") else cells
  cells$value <- cells$value * values_at(receivers, cells$row, cells$column)
  for (at in row_chunks(length(cells$row), ceiling(2^20 / nrow(x$factors$C)))) {
    profiles <- x$factors$C[, cells$row[at], drop = FALSE] * y$factors$C[, cells$column[at]]
    cells$value[at] <- cells$value[at] * colSums(profiles)
  }
  keep_cells(cells, cells$value > 0)
}

#' The same between their node weights on one side
#' @inheritParams congruence
#' @inheritParams stored_weights
#' @noRd
weight_cosines <- function(x, y, role) cross_cells(stored_weights(x, role), stored_weights(y, role))

# Up to this many rows or columns, those that have nothing in common are assigned like any others.
most_assigned <- 250L

#' The one-to-one assignment of rows to columns with the greatest total
#' @param similarity Numeric matrix or list of cells, with values from 0 to 1.
#' @return Integer vector: the row of each column, or `NA` where there are too few rows.
#' @noRd
match_labels <- function(similarity) {
  cells <- as_cells(similarity)
  shape <- cells$dim
  n <- max(shape)
  cells$dim <- c(n, n)
  rows <- if (n > most_assigned) {
    match_overlaps(cells)
  } else {
    all <- list(row = rep(seq_len(n), n), column = rep(seq_len(n), each = n))
    match_edges(all$row, all$column, values_at(cells, all$row, all$column), n)
  }
  rows <- replace(rows, is.na(rows), setdiff(seq_len(n), rows))[seq_len(shape[2L])]
  replace(rows, rows > shape[1L], NA)
}

#' The row of each column, or `NA`, in the matching of greatest weight
#' @param row,column,value Vectors: the pairs that may be matched, and their weights.
#' @param n Integer: the number of rows, and of columns.
#' @noRd
match_edges <- function(row, column, value, n) {
  ends <- as.vector(rbind(row, n + column))
  graph <- igraph::make_bipartite_graph(rep(c(FALSE, TRUE), each = n), ends)
  # Whole, positive weights keep the algorithm exact.
  found <- igraph::max_bipartite_match(graph, weights = 1 + round(1e6 * value))
  as.integer(found$matching[n + seq_len(n)])
}

#' The same for cells, in much less than the cubic time that it takes
#'
#' A cell above the next best of its row and of its column together is in every best matching.
#' @param cells List of the cells of a square matrix.
#' @noRd
match_overlaps <- function(cells) {
  next_best <- function(cells) {
    rest <- keep_cells(cells, !seq_along(cells$row) %in% row_peaks(cells))
    or_else(rest$value[row_peaks(rest)], 0)
  }
  rows <- rep(NA_integer_, cells$dim[1L])
  repeat {
    rivals <- next_best(cells)[cells$row] + next_best(transpose_cells(cells))[cells$column]
    sure <- cells$value > rivals
    if (!any(sure)) break
    rows[cells$column[sure]] <- cells$row[sure]
    cells <- keep_cells(cells, is.na(rows[cells$column]) & !cells$row %in% rows)
  }
  left <- lapply(cells[c("row", "column")], unique)
  found <- match_edges(
    match(cells$row, left$row), match(cells$column, left$column), cells$value,
    max(lengths(left), 1L)
  )
  replace(rows, left$column, left$row[found[seq_along(left$column)]])
}
