# SPLATT's AO-ADMM branch, as a side like those of sides.R.
score <- source("bench/lib/score.R", new.env())$value

binary <- Sys.getenv("SPLATT")
available <- nzchar(binary)

#' Run one start, and return its printed `lines` and its `peak` in bytes, which takes GNU time
#' @param arguments Character vector.
launch <- function(arguments) {
  peak_file <- withr::local_tempfile()
  timer <- Sys.info()[["sysname"]] == "Linux" && nzchar(Sys.which("time"))
  command <- c(if (timer) c(Sys.which("time"), "-f", "%M", "-o", peak_file), binary, arguments)
  lines <- system2(command[1L], shQuote(command[-1L]), stdout = TRUE)
  if (!is.null(attr(lines, "status"))) {
    stop("SPLATT failed. Is it built from the AO-ADMM branch?", call. = FALSE)
  }
  list(lines = lines, peak = if (timer) 1024 * as.numeric(readLines(peak_file)) else NA_real_)
}

#' The number that a pattern captures, in each line that has it
#' @param lines Character vector.
#' @param pattern String.
captured <- function(lines, pattern) {
  found <- utils::strcapture(pattern, lines, list(x = 0))$x
  if (all(is.na(found))) stop("SPLATT's output lacks ", pattern, call. = FALSE)
  found[!is.na(found)]
}

#' Scored runs, each also with the `elapsed` seconds and the `errors` after every iteration
#'
#' Times are SPLATT's own for its iterations, so its reading and sorting of the file are free.
#' @param links List from `as_links()`, without empty slices, which SPLATT does not expect.
#' @param rank,threads,iterations Whole numbers.
#' @param seeds Integer vector.
#' @param tolerance Number: the change of relative error at which it stops.
run <- function(links, rank, seeds, threads, tolerance, iterations) {
  stem <- file.path(withr::local_tempdir(), "x")
  file <- paste0(stem, ".tns")
  data.table::fwrite(data.frame(score$cells(links), 1L), file, sep = " ", col.names = FALSE)
  read_output <- function(name) {
    numbers <- scan(sprintf("%s.%s.mat", stem, name), quiet = TRUE)
    matrix(numbers, ncol = rank, byrow = TRUE)
  }
  lapply(seeds, function(seed) {
    output <- launch(c(
      "cpd", file, "--con=nonneg", "-r", rank, "-t", threads, "-i", iterations, "-s", stem,
      paste0("--tol=", tolerance), paste0("--seed=", seed)
    ))
    model <- lapply(c(A = "mode1", B = "mode2", C = "mode3"), read_output)
    model$C <- sweep(model$C, 2L, read_output("lambda"), `*`)
    error <- score$relative_error(model, links)
    steps <- captured(output$lines, "its = +[0-9]+ \\(([0-9.]+)s\\)")
    # It prints each change of error more precisely than the error.
    changes <- captured(output$lines, "delta = ([-+.e0-9]+)")
    list(
      seconds = sum(steps), iterations = length(steps), model = model, error = error,
      peak = output$peak, iteration = stats::median(steps), elapsed = cumsum(steps),
      errors = error - rev(cumsum(rev(c(changes[-1L], 0))))
    )
  })
}

#' @param run One element of the result of `run()`.
#' @param level Number: a relative error.
seconds_to_reach <- function(run, level) min(run$elapsed[run$errors <= level], Inf)

environment()
