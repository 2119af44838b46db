#' @export
print.ntf_fit <- function(x, ...) {
  members <- community_members(x)
  cat("<ntf_fit> ", count_of(x$rank, "community", "communities"), "\n", sep = "")
  belongs <- rowSums(members)
  print_fields(
    Data = describe_tensor(x$tensor),
    Rank = describe_rank(x),
    Sizes = toString(big(colSums(members))),
    Nodes = sprintf(
      "%s in one community, %s in several, %s in none",
      big(sum(belongs == 1L)), big(sum(belongs > 1L)), big(sum(belongs == 0L))
    ),
    `Core consistency` = describe_consistency(x$core_consistency),
    `Relative error` = describe_error(x$relative_error),
    Starts = describe_starts(x)
  )
  invisible(x)
}

#' @param fit An `ntf_fit`.
#' @noRd
describe_rank <- function(fit) {
  redundant <- count_redundant(fit)
  c(
    if (is.null(fit$choice)) sprintf("%d, as requested.", fit$rank) else describe_choice(fit$choice),
    if (redundant > 0L) sprintf("The data support at most %d.", fit$rank - redundant)
  )
}

#' @param value Number: a core consistency.
#' @noRd
describe_consistency <- function(value) {
  verdicts <- c(
    "poor (below 50): the rank may be too high, or communities share a schedule",
    "fair (50 to 90): some communities may be weak or split",
    "sound (above 90): the communities are distinct"
  )
  sprintf("%.1f%%, %s.", value, verdicts[findInterval(value, c(-Inf, 50, 90))])
}

#' @param value Number: a relative error.
#' @noRd
describe_error <- function(value) {
  c(
    sprintf("%.4f.", value),
    if (value > 0.5) {
      "High values are normal, and no sign of failure: single contacts are erratic. The method's
       paper has 0.87."
    }
  )
}

#' @param fit An `ntf_fit`.
#' @noRd
describe_starts <- function(fit) {
  loss <- fit$starts$loss
  best <- min(loss)
  same <- sum(loss - best <= 1e-4 * min(best, 1 - best) + 1e-12)
  iterations <- count_of(fit$iterations, "iteration")
  c(
    sprintf("%d of %d reached the best optimum found.", same, length(loss)),
    if (fit$converged) {
      sprintf("It converged in %s.", iterations)
    } else {
      sprintf("It has NOT converged after %s: raise max_iter in ntf_control().", iterations)
    }
  )
}

#' @export
summary.ntf_fit <- function(object, ...) {
  check_dots(...)
  members <- community_members(object)
  activity <- community_activity(object)
  mass <- component_mass(object)
  alive <- ifelse(mass > 0, 1L, NA_integer_)
  axis <- object$tensor$axis
  weights <- node_weights(object)
  communities <- data.frame(
    community = seq_len(object$rank),
    size = as.integer(colSums(members)),
    shared = as.integer(colSums(members[rowSums(members) > 1L, , drop = FALSE])),
    lambda = object$factors$lambda,
    share = mass / max(sum(mass), .Machine$double.xmin),
    active_slices = apply(activity, 2L, function(s) sum(s > max(s) / 10)),
    peak = axis_times(axis, axis$start[apply(activity, 2L, which.max) * alive]),
    leading_nodes = vapply(seq_len(object$rank), function(r) {
      inside <- which(members[, r])
      toString(names(utils::head(inside[order(-weights[inside, r])], 3L)))
    }, character(1L))
  )
  structure(
    list(format_version = 1L, communities = communities, fit = object),
    class = "summary.ntf_fit"
  )
}

#' @export
print.summary.ntf_fit <- function(x, ...) {
  print(x$fit)
  cat("\n")
  print(x$communities, digits = 3L, row.names = FALSE)
  cat("\n")
  print_fields(
    shared = "members that are in another community too",
    share = "its part of all the links that the model accounts for",
    active_slices = "slices above a tenth of its peak"
  )
  invisible(x)
}
