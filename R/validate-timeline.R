# A timeline against known groups, and against the timelines of halves of its links. Both go by
# cells: a cell is a node in a slice with links, numbered as in a matrix of nodes by those slices.

#' A row for each `cell` of each membership, with its `node` and its `community` as a position
#' @param x An `ntf_timeline`.
#' @param steps Integer vector: the slices that count.
#' @noRd
member_cells <- function(x, steps) {
  spells <- all_spells(x)
  n <- length(x$fit$tensor$nodes)
  check_room(
    100 * as.double(n) * length(steps), "Scoring each node in each slice", "Widen the slices."
  )
  first <- findInterval(spells$first - 1L, steps) + 1L
  count <- findInterval(spells$last, steps) - first + 1L
  node <- rep(spells$node, count)
  list(
    cell = node + as.double(n) * (sequence(count, first) - 1L), node = node,
    community = rep(match(spells$community, timeline_numbers(x)), count)
  )
}

#' A timeline as a `cover` of cells, with their `labels`, and the number of `nodes`
#' @inheritParams match_groups
#' @noRd
timed_cover <- function(x, groups, ignore, rule, role) {
  tensor <- check_timeline(x)$fit$tensor
  check_defaults(rule, role)
  steps <- which(links_per_slice(tensor) > 0L)
  cells <- member_cells(x, steps)
  labels <- labels_in_time(groups, tensor, steps, ignore)
  n <- length(tensor$nodes)
  if (!is.null(x[["absences"]])) {
    away <- spell_at(x$absences, rep(seq_len(n), length(steps)), rep(steps, each = n))
    labels$group[!is.na(away)] <- NA
  }
  labels$sizes <- tabulate(labels$group, length(labels$names))
  cover <- new_cover(NULL, cells$cell, cells$community, timeline_numbers(x))
  list(cover = cover, labels = labels, nodes = n)
}

#' What `match_cover()` gives, with nodes counted in place of cells
#' @param timed List from `timed_cover()`.
#' @noRd
match_timeline <- function(timed) {
  cover <- timed$cover
  group <- timed$labels$group
  table <- match_cover(cover, timed$labels)
  nodes_in <- function(cell, set, sets) {
    kept <- !is.na(set) & !duplicated((cell - 1) %% timed$nodes + timed$nodes * as.double(set))
    tabulate(set[kept], sets)
  }
  matched <- match(table$group, timed$labels$names)
  scored <- replace(cover$community, is.na(group[cover$node]), NA)
  table$size <- nodes_in(cover$node, cover$community, nrow(table))
  table$group_size <- nodes_in(seq_along(group), group, length(timed$labels$names))[matched]
  table$covered <- replace(nodes_in(cover$node, scored, nrow(table)), is.na(matched), NA)
  table
}

#' What `align_groups()` gives, with a `group` for each cell
#' @param tensor An `ntf_tensor`.
#' @inheritParams member_cells
#' @inheritParams match_groups
#' @noRd
labels_in_time <- function(groups, tensor, steps, ignore) {
  if (missing(groups)) groups <- NULL
  if (inherits(groups, "ntf_fit")) groups <- dominant_community(groups)
  if (!labels_change(groups)) {
    labels <- align_groups(groups, tensor$nodes, ignore)
    return(list(names = labels$names, group = rep(labels$group, length(steps))))
  }
  periods <- label_periods(groups, tensor)
  # One label for each node is enough to report those that do not fit.
  ids <- node_text(periods$node, tensor$nodes)
  known <- rlang::set_names(ifelse(is.na(periods$group), NA, 1L), ids)
  align_groups(known, tensor$nodes)
  coded <- code_labels(periods$group)
  names <- scored_labels(coded$levels, ignore)
  first <- findInterval(periods$first - 1L, steps) + 1L
  count <- pmax(findInterval(periods$last, steps) - first + 1L, 0L)
  node <- rep(match(ids, tensor$nodes), count)
  cell <- node + as.double(length(tensor$nodes)) * (sequence(count, first) - 1L)
  code <- rep(coded$code, count)[!is.na(node)]
  cell <- cell[!is.na(node)]
  torn <- unique(node[!is.na(node)][which(code != code[match(cell, cell)])])
  if (length(torn) > 0L) {
    abort_ntf(
      "{.arg groups} puts {count_of(length(torn), 'node')} in two groups at once:
       {few(tensor$nodes[torn])}.", "labels"
    )
  }
  group <- rep(NA_integer_, length(tensor$nodes) * length(steps))
  group[cell] <- match(coded$levels, names)[code]
  if (all(is.na(group))) {
    abort_ntf(c(
      "No node is left to score: every label is missing, ignored or outside the record.",
      i = "Check the times in {.arg groups}, and {.arg ignore}."
    ), "labels")
  }
  list(names = names, group = group)
}

period_columns <- c("start", "time", "period")

#' @inheritParams match_groups
#' @noRd
labels_change <- function(groups) {
  inherits(groups, "ntf_timeline") || is.matrix(groups) ||
    is.data.frame(groups) && "node" %in% names(groups) && "group" %in% names(groups) &&
      any(period_columns %in% names(groups))
}

