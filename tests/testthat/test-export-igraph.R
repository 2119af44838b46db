test_that("the graph is the dense tensor summed over slices", {
  contacts <- simulate_temporal_network(groups = 2, directed = TRUE, seed = 1)$contacts
  adjacency <- function(graph) {
    ends <- igraph::as_edgelist(graph, names = FALSE)
    dense <- matrix(0, igraph::vcount(graph), igraph::vcount(graph))
    dense[ends] <- igraph::E(graph)$weight
    if (igraph::is_directed(graph)) dense else dense + t(dense)
  }
  for (directed in c(FALSE, TRUE)) {
    for (weights in c("binary", "count")) {
      tensor <- temporal_tensor(contacts, directed = directed, weights = weights, nodes = "idle")
      graph <- igraph::as.igraph(tensor)
      expected <- unname(rowSums(as.array(tensor), dims = 2L))
      expect_equal(igraph::is_directed(graph), directed)
      expect_equal(igraph::V(graph)$name, dimnames(tensor)[[1L]])
      expect_equal(adjacency(graph), expected)
    }
  }
  expect_equal(adjacency(aggregated_graph(tensor, directed = FALSE)), expected + t(expected))
})

test_that("a fit's graph carries its communities", {
  fit <- planted_fit(overlap = 0.2)$fit
  vertices <- igraph::vertex_attr(igraph::as.igraph(fit))
  expect_named(vertices, c("name", "community", paste0("member_", 1:3)))
  expect_equal(vertices$community, unname(dominant_community(fit)))
  expect_equal(vertices$member_2, unname(community_members(fit)[, 2L]))
  expect_error(igraph::as.igraph(fit, rul = 1), "rule", class = "ntfnet_error_argument")
})
