# The members in a fit of format 2 whose rank was chosen. Its `cover` has each vertex's primary
# community (`home`), whether it is unassigned all the same (`aloof`), and each community's
# secondary members (`extra`). Vertices are as in `fit_counts()`.

#' The cells of a cover's members on each side of a link
#' @param cover List.
#' @param tensor An `ntf_tensor`.
#' @noRd
cover_members <- function(cover, tensor) {
  settled <- which(!is.na(cover$home) & !cover$aloof)
  vertex <- c(settled, unlist(cover$extra))
  community <- c(cover$home[settled], rep(seq_along(cover$extra), lengths(cover$extra)))
  n <- length(tensor$nodes)
  lapply(c(sender = 0L, receiver = if (tensor$directed) n), function(before) {
    at <- which(vertex > before & vertex <= before + n)
    sum_cells(vertex[at] - before, community[at], 1, c(n, length(cover$extra)))
  })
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
