#' A fit as an igraph communities object
#'
#' igraph's communities do not overlap, so each node goes to its [dominant_community()], and the
#' communities keep their numbers. igraph has no place for a node that no community explains: each
#' such node is put alone in a further community.
#'
#' @inheritParams community_members
#' @return An object of igraph's class `communities`, for [igraph::membership()],
#'   [igraph::modularity()], [igraph::compare()] and `plot()`. Its nodes are in the order of
#'   [`as.igraph(fit)`][as.igraph.ntf_fit], and its modularity is that of this graph, with its
#'   weights and directions. [igraph::compare()] pairs nodes by position, so find the other
#'   communities on that graph too.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, starts = 4, seed = 1)
#' communities <- as_communities(fit)
#' graph <- igraph::as.igraph(fit)
#' igraph::modularity(communities)
#' igraph::compare(communities, igraph::cluster_walktrap(graph), method = "nmi")
#' plot(communities, graph, vertex.label = NA, vertex.size = 6)
#' @export
as_communities <- function(fit, role = "any") {
  membership <- as.double(dominant_community(fit, role))
  alone <- is.na(membership)
  # compare() wants numbers below the count of nodes, so those of empty communities fill in.
  free <- setdiff(seq_along(membership), membership)
  free <- free[order(free == length(membership), free <= fit$rank)]
  membership[alone] <- free[seq_len(sum(alone))]
  graph <- aggregated_graph(fit$tensor)
  modularity <- igraph::modularity(
    graph, match(membership, unique(membership)),
    weights = igraph::edge_attr(graph, "weight")
  )
  communities <- igraph::make_clusters(graph, membership, "ntf", modularity = modularity)
  communities$names <- fit$tensor$nodes
  communities
}
