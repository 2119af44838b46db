# How far the plain call's answer depends on the width of the slices and on the seed.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value

steady <- report$sized(
  c("primary_school", "highschool_2011", "highschool_2013", "workplace_2013"), "workplace_2013"
)
faint <- names(labelled$unlabelled)
labelled$skip_without(c(steady, faint))
widths <- c("5 min", "15 min", "30 min", "1 h")
cases <- expand.grid(seed = seq_len(report$sized(3L, 2L)), width = widths, stringsAsFactors = FALSE)

#' The adjusted Rand index of each two partitions, as a matrix
#' @param partitions List of vectors over the same nodes, as `labelled$as_partition()` takes them.
agreement <- function(partitions) {
  partitions <- lapply(partitions, labelled$as_partition)
  outer(partitions, partitions, Vectorize(function(x, y) igraph::compare(x, y, "adjusted.rand")))
}

#' A set's `ranks` and `bases` at each width, and its lowest ARI across `widths` and `seeds`
#' @param name String.
run_set <- function(name) {
  contacts <- labelled$quietly(ntfnet::read_contacts(labelled$contacts_file(name)))
  fits <- Map(function(seed, width) {
    labelled$quietly(ntfnet::ntf_communities(contacts, width = width, seed = seed, threads = 1L))
  }, cases$seed, cases$width)
  ari <- agreement(lapply(fits, ntfnet::dominant_community))
  same_width <- outer(cases$width, cases$width, "==")
  glances <- split(do.call(rbind, lapply(fits, generics::glance)), factor(cases$width, widths))
  list(
    ranks = vapply(glances, function(x) labelled$rank_range(x$rank), ""),
    bases = vapply(glances, function(x) paste(unique(x$basis), collapse = " or "), ""),
    widths = min(ari[!same_width]), seeds = min(ari[same_width])
  )
}

results <- stats::setNames(measure$untimed(c(steady, faint), run_set), c(steady, faint))
lowest <- function(field, sets = names(results)) vapply(results[sets], `[[`, 0, field)
cells <- t(vapply(results, function(x) paste(x$ranks, x$bases, sep = ", "), widths))
colnames(cells) <- widths

report$save_part(
  "widths",
  data.frame(
    Data = names(results), cells, `ARI across widths` = report$decimal(lowest("widths"), 3L),
    `ARI across seeds` = report$decimal(lowest("seeds"), 3L), check.names = FALSE
  ),
  details = do.call(rbind, lapply(c("widths", "seeds"), function(field) {
    report$figure(
      paste("Schools and workplace: lowest ARI across", field), min(lowest(field, steady)),
      at_least = 0.8
    )
  }))
)
