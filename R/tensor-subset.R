#' Part of a tensor
#'
#' Keeps some nodes and some slices, with the links among them and what was unobserved there.
#'
#' A tensor with one kind of node has the same nodes on both sides, so `i` or `j` alone chooses
#' both, and if both are given they must agree. With two kinds, `i` chooses among the first and `j`
#' among the second. Nodes and layers come in the order asked for; slices of time must stay in
#' theirs. Time between slices that are not neighbours belongs to none, and
#' [update()][update.ntf_fit] cannot continue such a tensor.
#'
#' @param x An `ntf_tensor`.
#' @param i,j,k Vectors that choose nodes and slices: names as in [dimnames()], positions (negative
#'   to leave out), or a logical for each. A number is always a position, so give ids as text. One
#'   that is left empty keeps all.
#' @param ... Must be empty.
#' @param drop Must be `FALSE`: the result has three dimensions, however few its slices.
#' @return An `ntf_tensor`. It must have a link.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' tensor <- temporal_tensor(file, width = "1 hour")
#' classes <- read_nodes(system.file("extdata", "school_nodes.txt", package = "ntfnet"))
#' pupils <- classes$node[classes$group != "Teachers"]
#' tensor[pupils, pupils, 1:8]
#' @name subset.ntf_tensor
#' @export
`[.ntf_tensor` <- function(x, i, j, k, ..., drop = FALSE) {
  # One index picks elements of the list, as it always has.
  if (nargs() == 2L) {
    return(NextMethod())
  }
  check_dots(...)
  if (nargs() != 4L + !missing(drop)) {
    abort_ntf("A tensor takes three indices, as in {.code x[nodes, nodes, slices]}.", "argument")
  }
  if (!isFALSE(drop)) abort_argument(drop, "FALSE, since the result is always a tensor", "drop")
  names <- dimnames(check_format(x))
  first <- if (!missing(i)) choose_positions(i, names[[1L]], "i")
  second <- if (!missing(j)) choose_positions(j, names[[2L]], "j")
  slices <- if (missing(k)) seq_len(x$n_slices) else choose_positions(k, names[[3L]], "k")
  kinds <- x[["kinds"]]
  if (is.null(kinds)) {
    if (!is.null(first) && !is.null(second) && !identical(first, second)) {
      abort_ntf(c(
        "{.arg i} and {.arg j} must choose the same nodes, since the tensor has one kind.",
        i = "For the links between two sets, index {.code as.data.frame(x)} or {.code as.array(x)}."
      ), "argument")
    }
    return(sub_tensor(x, first %||% second %||% seq_along(x$nodes), slices, NULL))
  }
  sides <- Map(function(nodes, at) nodes[at %||% TRUE], side_nodes(x), list(first, second))
  kinds$sizes <- unname(lengths(sides))
  sub_tensor(x, unlist(sides, use.names = FALSE), slices, kinds)
}

#' The distinct positions that an index chooses
#' @param index Any object.
#' @param names Character vector: those along the dimension.
#' @param arg String: the index's name.
#' @noRd
choose_positions <- function(index, names, arg) {
  n <- length(names)
  refuse <- function(fault) {
    abort_ntf(c(
      "{.arg {arg}} {fault}.", i = "It chooses among {big(n)}, which are named like {few(names)}."
    ), "argument")
  }
  if (is.factor(index)) index <- as.character(index)
  if (is.logical(index) && !length(index) %in% c(1L, n)) refuse("must have a logical for each")
  if (!is.logical(index) && !is.character(index) && !is.numeric(index)) {
    refuse("must hold names, positions or logicals")
  }
  if (anyNA(index)) refuse("has a missing value")
  if (is.numeric(index) && any(abs(index) > n | index != round(index) | index * index[1L] <= 0)) {
    refuse("must have whole positions in range, all positive or all negative. Give ids as text")
  }
  at <- if (is.character(index)) match(id_text(index, names), names) else seq_len(n)[index]
  if (anyNA(at)) refuse(paste("has the unknown", few(index[is.na(at)])))
  if (anyDuplicated(at) > 0L) refuse(paste("repeats", few(names[at[duplicated(at)]], 1L)))
  if (length(at) == 0L) refuse("chooses nothing")
  at
}

#' @param tensor An `ntf_tensor`.
#' @param nodes,slices Integer vectors of distinct positions.
#' @param kinds List or `NULL`: the result's element of that name.
#' @noRd
sub_tensor <- function(tensor, nodes, slices, kinds) {
  axis <- sub_axis(tensor$axis, slices)
  links <- tensor_links(tensor)
  links[1:3] <- Map(match, links[1:3], list(nodes, nodes, slices))
  links <- lapply(links, `[`, !is.na(links$from + links$to + links$slice))
  if (length(links$slice) == 0L) {
    abort_ntf("There are no links among those nodes in those slices. Choose more.", "data")
  }
  mask <- sub_unobserved(tensor$unobserved, nodes, slices)
  tensor_like(tensor, links, tensor$nodes[nodes], kinds, axis, mask)
}

#' A tensor with the direction and the kind of weights of another.
#' @param links List of `from`, `to`, `slice` and `value`.
#' @param nodes Character vector of ids.
#' @param axis List: a tensor's axis.
#' @inheritParams sub_tensor
#' @inheritParams sub_unobserved
#' @noRd
tensor_like <- function(tensor, links, nodes, kinds, axis, mask) {
  binary <- tensor$weights == "binary"
  result <- new_tensor(
    c(links[c("from", "to")], list(nodes = nodes, kinds = kinds)), links$slice,
    if (!binary) links$value, axis, tensor$directed, if (binary) "binary" else "sum", mask
  )
  result$weights <- tensor$weights
  if (tensor$weights == "count") result$contacts <- sum(links$value)
  result
}

#' Some slices of an axis. Where they leave gaps it is `picked`, and has the rule that allows them.
#' @param axis List: a tensor's axis.
#' @inheritParams sub_tensor
#' @noRd
sub_axis <- function(axis, slices) {
  if (is_layered(axis)) {
    return(slice_contacts(list(layer = in_order(axis$names[slices])), NULL, NULL, NULL)$axis)
  }
  if (is.unsorted(slices)) {
    abort_ntf("{.arg k} must keep the slices in the order of time. Sort it.", "argument")
  }
  if (length(slices) == length(axis$start)) {
    return(axis)
  }
  axis[c("start", "end")] <- list(axis$start[slices], axis$end[slices])
  if (axis$rule == "slices") axis$rule <- "breaks"
  if (axis$rule != "instants" && any(diff(slices) > 1L)) {
    axis[c("rule", "picked")] <- list("instants", TRUE)
  }
  axis
}

#' @param mask List or `NULL`: a tensor's `unobserved`.
#' @inheritParams sub_tensor
#' @noRd
sub_unobserved <- function(mask, nodes, slices) {
  kept <- which(mask$node %in% nodes)
  spans <- mask$last[kept] - mask$first[kept] + 1L
  node <- c(rep(NA_integer_, length(mask$slices)), rep(match(mask$node[kept], nodes), spans))
  slice <- match(c(mask$slices, sequence(spans, as.integer(mask$first[kept]))), slices)
  spells <- lapply(list(node = node, first = slice, last = slice), `[`, !is.na(slice))
  new_unobserved(spells, isTRUE(mask$diagonal), length(nodes), length(slices))
}
