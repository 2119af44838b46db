# update() with a tenth more slices, against a default refit of everything, on 2 threads.
#
# Both times include building the tensor.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value

losses <- list(squares = function(...) score$relative_error(...)^2, poisson = score$mean_deviance)
seeds <- seq_len(report$sized(11L, 1L))

compare <- function(name, contacts, width, rank, loss) {
  slice <- (contacts$time - min(contacts$time)) %/% width
  early <- slice < round((max(slice) + 1) / 1.1)
  old <- contacts[early, ]
  new <- contacts[!early, ]
  fit_to <- function(x, seed) {
    ntfnet::ntf_communities(x, rank, width = width, loss = loss, seed = seed)
  }
  runs <- lapply(seeds, function(seed) {
    before <- fit_to(old, seed)
    updated <- measure$timed(suppressWarnings(stats::update(before, new)))
    refit <- measure$timed(fit_to(contacts, seed))
    links <- lapply(list(updated, refit), function(run) score$as_links(run$value$tensor))
    stopifnot(identical(links[[1L]], links[[2L]]))
    loss_of <- function(run) losses[[loss]](score$as_model(run$value), links[[1L]])
    list(speed = refit$seconds / updated$seconds, loss = loss_of(updated) / loss_of(refit))
  })
  label <- function(what) sprintf("%s, %s: %s", name, loss, what)
  excess <- round(100 * (measure$median_of(runs, "loss") - 1), 3L)
  rbind(
    report$figure(
      label("time of a refit over an update"), measure$median_of(runs, "speed"),
      unit = "×"
    ),
    report$figure(label("the update's excess loss"), excess, at_most = 1, unit = "%")
  )
}

school <- inputs$contacts("school_2014")
planted <- ntfnet::simulate_temporal_network(
  nodes = report$sized(2000, 200), groups = 10, slices = 110, contacts = report$sized(2e5, 2e4),
  seed = 1
)$contacts
report$save_part("update", do.call(rbind, lapply(names(losses), function(loss) {
  rbind(compare("School", school, 780, 13L, loss), compare("Planted", planted, 1, 10L, loss))
})))
