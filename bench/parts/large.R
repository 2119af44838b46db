# Fifty thousand nodes at rank 32, against SPLATT, on 2 threads each.
#
# Equal error is the worse of the two sides' final errors, plus a thousandth of its distance from 1,
# and SPLATT is timed only until it first gets there.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value
sides <- source("bench/lib/sides.R", new.env())$value
splatt <- source("bench/lib/splatt.R", new.env())$value

network <- inputs$large()
tensor <- network$tensor
links <- score$as_links(tensor)
seeds <- seq_len(report$sized(3L, 1L))
repeats <- report$sized(11L, 1L)
error_of <- function(model) score$relative_error(model, links)

ours <- sides$scored(sides$run_ntfnet, tensor, 32L, seeds, threads = 2L, error = error_of)
# One thread and two take turns, so that a slow spell of the machine falls on both.
starts <- lapply(seq_len(repeats), function(seed) {
  lapply(1:2, function(threads) measure$one_start(tensor, 32L, seed, threads))
})
whole <- stats::median(vapply(starts, function(pair) pair[[1L]]$seconds / pair[[2L]]$seconds, 0))
fits <- lapply(starts, function(pair) pair[[2L]]$value)
f1 <- vapply(lapply(fits, ntfnet::community_members), score$best_match_f1, 0, network$members)
single <- vapply(1:2, function(n) measure$iteration_seconds(tensor, 32L, n, repeats), 0)
double <- measure$iteration_seconds(tensor, 32L, 2L, repeats, fits[[1L]])

admm <- NULL
iteration <- sooner <- NA
if (splatt$available) {
  # So sparse a tensor has errors near 1, where SPLATT's default tolerance would stop it at once.
  tolerance <- 1e-5 * (1 - measure$median_of(ours, "error"))
  admm <- splatt$run(score$without_empty_slices(links), 32L, seeds, 2L, tolerance, 60L)
  iteration <- measure$median_of(admm, "iteration")
  worse <- max(measure$median_of(ours, "error"), measure$median_of(admm, "error"))
  level <- worse + 1e-3 * (1 - worse)
  good <- function(fit) error_of(score$as_model(fit)) <= level
  needed <- measure$seconds_to_reach(good, seeds, tensor, 32L, threads = 2L)
  sooner <- stats::median(vapply(admm, splatt$seconds_to_reach, 0, level)) / needed
}

report$save_part(
  "large", sides$side_by_side(list(ntfnet = ours, SPLATT = admm), "Relative error", 7L),
  details = rbind(
    report$figure("An iteration: SPLATT over ntfnet", iteration / single[2L], 5, unit = "×"),
    report$figure("The same, with ntfnet in double precision", iteration / double, unit = "×"),
    report$figure("Time to equal error: SPLATT over ntfnet", sooner, 5, unit = "×"),
    report$figure("F1 against the planted groups, worst start", min(f1), 0.97),
    report$figure("An iteration: one thread over two", single[1L] / single[2L], 1.6, unit = "×"),
    report$figure("A whole start: one thread over two", whole, 1.6, unit = "×")
  )
)
