#' Who is in which community, when
#'
#' Follows nodes as they move between communities, arrive and depart, and communities as they are
#' born, merge, split and die. It is the count model of [ntf_communities()] with memberships that
#' may change between slices. A change is kept only if it shortens the description of the data, so
#' there is nothing to tune, and a timeline in which nothing changes is the fit. Layers have no
#' order, and are refused.
#'
#' @section The model:
#' Each node has a *first* community, which may change from one slice to the next, and may have
#' *second* ones, which it keeps. A move is dear where moves are rare, and cheap where many make it
#' together. How much a pair's repeated links count is learnt given the groups. Two communities
#' whose members link more than others do, such as neighbouring leagues, have a *bridge*, and stay
#' two. A node's two roles in a directed network share their communities.
#'
#' The probabilities are those of each node's community given the communities that were found.
#' Whether those would be found again is a question for [community_stability()].
#' `vignette("methods")` has the formulas.
#'
#' @section The number of communities:
#' It is chosen, and need not be the fit's rank. If `rank` was given, here or to the fit, the
#' timeline has that many over the whole record, or a message says why not. A community that
#' corresponds to one of the fit has its number and colour, and the others are numbered on from the
#' fit's rank.
#'
#' @section Quiet and absent nodes:
#' A node is *absent* before its first link, after its last, or between two, if the silence is too
#' long to be chance for that node. Otherwise it keeps its community, as it does while the community
#' rests and through slices in which nobody meets. No node moves before its first link or after its
#' last. A node has no community where it is absent or `unobserved`, or where it belongs to none.
#'
#' @section Events:
#' Events are read from the spells. A community exists while it has at least 3 members, and an
#' eighth of its median size.
#' * `"merge"`: it ends, and most of its members go `to` one other community.
#' * `"split"`: it begins, or returns, with members that mostly come `from` one other.
#' * `"birth"`, `"death"`: it appears for the first time, or is gone for good, in any other way. One
#'   that rests and returns has neither.
#' * `"growth"`, `"shrinkage"`: apart from these, moves change its size by over a quarter, and by
#'   more than chance moves would explain. They are dated halfway.
#' * `"arrival"`, `"departure"`: one node's absence ends or begins. Those that make up most of a
#'   birth or a death are not listed beside it.
#'
#' @param x An `ntf_fit`, or anything that [ntf_communities()] takes. For `as.matrix()`, `tidy()`
#'   and `glance()`, an `ntf_timeline`.
#' @param ... Passed to [ntf_communities()], unless `x` is a fit. The timeline starts from that fit.
#' @inheritParams ntf_communities
#' @return An `ntf_timeline`: a plain list that [saveRDS()] can store, with methods for `print()`
#'   and [plot()][plot.ntf_timeline]. These elements may be read directly: `fit`, `stray` (the share
#'   of links that the background holds), `mobility` (a node's chance of moving in an ordinary
#'   slice) and `bridges` (a matrix with the two communities of each bridge).
#'
#'   `as.matrix()` gives each node's first community, as nodes by slices, with ids as row names and
#'   `NA` where a node has none.
#'
#'   `tidy(x, "spells")` has a row for each stretch that a node spends in one community: `node` (and
#'   its `kind`, if there are two), `community`, the times `start` and `end` (which is not part of
#'   it), the mean `probability` over its slices, and whether the `membership` is `"first"` or
#'   `"second"`.
#'
#'   `tidy(x, "events")` has the `time` and `slice` of each `event`, the `community` that it
#'   befalls, the `other` one in a merge or split, and the same two as `from` and `to`. `before` and
#'   `after` are the community's spells at the times `since` and `until`. An arrival or a departure
#'   has its `node`, and the `probability` of the absence. For the other events, that is the mean
#'   probability that those who join or leave do so.
#'
#'   `tidy(x, "transitions")` has a row for each two communities with moves `from` one `to` the
#'   other: how many `nodes` make that move, one that repeats it counting each time, and the `rate`
#'   for each member of `from` and each slice.
#'
#'   `glance()` has one row: the `rank` (the number of communities), `nodes`, `slices`, `links`,
#'   `moves` and `events`, and `evidence`, `basis`, `description_length` and `width` as
#'   [for a fit][tidy.ntf_fit], with which they can be compared. A timeline that was saved by
#'   ntfnet 0.2.0 has `NA` for the first three of these.
#' @examples
#' events <- data.frame(time = c(20, 40), event = c("merge", "split"), from = 2:3, to = c(1, NA))
#' sim <- simulate_temporal_network(nodes = 120, drift = 0.005, events = events, seed = 1)
#' timeline <- community_timeline(sim$contacts, seed = 1)
#' timeline
#' as.matrix(timeline)[1:3, 1:10]
#' head(tidy(timeline, "spells"))
#' tidy(timeline, "events")
#' tidy(timeline, "transitions")
#' rbind(glance(timeline$fit)["description_length"], glance(timeline)["description_length"])
#' @export
community_timeline <- function(x, ..., seed = NULL, threads = NULL) {
  seed <- resolve_seed(seed)
  threads <- resolve_threads(threads)
  fit <- timeline_fit(x, ..., seed = seed, threads = threads)
  check_room(timeline_bytes(fit), "The timeline", "Wider slices or fewer nodes need less.")
  rank <- given_rank(fit)
  timeline <- new_timeline_of(fit, follow_fit(fit, rank, seed, threads), rank, seed)
  reached <- length(timeline_numbers(timeline))
  if (!is.null(rank) && reached != rank) {
    cli::cli_inform(c(
      "The timeline has {reached} communit{?y/ies}, and {.arg rank} is {rank}.",
      i = "Each needs three nodes that link with each other, and the search found no way to divide
           these links further."
    ), class = "ntfnet_message")
  }
  timeline
}

