# The timeline against one run of temporal Leiden, and its growth with ten times the links.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
moving <- source("bench/lib/moving.R", new.env())$value

# This runs in another process, and so loads what it uses. The timeline's own part is timed by a
# second call, on the fit of the first.
analyse <- function(file) {
  measure <- source("bench/lib/measure.R", new.env())$value
  moving <- source("bench/lib/moving.R", new.env())$value
  network <- readRDS(file)
  whole <- measure$timed(moving$follow(network$contacts))
  peak <- measure$peak_memory()
  fit <- whole$value$fit
  list(
    links = length(fit$tensor$slice), whole = whole$seconds, peak = peak,
    own = measure$timed(moving$follow(fit))$seconds,
    nmi = moving$mean_nmi(as.matrix(whole$value), network$truth)
  )
}

draw <- function(nodes) {
  moving$network("drift", 0.3, 1, nodes, report$sized(100, 20), groups = 10, drift = 0.01)
}

run_case <- function(nodes) {
  message(report$number(nodes), " nodes")
  file <- withr::local_tempfile()
  saveRDS(draw(nodes), file, compress = FALSE)
  c(measure$apart(analyse, file)$value, nodes = nodes)
}

cases <- lapply(report$sized(c(1e3, 1e4), c(100, 1e3)), run_case)
large <- cases[[2L]]
column <- function(field, show, ...) vapply(cases, function(case) show(case[[field]], ...), "")
growth <- function(label, field) {
  report$figure(label, large[[field]] / cases[[1L]][[field]], at_most = 13, unit = "×")
}

# Leiden gets a little more time than it takes to settle the target.
version <- moving$leiden_version()
leiden <- if (!is.null(version)) {
  message(version)
  moving$run_leiden(draw(large$nodes), 1, report$sized(12 * large$whole, 2))
}
against <- function(label, field, ...) {
  seconds <- if (is.null(leiden)) NA else leiden$seconds
  row <- report$figure(label, seconds / large[[field]], ..., unit = "×")
  if (!is.null(leiden$limit)) row$Figure <- paste("more than", row$Figure)
  row
}

report$save_part(
  "timeline-speed",
  data.frame(
    Nodes = column("nodes", report$number), Links = column("links", report$number),
    `Whole call` = column("whole", report$duration),
    `After the fit` = column("own", report$duration),
    `Peak memory` = column("peak", report$memory), NMI = column("nmi", report$decimal, 3L),
    check.names = FALSE
  ),
  if (!is.null(leiden)) {
    end <- if (is.null(leiden$limit)) "finished" else paste("hit its limit of", leiden$limit)
    sprintf("On the larger, %s %s after %s.", version, end, report$duration(leiden$seconds))
  },
  details = rbind(
    against("Temporal Leiden over the whole call", "whole", at_least = 10),
    against("Temporal Leiden over the part after the fit", "own"),
    growth("Growth of the whole call", "whole"),
    growth("Growth of the part after the fit", "own"),
    growth("Growth of memory", "peak")
  )
)
