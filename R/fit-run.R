# The parts of a job that its results keep.
stored_settings <- c("loss", "smooth", "seed", "control", "tensor")

#' Check the arguments that govern a run, and gather them
#' @param tensor An `ntf_tensor`.
#' @inheritParams ntf_communities
#' @noRd
new_job <- function(tensor, loss, smooth, starts, seed, threads, control) {
  check_class(control, "ntf_control", "ntf_control")
  starts <- check_count(starts)
  job <- list(
    loss = check_choice(loss, c("squares", "poisson")), smooth = check_number(smooth, max = 1e4),
    starts = if (is.list(control$init)) 1L else starts, threads = resolve_threads(threads),
    control = control, seed = resolve_seed(seed), tensor = tensor
  )
  check_combination(job)
}

#' Refuse settings that do not go together
#' @param job List from `new_job()`.
#' @noRd
check_combination <- function(job) {
  unobserved <- job$tensor$unobserved
  beyond_paper <- c(
    "`loss = \"poisson\"`" = job$loss == "poisson", "`smooth`" = job$smooth > 0,
    "unobserved nodes" = length(unobserved$node) > 0L,
    "an unobserved diagonal" = isTRUE(unobserved$diagonal)
  )
  if (job$control$solver == "bpp" && any(beyond_paper)) {
    abort_ntf(c(
      "{.code solver = \"bpp\"} does not support {names(which(beyond_paper))}.",
      i = "Use the default solver."
    ), "unsupported")
  }
  if (job$smooth > 0 && job$tensor$axis$rule == "layers") {
    abort_ntf("{.arg smooth} is not supported for layers, which have no order.", "unsupported")
  }
  job
}

#' @param rank Any object.
#' @param arg String: the argument's name.
#' @noRd
check_rank <- function(rank, arg = "rank") {
  rank <- check_count(rank, arg = arg)
  if (rank > limits$rank) {
    abort_ntf("{.arg {arg}} is {rank}; the limit is {limits$rank}. Choose a lower one.", "limit")
  }
  rank
}

#' Run starts in this process
#' @param job List from `new_job()`.
#' @param tasks Data frame with the `rank` and `start` number of each.
#' @param report Function of the numbers of starts and iterations done.
#' @return List of `starts`, which is `tasks` with diagnostics, and `best`, the factors of the
#'   start with the lowest loss, named by rank.
#' @noRd
run_tasks <- function(job, tasks, report = function(starts, iterations) NULL) {
  settings <- c(unclass(job$control), job[c("loss", "smooth", "seed")])
  if (is.list(settings$init)) settings$init <- warm_factors(settings$init, job$tensor, tasks$rank)
  result <- cpp_fit(
    job$tensor, tasks$rank, tasks$start, settings, vector_path(), job$threads, job$threads, report
  )
  list(starts = list2DF(c(tasks, result$starts)), best = result$best)
}

#' Two runs as one, exactly as if their starts had been run together
#' @param x,y Lists from `run_tasks()`. `x` may be `NULL`.
#' @noRd
merge_runs <- function(x, y) {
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

#' Run starts at each rank, under a progress bar
#' @param ranks Increasing integer vector.
#' @param starts Increasing integer vector: the numbers of the starts.
#' @inheritParams run_tasks
#' @noRd
run_ranks <- function(job, ranks, starts = seq_len(job$starts)) {
  tasks <- list2DF(list(
    rank = rep(ranks, each = length(starts)), start = rep(starts, length(ranks))
  ))
  frame <- environment()
  bar <- NULL
  run_tasks(job, tasks, function(starts, iterations) {
    # Made at the first report, which a quick fit never reaches.
    bar <<- bar %||% cli::cli_progress_bar(
      total = nrow(tasks), .envir = frame, auto_terminate = FALSE,
      format = "Fitting {cli::pb_bar} {cli::pb_current}/{cli::pb_total} starts, {cli::pb_status}"
    )
    status <- count_of(iterations, "iteration")
    cli::cli_progress_update(id = bar, set = starts, status = status, .envir = frame)
  })
}
