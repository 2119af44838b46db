#' The aggregated network as an igraph
#'
#' Sums the tensor over its slices, \eqn{t_{ij} = \sum_k x_{ijk}}. For a binary tensor, a link's
#' weight is the number of slices in which the pair met. Unobserved cells add nothing.
#'
#' @param x An `ntf_tensor` or an `ntf_fit`.
#' @param ... Must be empty.
#' @param rule String or number: how members are chosen. See [community_members()].
#' @param role String: which side of a directed fit counts. See [community_members()].
#' @return An igraph graph, directed if the tensor is, with the edge attribute `weight` and the
#'   vertex attribute `name`, and with two kinds of node also `kind` and igraph's `type`. For a fit,
#'   the vertices also have `community`, from [dominant_community()], and the logical `member_1`,
#'   `member_2` and so on, from [community_members()]. Those take 4 bytes for each node and
#'   community, so with thousands of communities pass `x$tensor`, and take the members from
#'   [tidy()][tidy.ntf_fit].
#' @seealso [as_communities()], for the communities as an igraph object.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, starts = 4, seed = 1)
#' graph <- igraph::as.igraph(fit)
#' table(igraph::V(graph)$community, useNA = "ifany")
#' @exportS3Method igraph::as.igraph ntf_tensor
as.igraph.ntf_tensor <- function(x, ...) { # nolint: object_name_linter.
  check_dots(...)
  aggregated_graph(check_format(x))
}

#' @rdname as.igraph.ntf_tensor
#' @exportS3Method igraph::as.igraph ntf_fit
as.igraph.ntf_fit <- function(x, ..., rule = "links", role = "any") { # nolint: object_name_linter.
  check_dots(...)
  members <- memberships(x, rule, role)
  check_dense(4, members$dim)
  none <- logical(members$dim[1L])
  columns <- lapply(by_column(members), replace, x = none, values = TRUE)
  names(columns) <- paste0("member_", seq_along(columns))
  graph <- aggregated_graph(x$tensor)
  igraph::vertex_attr(graph) <- c(
    igraph::vertex_attr(graph), list(community = unname(dominant_community(x, role))), columns
  )
  graph
}
