# A table of a tensor's links that remembers the rest of the tensor, its `layout`, so that the rows
# which a user keeps make a tensor with the same nodes, slices and unobserved cells.

#' A row for each link, in the order of `tensor_links()`
#' @param tensor An `ntf_tensor`.
#' @param more List of further columns.
#' @noRd
new_links <- function(tensor, more) {
  links <- tensor_links(tensor)
  axis <- tensor$axis
  when <- if (is_layered(axis)) {
    list(layer = axis$names[links$slice])
  } else {
    list(time = axis_times(axis, axis$start[links$slice]), slice = links$slice)
  }
  ends <- list(from = tensor$nodes[links$from], to = tensor$nodes[links$to], weight = links$value)
  kept <- c("format_version", "nodes", "kinds", "axis", "directed", "weights", "unobserved")
  structure(
    list2DF(c(when, ends, more)),
    layout = unclass(tensor)[intersect(kept, names(tensor))], class = c("ntf_links", "data.frame")
  )
}

#' @export
`[.ntf_links` <- function(x, ...) {
  result <- NextMethod()
  if (is.data.frame(result)) attr(result, "layout") <- attr(x, "layout")
  result
}

#' The layout of a table of links, or `NULL` if it is to be read as any other data frame
#' @inheritParams temporal_tensor
#' @noRd
links_layout <- function(x, columns) {
  layout <- if (is.data.frame(x) && is.null(columns)) attr(x, "layout", exact = TRUE)
  if (is.list(layout) && !is.null(layout[["axis"]])) {
    when <- if (is_layered(check_format(layout)$axis)) "layer" else "time"
    if (all(c(when, "from", "to") %in% names(x))) layout
  }
}

#' What `as_table()` gives for a table of links
#' @param layout List from `links_layout()`.
#' @inheritParams as_contacts
#' @noRd
links_table <- function(x, layout, bipartite) {
  axis <- layout$axis
  layered <- is_layered(axis)
  roles <- c(if (layered) "layer" else "time", "from", "to", "weight")
  table <- list2DF(unclass(x)[intersect(roles, names(x))])
  frames <- axis_times(axis, axis$start)
  if (layered) {
    layer <- id_text(table$layer, axis$names)
    frames <- in_order(union(axis$names, layer))
    table$layer <- factor(layer, levels(frames))
  }
  mask <- layout$unobserved
  spans <- mask$last - mask$first + 1L
  node <- c(rep(NA_integer_, length(mask$slices)), rep(mask$node, spans))
  two_kinds <- !is.null(layout[["kinds"]])
  list(table = table, source = list(
    nodes = if (!bipartite) layout$nodes else if (two_kinds) unname(own_ids(layout)),
    kinds = layout[["kinds"]]$names, directed = bipartite || is_one_way(layout),
    weights = layout$weights, counts = "weight" %in% names(x), diagonal = mask$diagonal,
    axis = axis, frames = frames,
    absent = list(
      frame = c(mask$slices, sequence(spans, as.integer(mask$first))), node = layout$nodes[node],
      second = node %in% side_nodes(layout)[[2L]] & two_kinds
    )
  ))
}
