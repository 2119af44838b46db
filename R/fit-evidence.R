# The count model's figures for the members of a fit of any loss.

#' What `count_figures()` gives: the fit's own, or those of the count model with its members held
#' @inheritParams hold_members
#' @inheritParams count_model
#' @noRd
weigh_members <- function(fit, ..., held = hold_members(fit, ...)) {
  fit[["counts"]] %||% count_figures(held)
}

#' The log-likelihood of a fit
#'
#' That of the count model, whose formula is in `vignette("methods")`. For a fit with another loss,
#' the count model is fitted with that fit's [community_members()] held fixed, so that all fits of
#' one tensor can be compared. To choose between them, prefer the `description_length` of
#' [glance()][tidy.ntf_fit]: it also counts what it takes to say who is in which community, which
#' `AIC()` and `BIC()` leave out.
#'
#' @param object An `ntf_fit`, from [ntf_communities()].
#' @param ... Must be empty.
#' @return `logLik()`: a `logLik`, in nats. Its `df` counts the activities, affinities, rates and
#'   time profiles, though priors hold some of them back. Its `nobs`, which `nobs()` gives too, is
#'   the number of links.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' logLik(ntf_communities(sim$contacts, seed = 1))
#' logLik(ntf_communities(sim$contacts, rank = 2, loss = "negbin", seed = 1))
#' @importFrom stats logLik
#' @export
logLik.ntf_fit <- function(object, ...) {
  check_dots(...)
  figures <- weigh_members(check_fit(object), test = FALSE)
  structure(
    figures$log_likelihood,
    df = figures$df, nobs = nobs(object), class = "logLik"
  )
}

#' @rdname logLik.ntf_fit
#' @importFrom stats nobs
#' @export
nobs.ntf_fit <- function(object, ...) {
  # stats passes this to every method.
  check_dots(..., .allowed = "use.fallback")
  length(check_fit(object)$tensor$slice)
}
