# 400 MB of integers.
max_score_cells <- 1e8

#' Match communities to known groups
#'
#' `score_matrix()` counts the nodes of each known group in each community. `match_groups()` says
#' which group each community is, by the paper's strict rule: a community matches a group when all
#' its scored members are in that one group. A single outsider makes it mixed, so read `nearest`
#' and `share` too.
#'
#' @section Which nodes are scored:
#' Those that are in the network and have a label that is not in `ignore`. One warning, of class
#' `ntfnet_warning_labels`, counts the nodes that `groups` lacks, those whose label is `NA` or
#' empty, and the ids in `groups` that the network lacks. Labels with no id in common with the
#' network are an error, as is a node with two different labels.
#'
#' @section Comparing two fits:
#' `groups` may be another fit. Its communities are then the groups, named by their numbers and read
#' by the same `rule` and `role`, and every node that both fits have is scored. Of several groups
#' that hold all of a community's members, the closest is its match.
#'
#' @section Timelines:
#' A timeline is scored by node and slice, so a node counts for as long as it is a member, first or
#' second. `score_matrix()` counts those node-slices, and `jaccard`, `nearest` and `share` rest on
#' them. `size`, `group_size` and `covered` count the nodes that ever are. `rule` and `role` do
#' not apply. The labels may be fixed, or may change, in one of these forms:
#' * A data frame of `node`, `group`, `start` and `end`, which is not part of the period.
#' * One of `node`, `group` and `time`. The labels of one time hold until the next in the table.
#' * One of `node`, `group` and `period`, which is read as `time`. But periods numbered 1, 2, ...,
#'   and fewer than the slices, are equal parts of the record, and a message says so.
#' * A matrix of nodes by slices with ids as row names, or another timeline of the same slices.
#'
#' @param x An `ntf_fit` or an `ntf_timeline`; an igraph `communities` object; a logical or 0/1
#'   matrix, nodes by communities, with ids as row names; or a vector of communities named by id,
#'   such as [dominant_community()] gives.
#' @param groups Vector of labels named by id, or a data frame with `node` and `group`, such as
#'   [read_nodes()] gives, or the path of a file that it reads. Contacts with `from_group` and
#'   `to_group`, as from [read_contacts()], will do too, and so will another fit.
#' @param ignore Vector of labels whose nodes may be in any community without making it mixed, such
#'   as that of teachers.
#' @param rule String or number: how a fit's members are chosen. See [community_members()].
#' @param role String, for a directed fit: score its `"sender"`s, its `"receiver"`s, or `"any"` for
#'   both together, under which a flow from one group to another is mixed. With two kinds of node,
#'   the name of a kind scores that one alone, by ids without a prefix.
#' @return `match_groups()`: a data frame with a row for each community.
#' * `community`: its number, or its name in `x`.
#' * `size`: all its members, scored or not.
#' * `group`: the group that it matches. `NA` if it is mixed or has no scored member.
#' * `group_size`, `covered`: the nodes of that group, and how many of them are members. `NA` with
#'   no match.
#' * `jaccard`: intersection over union of its scored members and the closest group, matched or
#'   not. `NA` if it has no scored member.
#' * `nearest`, `share`: the group that has the most of its scored members, matched or not, and
#'   their share. The plots label a community by these.
#'
#' `score_matrix()`: an integer matrix, groups by communities.
#' @seealso [summary.ntf_scan()] for the matches at each rank.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, rank = 8, width = "13 min", starts = 4, seed = 1)
#' classes <- read_nodes(system.file("extdata", "school_nodes.txt", package = "ntfnet"))
#' match_groups(fit, classes, ignore = "Teachers")
#' score_matrix(fit, classes, ignore = "Teachers")
#' @export
match_groups <- function(x, groups, ignore = NULL, rule = "links", role = "any") {
  if (inherits(x, "ntf_timeline")) {
    return(match_timeline(timed_cover(x, groups, ignore, rule, role)))
  }
  cover <- as_cover(x, rule, role = role)
  match_cover(cover, align_cover(groups, cover$nodes, ignore, rule, role))
}

