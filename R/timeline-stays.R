# A timeline stores `stays`: a row for each run of slices, `first` to `last`, in which a `node` has
# one `community` with much the same `probability`. They are in order of node, and then of time.
# `seconds` has the same for second memberships, and `absences` the runs in which a node is absent.
# A timeline of a format before 4 has neither.

#' @rdname community_timeline
#' @param type String. For `as.matrix()`, `"community"` or its `"probability"`. For `tidy()`,
#'   `"spells"`, `"events"` or `"transitions"`.
#' @export
as.matrix.ntf_timeline <- function(x, type = "community", ...) {
  check_dots(...)
  stays <- check_timeline(x)$stays
  tensor <- x$fit$tensor
  values <- stays[[check_choice(type, c("community", "probability"))]]
  shape <- c(length(tensor$nodes), tensor$n_slices)
  check_room(24 * prod(shape), "The matrix", "{.fn tidy} lists the spells.")
  result <- array(values[NA_integer_], shape, list(tensor$nodes, slice_names(tensor$axis)))
  lengths <- stays$last - stays$first + 1L
  result[cbind(rep(stays$node, lengths), sequence(lengths, stays$first))] <- rep(values, lengths)
  result
}

#' Stays joined for as long as the community is the same, with their mean probability
#' @param stays Data frame.
#' @noRd
join_stays <- function(stays) {
  if (nrow(stays) == 0L) {
    return(stays)
  }
  opens <- c(TRUE, diff(stays$node) != 0L | diff(stays$community) != 0L |
    stays$first[-1L] != stays$last[-nrow(stays)] + 1L)
  spells <- lapply(stays, `[`, opens)
  spells$last <- stays$last[c(opens[-1L], TRUE)]
  sums <- rowsum(stays$probability * (stays$last - stays$first + 1), cumsum(opens), reorder = FALSE)
  spells$probability <- as.vector(sums) / (spells$last - spells$first + 1)
  list2DF(spells)
}

#' The spells of all memberships, each node's `first` ones before its others
#' @param x An `ntf_timeline`.
#' @noRd
all_spells <- function(x) {
  firsts <- join_stays(x$stays)
  spells <- rbind(firsts, x[["seconds"]])
  spells$second <- seq_len(nrow(spells)) > nrow(firsts)
  `rownames<-`(spells[order(spells$node), ], NULL)
}

#' The spells that a node moves into, from another community
#' @param spells Data frame from `join_stays()`.
#' @noRd
moves_of <- function(spells) which(diff(spells$node) == 0L & diff(spells$community) != 0L) + 1L

#' The numbers of a timeline's communities
#' @inheritParams all_spells
#' @noRd
timeline_numbers <- function(x) sort(unique(c(x$stays$community, x[["seconds"]]$community)))

#' The row of the spell that each node is in, in a slice of its own, or `NA`
#' @param node,slice Integer vectors.
#' @param spells Data frame in order of node and time, with no node in two at once.
#' @noRd
spell_at <- function(spells, node, slice) {
  n_slices <- max(spells$last, slice, 0)
  row <- findInterval(
    spell_key(node, slice, n_slices), spell_key(spells$node, spells$first, n_slices)
  )
  row[row == 0L] <- NA
  replace(row, which(spells$node[row] != node | spells$last[row] < slice), NA)
}

#' Each node's community in one slice, or `NA`
#' @param slice Integer.
#' @param n Number of nodes.
#' @inheritParams join_stays
#' @noRd
communities_at <- function(stays, slice, n) {
  now <- which(stays$first <= slice & slice <= stays$last)
  replace(rep(NA_integer_, n), stays$node[now], stays$community[now])
}

#' The members of each community in each slice, as an integer matrix of slices by numbers
#' @param n_slices Integer.
#' @inheritParams join_stays
#' @noRd
community_sizes <- function(stays, n_slices) {
  rows <- n_slices + 1L
  cells <- rows * max(stays$community, 1L)
  count <- function(slice) tabulate(slice + rows * (stays$community - 1L), cells)
  matrix(cumsum(count(stays$first) - count(stays$last + 1L)), rows)[-rows, , drop = FALSE]
}
