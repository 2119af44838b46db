# From the ids, slices, layers and times that a user writes to positions in a tensor.

#' The position of each id, or `NA` for a missing one
#' @param ids Vector.
#' @param nodes Character vector: a tensor's ids.
#' @param arg String: the argument that holds `ids`.
#' @param hint Character vector of further cli bullets, for an unknown id or slice.
#' @noRd
find_nodes <- function(ids, nodes, arg, hint = NULL) {
  if (!is.atomic(ids)) abort_argument(ids, "a data frame whose nodes are ids", arg)
  seen <- unique(ids)
  text <- node_text(seen, nodes)
  position <- match(text, nodes)
  unknown <- text[is.na(position) & !is.na(seen)]
  if (length(unknown) > 0L) {
    abort_ntf(c(
      "{.arg {arg}} has {count_of(length(unknown), 'node')} that the network lacks:
       {few(unknown)}.",
      i = "The network's ids are like {few(nodes)}.", hint
    ), "argument")
  }
  position[match(ids, seen)]
}

#' The position of each pair among a tensor's stored ones, or `NA` if it has no link
#' @param tensor An `ntf_tensor`.
#' @param from,to Integer vectors: nodes.
#' @noRd
find_pairs <- function(tensor, from, to) {
  ends <- pair_ends(tensor)
  key <- function(from, to) as.double(from) * length(tensor$nodes) + to
  wanted <- if (tensor$directed) key(from, to) else key(pmin(from, to), pmax(from, to))
  match(wanted, key(ends$from, ends$to))
}

#' Slice numbers or layer names, as checked slice numbers
#' @param x Vector.
#' @param axis List: a tensor's axis.
#' @inheritParams find_nodes
#' @noRd
find_slices <- function(x, axis, arg, hint = NULL) {
  count <- length(axis$start)
  named <- is_layered(axis) && (is.character(x) || is.factor(x))
  if (named) x <- id_text(x, axis$names)
  slice <- if (named) match(x, axis$names) else if (is.numeric(x)) match(x, seq_len(count))
  if (is.null(slice) || anyNA(slice)) {
    if (!is.null(slice)) x <- x[is.na(slice)][1L]
    abort_ntf(c(
      "{.arg {arg}} has {describe_value(x)}, which is not a {slice_noun(axis)}.",
      i = "The {slice_noun(axis)}s are numbered from 1 to {count}.",
      i = if (is_layered(axis)) "Their names are {few(axis$names, 10L)}.", hint
    ), "argument")
  }
  slice
}

#' The slice that holds each time, or `NA`. Between two instants there may be time that is in none.
#' @param time Numeric or POSIXct vector.
#' @inheritParams find_slices
#' @noRd
slice_holding <- function(axis, time) {
  slice <- locate_slices(axis, time)
  if (axis$rule == "instants") slice[which(as.numeric(time) >= axis$end[slice])] <- NA
  slice
}
