#' Expected values of links
#'
#' Evaluates the model, \eqn{\sum_r \lambda_r a_{ir} b_{jr} c_{kr}}, for the pairs and slices that
#' you choose. The count model adds its background. The cost depends on their number alone.
#'
#' The value is in the units of the tensor's `weights`: contacts for `"count"`, summed weight for
#' `"sum"`. For `"binary"` it is close to the chance of a link while it is small, but it can exceed
#' 1.
#'
#' @section Missing data:
#' For a node that was absent, the value is what the model expects had the node been observed, from
#' its weights at other times and the others' activity at that time. It errs low in a restrained fit
#' (see [temporal_tensor()]). For a slice in which nobody was observed it is `NA`, with or without
#' smoothing, since nothing shows what was active. Without `history`, a time that is in no slice
#' gives `NA`, with a warning.
#'
#' @section Forecasts:
#' Pairs that have met tend to meet again. With `history = TRUE` the value is the count model's mean
#' given the pair's own total \eqn{y} in the fitted record. Over a further record like it, the pair
#' is expected to have \eqn{p (s + y)} links, where \eqn{s} is the shape that its communities give
#' it and \eqn{p} says how much pairs recur: see `vignette("methods")`. A fit with another loss uses
#' the count model with that fit's members.
#'
#' The time may then be after the last slice, and the value is for the slice that would hold it. One
#' link, spread over the record, is added to the rhythm, so that no time is ruled out. For a whole
#' day, add up its slices. A time within the record gives what a repeat of that slice would bring.
#'
#' @inheritSection simulate.ntf_fit After the last slice
#' @param object An `ntf_fit`, from [ntf_communities()].
#' @param newdata Data frame with the ids `from` and `to` (or those of the two kinds), and with
#'   `slice` (its number) or else `time`, or `layer` (its name) for a fit over layers. `NULL` stands
#'   for the links that were fitted, in the order of the tensor's [as.data.frame()].
#' @param ... Must be empty.
#' @param history Logical: use each pair's own past as well as its communities? See Forecasts in
#'   [predict()][predict.ntf_fit].
#' @return A numeric vector with a value for each row. A row with a missing entry gives `NA`.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, weights = "count", starts = 4, seed = 1)
#'
#' # Nodes 1 and 2 share a group, and node 60 is in another.
#' peak <- which.max(sim$truth$activity[, 1])
#' predict(fit, data.frame(from = 1, to = c(2, 60), time = peak))
#'
#' # Whom will node 1 meet in the slice after the last?
#' after <- data.frame(from = 1, to = 2:10, slice = dim(fit$tensor)[3] + 1)
#' predict(fit, after, history = TRUE)
#' @importFrom stats predict
#' @export
predict.ntf_fit <- function(object, newdata = NULL, ..., history = FALSE) {
  check_dots(...)
  tensor <- check_fit(object)$tensor
  check_flag(history)
  cells <- if (is.null(newdata)) tensor_links(tensor) else find_cells(newdata, tensor, history)
  expected_links(object, cells, history)
}

#' @param fit An `ntf_fit`.
#' @param cells List from `find_cells()`.
#' @inheritParams predict.ntf_fit
#' @noRd
expected_links <- function(fit, cells, history) {
  tensor <- fit$tensor
  model <- if (history) count_model(fit)
  if (history) warn_about_ending(tensor, cells$slice)
  parts <- model$parts %||% Filter(length, list(fit$factors, fit[["counts"]]$background))
  later <- unique(cells$slice[which(cells$slice > tensor$n_slices)])
  row <- or_else(match(cells$slice, later) + tensor$n_slices, cells$slice)
  if (length(later) > 0L) {
    spans <- lapply(cells$axis[c("start", "end")], `[`, later)
    rhythm <- rhythm_of(tensor$axis)
    parts <- lapply(parts, function(factors) {
      factors$C[tensor$unobserved$slices, ] <- NA
      usual <- continue_links(factors$C, tensor$axis, spans, NULL)
      cyclic <- if (is.null(rhythm)) usual else continue_links(factors$C, tensor$axis, spans)
      replace(factors, "C", list(rbind(factors$C, cyclic + usual / length(tensor$slice))))
    })
  }
  known <- which(!is.na(cells$from) & !is.na(cells$to) & !row %in% c(NA, tensor$unobserved$slices))
  from <- cells$from[known]
  to <- cells$to[known]
  value <- cell_means(parts, from, to, row[known])
  if (history) value <- value * own_rates(model, from, to)
  replace(rep(NA_real_, length(row)), known, value)
}

