# A billion rows from ten files to communities by the plain call, on 2 threads. ROWS sets another
# size, NODES the nodes, REPEATS the rows of each meeting, and MEETINGS how often a pair meets on
# average.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value

rows <- as.numeric(Sys.getenv("ROWS", report$sized(1e9, 1e6)))
meetings <- as.numeric(Sys.getenv("MEETINGS", 1))
repeats <- as.integer(Sys.getenv("REPEATS", 10L))
groups <- 32L
nodes <- groups * ceiling(as.numeric(Sys.getenv("NODES", rows / 4000)) / groups)

# Runs in another process, and so loads what it uses.
analyse <- function(folder, groups) {
  measure <- source("bench/lib/measure.R", new.env())$value
  labelled <- source("bench/lib/labelled.R", new.env())$value
  step <- function(expression) {
    measure$forget_peak()
    c(measure$timed(expression), peak = measure$peak_memory())
  }
  tensor <- step(suppressMessages(ntfnet::temporal_tensor(folder)))
  fit <- step(ntfnet::ntf_communities(tensor$value, seed = 1, threads = 2))
  found <- step(ntfnet::dominant_community(fit$value))
  ids <- names(found$value)
  steps <- list(`Files to tensor` = tensor, Fit = fit, `Each node's community` = found)
  list(
    seconds = vapply(steps, `[[`, 0, "seconds"), peaks = vapply(steps, `[[`, 0, "peak"),
    links = length(tensor$value$slice), pairs = length(tensor$value$partner), rank = fit$value$rank,
    nmi = labelled$nmi(found$value, stats::setNames(as.integer(ids) %% groups, ids))
  )
}

run <- local({
  folder <- withr::local_tempdir()
  files <- file.path(folder, sprintf("contacts-%02d.tsv", 1:10))
  Rcpp::sourceCpp("bench/lib/write-contacts.cpp", env = writer <- new.env())
  pairs <- if (meetings > 1) rows / repeats / meetings else 0
  writer$write_contacts(files, rows, nodes, groups, repeats, pairs)
  c(measure$apart(analyse, folder, groups)$value, size = sum(file.size(files)))
})

report$save_part(
  "huge",
  sprintf(
    "%s rows among %s nodes, in %s GB of text, make %s links of %s pairs.", report$number(rows),
    report$number(nodes), report$number(run$size / 1e9), report$number(run$links),
    report$number(run$pairs)
  ),
  data.frame(
    Step = names(run$seconds), Time = vapply(run$seconds, report$duration, ""),
    `Peak memory` = vapply(run$peaks, report$memory, ""), check.names = FALSE
  ),
  rbind(
    report$figure("Peak memory", max(run$peaks) / 1e9, at_most = 16, unit = " GB"),
    report$figure("Communities", run$rank),
    report$figure("NMI against the planted groups", run$nmi, 0.97)
  )
)
