# How sure each membership is.

#' The probability of some memberships, or `NA` for those that are not among the fit's own
#' @param fit An `ntf_fit`.
#' @param vertex,community Integer vectors. Vertices are as in `fit_counts()`.
#' @noRd
member_probability <- function(fit, vertex, community) {
  tensor <- fit$tensor
  if (is_groupless(fit)) {
    return(rep(NA_real_, length(vertex)))
  }
  linked <- linked_vertices(tensor)
  members <- lapply(member_vertices(fit), function(vertices) vertices[linked[vertices]])
  held <- which(lengths(members) > 0L)
  found <- cpp_member_probabilities(tensor, members[held], fit$seed, resolve_threads(NULL))
  key <- function(vertex, community) as.double(vertex) * fit$rank + community
  found$probability[match(key(vertex, community), key(found$vertex, held[found$community]))]
}
