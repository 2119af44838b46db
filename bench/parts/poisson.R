# The Poisson loss against plain EM and nnTensor's KL fit, on one thread.
#
# Plain EM is bench/lib/plain-em.cpp: sparse, symmetric, scalar, in double precision, with one pass
# an iteration. Neither peer is given the empty slices. Deviance is the mean for a link, and lower
# is better. On the smallest sets the fixed cost of a call counts, and at rank 3 most lanes of a
# vector are idle.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value
sides <- source("bench/lib/sides.R", new.env())$value

ranks <- c(primary_school = 13L, highschool_2011 = 3L, highschool_2013 = 9L, workplace_2013 = 5L)
seeds <- seq_len(report$sized(11L, 3L))
em_library <- sides$build_plain_em()

compare <- function(name, rank) {
  tensor <- ntfnet::temporal_tensor(inputs$contacts(name), width = 780)
  links <- score$as_links(tensor)
  compact <- score$without_empty_slices(links)
  error_on <- function(data) function(model) score$mean_deviance(model, data)
  programs <- list(
    ntfnet = sides$scored(
      sides$run_ntfnet, tensor, rank, seeds,
      loss = "poisson", error = error_on(links)
    ),
    `plain EM` = sides$scored(
      sides$run_plain_em, compact, rank, seeds, em_library, 1e-8,
      error = error_on(compact)
    )
  )
  level <- measure$median_of(programs$`plain EM`, "error")
  good <- function(fit) score$mean_deviance(score$as_model(fit), links) <= level
  needed <- measure$seconds_to_reach(good, seeds, tensor, rank, loss = "poisson")
  figures <- report$figure(
    sprintf("Time to equal deviance on %s: plain EM over ntfnet", name),
    measure$median_of(programs$`plain EM`, "seconds") / needed,
    unit = "×"
  )
  # nnTensor is dense, so it gets the set with the fewest cells.
  if (name == "highschool_2011") {
    kl <- if (sides$installed("nnTensor")) {
      sides$scored(
        sides$run_nntensor, compact, rank, 1L, "KL", report$sized(20L, 2L),
        error = error_on(compact)
      )
    }
    programs[sides$label("nnTensor")] <- list(kl)
    figures <- rbind(figures, sides$against_nntensor(kl, programs$ntfnet))
  }
  table <- sides$side_by_side(programs, "Deviance", 5L)
  list(table = cbind(Data = sprintf("%s, rank %d", name, rank), table), figures = figures)
}

results <- Map(compare, names(ranks), ranks)
stacked <- function(field) do.call(rbind, lapply(results, `[[`, field))
report$save_part("poisson", stacked("table"), stacked("figures"))
