# The words for a fit's evidence, and the call that repeats the fit.

#' @param figures List from `count_figures()`.
#' @param rank Integer: the number of communities.
#' @param what String: what has them.
#' @noRd
describe_evidence <- function(figures, rank, what = "fit") {
  verdict <- judge_counts(figures)
  given <- !is.null(figures[["labels"]])
  if (given && is.null(figures$background)) {
    return("none. One community of all nodes is the model with no groups.")
  }
  if (verdict$basis == "none" && rank == 1L && !given) {
    return(sprintf(
      "none. No groups were found that shorten the description of the data, so the %s has one
       community.", what
    ))
  }
  c(
    sprintf(
      "%s. Against no groups, the communities raise the log-likelihood by %s nats, and take %s to
       describe.", verdict$evidence, big(round(verdict$ratio)), big(round(verdict$cost))
    ),
    if (verdict$basis == "none") {
      worth <- if (given) "no better than none" else "only a guess"
      sprintf("That does not pay, so they are %s.", worth)
    } else if (verdict$basis == "partners" && verdict$evidence == "weak" && !given) {
      "Half the record would not pay for them, so members may be misplaced: see
       community_stability()."
    }
  )
}

#' @inheritParams describe_evidence
#' @noRd
describe_basis <- function(figures) {
  switch(judge_counts(figures)$basis,
    partners = "partners: who meets whom, beyond what each slice's degrees explain.",
    timing = "timing: only who is active when. Nodes show no preference among those active with
              them.",
    none = "none."
  )
}

#' The call that gives the same fit, as text
#' @param fit An `ntf_fit`.
#' @noRd
repeating_call <- function(fit) {
  counted <- fit$loss == "negbin"
  source <- fit[["counts"]]$source %||% "fit$tensor"
  if (has_given_members(fit)) {
    return(sprintf("ntf_communities(%s, members = fit)", toString(source)))
  }
  chosen <- counted && !is.null(fit$choice)
  starts <- if (counted) fit$counts$starts else nrow(fit$starts)
  given <- list(
    rank = if (!chosen) fit$rank, loss = if (!chosen) fit$loss,
    starts = if (starts != formals(ntf_communities)$starts) starts,
    smooth = if (fit$smooth > 0) fit$smooth, seed = fit$seed
  )
  arguments <- c(
    source, format_arguments(Filter(length, given)),
    if (!identical(fit$control, ntf_control())) "control = fit$control"
  )
  sprintf("ntf_communities(%s)", toString(arguments))
}
