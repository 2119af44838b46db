#' One progress bar for a whole call
#' @param frame Environment: the call, with which the bar ends.
#' @return Function of what is being `tried`, and of how many starts of their `total` are `done`.
#' @noRd
new_progress <- function(frame = parent.frame()) {
  force(frame)
  bar <- NULL
  function(tried, done = 0, total = 1) {
    # Made at the first report, which a quick fit never reaches.
    bar <<- bar %||% cli::cli_progress_bar(
      total = total, .envir = frame, auto_terminate = FALSE,
      format = "{cli::pb_bar} {cli::pb_status}"
    )
    cli::cli_progress_update(id = bar, set = done, total = total, status = tried, .envir = frame)
  }
}

#' A `report` for `run_tasks()` that moves a progress bar
#' @param job List from `new_job()`.
#' @param total Number of starts.
#' @param progress Function from `new_progress()`.
#' @noRd
report_to <- function(progress, job, total) {
  force(total)
  function(starts, iterations, rank = 0L) {
    choosing <- job$loss == "negbin"
    progress(sprintf(
      "%s%s: %d/%d %s, %s", if (choosing) "Trying" else "Fitting",
      if (rank > 0L) paste(" rank", rank) else if (choosing) " ranks" else "",
      starts, total, if (choosing) "searches" else "starts", count_of(iterations, "iteration")
    ), starts, total)
  }
}

#' A `report` that counts on from the starts of an earlier run
#' @param run List from `run_tasks()`, or `NULL`.
#' @inheritParams run_tasks
#' @noRd
report_after <- function(run, report) {
  before <- c(NROW(run$starts), sum(as.double(run$starts$iterations)))
  function(starts, iterations, ...) report(before[1L] + starts, before[2L] + iterations, ...)
}
