# The count model behind a fit of any loss, for the questions that are put to it.

#' What `fit_counts()` gives with a fit's members held, or `NULL` for a fit of the count model
#' @param fit An `ntf_fit`.
#' @param ... Passed to `fit_counts()`.
#' @noRd
hold_members <- function(fit, ...) {
  if (is.null(fit[["counts"]])) fit_counts(fit$tensor, member_vertices(fit), "none", ...)
}

#' The fit's own count model, or the one with its members held
#' @param held List or `NULL`, from `hold_members()`.
#' @inheritParams hold_members
#' @return List of the `tensor`, the `recurrence`, the `unit` of the counts, and the `parts` of the
#'   mean: the factors of the background, and those of the communities if there are any.
#' @noRd
count_model <- function(fit, held = hold_members(fit, test = FALSE)) {
  model <- fit[["counts"]]
  if (is.null(model)) {
    model <- held$model
    which <- Filter(length, list(0L, seq_along(model$members)))
    parts <- lapply(which, count_factors, model = model, tensor = fit$tensor)
  } else {
    parts <- Filter(length, list(model$background, fit$factors))
  }
  c(list(tensor = fit$tensor, parts = parts), model[c("recurrence", "unit")])
}

#' A sum over components of two nodes' weights times a number
#'
#' A component visits only the pairs whose first node has a weight in it.
#' @param parts List of factors.
#' @param from,to Integer vectors: nodes, with none missing.
#' @param amount Function of a component's activity by slice and of the positions of some pairs,
#'   which gives that number for each of them.
#' @noRd
sum_components <- function(parts, from, to, amount) {
  ranked <- order(from)
  to <- to[ranked]
  value <- numeric(length(from))
  for (factors in parts) {
    sides <- lapply(list(factors$A, factors$B %||% factors$A), as_cells)
    nodes <- lapply(sides, by_column)
    weights <- lapply(sides, function(cells) by_column(cells, cells$value))
    count <- tabulate(from, sides[[1L]]$dim[1L])
    first <- cumsum(count) - count + 1L
    receiving <- numeric(length(count))
    for (r in seq_along(factors$lambda)) {
      answer_interrupt()
      senders <- nodes[[1L]][[r]]
      at <- sequence(count[senders], first[senders])
      receiving[nodes[[2L]][[r]]] <- weights[[2L]][[r]]
      value[at] <- value[at] + rep.int(weights[[1L]][[r]], count[senders]) * receiving[to[at]] *
        amount(factors$lambda[r] * factors$C[, r], ranked[at])
      receiving[nodes[[2L]][[r]]] <- 0
    }
  }
  replace(value, ranked, value)
}

#' The model's mean in some cells of the tensor
#' @param slice Integer vector, with none missing.
#' @inheritParams sum_components
#' @noRd
cell_means <- function(parts, from, to, slice) {
  sum_components(parts, from, to, function(activity, at) activity[slice[at]])
}

#' The shape of each pair's total, over the slices in which both nodes were observed
#' @param model List from `count_model()`.
#' @inheritParams sum_components
#' @noRd
pair_shapes <- function(model, from, to) {
  mask <- model$tensor$unobserved
  n_slices <- model$tensor$n_slices
  own <- match_all(c(from, to), as.integer(mask$node))
  # The absences of either node, as spells whose owner is the pair.
  away <- merge_spells(list(
    node = rep(seq_along(from), 2L)[own$of], first = mask$first[own$at], last = mask$last[own$at]
  ), n_slices)
  seen <- observed_spells(away, length(from), n_slices)
  mean <- sum_components(model$parts, from[seen$node], to[seen$node], function(activity, at) {
    before <- c(0, cumsum(activity))
    before[seen$last[at] + 1L] - before[seen$first[at]]
  })
  sum_by(mean, seen$node, length(from)) / (model$unit * expm1(model$recurrence))
}

#' The total count of each stored pair, as the model counts it
#' @inheritParams pair_shapes
#' @noRd
pair_counts <- function(model) {
  tensor <- model$tensor
  if (!is.null(tensor$value)) tensor$value <- pmax(tensor$value / model$unit, 1)
  cpp_aggregate_pairs(tensor)
}

#' The model as spells of membership, which a fit and a timeline have in common
#' @inheritParams pair_shapes
#' @return List of the `recurrence`, the `unit`, the `activity` of each component by slice, and
#'   `spells`: a `node` is in a `component` from a `first` to a `last` slice, with a weight for
#'   `sending` and one for `receiving`. Two nodes' weights times the activity is their mean.
#' @param mask List or `NULL`: a tensor's `unobserved`.
#' @param n_slices Integer.
#' @noRd
model_process <- function(model, mask = model$tensor$unobserved, n_slices = model$tensor$n_slices) {
  nodes <- length(model$tensor$nodes)
  side <- function(name) {
    parts <- lapply(model$parts, function(x) as_cells(x[[name]] %||% x$A))
    # The background is the first component.
    cell <- Map(
      function(x, part) x$row - 1 + nodes * (x$column + part - 2),
      parts, seq_along(parts)
    )
    list(cell = unlist(cell), value = unlist(lapply(parts, `[[`, "value")))
  }
  sides <- lapply(c("A", "B"), side)
  cell <- sort(union(sides[[1L]]$cell, sides[[2L]]$cell))
  seen <- observed_spells(mask, nodes, n_slices)
  own <- match_all(cell %% nodes + 1, seen$node)
  rows <- own$at
  cell <- cell[own$of]
  weights <- lapply(sides, function(x) or_else(x$value[match(cell, x$cell)], 0))
  c(model[c("recurrence", "unit")], list(
    activity = do.call(cbind, lapply(model$parts, function(x) scale_columns(x$C, x$lambda))),
    spells = list2DF(list(
      node = seen$node[rows], component = as.integer(cell %/% nodes + 1), first = seen$first[rows],
      last = seen$last[rows], sending = weights[[1L]], receiving = weights[[2L]]
    ))
  ))
}

#' The runs of slices between each node's absences, in order of `node` and `first`
#' @param n_nodes Integer.
#' @inheritParams model_process
#' @noRd
observed_spells <- function(mask, n_nodes, n_slices) {
  node <- c(seq_len(n_nodes), mask$node)
  first <- c(rep(1L, n_nodes), mask$last + 1L)
  last <- c(rep(n_slices, n_nodes), mask$first - 1L)
  spells <- list(
    node = sort(node), first = first[order(node, first)], last = last[order(node, last)]
  )
  lapply(spells, function(x) as.integer(x[spells$first <= spells$last]))
}

#' The weight of links that the model expects in each slice, among the nodes observed there
#' @param process List from `model_process()`.
#' @param directed Logical.
#' @noRd
expected_by_slice <- function(process, directed) {
  spells <- process$spells
  rows <- nrow(process$activity) + 1L
  edges <- c(spells$first, spells$last + 1L) + rows * (spells$component - 1)
  total <- function(x) {
    steps <- matrix(sum_by(c(x, -x), edges, rows * ncol(process$activity)), rows)
    apply(steps, 2L, cumsum)[-rows, , drop = FALSE]
  }
  pairs <- total(spells$sending) * total(spells$receiving) -
    total(spells$sending * spells$receiving)
  rowSums(pmax(pairs, 0) * process$activity) / if (directed) 1 else 2
}
