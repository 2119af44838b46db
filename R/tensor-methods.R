#' The sending and receiving node of each stored pair, as positions in `tensor$nodes`
#' @param tensor An `ntf_tensor`.
#' @noRd
pair_ends <- function(tensor) {
  list(from = rep.int(seq_along(tensor$nodes), diff(tensor$row_start)), to = tensor$partner + 1L)
}

#' A row for each pair, with its weight summed over the slices
#' @inheritParams pair_ends
#' @noRd
tensor_pairs <- function(tensor) {
  data.frame(pair_ends(tensor), weight = cpp_aggregate_pairs(tensor))
}

#' A row for each stored link, with nodes as positions
#' @inheritParams pair_ends
#' @noRd
tensor_links <- function(tensor) {
  ends <- lapply(pair_ends(tensor), rep.int, times = diff(tensor$pair_start))
  data.frame(ends, slice = tensor$slice + 1L, value = tensor$value %||% 1)
}

#' The number of links in each slice
#' @inheritParams pair_ends
#' @noRd
links_per_slice <- function(tensor) {
  later <- tabulate(tensor$slice, tensor$n_slices)[-tensor$n_slices]
  c(length(tensor$slice) - sum(later), later)
}

#' The number of links that each node sends and receives, in a directed tensor
#' @inheritParams pair_ends
#' @noRd
links_per_node <- function(tensor) {
  received <- sum_by(diff(tensor$pair_start), tensor$partner + 1L, length(tensor$nodes))
  list(sender = diff(tensor$pair_start[tensor$row_start + 1L]), receiver = received)
}

#' @export
dim.ntf_tensor <- function(x) c(unname(lengths(side_nodes(x))), x$n_slices)

#' @export
dimnames.ntf_tensor <- function(x) {
  c(lapply(side_nodes(x), function(nodes) x$nodes[nodes]), list(slice_names(x$axis)))
}

#' @export
as.array.ntf_tensor <- function(x, ...) {
  check_dots(...)
  cells <- prod(dim(x))
  if (cells > limits$array_cells) {
    abort_ntf(c(
      "A dense array would have {big(cells)} cells; the limit is {big(limits$array_cells)}.",
      i = "{.fn as.data.frame} lists the links."
    ), "limit")
  }
  copies <- if (is.null(x$unobserved)) 1 else 2
  check_room(8 * cells * copies, "A dense array", "{.fn as.data.frame} lists the links.")
  links <- tensor_links(x)
  dense <- array(0, dim(x), dimnames(x))
  dense[cbind(links$from, match(links$to, side_nodes(x)[[2L]]), links$slice)] <- links$value
  if (!x$directed) dense[cbind(links$to, links$from, links$slice)] <- links$value
  blank_unobserved(dense, x$unobserved, side_nodes(x))
}

#' @export
as.data.frame.ntf_tensor <- function(x, ...) {
  links <- tensor_links(x)
  links$from <- x$nodes[links$from]
  links$to <- x$nodes[links$to]
  if (is_layered(x$axis)) links$layer <- x$axis$names[links$slice]
  links
}

#' A tensor's size and kind in one line
#' @inheritParams pair_ends
#' @noRd
describe_tensor <- function(tensor) {
  kinds <- tensor[["kinds"]]
  sizes <- if (!is.null(kinds)) toString(paste0(kinds$names, ": ", big(kinds$sizes)))
  sprintf(
    "%s%s, %s, %s (%s, %s)", count_of(length(tensor$nodes), "node"),
    if (is.null(kinds)) "" else sprintf(" (%s)", sizes),
    count_of(tensor$n_slices, slice_noun(tensor$axis)), count_of(length(tensor$slice), "link"),
    if (!is.null(kinds)) "two kinds" else if (tensor$directed) "directed" else "undirected",
    c(binary = "binary", count = "contacts counted", sum = "weights summed")[[tensor$weights]]
  )
}

#' @export
print.ntf_tensor <- function(x, ...) {
  cat("<ntf_tensor> ", describe_tensor(x), "\n", sep = "")
  empty <- sum(links_per_slice(x) == 0L) - length(x$unobserved$slices)
  axis <- sprintf("%s; %s empty", describe_axis(x$axis), big(empty))
  print_fields(
    Slices = if (!is_layered(x$axis)) axis,
    Layers = if (is_layered(x$axis)) axis,
    Unobserved = describe_unobserved(x),
    Links = sprintf(
      "on %s, from %s%s", count_of(length(x$partner), "pair"), count_of(x$contacts, "contact"),
      if (isTRUE(x[["lasting"]])) ", each in every slice that it overlaps" else ""
    ),
    Dropped = paste(c(
      count_of(x$loops, "self-loop"),
      if (x$weightless > 0L) paste(count_of(x$weightless, "contact"), "of zero weight"),
      if (x$outside > 0L) paste(count_of(x$outside, "contact"), "outside the breaks"),
      if (isTRUE(x$hidden > 0L)) paste(count_of(x$hidden, "contact"), "in unobserved cells")
    ), collapse = ", ")
  )
  invisible(x)
}

#' @param tensor An `ntf_tensor`.
#' @param directed Logical. `FALSE` adds up the two directions of a directed tensor.
#' @noRd
aggregated_graph <- function(tensor, directed = is_one_way(tensor)) {
  pairs <- tensor_pairs(tensor)
  graph <- igraph::make_graph(
    as.vector(rbind(pairs$from, pairs$to)),
    n = length(tensor$nodes), directed = directed
  )
  igraph::edge_attr(graph) <- list(weight = pairs$weight)
  igraph::vertex_attr(graph) <- list(name = tensor$nodes)
  if (!is.null(tensor[["kinds"]])) {
    graph <- igraph::set_vertex_attr(graph, "type", value = rep(c(FALSE, TRUE), tensor$kinds$sizes))
    graph <- igraph::set_vertex_attr(graph, "kind", value = node_kind(tensor))
  }
  if (directed == is_one_way(tensor)) graph else igraph::simplify(graph, edge.attr.comb = "sum")
}
