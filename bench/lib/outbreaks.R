# Outbreaks on contacts in slices, in plain R. Links are lists from `as_links()` of `score.R`.

#' The disease for a network, by one rule for all
#'
#' A case lasts a quarter of the record on average. In that time, a node with the mean number of
#' links has `strength` that would transmit.
#' @param links List.
#' @param strength Number.
#' @return List of the chances of `transmission` on a link and of `recovery` in a slice.
disease <- function(links, strength) {
  per_node <- 2 * length(links$k) / links$dim[1L]
  list(transmission = strength / (per_node / 4), recovery = 4 / links$dim[3L])
}

#' The share of the nodes that each of some SIR outbreaks reaches, its first case included
#'
#' The first case is a random node, infectious from the first slice. Later cases are infectious from
#' the slice after that of their infection.
#' @param links List.
#' @param disease List from `disease()`.
#' @param count Whole number: how many outbreaks.
sizes <- function(links, disease, count) {
  nodes <- links$dim[1L]
  lasts <- function(cases) 1L + stats::rgeom(length(cases), disease$recovery)
  # For each node in each outbreak, the last slice in which it is infectious, or 0 if susceptible.
  until <- matrix(0L, nodes, count)
  first <- sample.int(nodes, count, replace = TRUE) + nodes * (seq_len(count) - 1L)
  until[first] <- lasts(first)
  for (rows in split(seq_along(links$k), links$k)) {
    slice <- links$k[rows[1L]]
    # Drawing only the links that would transmit is much quicker than trying them all.
    trials <- length(rows) * count
    open <- sample.int(trials, stats::rbinom(1L, trials, disease$transmission)) - 1L
    link <- rows[open %% length(rows) + 1L]
    offset <- nodes * (open %/% length(rows))
    i <- links$i[link] + offset
    j <- links$j[link] + offset
    reached <- c(j[until[i] >= slice], i[until[j] >= slice])
    cases <- unique(reached[until[reached] == 0L])
    until[cases] <- slice + lasts(cases)
  }
  colMeans(until > 0L)
}

#' As many links in each slice, on distinct pairs that are drawn uniformly
#' @param links List.
uniformly_mixed <- function(links) {
  pairs <- which(upper.tri(diag(links$dim[1L])), arr.ind = TRUE)
  counts <- tabulate(links$k, links$dim[3L])
  drawn <- unlist(lapply(counts, sample.int, n = nrow(pairs)))
  slices <- rep(seq_along(counts), counts)
  list(i = pairs[drawn, 1L], j = pairs[drawn, 2L], k = slices, dim = links$dim)
}

environment()
