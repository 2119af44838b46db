# Which ranks to fit when the user names none. The curves are scouted with a few starts: rank by
# rank up to 20, then in strides, which are filled in where a break may lie. Only the chosen rank
# gets every start.

scouting_starts <- 6L

#' The fit at the rank where the curves break
#' @param job List from `new_job()`.
#' @noRd
fit_best_rank <- function(job) {
  if (is.list(job$control$init)) {
    rank <- check_rank(NCOL(job$control$init[["A"]]))
    return(new_fit(job, run_ranks(job, rank), rank))
  }
  scouts <- seq_len(min(scouting_starts, job$starts))
  run <- scout_ranks(job, scouts)
  others <- setdiff(seq_len(job$starts), scouts)
  complete <- integer()
  # Further starts may find a better optimum, and so move the break.
  repeat {
    choice <- choose_rank(run, job$loss)
    if (length(others) == 0L || choice$rank %in% complete) break
    complete <- c(complete, choice$rank)
    run <- merge_runs(run, run_ranks(job, choice$rank, others))
  }
  new_fit(job, run, choice$rank, choice)
}

#' @param job List from `new_job()`.
#' @param scouts Integer vector: the numbers of the starts to run.
#' @noRd
scout_ranks <- function(job, scouts) {
  plan <- list(1:6, 7:10, 11:14, 15:17, 18:20, c(24L, 28L, 32L), c(37L, 42L, 48L), c(55L, 63L, 72L))
  plan <- c(plan, list(c(82L, 94L, 107L)))
  # Beyond this, the components are single pairs.
  highest <- max(6L, length(job$tensor$nodes) %/% 2L + 2L)
  run <- NULL
  for (ranks in plan) {
    ranks <- ranks[ranks <= highest]
    while (length(ranks) > 0L) {
      run <- merge_runs(run, run_ranks(job, ranks, scouts))
      ranks <- ranks_to_fill(rank_curve(run$starts))
    }
    if (past_the_break(run, job$loss)) break
  }
  run
}

#' The ranks that were strided over, around the steepest fall in gain
#' @param curve Data frame from `rank_curve()`.
#' @noRd
ranks_to_fill <- function(curve) {
  # A break inside a stride spreads its drop over two strides.
  first <- seq_len(max(0L, nrow(curve) - 2L))
  drop <- curve$gain[first] / rev(cummax(rev(curve$gain)))[first + 2L]
  drop[curve$rank[first + 2L] <= 20L] <- 0
  if (!any(drop >= rank_rule$modest)) {
    return(integer())
  }
  at <- which.max(drop)
  around <- max(curve$rank[at] - 1L, 1L):(curve$rank[at + 1L] + 3L)
  setdiff(around, curve$rank)
}

#' Whether higher ranks could no longer change the choice
#' @inheritParams choose_rank
#' @noRd
past_the_break <- function(run, loss) {
  curve <- rank_curve(run$starts)
  choice <- choose_rank(run, loss)
  value <- curve$core_consistency
  top <- max(utils::tail(value, 2L))
  if (choice$clear && choice$rank > 1L && sum(curve$rank > choice$rank) >= rank_rule$reach) {
    # Weaker groups may follow a break, but they would keep core consistency up.
    drop <- gain_drops(curve)[curve$rank == choice$rank]
    enough <- if (drop >= rank_rule$sharp) rank_rule$sound else rank_rule$poor
    if (top < enough || max(curve$rank) >= max(20L, 2L * choice$rank)) {
      return(TRUE)
    }
  }
  # Groups that share a schedule make core consistency poor from the outset. Then it says nothing.
  informative <- any(value[curve$rank >= 2L] >= rank_rule$sound)
  max(curve$rank) >= if (informative) ifelse(top < rank_rule$poor, 20L, Inf) else 48L
}
