#' Line known labels up with the nodes of a network, and report what does not fit
#' @param nodes Character vector of ids.
#' @inheritParams match_groups
#' @return List of the groups' `names` and `sizes`, and each node's `group` as a position in them,
#'   `NA` for a node that is not scored.
#' @noRd
align_groups <- function(groups, nodes, ignore = NULL) {
  labels <- as_labels(groups, nodes)
  row <- data.table::chmatch(nodes, labels$ids)
  check_common_ids(row, labels$ids, nodes, "groups")
  report_labels(labels, nodes, row)
  scored <- scored_labels(labels$levels, ignore)
  code <- labels$code[row]
  sizes <- tabulate(code, length(labels$levels))
  kept <- which(sizes > 0L & labels$levels %in% scored)
  if (length(kept) == 0L) {
    abort_ntf(c(
      "No node is left to score: every label is missing or ignored.",
      i = "Check {.arg groups} and {.arg ignore}."
    ), "labels")
  }
  list(names = labels$levels[kept], sizes = sizes[kept], group = match(code, kept))
}

#' The labels that are not ignored
#' @param levels Character vector: all labels.
#' @inheritParams match_groups
#' @noRd
scored_labels <- function(levels, ignore) {
  if (!is.null(ignore) && !is.atomic(ignore)) abort_argument(ignore, "a vector of labels", "ignore")
  ignore <- setdiff(id_text(ignore), NA)
  absent <- setdiff(ignore, levels)
  if (length(absent) > 0L) {
    warn_ntf(c(
      "{.arg ignore} has {.val {absent}}, which no node is labelled.",
      i = "The labels are {few(levels, 20L)}."
    ), "labels")
  }
  setdiff(levels, ignore)
}

#' Labels as distinct `ids`, with the `code` of each in `levels`
#' @inheritParams align_groups
#' @noRd
as_labels <- function(groups, nodes) {
  labels <- label_rows(if (!missing(groups)) groups, nodes)
  if (anyDuplicated(labels$ids) > 0L) merge_repeats(labels) else labels
}

#' Keep one row for each node, preferring one that has a label
#' @param labels List as from `as_labels()`, with repeated ids.
#' @noRd
merge_repeats <- function(labels) {
  rows <- order(is.na(labels$code))
  ids <- labels$ids[rows]
  code <- labels$code[rows]
  torn <- unique(ids[which(code != code[match(ids, ids)] & !is.na(ids))])
  if (length(torn) > 0L) {
    abort_ntf(c(
      "{.arg groups} puts {count_of(length(torn), 'node')} in more than one group: {few(torn)}.",
      i = "Keep one label for each node. If the labels are in a file of contacts, pass
           {.code read_contacts(file)}."
    ), "labels")
  }
  first <- !duplicated(ids)
  list(ids = ids[first], levels = labels$levels, code = code[first])
}

#' Warn once about all the nodes that cannot be scored
#' @param labels List from `as_labels()`.
#' @param nodes Character vector of ids.
#' @param row Integer vector: each node's position in `labels`, or `NA`.
#' @noRd
report_labels <- function(labels, nodes, row) {
  lines <- case_lines(list(
    "missing from `groups`" = nodes[is.na(row)],
    "with a missing (NA) label" = nodes[!is.na(row) & is.na(labels$code[row])],
    "in `groups` but not in the network" = labels$ids[tabulate(row, length(labels$ids)) == 0L]
  ))
  if (length(lines) > 0L) {
    warn_ntf(c("Some nodes are left out.", plain_bullets("lines", lines)), "labels")
  }
}

#' Known groups lined up with the nodes, or `NULL` if none were given
#' @param nodes Character vector of ids.
#' @inheritParams match_groups
#' @noRd
optional_labels <- function(groups, ignore, nodes) {
  if (!is.null(groups)) {
    return(align_groups(groups, nodes, ignore))
  }
  if (!is.null(ignore)) abort_ntf("{.arg ignore} needs {.arg groups}. Pass both.", "argument")
}
