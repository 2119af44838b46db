#' Run starts in this process
#' @param job List from `new_job()`.
#' @param tasks Data frame with the `rank` and `start` number of each.
#' @param report Function of the numbers of starts and iterations done, and the rank in hand.
#' @return List of `starts`, which is `tasks` with diagnostics, and `best`, the factors of the
#'   best start, named by rank.
#' @noRd
run_tasks <- function(job, tasks, report = function(...) NULL) {
  in_flight <- job$in_flight %||% count_in_flight(job, tasks$rank)
  withCallingHandlers(
    (if (job$loss == "negbin") run_searches else run_starts)(job, tasks, in_flight, report),
    "std::bad_alloc" = function(error) {
      abort_ntf(c(
        "The fit ran out of memory.",
        i = "Lower the rank, or set the option {.code ntfnet.memory} to what is really free."
      ), "limit")
    }
  )
}

#' @inheritParams run_searches
#' @noRd
run_starts <- function(job, tasks, in_flight, report) {
  settings <- c(unclass(job$control), job[c("loss", "smooth", "seed")])
  settings$check_all <- isTRUE(job$check_all)
  if (is.list(settings$init)) settings$init <- warm_factors(settings$init, job$tensor, tasks$rank)
  result <- cpp_fit(
    job$tensor, tasks$rank, tasks$start, settings, vector_path(), job$threads, in_flight, report
  )
  list(starts = list2DF(c(tasks, result$starts)), best = result$best)
}

#' Run starts in this process, within its memory, saving to the job's checkpoint if it has one
#' @inheritParams run_tasks
#' @inheritParams count_in_flight
#' @noRd
run_here <- function(job, tasks, report, crowd = 1L) {
  job$in_flight <- count_in_flight(job, tasks$rank, crowd)
  if (is.null(job$checkpoint)) {
    return(run_tasks(job, tasks, report))
  }
  run <- NULL
  for (batch in cut_batches(job, tasks)) {
    onward <- report_after(run, report)
    part <- run_tasks(job, batch, onward)
    save_pieces(job$checkpoint, part, run)
    run <- merge_runs(run, part)
    onward(nrow(batch), sum(part$starts$iterations))
  }
  run
}
