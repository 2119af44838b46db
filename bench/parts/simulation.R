# Draws from the fit against the real contacts: their size, their outbreaks and their communities.
#
# Standard errors are over batches of outbreaks, one for each draw.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
outbreaks <- source("bench/lib/outbreaks.R", new.env())$value

schools <- report$sized(
  c("primary_school", "highschool_2011", "highschool_2013"), "highschool_2011"
)
sets <- report$sized(
  c("primary_school", "highschool_2013", "workplace_2013", "snap_email_eu", "nations", "hospital"),
  "workplace_2013"
)
labelled$skip_without(union(sets, schools))
draws <- report$sized(20L, 2L)
per_draw <- report$sized(500L, 50L)
strengths <- c(2, 4, 8)
refits <- report$sized(5L, 1L)

#' @param x A path or an `ntf_tensor`.
plain_fit <- function(x) labelled$quietly(ntfnet::ntf_communities(x, seed = 1L, threads = 1L))

#' @param links List from `as_links()`.
amounts <- function(links) {
  c(links = length(links$k), pairs = length(unique(links$i + links$dim[1L] * links$j)))
}

#' A set's amounts, and the mean and standard error of the percentage that outbreaks reach
#' @param name String: a set.
compare <- function(name) {
  fit <- plain_fit(labelled$contacts_file(name))
  real <- score$as_links(fit$tensor)
  drawn <- lapply(stats::simulate(fit, draws, seed = 1L), score$as_links)
  withr::local_seed(1L)
  records <- list(
    real = rep(list(real), draws), simulated = drawn,
    uniform = replicate(draws, outbreaks$uniformly_mixed(real), simplify = FALSE)
  )
  ratio <- rowMeans(vapply(drawn, amounts, c(0, 0))) / amounts(real)
  do.call(rbind, lapply(strengths, function(strength) {
    disease <- outbreaks$disease(real, strength)
    reach <- function(links) 100 * mean(outbreaks$sizes(links, disease, per_draw))
    reached <- vapply(records, vapply, numeric(draws), reach, 0)
    data.frame(
      name, strength, real = t(amounts(real)), ratio = t(ratio), mean = t(colMeans(reached)),
      error = t(apply(reached, 2L, stats::sd) / sqrt(draws))
    )
  }))
}

#' The NMI of each refitted draw with the fit that made it
#' @param name String: a set.
refit_draws <- function(name) {
  fit <- plain_fit(labelled$contacts_file(name))
  made <- ntfnet::dominant_community(fit)
  made[] <- labelled$as_partition(made)
  vapply(stats::simulate(fit, refits, seed = 1L), function(draw) {
    labelled$nmi(ntfnet::dominant_community(plain_fit(draw)), made)
  }, 0)
}

runs <- do.call(rbind, measure$untimed(sets, compare))
sizes <- runs[!duplicated(runs$name), ]
nmi <- do.call(rbind, measure$untimed(schools, refit_draws))
nearer <- abs(runs$mean.simulated - runs$mean.real) < abs(runs$mean.uniform - runs$mean.real)

#' A column for each kind of record, to one decimal
#' @param figure String: `"mean"` or `"error"`.
by_kind <- function(figure) {
  kinds <- c(Real = "real", Simulated = "simulated", Uniform = "uniform")
  lapply(kinds, function(kind) report$decimal(runs[[paste0(figure, ".", kind)]], 1L))
}

reached <- matrix(
  do.call(paste, c(by_kind("mean"), sep = " / ")), length(sets),
  byrow = TRUE, dimnames = list(NULL, paste("Strength", strengths))
)
report$save_part(
  "simulation", data.frame(`Real / simulated / uniform` = sets, reached, check.names = FALSE),
  rbind(
    report$figure(
      "Largest error in links or pairs", 100 * max(abs(c(runs$ratio.links, runs$ratio.pairs) - 1)),
      at_most = 10, unit = "%", digits = 2L
    ),
    report$figure(
      sprintf("Of %d cases, those in which simulated outbreaks are the nearer", nrow(runs)),
      sum(nearer),
      at_least = nrow(runs)
    )
  ),
  details = list(
    data.frame(
      `Standard error` = runs$name, Strength = runs$strength, by_kind("error"),
      check.names = FALSE
    ),
    data.frame(
      Data = sets, `Real links` = report$number(sizes$real.links, 7L),
      `Simulated links over real` = report$decimal(sizes$ratio.links, 3L),
      `Real pairs` = report$number(sizes$real.pairs, 7L),
      `Simulated pairs over real` = report$decimal(sizes$ratio.pairs, 3L), check.names = FALSE
    ),
    data.frame(
      `Refitted draws` = schools, `Mean NMI` = report$decimal(rowMeans(nmi), 3L),
      Lowest = report$decimal(apply(nmi, 1L, min), 3L), check.names = FALSE
    ),
    report$figure("Lowest NMI of a refitted draw", min(nmi), at_least = 0.95)
  )
)
