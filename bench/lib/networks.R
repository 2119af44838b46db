# Simulated networks with the awkward traits of real ones. This file needs only ntfnet and igraph,
# and can be sourced alone. Unless it says otherwise, a generator gives a list of `contacts` (time,
# from, to) and `groups` (each node's group, named by id).

#' Groups of heavy-tailed sizes, among uneven nodes that follow a daily rhythm, in seconds
#' @param nodes,groups Whole numbers. Each group has at least 4 nodes.
#' @param degree Number: a node's mean number of contacts, before any recur.
#' @param stray Number from 0 to 1: the share of contacts that ignore the groups.
#' @param repeats Number, at least 1: how often a contact occurs on average. Heavy-tailed above 1.
#' @param unevenness Number: the standard deviation of the logarithm of the nodes' activity.
#' @param skew Number: the same for the groups' sizes beyond their first 4 nodes.
#' @param own_hours Flag: whether each group also has busy and quiet hours of its own.
#' @param days,seed Whole numbers.
planted_network <- function(nodes, groups, degree, stray, repeats = 1, unevenness = 0.8, skew = 1,
                            own_hours = FALSE, days = 5L, seed = 1L) {
  stopifnot(nodes >= 4L * groups, repeats >= 1)
  withr::local_seed(seed)
  sizes <- 4L + drop(stats::rmultinom(1L, nodes - 4L * groups, stats::rlnorm(groups, 0, skew)))
  group <- sample(rep(seq_len(groups), sizes))
  rhythm <- rep(0.02 + sinpi(seq_len(24L) / 24)^4, days)
  busy <- matrix(stats::rlnorm(length(rhythm) * groups, 0, own_hours), ncol = groups)
  # Strays are a group of everyone, since the simulator's own noise has no rhythm.
  schedule <- cbind((1 - stray) * proportions(rhythm * busy, 2L), stray * proportions(rhythm))
  contacts <- ntfnet::simulate_temporal_network(
    groups = c(unname(split(seq_len(nodes), group)), list(seq_len(nodes))), schedule = schedule,
    contacts = round(nodes * degree / 2), unevenness = unevenness, noise = 0
  )$contacts
  contacts <- recur(contacts, group, repeats)
  contacts$time <- 3600 * contacts$time - sample.int(3600L, nrow(contacts), replace = TRUE)
  contacts <- contacts[order(contacts$time), ]
  rownames(contacts) <- NULL
  list(contacts = contacts, groups = stats::setNames(group, seq_len(nodes)))
}

#' Uneven nodes and a daily rhythm, but no groups
#' @inheritParams planted_network
groupless_network <- function(nodes, degree, repeats = 1, unevenness = 0.8, days = 5L, seed = 1L) {
  planted_network(nodes, 1L, degree, 1, repeats, unevenness, days = days, seed = seed)
}

#' Groups of one size that are all active throughout, so that time does not help to find them
#' @param size,slices Whole numbers.
#' @inheritParams planted_network
equal_groups_network <- function(groups, size = 20L, degree = 20, stray = 0.1, slices = 60L,
                                 seed = 1L) {
  network <- ntfnet::simulate_temporal_network(
    nodes = groups * size, groups = groups, schedule = matrix(1, slices, groups),
    contacts = round(groups * size * degree / 2), noise = stray, seed = seed
  )
  list(
    contacts = network$contacts, groups = stats::setNames(network$nodes$group, network$nodes$node)
  )
}

#' Nodes that are dealt into new groups in each period, so that only time separates the groups
#' @param groups Whole number: how many there are in a period.
#' @param periods,slices Whole numbers: how many periods there are, and how many slices in each.
#' @param degree Number: a node's mean number of contacts in a slice.
#' @inheritParams planted_network
#' @return List of `contacts`, and of `members` as a logical matrix of nodes by groups.
regrouping_network <- function(nodes = 120L, groups = 4L, periods = 20L, slices = 5L, degree = 4,
                               stray = 0.1, seed = 1L) {
  withr::local_seed(seed)
  deal <- function(period) unname(split(seq_len(nodes), sample(rep_len(seq_len(groups), nodes))))
  network <- ntfnet::simulate_temporal_network(
    groups = do.call(c, lapply(seq_len(periods), deal)),
    schedule = kronecker(diag(periods), matrix(1, slices, groups)),
    contacts = round(nodes * periods * slices * degree / 2), noise = stray
  )
  list(contacts = network$contacts, members = network$truth$members)
}

#' Equal groups whose pairs have gamma rates and Poisson contacts, drawn without ntfnet
#' @param within,between Numbers: the gamma's shape for two nodes of activity 1.
#' @param scale Number: the gamma's scale. The larger it is, the more pairs recur.
#' @param slices Whole number. Contacts are spread evenly over the times 1 to `slices`.
#' @inheritParams planted_network
#' @return The usual list, with the `expected` contacts of each pair as a symmetric matrix.
gamma_poisson_network <- function(nodes, groups, within, between, scale, slices, seed = 1L) {
  withr::local_seed(seed)
  group <- rep_len(seq_len(groups), nodes)
  activity <- stats::rlnorm(nodes, 0, 0.4)
  shape <- outer(activity, activity) * ifelse(outer(group, group, `==`), within, between)
  diag(shape) <- 0
  pairs <- which(upper.tri(shape), arr.ind = TRUE)
  rates <- stats::rgamma(nrow(pairs), shape[pairs], scale = scale)
  pair <- rep(seq_along(rates), stats::rpois(length(rates), rates))
  time <- sample.int(slices, length(pair), replace = TRUE)
  list(
    contacts = data.frame(time, from = pairs[pair, 1L], to = pairs[pair, 2L]),
    groups = stats::setNames(group, seq_len(nodes)), expected = scale * shape
  )
}

