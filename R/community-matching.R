# Comparing the communities of two fits that have the same nodes and slices.

#' A fit's members with a row for each node and role, so that opposite flows differ
#' @inheritParams community_members
#' @return List of cells, which are all 1. In a directed fit the senders' rows come first.
#' @noRd
stacked_members <- function(fit, rule) {
  sides <- member_weights(fit, rule)
  dim <- sides$sender$dim
  new_cells(
    c(sides$sender$row, dim[1L] + sides$receiver$row),
    c(sides$sender$column, sides$receiver$column), 1, dim * c(length(sides), 1L)
  )
}

#' Intersection over union, or 0 for two empty sets
#' @param shared,x,y Numeric vectors or matrices: the sizes of the intersection and of each set.
#' @noRd
jaccard_index <- function(shared, x, y) shared / pmax(x + y - shared, 1)
