#' Who is in which community, when
#'
#' Follows nodes as they move between communities, and communities as they are born, merge, split
#' and die. Each node has one community in each slice, with a probability. There is nothing to tune.
#' Use [ntf_communities()] instead where groups keep their members and may overlap. Layers have no
#' order, and are refused.
#'
#' @section The model:
#' In each slice, a link is either *stray*, and goes to anyone, or goes to a member of the node's
#' own community; both in proportion to the partners' links in that slice. From one slice to the
#' next, a node moves with a small chance, which is higher where many leave a community together.
#' The share of stray links and the chance of a move are learnt. Directions are ignored, a weight
#' counts by its logarithm, and a tie that merely lasts, or recurs far more than others, counts for
#' less. A community may rest, and then has only stray links. Where communities take turns, as
#' shifts do, partners cannot tell them apart, so the number of a node's links counts as well.
#'
#' The factorization gives the first guess. Belief propagation then moves the nodes. A community is
#' divided where a stretch of time shows clear groups in it, in the sense of [ntf_communities()],
#' and two are joined for as long as their links do not tell them apart. So the number of
#' communities need not be the fit's rank. One that corresponds to a community of the fit has its
#' number and colour, and the others are numbered on from the rank.
#'
#' @section Quiet and absent nodes:
#' A node keeps a community between its links, with less certainty, and through slices in which
#' nobody meets. It has none where it is `unobserved`. Nor has it one before its first link or after
#' its last, if so long a silence would be unlikely for it (a chance below 1%) and its community
#' was not simply at rest.
#'
#' @section Events:
#' A community exists while it has at least 3 members.
#' * `"merge"`: it ends, and most of its members go `to` one other community.
#' * `"split"`: it begins, or returns, with members that mostly come `from` one other.
#' * `"birth"`, `"death"`: it appears for the first time, or is gone for good, in any other way. One
#'   that rests and returns has neither.
#' * `"growth"`, `"shrinkage"`: apart from these, its size changes by over a quarter, and by more
#'   than chance moves would explain.
#'
#' @param x An `ntf_fit`, or anything that [ntf_communities()] takes. For `as.matrix()` and
#'   `tidy()`, an `ntf_timeline`.
#' @param ... Passed to [ntf_communities()], unless `x` is a fit. That fit is the first guess.
#' @inheritParams ntf_communities
#' @return An `ntf_timeline`: a plain list that [saveRDS()] can store, with methods for `print()`
#'   and [plot()][plot.ntf_timeline]. Its elements `fit`, `stray` (the share of stray links) and
#'   `mobility` (a node's chance of moving in an ordinary slice) may be read directly.
#'
#'   `as.matrix()` gives nodes by slices, with ids as row names and `NA` where a node is absent.
#'
#'   `tidy(x, "spells")` has a row for each stretch that a node spends in one community: `node` (and
#'   its `kind`, if there are two), `community`, the times `start` and `end` (which is not part of
#'   it), and the mean `probability` over its slices.
#'
#'   `tidy(x, "events")` has the `time` and `slice` of each `event`, the `community` that it
#'   befalls, the `other` one in a merge or split, the same two as `from` and `to`, and its size
#'   `before` and `after`. Growth and shrinkage are dated halfway.
#' @examples
#' events <- data.frame(time = c(20, 40), event = c("merge", "split"), from = 2:3, to = c(1, NA))
#' sim <- simulate_temporal_network(nodes = 120, drift = 0.005, events = events, seed = 1)
#' timeline <- community_timeline(sim$contacts, seed = 1)
#' timeline
#' as.matrix(timeline)[1:3, 1:10]
#' head(tidy(timeline, "spells"))
#' tidy(timeline, "events")
#' @export
community_timeline <- function(x, ..., seed = NULL, threads = NULL) {
  seed <- resolve_seed(seed)
  threads <- resolve_threads(threads)
  fit <- timeline_fit(x, ..., seed = seed, threads = threads)
  tensor <- fit$tensor
  check_room(timeline_bytes(fit), "The timeline", "Wider slices or fewer nodes need less.")
  progress <- new_progress()
  found <- cpp_timeline(tensor, weighted_factors(fit$factors), seed, threads, function(rounds) {
    progress(sprintf("Following the nodes: round %d", rounds + 1L))
  })
  stays <- list2DF(found$stays)
  stays$community <- number_communities(found$origins, stays$community)[stays$community]
  structure(
    list(
      format_version = 1L, stays = stays, events = find_events(stays, tensor), stray = found$stray,
      mobility = found$rate, seed = seed, fit = fit
    ),
    class = "ntf_timeline"
  )
}

#' The fit from which a timeline starts
#' @inheritParams community_timeline
#' @noRd
timeline_fit <- function(x, ..., seed, threads) {
  fit <- if (inherits(x, "ntf_fit")) {
    if (...length() > 0L) {
      abort_ntf(
        "{.arg x} is fitted already, so {.arg {names(list(...))}} cannot apply.", "argument"
      )
    }
    check_fit(x)
  } else if (inherits(x, "ntf_scan")) {
    ntf_communities(x, ...)
  } else {
    ntf_communities(x, ..., seed = seed, threads = threads)
  }
  if (is_layered(fit$tensor$axis)) {
    abort_ntf(c(
      "A timeline needs slices of time, and layers have no order.",
      i = "{.fn ntf_communities} shows which communities each layer has."
    ), "unsupported")
  }
  fit
}

#' What src/core/timeline allocates, leaning high
#' @param fit An `ntf_fit`.
#' @noRd
timeline_bytes <- function(fit) {
  links <- as.double(length(fit$tensor$slice))
  visits <- min(2 * links, as.double(length(fit$tensor$nodes)) * fit$tensor$n_slices)
  110 * links + 80 * visits + 200 * min(fit$tensor$n_slices, links) * fit$rank
}

#' The number that each community is known by: a component's, if each is mostly the other
#' @param origins Numeric matrix: the visits that each component and each community share.
#' @param used Integer vector: the communities that occur.
#' @noRd
number_communities <- function(origins, used) {
  alike <- origins / sqrt(pmax(outer(rowSums(origins), colSums(origins)), 1))
  numbers <- rep(NA_integer_, ncol(origins))
  while (max(alike) > 0.3) {
    best <- arrayInd(which.max(alike), dim(alike))
    numbers[best[2L]] <- best[1L]
    alike[best[1L], ] <- alike[, best[2L]] <- 0
  }
  new <- intersect(order(-colSums(origins)), intersect(which(is.na(numbers)), used))
  replace(numbers, new, nrow(origins) + seq_along(new))
}

#' @param x Any object.
#' @param arg String: the argument's name.
#' @noRd
check_timeline <- function(x, arg = rlang::caller_arg(x)) {
  check_fit(check_format(check_class(x, "ntf_timeline", "community_timeline", arg))$fit)
  x
}
