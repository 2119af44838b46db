# The members in a fit of format 2 whose rank was chosen. Its `cover` has each vertex's primary
# community (`home`), whether it is unassigned all the same (`aloof`), and each community's
# secondary members (`extra`). Vertices are as in `fit_counts()`.

#' What `members_by_role()` gives for a cover
#' @param cover List.
#' @param tensor An `ntf_tensor`.
#' @noRd
cover_members <- function(cover, tensor) {
  members <- matrix(FALSE, length(cover$home), length(cover$extra))
  settled <- which(!is.na(cover$home) & !cover$aloof)
  members[cbind(settled, cover$home[settled])] <- TRUE
  members[cbind(unlist(cover$extra), rep(seq_along(cover$extra), lengths(cover$extra)))] <- TRUE
  nodes <- seq_along(tensor$nodes)
  rows <- c(list(sender = nodes), if (tensor$directed) list(receiver = length(nodes) + nodes))
  lapply(rows, function(side) `rownames<-`(members[side, , drop = FALSE], tensor$nodes))
}

#' Each node's home in a fit's cover, in whichever of the roles it has more links
#' @inheritParams dominant_for
#' @noRd
cover_homes <- function(fit, roles) {
  homes <- matrix(fit$cover$home, length(fit$tensor$nodes))
  side <- match(roles, c("sender", "receiver"))
  if (length(side) > 1L) {
    links <- links_per_node(fit$tensor)
    side <- 1L + (links$receiver > links$sender)
  }
  homes[cbind(seq_len(nrow(homes)), side)]
}