#' Warn where a forecast is asked of the empty slices at the end of a record
#' @param tensor An `ntf_tensor`.
#' @param slice Integer vector: the slices that are asked for.
#' @noRd
warn_about_ending <- function(tensor, slice) {
  last <- max(tensor$slice) + 1L
  if (any(slice %in% setdiff(seq_len(tensor$n_slices)[-seq_len(last)], tensor$unobserved$slices))) {
    warn_ntf(c(
      "The fitted slices after number {last} were observed and had no link, so they give 0.",
      i = "To forecast them, fit {.code tensor[, , 1:{last}]}."
    ), "outside")
  }
}

#' Each pair's expected rate given its total, over that given its communities alone
#' @inheritParams pair_shapes
#' @noRd
own_rates <- function(model, from, to) {
  total <- or_else(pair_counts(model)[find_pairs(model$tensor, from, to)], 0)
  shape <- pair_shapes(model, from, to)
  # Of two nodes that were never observed together, nothing more is known.
  ifelse(shape > 0, exp(-model$recurrence) * (1 + total / shape), 1) * (from != to)
}

#' The positions `from`, `to` and `slice` of the cells that a data frame asks for, and their `axis`
#' @param tensor An `ntf_tensor`.
#' @inheritParams predict.ntf_fit
#' @noRd
find_cells <- function(newdata, tensor, history = FALSE) {
  if (!is.data.frame(newdata)) abort_argument(newdata, "a data frame", "newdata")
  third <- if (is_layered(tensor$axis)) "layer" else "time"
  roles <- c(slice = match("slice", names(newdata)), header_roles(names(newdata)))
  kinds <- match(tensor[["kinds"]]$names, names(newdata))
  if (length(kinds) > 0L && !anyNA(kinds)) roles[c("from", "to")] <- kinds
  when <- intersect(c("slice", third), names(roles)[!is.na(roles)])[1L]
  if (is.na(when) || !"from" %in% names(roles)) {
    abort_ntf(c(
      "{.arg newdata} needs the columns {.field from}, {.field to}, and {.field slice} or
       {.field {third}}.",
      i = "Its columns are {.val {names(newdata)}}."
    ), "argument")
  }
  column <- function(role) newdata[[roles[[role]]]]
  known <- !is.na(column(when))
  slice <- rep(NA_integer_, nrow(newdata))
  axis <- tensor$axis
  if (any(known)) {
    at <- column(when)[known]
    if (when == "time") at <- check_times(on_axis(at, axis))
    if (history) axis <- forecast_axis(axis, at, when)
    slice[known] <- switch(when,
      slice = find_slices(at, axis, "newdata", if (!history && !is_layered(axis)) forecast_hint),
      layer = find_slices(id_text(at), axis, "newdata"),
      time = find_times(at, axis, tensor$axis)
    )
  }
  ends <- Map(function(role, side, nodes) {
    ids <- kind_ids(column(role), side, tensor[["kinds"]])
    nodes[find_nodes(ids, tensor$nodes[nodes], "newdata")]
  }, c("from", "to"), 1:2, side_nodes(tensor))
  c(ends, list(slice = slice, axis = axis))
}

#' An axis that goes on to the last of some times or slices
#' @param at Vector, with none missing.
#' @param when String: `"time"`, `"slice"` or `"layer"`.
#' @inheritParams find_times
#' @noRd
forecast_axis <- function(axis, at, when) {
  if (when == "time") {
    axis_reaching(axis, at)
  } else if (is.numeric(at) && !is_layered(axis) && max(at) > length(axis$start)) {
    axis_of_length(axis, ceiling(max(at)))
  } else {
    axis
  }
}

forecast_hint <- c(i = "To forecast after the last slice, pass {.code history = TRUE}.")

#' The slice of each time, with a warning for those that are in none
#' @param time Vector, with none missing.
#' @param axis,fitted Lists: the axis to look in, and the fit's own.
#' @noRd
find_times <- function(time, axis, fitted) {
  slice <- slice_holding(axis, time)
  if (anyNA(slice)) {
    warn_ntf(c(
      "{sum(is.na(slice))} time{?s} of {.arg newdata} {?is/are} in no slice, and give{?s/} NA.",
      i = "The slices are {describe_axis(fitted)}.",
      if (max(as.numeric(time)[is.na(slice)]) >= max(axis$end)) forecast_hint
    ), "outside")
  }
  slice
}
