# The count model: running its searches, and reading its result as a factorization. The methods
# article defines it, src/core/counts/ has its description length, and src/core/search/ the search.

#' How many searches stand for a number of starts
#'
#' Searches begin in one of two ways, in turn. On large data chance matters least, and time most.
#' @param starts Integer.
#' @param tensor An `ntf_tensor`.
#' @noRd
count_searches <- function(starts, tensor) {
  as.integer(ceiling(starts / 20) * if (length(tensor$slice) > 1e6) 1 else 2)
}

#' Fit the count model
#' @param tensor An `ntf_tensor`.
#' @param members List of integer vectors: the vertices of each community to start from. A vertex is
#'   a node, or in a directed tensor a node in a role: first all senders, then all receivers.
#' @param freedom String: what may change besides the parameters. `"none"`, the memberships of
#'   `"vertices"`, or also the `"communities"`.
#' @param numbers Integer vector: the searches, each of which has its own random stream.
#' @param rank Integer: the number of communities to end with, or 0 for the best.
#' @param seed,threads,max_iter Integers.
#' @param test Logical: whether to ask what communities save given each slice's degrees.
#' @param trace Logical: whether to give the model after every change that a single search keeps.
#' @param report Function of the iterations done and the rank in hand.
#' @return List of the best `model`, the `baseline` with no communities, the saving `given_degrees`,
#'   the `relative_error`, the `searches`, and the `trace` with the `record` that it takes as given.
#' @noRd
fit_counts <- function(tensor, members = list(), freedom = "communities", numbers = 1L, rank = 0L,
                       seed = 1L, threads = resolve_threads(NULL),
                       max_iter = ntf_control()$max_iter, test = TRUE, trace = FALSE,
                       report = function(...) NULL) {
  settings <- list(
    members = members, freedom = freedom, rank = rank, seed = seed, max_iter = max_iter,
    test = test, trace = trace
  )
  cpp_fit_counts(tensor, numbers, settings, threads, report)
}

#' What `run_tasks()` gives for the count model, where a task of rank 0 chooses its own
#' @param in_flight Integer: how many searches may run at once.
#' @inheritParams run_tasks
#' @noRd
run_searches <- function(job, tasks, in_flight, report) {
  result <- fit_counts(
    job$tensor, job[["members"]] %||% list(), job[["freedom"]] %||% "communities", tasks$start,
    tasks$rank[1L], job$seed, if (nrow(tasks) > 1L) in_flight else job$threads,
    job$control$max_iter,
    report = function(iterations, rank) report(0, iterations, rank)
  )
  list(
    starts = list2DF(c(tasks, result$searches)),
    best = rlang::set_names(list(result[names(result) != "searches"]), tasks$rank[1L])
  )
}

#' The figures by which a result of `fit_counts()` is judged
#' @param result List.
#' @noRd
count_figures <- function(result) {
  model <- result$model
  nats <- c("log_likelihood", "description_length")
  own_profiles <- sum(is.finite(model$concentration))
  # Each community's rate takes up the scale of its affinities, and the background's that of the
  # activities. To those come the profiles, the recurrence and the evenness.
  df <- sum(model$activity > 0) + sum(lengths(model$members)) +
    (1 + own_profiles) * (sum(model$profile[, 1L] > 0) - 1) + 1 + (length(model$members) > 0L)
  c(
    model[nats],
    list(df = df, baseline = result$baseline[nats], given_degrees = result$given_degrees)
  )
}

#' What the communities rest on, and how strong the evidence for them is
#' @param figures List from `count_figures()`.
#' @return List of the `basis` and the `evidence`, the `ratio` of log-likelihoods to the baseline,
#'   and the `cost` of describing the communities.
#' @noRd
judge_counts <- function(figures) {
  saving <- figures$baseline$description_length - figures$description_length
  ratio <- figures$log_likelihood - figures$baseline$log_likelihood
  cost <- ratio - saving
  basis <- if (saving <= 0) "none" else if (figures$given_degrees > 0) "partners" else "timing"
  evidence <- switch(basis,
    none = "none",
    timing = "weak",
    partners = if (ratio / 2 > cost) "clear" else "weak"
  )
  list(basis = basis, evidence = evidence, ratio = ratio, cost = cost)
}

#' Components of the count model's mean as factors with columns of unit length
#' @param model List: that element of the result of `fit_counts()`.
#' @param which Integer vector: the communities, where 0 is the background.
#' @inheritParams fit_counts
#' @noRd
count_factors <- function(model, which, tensor) {
  members <- c(list(seq_along(model$activity)), model$members)[which + 1L]
  vertex <- unlist(members)
  column <- rep(seq_along(members), lengths(members))
  affinities <- c(list(rep(1, length(model$activity))), model$affinities)[which + 1L]
  loading <- model$activity[vertex] * unlist(affinities)
  nodes <- length(tensor$nodes)
  side <- function(receivers) {
    at <- which((vertex > nodes) == receivers)
    norm <- sqrt(sum_by(loading[at]^2, column[at], length(which)))
    x <- new_cells(
      vertex[at] - receivers * nodes, column[at], loading[at] / norm[column[at]],
      c(nodes, length(which))
    )
    list(x = as_stored(x), norm = norm)
  }
  senders <- side(FALSE)
  receivers <- if (tensor$directed) side(TRUE)
  profile <- model$profile[, which + 1L, drop = FALSE]
  norm <- sqrt(colSums(profile^2))
  mean <- model$unit * expm1(model$recurrence) * model$rate[which + 1L]
  list(
    A = senders$x, B = receivers$x, C = scale_columns(profile, 1 / norm),
    lambda = mean * senders$norm * (receivers %||% senders)$norm * norm
  )
}

#' The fit of a run of the count model
#'
#' The background is no community, and is kept in `counts`. Where there is no other, it is the one.
#' @param sorted Logical: whether to put the heaviest community first.
#' @inheritParams new_fit
#' @noRd
new_count_fit <- function(job, run, sorted = TRUE) {
  result <- run$best[[1L]]
  model <- result$model
  found <- seq_along(model$members)
  factors <- count_factors(model, if (length(found) > 0L) found else 0L, job$tensor)
  if (sorted) factors <- select_components(factors, order(-factors$lambda))
  starts <- run$starts
  starts$rank <- length(factors$lambda)
  starts$chosen <- pmax(starts$chosen, 1L)
  best <- best_start(starts)
  counts <- c(
    list(background = if (length(found) > 0L) count_factors(model, 0L, job$tensor)),
    list(common_profiles = sum(is.infinite(model$concentration[-1L]))),
    model[c("recurrence", "evenness", "unit")], count_figures(result)
  )
  fit <- structure(
    c(
      list(
        format_version = 3L, rank = length(factors$lambda), factors = factors,
        relative_error = result$relative_error, core_consistency = NA_real_,
        iterations = starts$iterations[best], converged = starts$converged[best], starts = starts,
        choice = NULL
      ),
      job[stored_settings], list(counts = counts)
    ),
    class = "ntf_fit"
  )
  replace(fit, "format_version", format_of(fit))
}
