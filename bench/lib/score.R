# How good a result is, in plain R, by the same formulas for every side. A model is a list of the
# matrices A, B and C, with the weights in C. Sums run over both triangles and the diagonal.

#' @param fit An `ntf_fit`.
as_model <- function(fit) {
  factors <- lapply(ntfnet::ntf_factors(fit), unname)
  list(A = factors$A, B = factors$B, C = sweep(factors$C, 2L, factors$lambda, `*`))
}

#' The ones of an undirected binary tensor, as positions `i < j` and `k`, with its `dim`
#' @param tensor An `ntf_tensor`.
as_links <- function(tensor) {
  rows <- as.data.frame(tensor)
  stopifnot(!tensor$directed, rows$value == 1)
  ids <- dimnames(tensor)[[1L]]
  list(i = match(rows$from, ids), j = match(rows$to, ids), k = rows$slice, dim = dim(tensor))
}

#' @param links List from `as_links()`.
without_empty_slices <- function(links) {
  used <- sort(unique(links$k))
  utils::modifyList(links, list(k = match(links$k, used), dim = c(links$dim[1:2], length(used))))
}

#' A matrix with the three indices of each one, in both triangles
#' @inheritParams without_empty_slices
cells <- function(links) cbind(c(links$i, links$j), c(links$j, links$i), links$k)

#' The model's value at each one
#' @param model List.
#' @inheritParams without_empty_slices
at_links <- function(model, links) {
  triangle <- function(from, to) {
    values <- 0
    for (r in seq_len(ncol(model$A))) {
      values <- values + model$A[, r][from] * model$B[, r][to] * model$C[, r][links$k]
    }
    values
  }
  upper <- triangle(links$i, links$j)
  c(upper, if (identical(model$A, model$B)) upper else triangle(links$j, links$i))
}

#' The norm of the residual over that of the data, with the model at its best overall scale
#' @inheritParams at_links
relative_error <- function(model, links) {
  values <- at_links(model, links)
  squares <- sum(crossprod(model$A) * crossprod(model$B) * crossprod(model$C))
  sqrt(1 - sum(values)^2 / squares / length(values))
}

#' Poisson deviance for each one in the tensor, with the model at its best overall scale
#' @inheritParams at_links
mean_deviance <- function(model, links) {
  values <- at_links(model, links)
  total <- sum(colSums(model$A) * colSums(model$B) * colSums(model$C))
  -2 * mean(log(values * length(values) / total))
}

#' Each group's F1 with its closest community and the reverse, as the mean of the two means
#' @param found,planted Logical matrices with a row for each node, named by id.
best_match_f1 <- function(found, planted) {
  found <- found[, colSums(found) > 0, drop = FALSE]
  if (ncol(found) == 0L) {
    return(0)
  }
  shared <- crossprod(planted[rownames(found), ], found)
  f1 <- 2 * shared / outer(colSums(planted), colSums(found), `+`)
  (mean(apply(f1, 1L, max)) + mean(apply(f1, 2L, max))) / 2
}

#' Average precision, as its exact mean over all orders of the cases whose scores are tied
#' @param scores Numeric vector. Those that agree to 12 digits are tied.
#' @param truth Logical vector.
average_precision <- function(scores, truth) {
  ranked <- order(scores, decreasing = TRUE)
  size <- rle(signif(scores[ranked], 12L))$lengths
  tie <- rep(seq_along(size), size)
  hits <- tabulate(tie[truth[ranked]], length(size))
  # If a place holds a hit, this many hits are expected up to and including it.
  so_far <- (cumsum(hits) - hits + 1)[tie] +
    (sequence(size) - 1) * ((hits - 1) / pmax(size - 1, 1))[tie]
  sum((hits / size)[tie] * so_far / seq_along(tie)) / sum(truth)
}

environment()
