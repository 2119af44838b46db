#' How far to trust each community and each membership
#'
#' Deals the links into two random halves, fits each from scratch with the fit's own rank, loss and
#' smoothing, and counts how often each community, and each of its members, is found again. The
#' halves share no link, so a component that only fits noise does not recur. If the rank was
#' chosen, and `rule` is `"links"`, each half chooses its own.
#'
#' @section Matching:
#' Each half's components are matched to the communities by optimal assignment, on the cosine
#' between the links that they predict. At too high a rank, a fit cuts real groups into arbitrary
#' pieces. So a component whose partner is unlike it (a cosine below 0.5) is pooled with the
#' community that it is most like, and of two communities that the halves cannot tell apart, only
#' the one with more links counts as found.
#'
#' A community *recurs* in a resample when its members in the fit, in one half and in the other all
#' agree, each two with a Jaccard index above 0.5. It is *stable* when it recurs in at least 80% of
#' the resamples. This errs towards caution: a real community that half of the links cannot reveal
#' is not stable. Whatever lasts recurs, be it a pair that is always together or one wide community
#' that stands for an even background of chance contacts.
#'
#' Where the count model found no groups, its one community is that background. Nothing is resampled
#' then, and a message says so: `recurrence` and `jaccard` are `NA`, and `stable` is `FALSE`.
#'
#' @section Timelines:
#' For a timeline, each half is fitted and then followed through time. Communities are matched, and
#' Jaccard indices taken, on the slices that each member spends in them, wherever both sides give
#' the node a community. So a community recurs only if its members do at about the same times. Its
#' `size` and its rows of members count the nodes that are ever in it.
#'
#' @param fit An `ntf_fit`, from [ntf_communities()], or an `ntf_timeline`.
#' @param resamples Whole number: how many times to halve the links. Each costs two fits.
#' @param ... Must be empty.
#' @param starts Whole number: how many starts each of those fits tries.
#' @inheritParams community_members
#' @inheritParams ntf_communities
#' @return An `ntf_stability`: a plain list that [saveRDS()] can store, with methods for `print()`
#'   and [plot()][plot.ntf_stability]. `as.data.frame()` has a row for each community:
#' * `community`, `size`: its number, and its members in the fit.
#' * `recurrence`: the share of resamples in which it recurs.
#' * `jaccard`: the mean Jaccard index between its members in the fit and in a half.
#' * `stable`: whether `recurrence` is at least 0.8.
#'
#' `as.data.frame(x, type = "members")` has a row for each membership that the fit or any half has:
#' * `node`, `community`, and in a directed fit `role`, or with two kinds of node `kind`.
#' * `member`: whether the fit has it.
#' * `recurrence`: the share of halves that have it.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 4, starts = 4, seed = 1)
#' stability <- community_stability(fit, resamples = 10, seed = 1)
#' stability
#' head(as.data.frame(stability, type = "members"))
#' @export
community_stability <- function(fit, resamples = 20, seed = NULL, ..., rule = "links", starts = 2,
                                threads = NULL) {
  check_dots(...)
  timeline <- if (inherits(fit, "ntf_timeline")) check_timeline(fit)
  if (!is.null(timeline)) check_defaults(rule, "any")
  fit <- check_fit(timeline$fit %||% fit, "fit")
  resamples <- check_count(resamples, limit = limits$starts)
  if (length(fit$tensor$slice) < 2L) {
    abort_ntf("{.arg fit} has one link, which cannot be halved. It needs more data.", "data")
  }
  # Not the fit's own control, which may hold a warm start. Members settle long before the loss.
  control <- ntf_control(tol = 1e-6)
  job <- new_job(fit$tensor, fit$loss, fit$smooth, starts, seed, threads, control)
  plan <- if (is.null(timeline)) {
    fit_resampler(fit, job, rule)
  } else {
    timeline_resampler(timeline, job)
  }
  if (is_groupless(fit) && (is.null(timeline) || !has_groups(timeline))) {
    cli::cli_inform(groupless_note, class = "ntfnet_message")
    resamples <- 0L
  }
  tally <- with_seed(job$seed, tally_resamples(plan, resamples))
  tries <- if (resamples > 0L) resamples else NA_real_
  recurrence <- tally$found / tries
  communities <- data.frame(
    community = plan$numbers, size = plan$sizes,
    recurrence = recurrence, jaccard = tally$jaccard / (2 * tries),
    stable = resamples > 0L & recurrence >= stability_rule$stable
  )
  structure(
    list(
      format_version = 1L, resamples = resamples, seed = job$seed, communities = communities,
      members = membership_table(plan, fit$tensor, tally$members, 2 * tries)
    ),
    class = "ntf_stability"
  )
}

groupless_note <- "No groups were found, so there is nothing to resample or to judge."

#' Whether the timeline of a fit with no groups found some
#' @param timeline An `ntf_timeline`.
#' @noRd
has_groups <- function(timeline) {
  length(timeline_numbers(timeline)) > 1L || judge_counts(timeline$figures)$basis != "none"
}

