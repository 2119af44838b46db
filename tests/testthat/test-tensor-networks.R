network_of <- function(from, to, ..., n = 4L, directed = FALSE) {
  net <- network::network.initialize(n, directed = directed, ...)
  net <- network::set.vertex.attribute(net, "vertex.names", letters[seq_len(n)])
  network::add.edges(net, from, to)
}
mark_missing <- function(net, e) network::set.edge.attribute(net, "na", TRUE, e)
cells_of <- function(...) unname(as.array(temporal_tensor(...)))

test_that("a list of networks, or a network.list, has a slice for each", {
  skip_if_not_installed("network")
  for (directed in c(FALSE, TRUE)) {
    nets <- list(network_of(1:3, 2:4, directed = directed), network_of(3, 1, directed = directed))
    nets[[1L]] <- network::set.edge.attribute(nets[[1L]], "weight", c(2, 3, 4))
    nets[[1L]] <- network::delete.edges(nets[[1L]], 2)
    matrices <- list(as.matrix(nets[[1L]], attrname = "weight"), as.matrix(nets[[2L]]))
    expect_equal(temporal_tensor(nets), temporal_tensor(matrices))
    expect_equal(temporal_tensor(structure(nets, class = "network.list")), temporal_tensor(nets))
  }
  # d answered nothing in the second wave.
  nets <- list(network_of(1, 4), mark_missing(network_of(c(1, 1:3), c(2, 4, 4, 4)), 2:4))
  expect_identical(cells_of(nets)[1L, , 2L], c(0, 1, 0, NA))
  nets <- list(mark_missing(network_of(c(1, 1, 2), c(3, 4, 4), bipartite = 2), 2:3))
  expect_identical(cells_of(nets, bipartite = TRUE)[, , 1L], rbind(c(1, NA), c(0, NA)))
  nets <- list(mark_missing(network_of(1:2, 2:3), 2))
  expect_warning(expect_identical(sum(cells_of(nets)), 2), "1 missing edge")
})

test_that("a networkDynamic's missing edges are no links", {
  skip_if_not_installed("networkDynamic")
  net <- network_of(c(1, 1:3), c(2, 4, 4, 4))
  net <- networkDynamic::activate.edges(net, c(0, 1, 1, 1), c(4, 3, 3, 3), e = 1:4)
  expect_identical(cells_of(mark_missing(net, 2:4), width = 1)[1L, 4L, ], c(0, NA, NA, 0))
  expect_warning(cells <- cells_of(mark_missing(net, 2), width = 1), "1 missing edge")
  expect_identical(cells[1:2, 4L, 2L], c(0, 1))
  net <- networkDynamic::activate.edge.attribute(net, "na", TRUE, onset = 2, terminus = 3, e = 2:4)
  expect_identical(cells_of(net, width = 1)[1L, 4L, ], c(0, 1, NA, 0))
})

test_that("inactive vertices are absent, and gaps in the observation unobserved", {
  # ?activate: a spell is [onset, terminus), or a single point if the two are equal.
  skip_if_not_installed("networkDynamic")
  net <- networkDynamic::activate.edges(network_of(1, 2), c(0, 3), c(2, 5), e = c(1, 1))
  net <- networkDynamic::activate.vertices(net, c(0.5, 3), c(2, 3), v = c(3, 3))
  net <- networkDynamic::deactivate.vertices(net, v = 4)
  cells <- cells_of(net, width = 1)
  expect_identical(cells[1L, 3:4, ], rbind(c(0, 0, NA, 0, NA), NA))
  expect_identical(cells_of(net, width = 1, origin = "2024-01-01"), cells)
  period <- list(observations = list(c(3, 5), c(0, 2)))
  net <- network::set.network.attribute(net, "net.obs.period", period)
  expect_identical(cells_of(net, width = 1)[1L, 2L, ], c(1, 1, NA, 1, 1))

  # A vertex that is there only at the last instant keeps its contact.
  net <- networkDynamic::activate.edges(network_of(1:2, 2:3), at = c(0, 4), e = 1:2)
  net <- networkDynamic::activate.vertices(net, at = 4, v = 3)
  expect_identical(cells_of(net, slices = 2)[2L, 3L, ], c(NA, 1))
})

test_that("absences survive the way to statnet and back, and spare an update's old slices", {
  skip_if_not_installed("networkDynamic")
  contacts <- data.frame(time = c(0, 1, 3, 4), from = "a", to = c("b", "c", "b", "b"), end = 0)
  contacts$end <- contacts$time + 1
  away <- data.frame(node = c("b", "c", NA), slice = c(2, 5, 3))
  tensor <- temporal_tensor(contacts, width = 1, unobserved = away)
  expect_identical(cells_of(networkDynamic::as.networkDynamic(tensor), width = 1),
                   unname(as.array(tensor)))
  later <- networkDynamic::activate.edges(network_of(1, 2, n = 3L), 5, 7)
  later <- networkDynamic::activate.vertices(later, 6, 7, v = 3)
  longer <- extend_tensor(tensor, as_contacts(later, NULL, "binary"), NULL, NULL, "zero")$tensor
  expect_identical(unname(as.array(longer)[1L, 3L, ]), c(0, 1, NA, 0, NA, NA, 0))
})
