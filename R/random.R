#' The seed of a run: the one given, or a draw from R's generator
#' @param seed `NULL` or a whole number.
#' @noRd
resolve_seed <- function(seed) {
  if (is.null(seed)) {
    return(sample.int(.Machine$integer.max, 1L))
  }
  if (!is_number(seed) || seed != round(seed) || abs(seed) > .Machine$integer.max) {
    abort_argument(seed, "NULL or a whole number in the range of an integer", "seed")
  }
  as.integer(seed)
}

#' Evaluate code under a seed, and leave R's generator as it was
#' @param seed Integer.
#' @param code Expression, evaluated lazily.
#' @noRd
with_seed <- function(seed, code) {
  force(seed)
  withr::with_seed(
    seed, code,
    .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion", .rng_sample_kind = "Rejection"
  )
}