#' The number of communities that the user asked of a fit, or `NULL`
#' @param fit An `ntf_fit`.
#' @noRd
given_rank <- function(fit) if (is.null(fit$choice[["rank"]]) && !has_given_members(fit)) fit$rank

#' What the core finds, with communities in its own order
#' @param fit An `ntf_fit`.
#' @param rank Integer, or `NULL` for the best.
#' @param seed,threads Integers.
#' @noRd
follow_fit <- function(fit, rank, seed, threads) {
  counts <- fit[["counts"]]
  members <- if (is_groupless(fit)) list() else member_vertices(fit)
  held <- which(lengths(members) > 0L)
  settings <- list(
    members = members[held], first = match(dominant_community(fit), held, nomatch = 0L),
    description_length = counts$description_length %||% 0, rank = rank %||% 0L,
    test = !isTRUE(counts$given_degrees > 0), seed = seed
  )
  progress <- new_progress()
  cpp_timeline(fit$tensor, settings, threads, function(steps) {
    progress(sprintf("Following the nodes: step %s", big(steps + 1)))
  })
}

#' @param found List from `follow_fit()`.
#' @inheritParams follow_fit
#' @noRd
new_timeline_of <- function(fit, found, rank, seed) {
  spells <- lapply(found[c("stays", "seconds")], list2DF)
  numbers <- number_communities(do.call(rbind, spells), fit, all = !is.null(rank))
  spells <- lapply(spells, function(x) replace(x, "community", list(numbers[x$community])))
  seconds <- spells$seconds[order(spells$seconds$node, spells$seconds$community), ]
  timeline <- structure(
    list(
      format_version = 4L, stays = spells$stays, seconds = `rownames<-`(seconds, NULL),
      absences = list2DF(found$absences[c("node", "first", "last", "probability")]), events = NULL,
      bridges = matrix(numbers[found$bridges], ncol = 2L),
      stray = found$stray, mobility = found$mobility, figures = timeline_figures(found, fit),
      process = timeline_process(found), seed = seed, fit = fit
    ),
    class = "ntf_timeline"
  )
  timeline$events <- find_events(timeline)
  timeline
}

#' What `model_process()` gives for a fit, with the `dilution` that multiplies the activity
#' @inheritParams new_timeline_of
#' @noRd
timeline_process <- function(found) {
  model <- found$model
  c(model[c("recurrence", "unit")], list(
    activity = scale_columns(model$profile, model$unit * expm1(model$recurrence) * model$rate),
    dilution = found$process$dilution, spells = list2DF(found$process$spells)
  ))
}

#' What `judge_counts()` needs: the fit's own figures if nothing changes
#' @inheritParams new_timeline_of
#' @noRd
timeline_figures <- function(found, fit) {
  figures <- fit[["counts"]]
  if (found$changes || is.null(figures)) {
    found$given_degrees <- max(found$given_degrees, figures$given_degrees)
    figures <- count_figures(found)
    figures$description_length <- figures$description_length + found$offset
    figures$log_likelihood <- figures$log_likelihood - found$offset
  }
  figures[c("log_likelihood", "description_length", "baseline", "given_degrees")]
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
  cells <- min(fit$tensor$n_slices, links) * (fit$rank + 1)
  260 * links + 4000 * as.double(length(fit$tensor$nodes)) + 600 * cells
}

#' The number that each community is known by: a component's, if they cover much the same
#' @param spells Data frame of `node`, `first`, `last` and `community`.
#' @param fit An `ntf_fit`.
#' @param all Flag: whether to use all the fit's numbers, however unlike the components are.
#' @noRd
number_communities <- function(spells, fit, all) {
  sides <- lapply(c("sender", "receiver"), function(role) as_cells(stored_weights(fit, role)))
  weights <- add_cells(sides)
  weights$value <- do.call(pmax, lapply(sides, values_at, weights$row, weights$column))
  activity <- rbind(0, matrix(apply(fit$factors$C, 2L, cumsum), ncol = fit$rank))
  n <- max(spells$community, 0L)
  sizes <- sum_by(spells$last - spells$first + 1, spells$community, n)
  own <- match_all(spells$node, weights$row)
  r <- weights$column[own$at]
  during <- activity[cbind(spells$last[own$of] + 1L, r)] - activity[cbind(spells$first[own$of], r)]
  alike <- sum_cells(r, spells$community[own$of], weights$value[own$at] * during, c(fit$rank, n))
  squares <- sum_by(weights$value^2, weights$column, fit$rank)
  alike$value <- alike$value / sqrt(pmax(sizes[alike$column] * squares[alike$row], 1e-300))
  numbers <- match_labels(alike)
  if (!all) numbers[values_at(alike, numbers, seq_len(n)) < least_likeness] <- NA
  new <- intersect(order(-sizes), which(is.na(numbers) & sizes > 0))
  replace(numbers, new, fit$rank + seq_along(new))
}

# The cosine between a community's node-times and a component, below which they are not the same. A
# component that is active in a fortieth of the slices has about this with its own members.
least_likeness <- 0.15

#' @param x Any object.
#' @param arg String: the argument's name.
#' @noRd
check_timeline <- function(x, arg = rlang::caller_arg(x)) {
  check_fit(check_format(check_class(x, "ntf_timeline", "community_timeline", arg))$fit)
  x
}
