# What the printed fit says of its own quality. Each verdict holds only under the conditions that
# its measure was made for, and says so where they fail.

#' @param fit An `ntf_fit`.
#' @noRd
describe_consistency <- function(fit) {
  value <- fit$core_consistency
  verdicts <- c(
    "poor (below 50): the rank may be too high, or communities share a schedule.",
    "fair (50 to 90): some communities may be weak or split.",
    "high (above 90): no sign of too high a rank. It does not show that the communities are right."
  )
  caveat <- if (value < 90) consistency_caveat(fit)
  verdict <- caveat %||% verdicts[findInterval(value, c(-Inf, 50, 90))]
  paste0(format_consistency(value, "%.1f%%"), ", ", verdict)
}

#' Core consistency as text. It has no lower bound, and how far it lies below 0 means nothing.
#' @param value Numeric vector.
#' @param template String: the `sprintf()` format of the other values.
#' @noRd
format_consistency <- function(value, template = "%.1f") {
  replace(sprintf(template, value), which(value < 0), "below 0")
}

#' Why a low core consistency need not mean that the rank is too high, or `NULL`
#' @inheritParams describe_consistency
#' @noRd
consistency_caveat <- function(fit) {
  axis <- fit$tensor$axis
  twins <- schedule_twins(fit)
  if (fit$rank > sum(links_per_slice(fit$tensor) > 0L)) {
    sprintf("no guide here: it needs as many %ss with links as communities.", slice_noun(axis))
  } else if (!is.null(twins)) {
    paste(
      sprintf("no guide here: communities %d and %d have different members", twins[1L], twins[2L]),
      "but nearly the same", if (is_layered(axis)) "layers," else "schedule,",
      "which lowers it even when both are real.",
      if (!is_layered(axis) && fit$smooth == 0) "Narrower slices may tell their schedules apart."
    )
  } else if (fit$loss == "poisson" || fit$smooth > 0) {
    sprintf(
      "a rough guide only: it is made for plain least squares, and %s can lower it even when the
       communities are right.", if (fit$loss == "poisson") "the Poisson loss" else "smoothing"
    )
  }
}

#' The two communities with other members whose schedules are most alike, if nearly the same
#'
#' The core is found by inverting the slice factor, so such a pair magnifies noise in it.
#' @inheritParams describe_consistency
#' @noRd
schedule_twins <- function(fit) {
  shared <- crossprod(stored_weights(fit)) * crossprod(stored_weights(fit, "receiver"))
  alike <- crossprod(fit$factors$C) * (shared < 0.1)
  if (max(alike) > 0.95) sort(arrayInd(which.max(alike), dim(alike)))
}

#' @inheritParams describe_consistency
#' @noRd
describe_error <- function(fit) {
  value <- fit$relative_error
  c(
    sprintf("%.4f%s.", value, if (is.null(fit$tensor$unobserved)) "" else " over observed cells"),
    if (fit$loss == "poisson") {
      "This is the least-squares error, which a Poisson fit does not aim at: high values are normal,
       and do not show which loss is better."
    } else if (value > 0.5) {
      "High values are normal, and no sign of failure: single contacts are erratic. The method's
       paper has 0.87."
    }
  )
}

#' Advice for a fit that leaves many nodes out, or `NULL`
#' @param inside Logical vector: the nodes that are in some community.
#' @inheritParams describe_consistency
#' @noRd
describe_coverage <- function(fit, inside) {
  linked <- rowSums(matrix(linked_vertices(fit$tensor), length(inside))) > 0L
  out <- mean(!inside[linked])
  if (out > 0.25) {
    advice <- if (fit$loss == "squares") {
      "Least squares can spend its components on a few persistent cliques: try loss = \"poisson\",
       or a higher rank."
    } else {
      "Their links may be too few or too scattered to place them, or the rank too low."
    }
    sprintf(
      "%s nodes with links (%.0f%%) are in no community. %s",
      if (out > 0.5) "Most" else "Many", 100 * out, advice
    )
  }
}

#' Say that binary links are too dense for the count model, or `NULL`
#'
#' Its mean has no ceiling, so it takes the links that busy nodes cannot have for a sign of groups.
#' @inheritParams describe_consistency
#' @noRd
describe_saturation <- function(fit) {
  tensor <- fit$tensor
  if (is.null(fit[["counts"]]$background) || tensor$weights != "binary") {
    return(NULL)
  }
  slices <- sum(links_per_slice(tensor) > 0L)
  # In a few slices, even a sparse pair can be linked in all.
  if (slices >= 5L && sum(diff(tensor$pair_start) == slices) * slices > length(tensor$slice) / 10) {
    "Many pairs are linked in every slice, where uneven activity alone can pass for groups. Check
     with narrower slices, or with weights = \"count\"."
  }
}

#' Say that the best start kept a little weight on unobserved cells, or `NULL` if it did not
#' @inheritParams describe_consistency
#' @noRd
describe_restraint <- function(fit) {
  if (isTRUE(fit$starts[["restrained"]][best_start(fit$starts)])) {
    "the observed cells leave some weights undetermined, as when a node was away whenever a
     community met. To hold them down, unobserved cells count as zeros of weight 0.03."
  }
}

#' Core consistency of a fit
#'
#' Says whether the components act separately, as the model assumes, or only through interactions
#' with one another, which is what happens when the rank is too high. Above 90 is high and below 50
#' is poor. There is no lower bound, and a negative value prints as "below 0".
#'
#' A high value does not show that the communities are right: a fit of too low a rank, or one that
#' found only a few persistent pairs, can score 100. See also how many nodes are in no community,
#' and [community_stability()].
#'
#' It is \eqn{100 (1 - \|G - I\|^2 / R)}, where \eqn{G} is the tensor multiplied in each mode by
#' the pseudo-inverse of that mode's factor. `A` and `B` have unit columns and `C` carries
#' `lambda`. Communities with the same schedule make `C` nearly singular, and lower the value even
#' when they are real; so do more communities than slices or layers. It is a least-squares measure,
#' and can be lower for a fit with another loss or with smoothing. Unobserved cells take the model's
#' values. The count model has no use for it, so there it is computed on request.
#'
#' @inheritParams ntf_factors
#' @return One number, in percent. It is `NA` above `r limits$rank` communities.
#' @examples
#' sim <- simulate_temporal_network(seed = 1)
#' core_consistency(ntf_communities(sim$contacts, rank = ncol(sim$truth$members), starts = 4))
#' @export
core_consistency <- function(fit) {
  if (check_fit(fit)$loss != "negbin" || fit$rank > limits$rank) {
    return(fit$core_consistency)
  }
  factors <- weighted_factors(fit$factors)
  threads <- resolve_threads(NULL)
  cpp_apply_kernels(fit$tensor, factors, vector_path(), FALSE, threads, 0L)$core_consistency
}
