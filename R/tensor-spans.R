# Contacts that last: each holds its `time` and not its `end`, and counts in every slice that it
# overlaps. One that ends when it starts is an instant, like a contact with no end.

#' How far rounding may have moved a time from an edge
#' @param edges Numeric vector: the first and last edge, and any others.
#' @param width Number: that of the narrowest slice.
#' @noRd
edge_slack <- function(edges, width) 1e-9 * width + 4 * max(abs(edges)) * .Machine$double.eps

#' The last time that needs a slice. An end on an edge needs none beyond it.
#' @param time,end Numeric or POSIXct vectors. `end` may be `NULL`.
#' @param width Number: that of a slice.
#' @noRd
latest_time <- function(time, end, width) {
  latest <- as.numeric(max(time))
  if (is.null(end)) {
    return(latest)
  }
  last <- as.numeric(max(end))
  # Twice the slack, since widths_since() nudges a time forward.
  max(latest, last - 2 * edge_slack(c(as.numeric(min(time)), last), width))
}

#' Edges at every start and end, or `NULL` if they make too many slices
#' @inheritParams latest_time
#' @param most Number of slices.
#' @noRd
span_edges <- function(time, end, most) {
  both <- lapply(list(time, end), few_distinct, most + 1L)
  if (any(lengths(both) == 0L)) {
    return(NULL)
  }
  edges <- sort(unique(unlist(both)))
  if (max(both[[1L]]) == max(edges)) edges <- c(edges, max(edges) + min(diff(edges)))
  if (length(edges) <= most + 1L) edges
}

#' Repeat each contact for every slice that it overlaps
#' @param rows List of vectors: `from` and `to` as positions, `slice` (that of the start), and
#'   perhaps `weight`.
#' @param contacts List from `as_contacts()`.
#' @param axis List: the third axis.
#' @param weights String, as in [temporal_tensor()].
#' @return `rows`, longer if some contacts last.
#' @noRd
spread_contacts <- function(rows, contacts, axis, weights) {
  if (is.null(contacts[["end"]])) {
    return(rows)
  }
  reach <- settle_reach(rows, contact_reach(contacts, axis))
  repeat_contacts(rows, reach$first, reach$count, weights)
}

#' Each contact's `first` slice, the `count` of those that it overlaps, and if it is an `instant`
#' @inheritParams spread_contacts
#' @noRd
contact_reach <- function(contacts, axis) {
  start <- as.numeric(contacts$time)
  end <- as.numeric(contacts$end)
  slack <- axis_slack(axis)
  first <- map_chunks(start, function(t) findInterval(t + slack, axis$end) + 1L)
  count <- map_chunks(end, function(t) findInterval(t - slack, axis$start)) - first + 1L
  list(first = first, count = count, instant = end - start <= 2 * slack)
}

#' `edge_slack()` for a whole axis
#' @inheritParams spread_contacts
#' @noRd
axis_slack <- function(axis) {
  edge_slack(c(axis$start[1L], max(axis$end)), min(axis$end - axis$start))
}

#' The `first` slice and the `count` of rows that each contact gets. An instant keeps its `slice`.
#' @param reach List from `contact_reach()`.
#' @inheritParams spread_contacts
#' @noRd
settle_reach <- function(rows, reach) {
  first <- replace(reach$first, reach$count < 1L, NA)
  first[reach$instant] <- rows$slice[reach$instant]
  answer_interrupt()
  # A contact that will be dropped stays one row, and so is counted once.
  count <- replace(reach$count, reach$instant | is.na(first) | rows$from == rows$to, 1L)
  count[rows[["weight"]] == 0] <- 1L
  list(first = first, count = count)
}

#' @param first,count Integer vectors from `settle_reach()`.
#' @inheritParams spread_contacts
#' @noRd
repeat_contacts <- function(rows, first, count, weights) {
  check_contact_count(sum(as.double(count)), weights, spread = TRUE)
  rows <- lapply(Filter(length, rows[names(rows) != "slice"]), rep.int, times = count)
  answer_interrupt()
  rows$slice <- sequence(count, replace(first, is.na(first), 0L))
  if (anyNA(first)) rows$slice[rows$slice == 0L] <- NA
  rows
}
