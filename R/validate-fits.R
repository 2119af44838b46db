# One fit's communities as the known groups of another. Unlike labels, they may overlap.

#' What `align_groups()` gives, for labels or for a fit
#'
#' For a fit, `group` has a value for each membership, whose nodes are in `node`, and `scored` says
#' which nodes both networks have.
#' @param nodes Character vector of ids.
#' @inheritParams match_groups
#' @noRd
align_cover <- function(groups, nodes, ignore, rule, role) {
  if (missing(groups) || !inherits(groups, "ntf_fit")) {
    return(align_groups(groups, nodes, ignore))
  }
  other <- as_cover(groups, rule, role = role)
  # As one label for all, so that nodes which either network lacks are reported in the usual way.
  shared <- align_groups(rlang::set_names(rep(1L, length(other$nodes)), other$nodes), nodes)
  if (!is.null(ignore) && !(is.atomic(ignore) && all(ignore %in% other$names))) {
    abort_argument(ignore, "numbers of the communities of `groups`", "ignore")
  }
  node <- match(id_text(other$nodes, nodes), nodes)[other$node]
  ignored <- other$community %in% ignore
  kept <- !is.na(node) & !ignored
  names <- setdiff(other$names, ignore)
  group <- match(other$community[kept], names)
  list(
    names = as.character(names), sizes = tabulate(group, length(names)), group = group,
    node = node[kept],
    scored = replace(!is.na(shared$group), setdiff(node[ignored], c(node[kept], NA)), FALSE)
  )
}

#' The `group` and `community` of each node in one of each, and each community's `scored` size
#' @inheritParams cover_cells
#' @noRd
pair_memberships <- function(cover, labels) {
  size <- function(scored) tabulate(cover$community[scored[cover$node]], length(cover$names))
  if (is.null(labels[["node"]])) {
    return(list(
      group = labels$group[cover$node], community = cover$community,
      scored = size(!is.na(labels$group))
    ))
  }
  both <- match_all(cover$node, labels$node)
  list(
    group = labels$group[both$at], community = cover$community[both$of],
    scored = size(labels$scored)
  )
}
