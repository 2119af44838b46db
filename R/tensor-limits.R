# Refusals that come before a tensor's large allocations. The bounds are in limits.R.

#' @param count Number of slices.
#' @param arg String: the argument that asked for them.
#' @noRd
check_slice_count <- function(count, arg) {
  hint <- c(
    i = "Choose wider slices, or say how many with {.arg slices}.",
    i = if (arg == "width") {
      "Numeric times count as seconds. Divide milliseconds by 1e3, microseconds by 1e6 and
       nanoseconds by 1e9, or give {.arg width} as a number in the times' own unit."
    }
  )
  if (count > limits$slices) {
    problem <- "{.arg {arg}} asks for {big(count)} slices; the limit is {big(limits$slices)}."
    abort_ntf(c(problem, hint), "limit")
  }
  check_room(48 * count, paste("An axis of", count_of(count, "slice")), hint)
  count
}

#' @param count Number of nodes.
#' @noRd
check_node_count <- function(count) {
  hint <- "Keep fewer nodes, and check that the ids are not times or row numbers."
  if (count > limits$nodes) {
    problem <- "There are {big(count)} nodes; the limit is {big(limits$nodes)}."
    abort_ntf(c(problem, i = hint), "limit")
  }
  # An id as text, its copies while ids are sorted and matched, and its row in the core.
  check_room(160 * count, paste("Numbering", count_of(count, "node")), hint)
}

#' @param count Number of contacts, with one that lasts counted in each of its slices.
#' @param weights String, as in [temporal_tensor()].
#' @param spread Logical: is the count that of contacts that last?
#' @param read Logical: are the contacts a file's, whose columns make room for the tensor?
#' @noRd
check_contact_count <- function(count, weights, spread = FALSE, read = FALSE) {
  what <- paste0(count_of(count, "contact"), if (spread) " (one for each slice overlapped)")
  hint <- if (spread) {
    "Choose wider slices, and check that {.field end} has no far-off value for open contacts."
  } else {
    "Keep a shorter period or fewer nodes, or merge repeated contacts first."
  }
  if (count > limits$contacts) {
    abort_ntf(c("There are {what}; the limit is {big(limits$contacts)}.", i = hint), "limit")
  }
  # Three positions, the core's sorted cell and the stored link; and a value beside each.
  bytes <- 32 + c(binary = 0, count = 8, sum = 24)[[weights]] - 16 * read
  check_room(bytes * count, paste("A tensor of", what), hint)
}

link_hint <- "Choose wider slices, or keep a shorter period or fewer nodes."

#' @param count Number of links so far.
#' @noRd
check_link_count <- function(count) {
  if (count > limits$contacts) {
    problem <- "There are more than {big(limits$contacts)} links, the limit."
    abort_ntf(c(problem, i = link_hint), "limit")
  }
}

#' @param pairs,links Numbers: those of a tensor that waits on disk.
#' @inheritParams temporal_tensor
#' @noRd
check_link_room <- function(pairs, links, weights) {
  bytes <- 8 * pairs + links * if (weights == "binary") 4 else 12
  check_room(bytes, paste("A tensor of", count_of(links, "link")), link_hint)
}
