# A job: a tensor with all the settings that govern its starts.

# The parts of a job that its results keep.
stored_settings <- c("loss", "smooth", "seed", "control", "tensor")

#' Check the arguments that govern a run, and gather them
#' @param tensor An `ntf_tensor`.
#' @inheritParams ntf_communities
#' @noRd
new_job <- function(tensor, loss, smooth, starts, seed, threads, control) {
  check_class(control, "ntf_control", "ntf_control")
  starts <- check_count(starts, limit = limits$starts)
  job <- list(
    loss = check_choice(loss, c("negbin", "squares", "poisson")),
    smooth = check_number(smooth, max = 1e4),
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
  beyond_counts <- c(
    "`smooth`" = job$smooth > 0, "`solver`" = job$control$solver != "hals",
    "`init`" = job$control$solver == "hals" && !identical(job$control$init, "search")
  )
  if (job$loss == "negbin" && any(beyond_counts)) {
    abort_ntf(c(
      "{.code loss = \"negbin\"} does not support {names(which(beyond_counts))}.",
      i = "Leave {.arg loss} out, or choose {.val squares} or {.val poisson}."
    ), "unsupported")
  }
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
check_rank <- function(rank, arg = "rank") check_count(rank, arg = arg, limit = limits$rank)
