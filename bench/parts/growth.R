# From 10 to 100 million links at rank 32, on 2 threads. Needs about 10 GB of memory.
#
# Links grow tenfold in two ways: among a million nodes, and with tenfold nodes too, where the
# factors also take ten times the room in the processor's caches.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value

# The two tasks run in other processes, and so load what they use.
make_contacts <- function(nodes, links, files) {
  inputs <- source("bench/lib/inputs.R", new.env())$value
  network <- inputs$planted(nodes, links)
  saveRDS(network$contacts, files[1L], compress = FALSE)
  saveRDS(network$truth$members, files[2L], compress = FALSE)
}

analyse <- function(files) {
  measure <- source("bench/lib/measure.R", new.env())$value
  score <- source("bench/lib/score.R", new.env())$value
  contacts <- readRDS(files[1L])
  tensor <- measure$timed(ntfnet::temporal_tensor(contacts, slices = 500))
  fit <- measure$one_start(tensor$value, 32L, threads = 2L, max_iter = 100L)
  members <- measure$timed(ntfnet::community_members(fit$value))
  consistency <- ntfnet::core_consistency(fit$value)
  peak <- measure$peak_memory()
  links <- length(tensor$value$slice)
  list(
    peak = peak, links = links, consistency = consistency, tensor = tensor$seconds,
    fit = fit$seconds, iterations = fit$value$iterations, members = members$seconds,
    f1 = score$best_match_f1(members$value, readRDS(files[2L])),
    iteration = measure$iteration_seconds(tensor$value, 32L, 2L, if (links < 5e7) 3L else 1L)
  )
}

run_case <- function(nodes, links) {
  files <- c(withr::local_tempfile(), withr::local_tempfile())
  message(report$number(nodes), " nodes, ", report$number(links), " links")
  measure$apart(make_contacts, nodes, links, files)
  c(measure$apart(analyse, files)$value, nodes = nodes)
}

shrink <- report$sized(1, 200)
cases <- Map(run_case, c(1e5, 1e6, 1e6) / shrink, c(1e7, 1e7, 1e8) / shrink)
column <- function(field, show, ...) vapply(cases, function(case) show(case[[field]], ...), "")
growth <- function(label, field, from) {
  report$figure(label, cases[[3L]][[field]] / cases[[from]][[field]], at_most = 13, unit = "×")
}

report$save_part(
  "growth",
  data.frame(
    Nodes = column("nodes", report$number), Links = column("links", report$number),
    Tensor = column("tensor", report$duration), Fit = column("fit", report$duration),
    Iterations = column("iterations", report$number), Members = column("members", report$duration),
    `One iteration` = column("iteration", report$duration),
    `Peak memory` = column("peak", report$memory),
    `Core consistency` = column("consistency", report$decimal, 1L),
    F1 = column("f1", report$decimal, 3L), check.names = FALSE
  ),
  details = rbind(
    report$figure("Peak memory of the largest", cases[[3L]]$peak / 1e9, at_most = 8, unit = " GB"),
    growth("Growth of an iteration, nodes fixed", "iteration", 2L),
    growth("Growth of memory, nodes fixed", "peak", 2L),
    growth("Growth of an iteration, nodes tenfold too", "iteration", 1L),
    growth("Growth of memory, nodes tenfold too", "peak", 1L)
  )
)
