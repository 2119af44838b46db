# The Jaccard index from which a community counts as the same one at the next rank.
persisting_jaccard <- 0.7

#' How communities persist, split and appear as the rank grows
#'
#' Traces each community of a scan to its parent at the rank before. Communities that persist over
#' many ranks are the firm structure, and the order of the splits shows how groups nest.
#'
#' A parent holds at least half of its child's members, or else the child holds half of the parent's
#' and is its closest successor. Also, at least half of the child's activity falls in slices where
#' the parent is active (above a tenth of its peak), so that a class is not taken for the child of a
#' lunch crowd that contains it. Of several such communities, the parent is the one most alike in
#' members and activity. In a directed fit, senders and receivers are compared apart.
#'
#' @param scan An `ntf_scan` of two or more ranks, from [ntf_scan()].
#' @param groups Known groups, as in [match_groups()], or `NULL`. They only label the result.
#' @param ... Must be empty.
#' @inheritParams match_groups
#' @return An `ntf_hierarchy`: a plain list that [saveRDS()] can store, with methods for `print()`
#'   and [plot()][plot.ntf_hierarchy]. `as.data.frame()` has a row for each community at each rank:
#' * `rank`, `community`, `size`: as in the fit that `ntf_communities(scan, rank = )` returns.
#' * `parent`: the parent's number at the scan's previous rank, or `NA`.
#' * `jaccard`: the Jaccard index of its members and its parent's.
#' * `event`: a parent's closest child `"persists"` if `jaccard` is at least 0.7, or else `"grows"`
#'   if it is the larger, as after a merger. Any other child `"splits"` from its parent. With no
#'   parent a community `"appears"`, and with no members it is `"empty"`.
#' * `lineage`: a number that a parent hands on to its closest child, so that one community can be
#'   followed across the ranks.
#' * `group`, `nearest` and `share`, if `groups` is given: as in [match_groups()].
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' classes <- read_nodes(system.file("extdata", "school_nodes.txt", package = "ntfnet"))
#' scan <- ntf_scan(file, ranks = 2:8, width = "13 min", starts = 4, seed = 1)
#' hierarchy <- community_hierarchy(scan, classes, ignore = "Teachers")
#' hierarchy
#' head(as.data.frame(hierarchy))
#' @export
community_hierarchy <- function(scan, groups = NULL, ignore = NULL, ..., rule = "links") {
  check_dots(...)
  check_format(check_class(scan, "ntf_scan", "ntf_scan"))
  if (length(scan$ranks) < 2L) {
    abort_ntf(c(
      "{.arg scan} has only rank {scan$ranks}, so there is nothing to trace.",
      i = "Give {.fn ntf_scan} two or more {.arg ranks}."
    ), "argument")
  }
  labels <- optional_labels(groups, ignore, scan$tensor$nodes)
  tables <- list()
  before <- NULL
  for (rank in scan$ranks) {
    level <- hierarchy_level(fit_from_scan(scan, rank), labels, rule)
    tables <- c(tables, list(cbind(level$table, trace_parents(before, level))))
    before <- level
  }
  table <- stack_rows(number_lineages(tables), identity)
  columns <- c("rank", "community", "size", "parent", "jaccard", "event", "lineage")
  columns <- c(columns, "group", "nearest", "share")
  structure(
    list(
      format_version = 1L, ranks = scan$ranks, chosen = scan$choice$rank,
      communities = table[intersect(columns, names(table))]
    ),
    class = "ntf_hierarchy"
  )
}

#' What is compared at one rank: `members` and `activity`, beside the first columns of the `table`
#' @inheritParams new_view
#' @noRd
hierarchy_level <- function(fit, labels, rule) {
  cover <- as_cover(fit, rule)
  table <- data.frame(
    rank = fit$rank, community = seq_len(fit$rank), size = tabulate(cover$community, fit$rank)
  )
  if (!is.null(labels)) {
    table <- cbind(table, match_cover(cover, labels)[c("group", "nearest", "share")])
  }
  list(table = table, members = stacked_members(fit, rule), activity = fit$factors$C)
}

