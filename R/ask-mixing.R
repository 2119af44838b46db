# The contact matrix between groups of nodes.

#' A row for each ordered two groups: see [tidy.ntf_fit()]
#' @param fit An `ntf_fit`.
#' @param level Number: that of the intervals, or `NULL` for none.
#' @inheritParams tidy.ntf_fit
#' @noRd
contact_matrix <- function(fit, groups, ignore, per, level) {
  tensor <- fit$tensor
  labels <- optional_labels(groups, ignore, tensor$nodes) %||%
    list(names = given_names(fit) %||% seq_len(fit$rank), group = unname(dominant_community(fit)))
  size <- length(labels$names)
  check_room(200 * size^2, "The contact matrix", "Give fewer groups.")
  per <- per %||% if (is.null(tensor$axis$tz)) 1 else 86400
  ends <- pair_ends(tensor)
  cell <- (labels$group[ends$from] - 1) * size + labels$group[ends$to]
  known <- which(!is.na(cell))
  table <- list(from = rep(seq_len(size), each = size), to = rep(seq_len(size), size))
  # An undirected link is a contact of both its ends.
  mutual <- !is_one_way(tensor)
  within <- table$from == table$to
  turned <- (table$to - 1L) * size + table$from
  total <- function(x) {
    sums <- sum_by(x[known], cell[known], size^2)
    if (mutual) sums + sums[turned] * !within else sums
  }
  table$links <- total(diff(tensor$pair_start))
  weight <- total(cpp_aggregate_pairs(tensor))
  if (tensor$weights != "binary") table$weight <- weight
  time <- group_times(tensor, labels$group, size) / time_unit(per, tensor$axis, "per")
  scale <- (1 + (mutual & within)) / replace(time, time == 0, NA)[table$from]
  table$estimate <- scale * weight
  if (!is.null(level)) {
    model <- count_model(fit)
    y <- pair_counts(model)
    # The expected sum of the squares of a pair's episodes, given its total.
    squares <- y + y * (y - 1) / (1 + pair_shapes(model, ends$from, ends$to))
    bounds <- episode_interval(weight / model$unit, total(squares), exp(model$recurrence), level)
    sides <- lapply(side_nodes(tensor), function(nodes) tabulate(labels$group[nodes], size))
    itself <- within & is.null(tensor[["kinds"]])
    possible <- sides[[1L]][table$from] > 0L & sides[[2L]][table$to] > itself
    possible <- possible | possible[turned]
    table[c("conf.low", "conf.high")] <- lapply(bounds, `*`, scale * model$unit * possible)
  }
  table[c("from", "to")] <- lapply(table[c("from", "to")], function(x) labels$names[x])
  list2DF(table)
}

#' The gamma interval of Fay and Feuer for the mean of a sum of independent episodes
#' @param total,variance Numeric vectors: the sum of the episodes' sizes, and that of their squares.
#' @param size Number: that of one more episode, for which the upper bound allows.
#' @param level Number.
#' @noRd
episode_interval <- function(total, variance, size, level) {
  bound <- function(p, mean, variance) stats::qgamma(p, mean^2 / variance, mean / variance)
  low <- numeric(length(total))
  seen <- total > 0
  low[seen] <- bound((1 - level) / 2, total[seen], variance[seen])
  list(low, bound((1 + level) / 2, total + size, variance + size^2))
}

#' For how long each group's nodes were observed, added up
#' @param tensor An `ntf_tensor`.
#' @param group Integer vector: each node's, or `NA`.
#' @param size Integer: the number of groups.
#' @noRd
group_times <- function(tensor, group, size) {
  axis <- tensor$axis
  # The time between two instants was observed, unless slices were picked from it.
  lasts <- if (isTRUE(axis$picked)) axis$end - axis$start else diff(c(axis$start, max(axis$end)))
  before <- c(0, cumsum(replace(lasts, tensor$unobserved$slices, 0)))
  seen <- observed_spells(tensor$unobserved, length(group), tensor$n_slices)
  spans <- before[seen$last + 1L] - before[seen$first]
  as.vector(tapply(spans, factor(group[seen$node], seq_len(size)), sum, default = 0))
}
