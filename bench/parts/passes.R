# An iteration's cost over that of its two bare passes over the links, on one thread.
#
# An iteration must pass over the links once for the node factor and once for the slice factor. The
# rest is the solver's overhead. Both costs are differences between a longer and a shorter run, and
# so are noisy: a ratio below 1 means that the overhead is too small to measure.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value

internal <- asNamespace("ntfnet")

compare <- function(name, tensor, rank, repeats) {
  fit <- measure$one_start(tensor, rank, threads = 2L)$value
  model <- score$as_model(fit)
  rows <- lapply(c(TRUE, FALSE), function(single) {
    passes <- function(n) {
      path <- internal$vector_path()
      measure$timed(internal$cpp_apply_kernels(tensor, model, path, single, 1L, n))$seconds
    }
    bare <- measure$step_seconds(passes, c(2L, 12L), repeats)
    whole <- measure$iteration_seconds(tensor, rank, 1L, repeats, if (!single) fit)
    data.frame(
      Data = name, Precision = if (single) "single" else "double",
      Iteration = report$duration(whole), Passes = report$duration(bare),
      Ratio = report$figure(name, whole / bare, unit = "×")$Figure
    )
  })
  do.call(rbind, rows)
}

report$save_part("passes", rbind(
  compare("School, rank 13", inputs$school(), 13L, report$sized(101L, 5L)),
  compare("Large network, rank 32", inputs$large()$tensor, 32L, report$sized(15L, 1L))
))
