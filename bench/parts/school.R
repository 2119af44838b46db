# One start and the paper's whole scan on the school, against the peers.
#
# The night's empty slices cost a dense program time, so the peers also run without them. The time
# of the scan includes core consistency, and choosing among its ranks by the count model's
# description length. A ratio of 0 for the time to equal error means that most of ntfnet's starts
# end at a worse optimum.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value
sides <- source("bench/lib/sides.R", new.env())$value
splatt <- source("bench/lib/splatt.R", new.env())$value

tensor <- inputs$school()
links <- score$as_links(tensor)
compact <- score$without_empty_slices(links)
error_on <- function(data) function(model) score$relative_error(model, data)
seeds <- seq_len(report$sized(5L, 1L))

ours <- sides$scored(sides$run_ntfnet, tensor, 13L, 1:21, error = error_on(links))
multiway <- lapply(list(all = links, compact = compact), function(data) {
  if (sides$installed("multiway")) {
    sides$scored(sides$run_multiway, data, 13L, seeds, error = error_on(data))
  }
})
nntensor <- if (sides$installed("nnTensor")) {
  sides$scored(
    sides$run_nntensor, compact, 13L, 1L, "Frobenius", report$sized(10L, 1L),
    error = error_on(compact)
  )
}
admm <- if (splatt$available) splatt$run(compact, 13L, seeds, 1L, 1e-5, 200L)
scan <- stats::median(vapply(seq_len(report$sized(3L, 1L)), function(seed) {
  starts <- report$sized(20L, 2L)
  measure$timed(ntfnet::ntf_scan(tensor, 2:20, starts = starts, seed = seed, threads = 2))$seconds
}, 0))

middle <- function(runs, field) if (is.null(runs)) NA else measure$median_of(runs, field)
time_to_equal <- function(name, runs) {
  level <- middle(runs, "error")
  good <- function(fit) score$relative_error(score$as_model(fit), links) <= level
  needed <- if (is.na(level)) NA else measure$seconds_to_reach(good, 1:11, tensor, 13L)
  ratio <- middle(runs, "seconds") / needed
  report$figure(paste("Time to equal error:", name, "over ntfnet"), ratio, unit = "×")
}

programs <- list(ours, multiway$all, multiway$compact, nntensor, admm)
names(programs) <- c(
  "ntfnet", sides$label("multiway"),
  paste0(c(sides$label("multiway"), sides$label("nnTensor"), "SPLATT"), ", no empty slices")
)
start <- middle(multiway$all, "seconds")
report$save_part(
  "school", sides$side_by_side(programs, "Relative error", 6L),
  rbind(
    report$figure(
      "A whole start: multiway over ntfnet", start / middle(ours, "seconds"), unit = "×"
    ),
    time_to_equal("multiway", multiway$all),
    time_to_equal("multiway without empty slices", multiway$compact),
    time_to_equal("SPLATT", admm), report$figure("The paper's scan on 2 threads", scan, unit = " s")
  ),
  details = rbind(
    report$figure(
      "Relative error: ntfnet over multiway", middle(ours, "error") / middle(multiway$all, "error"),
      at_most = 1, digits = 5L
    ),
    sides$against_nntensor(nntensor, ours),
    report$figure("The scan over one start of multiway", scan / start)
  )
)
