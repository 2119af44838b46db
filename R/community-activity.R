#' When each community is active
#'
#' By default, the paper's strength of community \eqn{r} in slice \eqn{k}:
#' \eqn{s_{kr} = \lambda_r c_{kr} \sum_i a_{ir}}. In a directed fit, the sum is over the senders.
#' In the count model, a community whose links are too few or too ordinary for a time profile of its
#' own has the network's overall one. `unit = "links"` shows what was observed.
#'
#' @inheritSection tidy.ntf_fit Shares of a link
#' @inheritParams ntf_factors
#' @param unit String. `"strength"` is the paper's, which has no natural unit. `"links"` shares the
#'   observed links of each slice among the communities, so that a row adds up to their number.
#'   `"weight"` does so with their values: contacts or summed weights, by the tensor's `weights`.
#' @return A numeric matrix, slices by rank. Its row names are the slices' start times, or the
#'   layers' names. The row of an unobserved slice is `NA`, since its activity is unknown.
#' @examples
#' sim <- simulate_temporal_network(seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = ncol(sim$truth$members), starts = 4)
#' head(community_activity(fit))
#' round(head(community_activity(fit, unit = "links")), 1)
#' @export
community_activity <- function(fit, unit = "strength") {
  factors <- check_fit(fit)$factors
  activity <- switch(check_choice(unit, c("strength", "links", "weight")),
    strength = scale_columns(factors$C, factors$lambda * column_sums(factors$A)),
    links = shares_by_slice(fit),
    weight = shares_by_slice(fit, fit$tensor$value)
  )
  activity[fit$tensor$unobserved$slices, ] <- NA
  rownames(activity) <- slice_names(fit$tensor$axis)
  activity
}
