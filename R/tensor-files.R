# A tensor from files that are too long to hold. The contacts that stand in for theirs
# (read-stand-ins.R) have given the nodes and the axis, and the files are now read once more.

#' @param contacts List from `date_contacts()`, whose `source` has a `rest`.
#' @param ends List from `index_ends()`.
#' @param cut List from `slice_contacts()`.
#' @inheritParams new_tensor
#' @noRd
files_tensor <- function(contacts, ends, cut, directed, unobserved) {
  rest <- contacts$source$rest
  weight <- contacts[["weight"]]
  lasting <- !is.null(contacts[["end"]])
  plan <- list(
    ends = ends, axis = cut$axis, directed = directed, weights = contacts$source$weights,
    unobserved = unobserved, rows = rest$facts$rows,
    size = block_rows() / if (lasting || !is.null(weight)) 2 else 1,
    listed = any(weight %% 1 != 0) || max(weight, 0) * rest$facts$rows >= 2^53
  )
  rows <- list(from = ends$from, to = ends$to, slice = cut$slice)
  rows$weight <- weight
  labels <- intersect(names(rest$ids), names(contacts))
  positions <- lapply(rlang::set_names(labels), function(role) {
    rows[[sub("layer", "slice", role)]][match(rest$ids[[role]], as.character(contacts[[role]]))]
  })
  roles <- c(names(contacts), if (lasting) "duration")
  tensor <- entries_tensor(plan, function(add) {
    held <- which(!rest$stand_ins)
    if (lasting) rows <- c(rows, contact_reach(contacts, cut$axis))
    if (length(held) > 0L) add(pick_rows(rows, held))
    for (k in cli::cli_progress_along(rest$parts, "Merging files")) {
      part <- rest$parts[[k]]
      read_rest(part, roles, positions, function(block) {
        add(block_entries(block, contacts, cut$axis, cut$slice[part$first]))
      })
    }
  })
  if (lasting) tensor$lasting <- TRUE
  tensor
}

#' A block of a file as a chunk for `entries_tensor()`
#' @param block List of vectors by role, with positions in place of ids and layers.
#' @param period Integer: the slice of a file that has neither times nor layers.
#' @inheritParams files_tensor
#' @inheritParams new_tensor
#' @noRd
block_entries <- function(block, contacts, axis, period) {
  if (!is.null(block[["duration"]])) block$end <- block$time + block$duration
  if (!is.null(contacts[["origin"]])) {
    block <- map_times(block, `+`, as.numeric(contacts$origin))
    check_own_slices(block, axis)
  }
  rows <- block[intersect(c("from", "to", "weight"), names(block))]
  rows$slice <- if (is.null(block[["time"]])) {
    block[["layer"]] %||% rep(period, length(block$from))
  } else {
    locate_slices(axis, block$time)
  }
  if (is.null(block[["end"]])) {
    return(rows)
  }
  # An open tie stands in for all, and has been given the last time.
  if (anyNA(block$end)) block$end[is.na(block$end)] <- as.numeric(max(contacts$end))
  c(rows, contact_reach(block, axis))
}

#' Refuse a time that should have had a slice of its own
#'
#' Stand-ins have too many distinct times for that unless they have all. But an origin rounds them.
#' @inheritParams block_entries
#' @noRd
check_own_slices <- function(block, axis) {
  edges <- if (axis$rule == "instants") axis$start else if (isTRUE(axis$natural)) axis$end
  if (!is.null(edges) && !all(c(block[["time"]], block[["end"]]) %in% c(axis$start, edges, NA))) {
    abort_ntf(c(
      "Some times differ by so little that they become one when counted from {.arg origin}.",
      i = "Say how to cut them, with {.arg slices}, {.arg width} or {.arg breaks}."
    ), "unsupported")
  }
}
