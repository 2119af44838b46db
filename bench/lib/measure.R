# Time and memory.
report <- source("bench/lib/report.R", new.env())$value
options(cli.progress_show_after = Inf)

#' The `value` of an expression and its `seconds`, by a clock finer than `system.time()`'s
#' @param expression Any expression.
timed <- function(expression) {
  begun <- Sys.time()
  force(expression)
  list(seconds = as.numeric(Sys.time() - begun, units = "secs"), value = expression)
}

#' @param runs List of lists.
#' @param field String: the name of a number in each.
median_of <- function(runs, field) stats::median(vapply(runs, `[[`, 0, field))

#' As `lapply()`, in two processes or `MC_CORES`: for work that is not timed
#' @param x Vector.
#' @param task Function, which does not return `NULL`.
untimed <- function(x, task) {
  results <- parallel::mclapply(
    x, task,
    mc.cores = if (.Platform$OS.type == "unix") getOption("mc.cores", 2L) else 1L,
    mc.preschedule = FALSE
  )
  for (result in results) {
    if (is.null(result) || inherits(result, "try-error")) {
      stop("A case failed. ", result, call. = FALSE)
    }
  }
  results
}

#' The most bytes that this process has held resident, or `NA` where the system does not say
peak_memory <- function() {
  as.numeric(sub(" kB", "", report$proc_field("/proc/self/status", "VmHWM"))) * 1024
}

#' Start the peak again from what is resident now, where the system allows it
forget_peak <- function() {
  if (file.access("/proc/self/clear_refs", 2L) == 0L) cat("5", file = "/proc/self/clear_refs")
}

#' Call a function in a fresh R process, so that its peak memory is its own
#' @param task Function that uses nothing from the global environment.
#' @param ... Its arguments.
#' @return List of its `value` and the `peak` in bytes.
apart <- function(task, ...) {
  file <- withr::local_tempfile()
  saveRDS(list(task = task, arguments = list(...)), file, compress = FALSE)
  status <- system2(file.path(R.home("bin"), "Rscript"), c("bench/lib/worker.R", shQuote(file)))
  if (status != 0L) stop("A measuring process failed. The cause is printed above.", call. = FALSE)
  readRDS(file)
}

#' One start of ntfnet, timed as a whole call
#' @param tensor An `ntf_tensor`.
#' @param rank,seed,threads Whole numbers.
#' @param loss String.
#' @param ... Passed to `ntf_control()`.
one_start <- function(tensor, rank, seed = 1L, threads = 1L, loss = "squares", ...) {
  control <- ntfnet::ntf_control(...)
  timed(suppressWarnings(ntfnet::ntf_communities(
    tensor, rank,
    loss = loss, starts = 1, seed = seed, threads = threads, control = control
  )))
}

#' The cost of a step, as the difference of a long and a short run, which cancels their set-up
#' @param seconds_for Function of a number of steps.
#' @param steps Two whole numbers.
#' @param repeats Whole number.
#' @return Number of seconds, or `NA` if noise outweighs the difference.
step_seconds <- function(seconds_for, steps, repeats) {
  gap <- stats::median(replicate(repeats, diff(vapply(steps, seconds_for, 0))))
  if (gap > 0) gap / diff(steps) else NA_real_
}

#' The seconds of an iteration
#'
#' A start turns to double precision once single precision has converged, or for the last tenth of
#' its budget. Runs of 2 and 12 iterations from random factors thus differ by ten in single
#' precision, and runs from a converged fit differ only by iterations in double precision.
#' @inheritParams one_start
#' @inheritParams step_seconds
#' @param converged An `ntf_fit` to time double precision from, or `NULL` for single precision.
iteration_seconds <- function(tensor, rank, threads, repeats, converged = NULL) {
  init <- if (is.null(converged)) "random" else converged
  step_seconds(
    function(n) one_start(tensor, rank, 1L, threads, max_iter = n, tol = 0, init = init)$seconds,
    if (is.null(converged)) c(2L, 12L) else c(6L, 16L), repeats
  )
}

#' The seconds of the shortest start that is good enough, among budgets that grow by a third
#' @param good Function of a fit, giving a flag.
#' @param ... Passed to `one_start()`.
#' @return Number, infinite if the start converges to something worse.
shortest_start <- function(good, ...) {
  for (budget in round(2000 * 0.75^(21:0))) {
    run <- one_start(..., max_iter = budget)
    if (good(run$value)) {
      return(run$seconds)
    }
    # The search takes up to half of the budget, so beyond this a larger one changes nothing.
    if (run$value$iterations < budget / 2) break
  }
  Inf
}

#' The median of `shortest_start()` over seeds, for the kind of start that has the lower one
#' @param seeds Integer vector.
#' @inheritParams shortest_start
seconds_to_reach <- function(good, seeds, ...) {
  min(vapply(c("search", "random"), function(init) {
    seconds_of <- function(seed) shortest_start(good, ..., seed = seed, init = init)
    stats::median(vapply(seeds, seconds_of, 0))
  }, 0))
}

environment()