#' The communities of a fit, and how to find them again
#' @param job List from `new_job()`.
#' @inheritParams community_stability
#' @return List of the communities' `numbers` and `sizes`, `members` from `stacked_members()`,
#'   and a function to `resample` once. That gives the `members` that each half has, and the
#'   `jaccard` indices of the fit with each half and of the halves with each other.
#' @noRd
fit_resampler <- function(fit, job, rule) {
  members <- stacked_members(fit, rule)
  agreement <- function(x, y) {
    shared <- sum_by(values_at(y, x$row, x$column), x$column, fit$rank)
    jaccard_index(shared, column_sums(x), column_sums(y))
  }
  list(
    numbers = seq_len(fit$rank), sizes = tabulate(memberships(fit, rule)$column, fit$rank),
    members = members,
    resample = function() {
      halves <- resample_members(fit, job, rule)
      jaccard <- Map(agreement, list(members, members, halves[[1L]]), halves[c(1L, 2L, 2L)])
      list(members = halves, jaccard = jaccard)
    }
  )
}

#' Sums over the resamples
#' @param plan List from `fit_resampler()`.
#' @inheritParams community_stability
#' @return List of how often each community is `found`, the sum of its `jaccard` indices, and how
#'   many halves have each of the `members`, as cells that include the fit's own.
#' @noRd
tally_resamples <- function(plan, resamples) {
  none <- replace(plan$members, "value", list(0 * plan$members$value))
  tally <- list(found = 0L, jaccard = 0, members = none)
  cli::cli_progress_bar("Resampling", total = resamples)
  for (i in seq_len(resamples)) {
    one <- plan$resample()
    tally$found <- tally$found + (do.call(pmin, one$jaccard) > stability_rule$found)
    tally$jaccard <- tally$jaccard + one$jaccard[[1L]] + one$jaccard[[2L]]
    tally$members <- add_cells(c(list(tally$members), one$members))
    cli::cli_progress_update()
  }
  tally
}

#' A row for each membership that the fit or any half has
#' @param plan List from `fit_resampler()`.
#' @param tensor An `ntf_tensor`.
#' @param counts List of cells: the `members` of `tally_resamples()`.
#' @param halves Number: how many were fitted.
#' @noRd
membership_table <- function(plan, tensor, counts, halves) {
  nodes <- tensor$nodes
  cells <- keep_cells(counts, order(counts$column, -counts$value))
  row <- cells$row - 1L
  table <- data.frame(
    node = nodes[row %% length(nodes) + 1L], community = plan$numbers[cells$column]
  )
  # A timeline has a row for each node, whatever its roles.
  table[[side_column(tensor)]] <- if (counts$dim[1L] > length(nodes)) {
    unname(side_names(tensor))[row %/% length(nodes) + 1L]
  } else {
    node_kind(tensor)[row + 1L]
  }
  member <- values_at(plan$members, cells$row, cells$column) > 0
  cbind(table, member, recurrence = cells$value / halves)
}

#' @rdname community_stability
#' @param x An `ntf_stability`.
#' @param row.names,optional Not used.
#' @param type String: `"communities"` or `"members"`.
#' @export
as.data.frame.ntf_stability <- function(x, row.names = NULL, optional = FALSE, ..., # nolint
                                        type = "communities") {
  # data.frame() passes stringsAsFactors to every method.
  check_dots(..., .allowed = "stringsAsFactors")
  if (!is.null(row.names)) {
    abort_ntf("{.arg row.names} is not used. To choose a table, name {.arg type}.", "argument")
  }
  check_format(x)[[check_choice(type, c("communities", "members"))]]
}

#' @export
print.ntf_stability <- function(x, ...) {
  table <- as.data.frame(x)
  if (x$resamples == 0L) {
    cat("<ntf_stability> ", groupless_note, "\n", sep = "")
    return(invisible(x))
  }
  cat(sprintf(
    "<ntf_stability> %d of %s stable, over %s\n", sum(table$stable),
    count_of(nrow(table), "community", "communities"), count_of(x$resamples, "resample")
  ))
  print(round_columns(table), row.names = FALSE)
  stable <- x$members$community %in% table$community[table$stable]
  held <- x$members$recurrence[x$members$member & stable]
  print_fields(
    recurrence = "the share of resamples in which both halves of the links show the community",
    jaccard = "how far its members in a half agree with those in the fit",
    Members = if (length(held) > 0L) {
      sprintf(
        "%s of the %s in stable communities recur in at least %d%% of the halves.",
        big(sum(held >= stability_rule$stable)), big(length(held)), 100 * stability_rule$stable
      )
    },
    Unstable = if (!all(table$stable)) {
      paste0(
        toString(
          table$community[!table$stable]
        ), ". The rank may be too high, or there are too few links."
      )
    }
  )
  invisible(x)
}
