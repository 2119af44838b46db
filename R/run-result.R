# What starts give: runs, which can be merged, and the fit of the best.

#' The row of the best start
#' @param starts Data frame with a row for each start.
#' @noRd
best_start <- function(starts) which.min(starts$loss)

#' Two runs as one, exactly as if their starts had been run together
#' @param x,y Lists from `run_tasks()`. Either may be `NULL`.
#' @noRd
merge_runs <- function(x, y) {
  if (is.null(y)) {
    return(x)
  }
  starts <- rbind(x$starts, y$starts)
  in_y <- seq_len(nrow(starts)) > NROW(x$starts)
  standing <- order(starts$rank, starts$loss, starts$start)
  winners <- standing[!duplicated(starts$rank[standing])]
  ranks <- as.character(starts$rank[winners])
  best <- Map(function(rank, second) (if (second) y else x)$best[[rank]], ranks, in_y[winners])
  starts <- starts[order(starts$rank, starts$start), ]
  rownames(starts) <- NULL
  list(starts = starts, best = best)
}

#' The fit of one rank of a run
#'
#' `B` is `NULL` in an undirected fit. A component that the data do not support is zero throughout.
#' @param job List from `new_job()`.
#' @param run List from `run_tasks()`.
#' @param rank Integer.
#' @noRd
new_fit <- function(job, run, rank) {
  starts <- lapply(run$starts, `[`, run$starts$rank == rank)
  starts$selected <- NULL
  best <- lapply(starts, `[`, best_start(starts))
  # Outside scans it is computed only for a batch's best, and batches must leave no trace.
  starts$core_consistency[-best_start(starts)] <- NA
  factors <- run$best[[as.character(rank)]][c("A", "B", "C", "lambda")]
  structure(
    c(
      list(format_version = format_of(job$tensor), rank = rank, factors = factors),
      best[c("relative_error", "core_consistency", "iterations", "converged")],
      list(starts = list2DF(starts), choice = NULL), job[stored_settings]
    ),
    class = "ntf_fit"
  )
}

#' How many components add nothing: those that are empty, or whose pattern of links is a
#' combination of the others' patterns
#' @param fit An `ntf_fit`.
#' @noRd
count_redundant <- function(fit) {
  # The count model's communities may have the same members, and meet at other times.
  if (fit$loss == "negbin") {
    return(0L)
  }
  overlap <- crossprod(fit$factors$A)
  overlap <- overlap * if (fit$tensor$directed) crossprod(fit$factors$B) else overlap
  sum(eigen(overlap, symmetric = TRUE, only.values = TRUE)$values < 1e-5)
}

#' @inheritParams count_redundant
#' @noRd
warn_about_fit <- function(fit) {
  redundant <- count_redundant(fit)
  if (redundant > 0L) {
    warn_ntf(c(
      "Rank {fit$rank} is above what the data support: {redundant} component{?s} {?is/are} empty
       or redundant.",
      i = "Try {.code rank = {max(1L, fit$rank - redundant)}} or lower."
    ), "rank")
  }
  if (!fit$converged && fit$control$tol > 0) {
    warn_plainly(paste0(
      "The fit has not converged after ", count_of(fit$iterations, "iteration"),
      ". Raise `max_iter` in `ntf_control()`, or lower `rank`."
    ), "convergence")
  }
  fit
}
