#' Fit a range of ranks
#'
#' Runs the paper's protocol: many starts at each rank, of which the better half by core consistency
#' is kept, and of those the five with the largest sum of weights are *selected*. `plot()` shows the
#' curves, and `ntf_communities(scan, rank = )` takes out the start with the lowest loss at one
#' rank, without refitting. The scan chooses the rank whose members give the count model of
#' [ntf_communities()] the shortest description.
#'
#' @section Clusters, checkpoints and memory:
#' All of this holds for [ntf_communities()] too.
#'
#' **Clusters.** After `future::plan()` with any plan but `sequential`, the starts are shared among
#' its workers, each of which needs the same version of ntfnet. The result is identical to the local
#' one, or equal up to rounding and ties between optima if the processors differ. A worker gets the
#' tensor once, and uses at most `threads` threads: fewer if its part of the machine, or its
#' allocation from a scheduler such as Slurm, has fewer cores. A plan with no bound on its workers
#' gets at most 100 jobs. Ctrl-C stops the workers on this machine; those elsewhere finish their
#' share.
#'
#' **Checkpoints.** With `checkpoint = "folder"`, finished starts are saved after each rank, and
#' more often for large data. Repeat the call after a crash, and it resumes to the same result. Only
#' `threads` and the plan may differ, and `seed = NULL` takes the checkpoint's seed. Damaged files
#' are computed again. A folder from other data or settings or a later ntfnet, or with renamed
#' files or only damaged ones, is refused and left as it is. A worker that cannot see the folder has
#' its share saved when it ends. Nothing is removed afterwards: delete the files `ntfnet-*` when you
#' no longer need them.
#'
#' A checkpoint of an earlier release resumes too. One in which that release was choosing the rank
#' holds fits of another method, so the plain call begins anew and says so. Give it a `rank` and
#' that release's `loss` to open those fits.
#'
#' **Memory.** Besides the tensor, a run needs about as much again, 8 bytes for each node and
#' component of every rank, and 24 for each node and component of a start in progress (32 with the
#' Poisson loss). The last two double for directed data. Fewer starts, and fewer local workers, run
#' at once when memory is short, and a run is refused if not even one start fits. [ntfnet-limits]
#' describes the budget, which also heeds a scheduler's allocation. The option `ntfnet.memory`, a
#' size such as `"8 GB"` or a number of bytes, sets it for each machine.
#'
#' @param x An `ntf_tensor`, or anything that [temporal_tensor()] takes.
#' @param ranks Vector of whole numbers.
#' @param loss String: `"squares"`, as in the paper, or `"poisson"`. See [ntf_communities()].
#' @inheritParams ntf_communities
#' @return An `ntf_scan`: a plain list that [saveRDS()] can store. Its element `choice` has the
#'   `rank` with the best score, its `evidence`, whether the choice is `clear` (the evidence is, and
#'   the scan reaches past that rank), and the `reason` in words. `scores` has the nats that each
#'   rank's members save against no groups. `as.data.frame()` has a row for each start, with `rank`,
#'   `start`, `relative_error`, `core_consistency`, `weight_sum`, `selected`, `loss`, `iterations`
#'   and `converged`.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' scan <- ntf_scan(sim$contacts, ranks = 2:6, starts = 6, seed = 1)
#' scan
#' head(as.data.frame(scan))
#' ntf_communities(scan)
#' @export
ntf_scan <- function(x, ranks = 2:20, ..., loss = "squares", starts = 20, seed = NULL,
                     threads = NULL, control = ntf_control(), smooth = 0, checkpoint = NULL) {
  check_dots(..., .allowed = tensor_arguments(), .reading = reading_arguments())
  if (!is.numeric(ranks) || length(ranks) == 0L) {
    abort_argument(ranks, "a vector of positive whole numbers", "ranks")
  }
  check_rank(max(ranks), "ranks")
  ranks <- sort(unique(vapply(ranks, check_rank, integer(1L), arg = "ranks")))
  check_choice(loss, c("squares", "poisson"))
  job <- new_job(as_tensor(x, ...), loss, smooth, starts, seed, threads, control)
  job$check_all <- TRUE
  job <- open_checkpoint(job, checkpoint, ranks, any_seed = is.null(seed))
  choose_in_scan(new_scan(job, run_ranks(job, ranks)), job$threads)
}

#' A scan with its best rank chosen
#' @param scan An `ntf_scan`.
#' @param threads Integer.
#' @noRd
choose_in_scan <- function(scan, threads) {
  weigh <- function(rank, test) {
    weigh_members(new_fit(scan, scan, rank), threads = threads, test = test)
  }
  scan$scores <- vapply(rlang::set_names(scan$ranks), function(rank) {
    figures <- weigh(rank, FALSE)
    figures$baseline$description_length - figures$description_length
  }, numeric(1L))
  rank <- scan$ranks[which.max(scan$scores)]
  doubt <- if (rank == max(scan$ranks)) {
    "No higher rank was scanned, and one may be better."
  } else if (rank == scan$ranks[1L] && rank > 2L) {
    "No lower rank was scanned, and one may be better."
  }
  scan$choice <- new_choice(
    rank, weigh(rank, TRUE), "Its members give the shortest description of the data.", doubt
  )
  scan
}

#' @param job List from `new_job()`.
#' @param run List from `run_tasks()`.
#' @noRd
new_scan <- function(job, run) {
  starts <- run$starts
  starts$selected <- select_starts(starts)
  front <- c("rank", "start", "relative_error", "core_consistency", "weight_sum", "selected")
  structure(
    c(
      list(
        format_version = format_of(job$tensor), ranks = unique(starts$rank),
        starts = starts[union(front, names(starts))], best = run$best
      ),
      job[stored_settings]
    ),
    class = "ntf_scan"
  )
}

#' Which starts the paper's protocol selects
#' @param starts Data frame with a row for each start.
#' @noRd
select_starts <- function(starts) {
  selected <- logical(nrow(starts))
  for (rows in split(seq_along(selected), starts$rank)) {
    half <- utils::head(rows[order(-starts$core_consistency[rows])], ceiling(length(rows) / 2))
    selected[utils::head(half[order(-starts$weight_sum[half])], 5L)] <- TRUE
  }
  selected
}

#' Take the fit of one rank out of a scan
#' @param scan An `ntf_scan`.
#' @param rank Integer, or `NULL` for the scan's own choice.
#' @noRd
fit_from_scan <- function(scan, rank) {
  check_format(scan)
  if (!is.null(rank) && !rank %in% scan$ranks) {
    abort_ntf(c(
      "The scan has no {.arg rank} {rank}.",
      i = "It has {describe_ranks(scan$ranks)}. Pass {.code x$tensor} to fit another."
    ), "argument")
  }
  fit <- new_fit(scan, scan, rank %||% scan$choice$rank)
  chosen <- if (is.null(rank)) intersect(c("format_version", "choice", "cover"), names(scan))
  replace(fit, chosen, scan[chosen])
}

#' @export
as.data.frame.ntf_scan <- function(x, ...) check_format(x)$starts
