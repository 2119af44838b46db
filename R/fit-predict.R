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
#' smoothing, since nothing shows what was active. The model does not forecast: a time that is in no
#' slice gives `NA`, with a warning.
#'
#' @param object An `ntf_fit`, from [ntf_communities()].
#' @param newdata Data frame with the ids `from` and `to` (or those of the two kinds), and with
#'   `slice` (its number) or else `time`, or `layer` (its name) for a fit over layers. `NULL` stands
#'   for the links that were fitted, in the order of the tensor's [as.data.frame()].
#' @param ... Must be empty.
#' @return A numeric vector with a value for each row. A row with a missing entry gives `NA`.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, weights = "count", starts = 4, seed = 1)
#'
#' # Nodes 1 and 2 share a group, and node 60 is in another.
#' peak <- which.max(sim$truth$activity[, 1])
#' predict(fit, data.frame(from = 1, to = c(2, 60), time = peak))
#' @importFrom stats predict
#' @export
predict.ntf_fit <- function(object, newdata = NULL, ...) {
  check_dots(...)
  tensor <- check_fit(object)$tensor
  cells <- if (is.null(newdata)) tensor_links(tensor) else find_cells(newdata, tensor)
  value <- numeric(length(cells$slice))
  for (factors in Filter(length, list(object$factors, object[["counts"]]$background))) {
    receivers <- factors$B %||% factors$A
    activity <- scale_columns(factors$C, factors$lambda)
    activity[tensor$unobserved$slices, ] <- NA
    for (r in seq_along(factors$lambda)) {
      value <- value + factors$A[cells$from, r] * receivers[cells$to, r] * activity[cells$slice, r]
    }
  }
  value
}

#' The positions `from`, `to` and `slice` of the cells that a data frame asks for
#' @param tensor An `ntf_tensor`.
#' @inheritParams predict.ntf_fit
#' @noRd
find_cells <- function(newdata, tensor) {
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
  if (any(known)) {
    slice[known] <- switch(when,
      slice = find_slices(column(when)[known], tensor$axis, "newdata"),
      layer = find_slices(id_text(column(when)[known]), tensor$axis, "newdata"),
      time = find_times(column(when)[known], tensor$axis)
    )
  }
  ends <- Map(function(role, side, nodes) {
    ids <- kind_ids(column(role), side, tensor[["kinds"]])
    nodes[find_nodes(ids, tensor$nodes[nodes], "newdata")]
  }, c("from", "to"), 1:2, side_nodes(tensor))
  c(ends, list(slice = slice))
}

#' The slice of each time, with a warning for those that are in none
#' @param time Vector, with none missing.
#' @param axis List: a tensor's axis.
#' @noRd
find_times <- function(time, axis) {
  slice <- slice_holding(axis, check_times(on_axis(time, axis)))
  if (anyNA(slice)) {
    warn_ntf(c(
      "{sum(is.na(slice))} time{?s} of {.arg newdata} {?is/are} in no slice, and give{?s/} NA.",
      i = "The slices are {describe_axis(axis)}."
    ), "outside")
  }
  slice
}