#' Labels that change, as a `node` and its `group` from a `first` slice to a `last`
#' @inheritParams labels_in_time
#' @noRd
label_periods <- function(groups, tensor) {
  if (inherits(groups, "ntf_timeline")) groups <- as.matrix(groups)
  if (is.matrix(groups)) {
    if (ncol(groups) != tensor$n_slices || is.null(rownames(groups))) {
      wanted <- sprintf("a matrix with ids as row names and %d columns", tensor$n_slices)
      abort_argument(groups, wanted, "groups")
    }
    slice <- c(col(groups))
    return(
      list(node = rownames(groups)[row(groups)], group = c(groups), first = slice, last = slice)
    )
  }
  when <- intersect(period_columns, names(groups))[1L]
  c(groups[c("node", "group")], period_slices(groups[[when]], groups[["end"]], when, tensor$axis))
}

#' The `first` and `last` slice of each period. A slice is in the period that holds its middle.
#' @param start,end Vectors of times. Without an `end`, a period lasts until the next starts.
#' @param when String: the column that `start` is from.
#' @param axis List: a tensor's axis.
#' @noRd
period_slices <- function(start, end, when, axis) {
  n <- length(axis$start)
  as_time <- function(x) {
    if (is.numeric(x) == is.null(axis$tz) && !anyNA(x)) {
      x <- as_instants(x, axis$tz)
      if (is_time(x)) {
        return(as.numeric(x))
      }
    }
    abort_ntf(
      "The times in {.arg groups} must be {if (is.null(axis$tz)) 'numbers' else 'dates'}, as those
       of the contacts are, with no NA.", "labels"
    )
  }
  parts <- length(unique(start))
  if (when == "period" && is.null(end) && parts < n && setequal(start, seq_len(parts))) {
    cli::cli_inform(c(
      "Reading {.field period} as {parts} equal part{?s} of the {n} slices.",
      i = "For other periods, give {.arg groups} a {.field start} and an {.field end}."
    ), class = "ntfnet_message")
    edges <- ceiling(0:parts * n / parts)
    part <- match(start, seq_len(parts))
    return(list(first = edges[part] + 1L, last = edges[part + 1L]))
  }
  start <- as_time(start)
  starts <- sort(unique(start))
  end <- if (is.null(end)) c(starts[-1L], Inf)[match(start, starts)] else as_time(end)
  at <- if (axis$rule == "instants") axis$start else (axis$start + axis$end) / 2
  list(
    first = findInterval(start, at, left.open = TRUE) + 1L,
    last = findInterval(end, at, left.open = TRUE)
  )
}

#' What `fit_resampler()` gives, for a timeline
#' @param job List from `new_job()`.
#' @inheritParams member_cells
#' @noRd
timeline_resampler <- function(x, job) {
  numbers <- timeline_numbers(x)
  steps <- which(links_per_slice(x$fit$tensor) > 0L)
  whole <- member_cells(x, steps)
  rank <- given_rank(x$fit)
  ever <- function(cells) {
    dim <- c(length(x$fit$tensor$nodes), length(numbers))
    as_ones(sum_cells(cells$node, cells$community, 1, dim))
  }
  follow <- function(fit) {
    half <- new_timeline_of(fit, follow_fit(fit, rank, fit$seed, job$threads), rank, fit$seed)
    cells <- member_cells(half, steps)
    owner <- match_labels(cell_jaccard(whole, cells, length(numbers), max(cells$community)))
    cells$community <- owner[cells$community]
    cells
  }
  agreement <- function(a, b) {
    jaccard <- cell_jaccard(a, b, length(numbers), length(numbers))
    values_at(jaccard, seq_along(numbers), seq_along(numbers))
  }
  members <- ever(whole)
  list(
    numbers = numbers, sizes = tabulate(members$column, length(numbers)), members = members,
    resample = function() {
      halves <- lapply(fit_halves(job, rank), follow)
      matched <- lapply(halves, function(cells) lapply(cells, `[`, !is.na(cells$community)))
      jaccard <- Map(agreement, list(whole, whole, halves[[1L]]), halves[c(1L, 2L, 2L)])
      list(members = lapply(matched, ever), jaccard = jaccard)
    }
  )
}

#' The Jaccard index of each community of `a` with each of `b`, on the cells that both have
#' @param a,b Lists from `member_cells()`. A `community` may be `NA`.
#' @param rows,columns Integers: their numbers of communities.
#' @return The matrix as a list of its positive entries: see cells.R.
#' @noRd
cell_jaccard <- function(a, b, rows, columns) {
  both <- match_all(a$cell, b$cell)
  sizes <- function(x, at, n) tabulate(x$community[unique(at)], n)
  row <- a$community[both$of]
  column <- b$community[both$at]
  known <- !is.na(row) & !is.na(column)
  shared <- sum_cells(row[known], column[known], 1, c(rows, columns))
  shared$value <- jaccard_index(
    shared$value, sizes(a, both$of, rows)[shared$row], sizes(b, both$at, columns)[shared$column]
  )
  shared
}