#' @rdname match_groups
#' @export
score_matrix <- function(x, groups, ignore = NULL, rule = "links", role = "any") {
  if (inherits(x, "ntf_timeline")) {
    timed <- timed_cover(x, groups, ignore, rule, role)
    return(score_cover(timed$cover, timed$labels))
  }
  cover <- as_cover(x, rule, role = role)
  score_cover(cover, align_cover(groups, cover$nodes, ignore, rule, role))
}

#' The cells of a cross-table that are not zero
#' @param group,community Integer vectors, counted from 1. A pair with an `NA` group is left out.
#' @return List of `group`, `community` and `count`.
#' @noRd
count_cells <- function(group, community) {
  scored <- !is.na(group)
  height <- max(1, group[scored])
  runs <- rle(sort((community[scored] - 1) * height + group[scored] - 1, method = "radix"))
  list(
    group = as.integer(runs$values %% height) + 1L,
    community = as.integer(runs$values %/% height) + 1L, count = runs$lengths
  )
}

#' The overlaps of groups and communities, with their Jaccard indices
#' @param cover List from `as_cover()`.
#' @param labels List from `align_groups()`, for the same nodes.
#' @noRd
cover_cells <- function(cover, labels) {
  pairs <- pair_memberships(cover, labels)
  cells <- count_cells(pairs$group, pairs$community)
  scored <- pairs$scored[cells$community]
  union <- labels$sizes[cells$group] + scored - cells$count
  c(cells, list(jaccard = cells$count / union, share = cells$count / scored))
}

#' The cell with the largest Jaccard index for each group or community, `NA` where there is none
#' @param cells List from `cover_cells()`.
#' @param side String: `"group"` or `"community"`.
#' @param n Integer: how many of them there are.
#' @noRd
closest_cells <- function(cells, side, n) {
  ranked <- order(cells$jaccard, decreasing = TRUE)
  ranked[match(seq_len(n), cells[[side]][ranked])]
}

#' @inheritParams cover_cells
#' @noRd
match_cover <- function(cover, labels) {
  n <- length(cover$names)
  cells <- cover_cells(cover, labels)
  closest <- closest_cells(cells, "community", n)
  whole <- which(cells$share == 1)
  only <- whole[closest_cells(lapply(cells, `[`, whole), "community", n)]
  data.frame(
    community = cover$names, size = tabulate(cover$community, n),
    group = labels$names[cells$group[only]], group_size = labels$sizes[cells$group[only]],
    covered = cells$count[only], jaccard = cells$jaccard[closest], nearest_groups(cells, labels, n)
  )
}

#' The `nearest` group of each community and its `share`. Of equals, the smallest is nearest.
#' @param cells List or data frame of `group`, `community`, `count` and `share`, each pair once.
#' @param n Integer: the number of communities.
#' @inheritParams cover_cells
#' @noRd
nearest_groups <- function(cells, labels, n) {
  ranked <- order(-cells$count, labels$sizes[cells$group])
  best <- ranked[match(seq_len(n), cells$community[ranked])]
  data.frame(nearest = labels$names[cells$group[best]], share = cells$share[best])
}

#' @inheritParams cover_cells
#' @noRd
score_cover <- function(cover, labels) {
  names <- list(group = labels$names, community = as.character(cover$names))
  shape <- unname(lengths(names))
  if (prod(shape) > max_score_cells) {
    abort_ntf(c(
      "A score matrix of {big(shape[1L])} groups by {big(shape[2L])} communities is above the limit
       of {big(max_score_cells)} cells.",
      i = "{.fn match_groups} has no such limit."
    ), "limit")
  }
  cells <- cover_cells(cover, labels)
  scores <- matrix(0L, shape[1L], shape[2L], dimnames = names)
  scores[cbind(cells$group, cells$community)] <- cells$count
  scores
}

#' The columns of the paper's Table 1. A group or node that two communities match counts once.
#' @inheritParams cover_cells
#' @noRd
recall_cover <- function(cover, labels) {
  matched <- match(match_cover(cover, labels)$group, labels$names)
  inside <- which(labels$group[cover$node] == matched[cover$community])
  covered <- length(unique(cover$node[inside]))
  sizes <- labels$sizes[setdiff(matched, NA)]
  data.frame(
    matched = length(sizes), group_nodes = sum(sizes), covered = covered,
    recall = if (length(sizes) > 0L) covered / sum(sizes) else NA_real_
  )
}
