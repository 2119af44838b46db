# How soon Ctrl-C stops each stage of the plain call, and whether a killed one resumes the same.
#
# Each signal costs a call up to its moment, so the search gets as many as fit in 45 seconds, or
# MOMENTS. A stretch that is deaf for less than the gap between two moments can go unseen.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value

if (.Platform$OS.type != "unix") {
  message("Skipped: this part needs Unix signals.")
  quit()
}
clock <- function() as.numeric(Sys.time())

#' The middles of equal parts of an interval
#' @param count Whole number.
#' @param seconds Number: its length.
moments <- function(count, seconds) (seq_len(count) - 0.5) / count * seconds

#' @param network List from `simulate_temporal_network()`.
write_network <- function(network) {
  file <- tempfile(fileext = ".csv")
  data.table::fwrite(network$contacts, file)
  file
}

# Runs in another process. It prints the time at which each stage begins, and gives the time at
# which R has control again: after the interrupt, or after the call if that ends first.
announced_call <- function(file) {
  clock <- function() as.numeric(Sys.time())
  announce <- function() {
    cat(sprintf("%.6f\n", clock()))
    flush(stdout())
  }
  hook <- as.call(list(announce))
  trace("run_ranks", hook, exit = hook, print = FALSE, where = asNamespace("ntfnet"))
  ended <- Inf
  tryCatch(
    {
      announce()
      ntfnet::ntf_communities(file, seed = 1)
      ended <- clock()
      Sys.sleep(60)
      stop("No interrupt was heard.")
    },
    interrupt = function(condition) min(ended, clock())
  )
}

stages <- c("File to tensor", "Search", "Result")

#' Interrupt a fresh call, and give the `delay` and the times at which its stages `began`
#' @param after Number of seconds from the beginning of the stage.
#' @param stage Whole number: a position in `stages`.
#' @param file String.
interrupt <- function(after, stage, file) {
  child <- callr::r_bg(announced_call, list(file), stderr = NULL)
  withr::defer(child$kill())
  began <- numeric()
  while (length(began) < stage) {
    if (!child$is_alive()) stop("The call ended early. ", child$get_result(), call. = FALSE)
    child$poll_io(1000L)
    began <- c(began, as.numeric(grep("^[0-9.]+$", child$read_output_lines(), value = TRUE)))
  }
  Sys.sleep(max(0, began[stage] + after - clock()))
  sent <- clock()
  child$interrupt()
  child$wait()
  delay <- max(0, child$get_result() - sent)
  message(sprintf("%s, after %.2f s: %s", stages[stage], after, report$duration(delay)))
  list(delay = delay, began = began)
}

file <- write_network(inputs$planted(report$sized(1e5, 2000), report$sized(1e7, 2e5)))
invisible(gc())
# The call that is interrupted last also tells how long the earlier stages take.
last <- interrupt(0, 3L, file)
seconds <- diff(last$began)
affordable <- min(30, max(4, 45 %/% (0.5 + seconds[1L] + seconds[2L] / 2)))
counts <- c(report$sized(8, 2), as.numeric(Sys.getenv("MOMENTS", report$sized(affordable, 2))))
delays <- lapply(1:2, function(stage) {
  runs <- lapply(moments(counts[stage], seconds[stage]), interrupt, stage, file)
  vapply(runs, `[[`, 0, "delay")
})
delays <- c(delays, last$delay)

small <- write_network(ntfnet::simulate_temporal_network(
  nodes = 500, groups = 10, slices = 50, contacts = 3e4, noise = 0.4, seed = 1
))

#' @param state Whole number: the seed of R's generator, from which the call draws if it has none.
#' @param ... Passed to `ntf_communities()`.
plain_fit <- function(state, ...) {
  withr::with_seed(state, suppressMessages(ntfnet::ntf_communities(small, ...)))
}

#' Kill calls on one folder, and resume it: a row of the files `left`, and whether the fit is `same`
#'
#' The killed calls have one thread, so that a kill can fall between their two searches.
#' @param after Numeric vector: the seconds for which each call runs.
#' @param seed Whole number or `NULL`.
#' @param expected List: the uninterrupted fits with that seed, from the generator's states 1 and 2.
kill_and_resume <- function(after, seed, expected) {
  folder <- withr::local_tempdir()
  for (wait in after) {
    child <- parallel::mcparallel({
      plain_fit(1L, seed = seed, threads = 1L, checkpoint = folder)
      NULL
    })
    Sys.sleep(wait)
    tools::pskill(child$pid, tools::SIGKILL)
    suppressWarnings(parallel::mccollect(child))
  }
  left <- length(list.files(folder, "[.]rds$"))
  resumed <- plain_fit(2L, seed = seed, checkpoint = folder)
  # A call that is killed before it records its drawn seed leaves the next to draw its own.
  data.frame(left, same = identical(resumed, expected[[if (left > 0L) 1L else 2L]]))
}

resumed <- do.call(rbind, lapply(list(1L, NULL), function(seed) {
  expected <- lapply(1:2, plain_fit, seed = seed)
  whole <- measure$timed(plain_fit(1L, seed = seed, threads = 1L, checkpoint = tempfile()))$seconds
  once <- c(0, moments(report$sized(15L, 3L), 1.3 * whole))
  thrice <- lapply(moments(report$sized(3L, 1L), whole), `*`, c(0.5, 1, 1.5))
  do.call(rbind, lapply(c(as.list(once), thrice), kill_and_resume, seed, expected))
}))

report$save_part(
  "stopping",
  data.frame(
    Stage = stages, `Its time` = c(vapply(seconds, report$duration, ""), ""),
    Interrupts = lengths(delays),
    `Longest delay` = vapply(vapply(delays, max, 0), report$duration, ""), check.names = FALSE
  ),
  report$figure(
    sprintf("Of %d resumed fits, those identical to the uninterrupted one", nrow(resumed)),
    sum(resumed$same),
    at_least = nrow(resumed)
  ),
  details = list(
    data.frame(
      `The kills left` = c("No record", "The record", "One search", "Both searches"),
      Folders = tabulate(resumed$left + 1L, 4L), check.names = FALSE
    ),
    report$figure("Longest delay after Ctrl-C", max(unlist(delays)), at_most = 1, unit = " s")
  )
)
