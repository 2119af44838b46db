# The programs that are compared. Each function takes data and seeds, and gives for each seed a list
# of the `seconds` of the fit alone, its `iterations` and its `model` (see score.R).
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value

#' @param tensor An `ntf_tensor`.
#' @param rank Whole number.
#' @param seeds Integer vector.
#' @param ... Passed to `one_start()`.
run_ntfnet <- function(tensor, rank, seeds, ...) {
  loadNamespace("ntfnet")
  lapply(seeds, function(seed) {
    run <- measure$one_start(tensor, rank, seed, ...)
    fit <- run$value
    gc()
    list(seconds = run$seconds, iterations = fit$iterations, model = score$as_model(fit))
  })
}

#' @param links List from `as_links()`.
dense <- function(links) {
  x <- array(0, links$dim)
  x[score$cells(links)] <- 1
  x
}

#' @inheritParams dense
#' @inheritParams run_ntfnet
run_multiway <- function(links, rank, seeds) {
  loadNamespace("multiway")
  x <- dense(links)
  lapply(seeds, function(seed) {
    set.seed(seed)
    run <- measure$timed(multiway::parafac(
      x, rank,
      nstart = 1, const = rep("nonneg", 3), maxit = report$sized(500, 2), verbose = FALSE
    ))
    list(seconds = run$seconds, iterations = run$value$iter, model = run$value[c("A", "B", "C")])
  })
}

#' Random factors stand in for nnTensor's default start, which is three dense matrix factorizations
#' @inheritParams run_multiway
#' @param algorithm String.
#' @param iterations Whole number.
run_nntensor <- function(links, rank, seeds, algorithm, iterations) {
  suppressWarnings(suppressMessages(loadNamespace("nnTensor")))
  x <- rTensor::as.tensor(dense(links))
  lapply(seeds, function(seed) {
    set.seed(seed)
    run <- measure$timed(
      nnTensor::NTF(x, rank = rank, algorithm = algorithm, init = "Random", num.iter = iterations)
    )
    factors <- run$value$A
    list(
      seconds = run$seconds, iterations = length(run$value$RecError) - 1,
      model = list(A = t(factors[[1L]]), B = t(factors[[2L]]), C = t(factors[[3L]] * run$value$S))
    )
  })
}

#' Compile plain-em.cpp, and return the library's path
build_plain_em <- function() {
  folder <- tempfile()
  dir.create(folder)
  stopifnot(file.copy("bench/lib/plain-em.cpp", folder))
  makevars <- file.path(folder, "flags")
  writeLines("CXXFLAGS = -O2", makevars)
  withr::local_envvar(R_MAKEVARS_USER = makevars)
  withr::local_dir(folder)
  r <- file.path(R.home("bin"), "R")
  stopifnot(system2(r, c("CMD", "SHLIB", "plain-em.cpp"), stdout = FALSE) == 0L)
  file.path(folder, paste0("plain-em", .Platform$dynlib.ext))
}

#' @inheritParams run_multiway
#' @param library String from `build_plain_em()`.
#' @param tolerance Number: the relative gain in likelihood at which it stops.
run_plain_em <- function(links, rank, seeds, library, tolerance) {
  routine <- getNativeSymbolInfo("plain_em", dyn.load(library))
  lapply(seeds, function(seed) {
    set.seed(seed)
    random <- function(rows) matrix(stats::runif(rank * rows), rank)
    run <- measure$timed(.C(
      routine, as.integer(c(length(links$i), links$dim[2:3], rank)),
      links$i - 1L, links$j - 1L, links$k - 1L, tolerance,
      a = random(links$dim[1L]), c = random(links$dim[3L]), iterations = 10000L
    ))
    fit <- run$value
    list(
      seconds = run$seconds, iterations = fit$iterations,
      model = list(A = t(fit$a), B = t(fit$a), C = t(fit$c))
    )
  })
}

#' A side's runs in a process of their own, each with its `error` and the process's `peak`
#' @param side One of the functions above.
#' @param ... Its arguments.
#' @param error Function of a model.
scored <- function(side, ..., error) {
  result <- measure$apart(side, ...)
  lapply(result$value, function(run) c(run, error = error(run$model), peak = result$peak))
}

#' A table with a row of medians for each side
#' @param sides Named list of results of `scored()`, with `NULL` for a side that could not run.
#' @param error String: the heading of the errors.
#' @param digits Whole number: their decimals.
side_by_side <- function(sides, error, digits) {
  column <- function(field, show, ...) {
    vapply(sides, function(runs) {
      if (is.null(runs)) "" else show(measure$median_of(runs, field), ...)
    }, "")
  }
  table <- data.frame(
    names(sides), ifelse(lengths(sides) > 0L, lengths(sides), "not available"),
    column("seconds", report$duration), column("iterations", report$number),
    column("error", report$decimal, digits), column("peak", report$memory)
  )
  stats::setNames(table, c("Program", "Starts", "Time", "Iterations", error, "Peak memory"))
}

#' A lower bound on the ratio of times to equal error, since nnTensor never gets there
#' @param theirs,ours Results of `scored()`. `theirs` has one run, or is `NULL`.
against_nntensor <- function(theirs, ours) {
  iteration <- if (is.null(theirs)) NA else theirs[[1L]]$seconds / theirs[[1L]]$iterations
  ratio <- iteration / measure$median_of(ours, "seconds")
  report$figure("One iteration of nnTensor over a whole start of ntfnet", ratio, unit = "×")
}

#' @param package String.
installed <- function(package) nzchar(system.file(package = package))

#' @inheritParams installed
label <- function(package) if (installed(package)) report$versioned(package) else package

environment()
