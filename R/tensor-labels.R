# The labels that a user gives to nodes, in any of their forms.

#' Labels as `ids`, which may repeat, with the `code` of each in `levels`
#' @param groups Any object: see [match_groups()].
#' @param nodes Character vector: the network's ids.
#' @param arg String: the argument's name.
#' @param columns Character vector: the names that a data frame's column of labels may have.
#' @noRd
label_rows <- function(groups, nodes, arg = "groups", columns = "group") {
  local_advice("read_nodes")
  if (rlang::is_string(groups) && is.null(names(groups))) groups <- read_nodes(groups)
  if (is_data_set(groups)) groups <- groups$nodes
  framed <- is.data.frame(groups)
  if (framed && all(c("from", "to", "from_group", "to_group") %in% names(groups))) {
    groups <- list(
      node = join_ids(groups$from, groups$to, nodes),
      group = c(id_text(groups$from_group), id_text(groups$to_group))
    )
  }
  ids <- if (framed) groups[["node"]] else names(groups)
  values <- if (framed) groups[[c(intersect(columns, names(groups)), "group")[1L]]] else groups
  if (length(ids) == 0L || is.null(values) || !is.atomic(ids) || !is.atomic(values)) {
    abort_ntf(c(
      "{.arg {arg}} must be a vector named by node, or a data frame with the columns {.field node}
       and {.field {columns[1L]}}.",
      i = if (framed) "Its columns are {.val {names(groups)}}.",
      i = "{.fn read_nodes} reads one from a file."
    ), "argument")
  }
  c(list(ids = node_text(ids, nodes)), code_labels(values))
}