#' Each community's `parent`, `jaccard` and `event`, and whether it is its parent's `heir`
#' @param before,level Lists from `hierarchy_level()`. `before` is `NULL` at the first rank.
#' @noRd
trace_parents <- function(before, level) {
  size <- column_sums(level$members)
  result <- data.frame(
    parent = NA_integer_, jaccard = NA_real_, event = ifelse(size > 0, "appears", "empty"),
    heir = FALSE
  )
  if (is.null(before)) {
    return(result)
  }
  # Children are rows, and parents columns.
  shared <- as_dense(cross_cells(level$members, before$members))
  earlier <- column_sums(before$members)
  jaccard <- jaccard_index(shared, size, earlier[col(shared)])
  while_active <- crossprod(level$activity, scale_to_peak(before$activity) > 0.1)
  likeness <- jaccard * crossprod(level$activity, before$activity)
  likeness[2 * while_active < colSums(level$activity)] <- 0
  successor <- row(shared) == max.col(t(likeness), "first")[col(shared)]
  likeness[2 * shared < size & !(successor & 2 * shared >= earlier[col(shared)])] <- 0

  child <- which(rowSums(likeness) > 0)
  parent <- max.col(likeness, "first")[child]
  cells <- cbind(child, parent)
  closest_first <- order(-likeness[cells])
  heir <- seq_along(child) %in% closest_first[!duplicated(parent[closest_first])]
  event <- c("splits", "grows")[1L + (heir & size[child] > earlier[parent])]
  event[heir & jaccard[cells] >= persisting_jaccard] <- "persists"
  result[child, ] <- data.frame(parent, jaccard = jaccard[cells], event, heir)
  result
}

#' Give each heir its parent's lineage, and every other community a new one
#' @param tables List of data frames, one for each rank, with `parent` and `heir`.
#' @noRd
number_lineages <- function(tables) {
  lineage <- integer()
  used <- 0L
  for (i in seq_along(tables)) {
    founders <- !tables[[i]]$heir
    lineage <- replace(lineage[tables[[i]]$parent], founders, used + seq_len(sum(founders)))
    used <- used + sum(founders)
    tables[[i]]$lineage <- lineage
  }
  tables
}

#' @export
as.data.frame.ntf_hierarchy <- function(x, ...) check_format(x)$communities

#' @export
print.ntf_hierarchy <- function(x, ...) {
  table <- as.data.frame(x)
  cat("<ntf_hierarchy> ", describe_ranks(x$ranks), "\n", sep = "")
  levels <- split(table, table$rank)
  changes <- Map(describe_changes, c(list(NULL), levels[-length(levels)]), levels)
  do.call(print_fields, c(
    rlang::set_names(changes, paste("Rank", x$ranks)),
    Key = "Numbers are those of each rank's own fit: a parent's is from the rank before.",
    Next = "plot() draws the tree, and as.data.frame() lists every community."
  ))
  invisible(x)
}

#' What happens from one rank to the next, in words
#' @param before,level Data frames: the rows of two ranks. `before` is `NULL` at the first.
#' @noRd
describe_changes <- function(before, level) {
  title <- function(rows) {
    group <- rows[["group"]] %||% rep(NA, nrow(rows))
    paste0(rows$community, ifelse(is.na(group), "", paste0(" (", group, ")")))
  }
  says <- function(who, one, many) {
    if (length(who) > 0L) paste(toString(who), if (length(who) == 1L) one else many)
  }
  named <- function(event) title(level)[level$event == event]
  changed <- which(level$event %in% c("splits", "grows"))
  families <- split(changed, paste(level$event, level$parent)[changed])
  persisting <- length(named("persists"))
  parts <- c(
    vapply(families, function(rows) {
      verbs <- paste0(sub("s$", "", level$event[rows[1L]]), c("s", ""), " from")
      paste(says(title(level)[rows], verbs[1L], verbs[2L]), title(before)[level$parent[rows[1L]]])
    }, ""),
    says(named("appears"), "appears", "appear"), says(named("empty"), "is empty", "are empty"),
    if (!is.null(before)) {
      ended <- before$size > 0L & !before$community %in% level$parent
      says(sprintf("the former %s", title(before)[ended]), "ends", "end")
    },
    if (persisting > 0L) count_of(persisting, "community persists", "communities persist")
  )
  paste0(paste(parts, collapse = "; "), ".")
}
