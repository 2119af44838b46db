#' @importFrom generics augment
#' @export
generics::augment

#' Each link with its community, and how odd it is
#'
#' `augment()` lists the observed links with what the fit makes of them. `fitted()` and
#' `residuals()` give the model's value for each, and the observed value less that. They leave out
#' the cells with no link, so the residuals are mostly positive: [predict()][predict.ntf_fit]
#' reaches any cell.
#'
#' @section Back to a tensor:
#' The table remembers the tensor's nodes, slices, direction, weights, kinds and unobserved cells.
#' Keep some rows, with `[` or [subset()], and [temporal_tensor()] or [ntf_communities()] takes them
#' in that same frame, unless its arguments say otherwise. With `columns`, or after a step that
#' drops attributes, such as [merge()] or writing a file, it is read as any other data frame.
#'
#' @inheritSection tidy.ntf_fit Shares of a link
#' @param x,object An `ntf_fit`, from [ntf_communities()].
#' @param ... Must be empty.
#' @param newdata Data frame of cells, as for [predict()][predict.ntf_fit], or `NULL` for the links
#'   that were fitted.
#' @inheritParams predict.ntf_fit
#' @return `augment()`: a data frame with a row for each link, in the order of the tensor's
#'   [as.data.frame()].
#' * `time`, `slice`: the start and the number of its slice. Or its `layer`.
#' * `from`, `to`, `weight`: its nodes, and its value in the tensor.
#' * `community`, `share`: the community with the largest share of it, and that share. Every link
#'   has one, even a link that none explains.
#' * `expected`: the model's value.
#' * `surprise`: minus the log of the chance that a Poisson count with that mean is at least
#'   `weight`, under either loss. At 7, one such cell in a thousand would have the link. One link,
#'   spread over all cells, is added to the model to keep it finite. Summed weights count in units
#'   of their mean.
#' * `.fitted`, `.resid`: the value of [predict()][predict.ntf_fit], and `weight` less that.
#'
#' With `newdata`, that data frame with `.fitted`. It has `.resid` too if it has a column `weight`
#' or `value`, which is then taken for the observed value of each cell.
#'
#' `fitted()`, `residuals()`: numeric vectors, in the same order.
#' @seealso `vignette("spreading", package = "ntfnet")`
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, seed = 1)
#' links <- augment(fit)
#' head(links[order(-links$surprise), ])
#' temporal_tensor(subset(links, community != 1))
#' @export
augment.ntf_fit <- function(x, ..., newdata = NULL, history = FALSE) {
  check_dots(...)
  tensor <- check_fit(x)$tensor
  if (!is.null(newdata)) {
    fitted <- predict(x, newdata, history = history)
    newdata$.fitted <- fitted
    observed <- newdata[["weight"]] %||% newdata[["value"]]
    if (!is.null(observed) && !is.numeric(observed)) {
      abort_argument(observed, "a data frame whose weights are numbers", "newdata")
    }
    newdata$.resid <- if (!is.null(observed)) observed - fitted
    return(newdata)
  }
  check_room(120 * length(tensor$slice), "The table of links", "Fit part of the tensor.")
  expected <- fitted(x)
  unit <- if (tensor$weights == "sum") mean(tensor$value) else 1
  # The gamma's lower tail is the Poisson's upper one, and takes values that are not whole.
  chance <- stats::pgamma(
    expected / unit + 1 / prod(dim(tensor)), (tensor$value %||% 1) / unit,
    log.p = TRUE
  )
  fitted <- if (check_flag(history)) predict(x, history = TRUE) else expected
  new_links(tensor, c(likeliest_communities(x), list(
    expected = expected, surprise = -chance, .fitted = fitted,
    .resid = (tensor$value %||% 1) - fitted
  )))
}

#' @rdname augment.ntf_fit
#' @importFrom stats fitted
#' @export
fitted.ntf_fit <- function(object, ...) {
  check_dots(...)
  predict(object)
}

#' @rdname augment.ntf_fit
#' @importFrom stats residuals
#' @export
residuals.ntf_fit <- function(object, ...) {
  check_dots(...)
  (check_fit(object)$tensor$value %||% 1) - predict(object)
}