#' Equal groups that mix at random in one slice, which has as many links as every other
#' @param links Whole number: the distinct pairs in each slice.
#' @param slices,odd Whole numbers: how many slices there are, and the one that ignores the groups.
#' @inheritParams planted_network
odd_slice_network <- function(nodes, groups, links, stray, slices, odd, seed = 1L) {
  withr::local_seed(seed)
  group <- rep_len(seq_len(groups), nodes)
  pairs <- which(upper.tri(diag(nodes)), arr.ind = TRUE)
  within <- group[pairs[, 1L]] == group[pairs[, 2L]]
  usual <- (1 - stray) * proportions(within) + stray / nrow(pairs)
  pair <- unlist(lapply(seq_len(slices), function(slice) {
    sample.int(nrow(pairs), links, prob = if (slice != odd) usual)
  }))
  time <- rep(seq_len(slices), each = links)
  list(
    contacts = data.frame(time, from = pairs[pair, 1L], to = pairs[pair, 2L]),
    groups = stats::setNames(group, seq_len(nodes))
  )
}

#' A tensor with each slice's links rewired, so that every node keeps its degree in every slice
#' @param tensor An undirected, binary `ntf_tensor`.
#' @param seed Whole number.
rewired_tensor <- function(tensor, seed = 1L) {
  withr::local_seed(seed)
  links <- as.data.frame(tensor)
  nodes <- dimnames(tensor)[[1L]]
  contacts <- do.call(rbind, lapply(split(links, links$slice), function(own) {
    ends <- rbind(match(own$from, nodes), match(own$to, nodes))
    graph <- igraph::make_graph(ends, n = length(nodes), directed = FALSE)
    swaps <- igraph::keeping_degseq(niter = 100L * nrow(own))
    ends <- igraph::as_edgelist(if (nrow(own) > 1L) igraph::rewire(graph, swaps) else graph)
    data.frame(time = own$slice, from = nodes[ends[, 1L]], to = nodes[ends[, 2L]])
  }))
  ntfnet::temporal_tensor(contacts, breaks = 0:dim(tensor)[3L] + 0.5)
}

#' Add repeats of each contact, at the times of other contacts of its group or of other strays
#' @param contacts Data frame of `time`, `from` and `to`.
#' @param group Integer vector: each node's group.
#' @inheritParams planted_network
recur <- function(contacts, group, repeats) {
  count <- nrow(contacts)
  tie <- stats::rlnorm(count, 0, 1.5)
  again <- sample.int(count, round((repeats - 1) * count), replace = TRUE, prob = tie)
  kind <- group[contacts$from] * (group[contacts$from] == group[contacts$to])
  added <- contacts[again, ]
  for (each in unique(kind[again])) {
    times <- contacts$time[kind == each]
    rows <- kind[again] == each
    added$time[rows] <- times[sample.int(length(times), sum(rows), replace = TRUE)]
  }
  rbind(contacts, added, make.row.names = FALSE)
}

#' Values evenly spaced on a log scale, in random order
#' @param count Whole number.
#' @param from,to Positive numbers.
spread <- function(count, from, to) {
  exp(seq(log(from), log(to), length.out = count))[sample.int(count)]
}

#' Lower the degree, and then the repeats, of cases that would exceed 100,000 contacts
#' @param cases Data frame with `nodes`, `degree` and `repeats`.
within_limit <- function(cases) {
  room <- 2e5 / cases$nodes
  cases$degree <- pmin(cases$degree, floor(pmax(room / cases$repeats, pmin(room, 20))))
  cases$repeats <- pmin(cases$repeats, room / cases$degree)
  cases
}

groupless_kinds <- c("Random graph", "Heavy-tailed degrees", "Recurring pairs")

#' Arguments of `groupless_network()`, a row for each network. A fifth have the most nodes.
#' @param kind String: one of `groupless_kinds`.
#' @param count,seed Whole numbers. Another seed gives other networks from the same ranges.
groupless_cases <- function(kind, count = 20L, seed = 1L) {
  kind <- match(match.arg(kind, groupless_kinds), groupless_kinds)
  withr::local_seed(3L * seed + kind)
  within_limit(data.frame(
    nodes = pmin(round(spread(count, 40, 5000)), 2000), degree = round(spread(count, 5, 150)),
    repeats = switch(kind, 1, 1, round(spread(count, 2, 15))),
    unevenness = round(switch(kind, 0, spread(count, 0.8, 1.6), spread(count, 0.4, 1.2)), 2L),
    days = round(spread(count, 2, 14)), seed = sample.int(1e6, count)
  ))
}

#' Arguments of `planted_network()`, a row for each network
#' @inheritParams groupless_cases
planted_cases <- function(count = 60L, seed = 1L) {
  withr::local_seed(seed)
  groups <- round(spread(count, 2, 100))
  within_limit(data.frame(
    nodes = pmin(pmax(round(groups * spread(count, 12, 60)), 50), 3000), groups = groups,
    degree = round(spread(count, 6, 150)),
    stray = round(seq(0.05, 0.95, length.out = count), 2L)[sample.int(count)],
    repeats = pmax(round(spread(count, 0.6, 12)), 1),
    unevenness = round(spread(count, 0.4, 1.2), 2L), skew = round(spread(count, 0.6, 1.5), 2L),
    own_hours = sample(rep_len(c(FALSE, TRUE), count)), days = round(spread(count, 2, 14)),
    seed = sample.int(1e6, count)
  ))
}

environment()
