# Fits that rest on the count model's search: its own, and those that take their rank from it.

#' The count model's fit
#' @param rank Integer, or `NULL` to choose it.
#' @inheritParams run_ranks
#' @noRd
fit_count_model <- function(job, rank, progress = new_progress()) {
  searches <- seq_len(count_searches(job$starts, job$tensor))
  fit <- new_count_fit(job, run_ranks(job, rank %||% 0L, searches, progress))
  if (is.null(rank)) {
    fit$choice <- new_choice(fit$rank, fit$counts, "It gave the shortest description of the data.")
  } else if (fit$rank != rank) {
    abort_ntf(c(
      "The count model cannot form {rank} communities from these links.",
      i = "Each needs three nodes, and the search ran out at {fit$rank}. Lower {.arg rank}, or leave
           it out."
    ), "argument")
  }
  fit
}

#' The fit of another loss at the count model's rank
#' @inheritParams run_ranks
#' @noRd
fit_at_counted_rank <- function(job, progress = new_progress()) {
  counter <- job
  counter[c("loss", "smooth", "control", "checkpoint")] <- list("negbin", 0, ntf_control(), NULL)
  counted <- fit_count_model(counter, NULL, progress)
  rank <- min(counted$rank, limits$rank)
  fit <- new_fit(job, run_ranks(job, rank, progress = progress), rank)
  doubt <- if (counted$rank > rank) {
    sprintf(
      "That is the limit of this loss. The data hold more groups (%s), which
       loss = \"negbin\" finds.",
      big(counted$rank)
    )
  }
  fit$choice <- new_choice(rank, counted$counts, "It is the count model's.", doubt)
  fit
}

#' The record of how a rank was chosen
#' @param rank Integer.
#' @param reason String.
#' @param doubt String: why the best rank may not have been tried. Or `NULL`.
#' @inheritParams judge_counts
#' @noRd
new_choice <- function(rank, figures, reason, doubt = NULL) {
  evidence <- judge_counts(figures)$evidence
  list(
    rank = rank, clear = evidence == "clear" && is.null(doubt), evidence = evidence,
    reason = paste(c(reason, doubt), collapse = " ")
  )
}

#' The text of the arguments that made a tensor from files, or `NULL` if they are not a few words
#' @inheritParams ntf_communities
#' @noRd
source_arguments <- function(x, ...) {
  arguments <- list(x, ...)
  short <- function(value) is.null(value) || is.atomic(value) && length(value) <= 8L
  if (is.character(x) && all(vapply(arguments, short, NA))) format_arguments(arguments)
}
