ids <- c("007", "7", "Ann", "Bo", "NA", "z")
contacts <- withr::with_seed(1, data.frame(
  from = sample(ids, 50, TRUE), to = sample(ids, 50, TRUE), time = sample(5, 50, TRUE) + 0,
  weight = sample(4, 50, TRUE) / 2
))
contacts <- contacts[contacts$from != contacts$to, ]

from_file <- function(x = contacts, ...) {
  file <- withr::local_tempfile()
  utils::write.csv(x, file, row.names = FALSE)
  temporal_tensor(file, ...)
}

# A matrix has merged its contacts, so only their count may differ.
expect_same_tensor <- function(tensor, expected) {
  tensor$contacts <- expected$contacts
  testthat::expect_equal(tensor, expected)
}

as_graph <- function(x, directed) {
  nodes <- unique(c(x$to, x$from))
  graph <- igraph::make_graph(match(rbind(x$from, x$to), nodes), directed = directed)
  igraph::edge_attr(graph) <- as.list(x[-(1:2)])
  igraph::set_vertex_attr(graph, "name", value = nodes)
}

# Rows and columns each in an order of their own.
as_matrix <- function(x, directed) {
  nodes <- unique(c(x$to, x$from))
  sums <- tapply(x$weight, lapply(x[1:2], factor, nodes), sum, default = 0)
  (if (directed) sums else sums + t(sums))[, rev(nodes)]
}

test_that("tibbles and data.tables give the file's tensor", {
  expect_equal(temporal_tensor(data.table::as.data.table(contacts)), from_file())
  skip_if_not_installed("tibble")
  expect_equal(temporal_tensor(tibble::as_tibble(contacts)), from_file())
})

test_that("an igraph gives the file's tensor, and its direction", {
  for (directed in c(FALSE, TRUE)) {
    graph <- as_graph(contacts, directed)
    expect_message(tensor <- temporal_tensor(graph), "weights are not used")
    expect_equal(tensor, from_file(directed = directed))
    expect_equal(
      temporal_tensor(graph, width = 2, directed = FALSE, weights = "sum"),
      from_file(width = 2, weights = "sum")
    )
  }
  layered <- data.frame(contacts[1:2], kind = letters[contacts$time])
  graph <- igraph::add_vertices(as_graph(layered, FALSE), 1, name = "idle")
  expect_refusal(temporal_tensor(graph), "data", "kind")
  expected <- from_file(layered, columns = c(layer = "kind"), nodes = "idle")
  expect_equal(temporal_tensor(graph, columns = c(layer = "kind")), expected)
  mutual <- temporal_tensor(graph, columns = c(layer = "kind"), directed = TRUE)
  expect_equal(as.array(mutual), as.array(expected))
  dated <- transform(contacts[1:3], time = .POSIXct(time, "UTC"))
  expect_equal(temporal_tensor(as_graph(dated, FALSE)), temporal_tensor(dated))
})

test_that("lists of graphs and matrices are aligned by name, and keep direction and weights", {
  skip_if_not_installed("Matrix")
  as_sparse <- function(...) Matrix::Matrix(as_matrix(...), sparse = TRUE)
  as_triangle <- function(...) {
    dense <- as_matrix(...)
    Matrix::Matrix(dense[, rownames(dense)], sparse = TRUE)
  }
  for (directed in c(FALSE, TRUE)) {
    for (convert in list(as_graph, as_matrix, as_sparse, as_triangle)) {
      slices <- lapply(split(contacts, contacts$time), convert, directed)
      expected <- from_file(directed = directed, weights = "sum")
      expect_same_tensor(temporal_tensor(rev(slices)), expected)
      expect_same_tensor(temporal_tensor(unname(slices)), expected)
      expect_same_tensor(
        temporal_tensor(slices, width = 2, directed = FALSE, weights = "binary"),
        from_file(width = 2)
      )
    }
  }
  ring <- temporal_tensor(list(igraph::make_ring(4), igraph::make_empty_graph(4)))
  expect_match(printed(ring), "4 nodes, 2 slices, 4 links (undirected, binary)", fixed = TRUE)
  wide <- Matrix::sparseMatrix(1, 2e5, dims = c(2e5, 2e5), symmetric = TRUE)
  expect_equal(as.data.frame(temporal_tensor(list(wide)))$to, "200000")
})

test_that("arrays round-trip, with their empty and unobserved cells", {
  away <- data.frame(node = c("Bo", "z", NA), slice = c(1, 1, 3))
  build <- function(...) suppressWarnings(temporal_tensor(...))
  tensors <- list(
    build(contacts, slices = 200, nodes = "idle"),
    build(contacts, directed = TRUE, weights = "sum", unobserved = away),
    build(transform(contacts, time = .POSIXct(time * 43200, "UTC")), diagonal = "unobserved"),
    build(data.frame(contacts[1:2], layer = factor(contacts$time, 1:5, letters[5:1]))),
    build(contacts, weights = "count", unobserved = away, diagonal = "unobserved")
  )
  for (tensor in tensors) {
    back <- expect_silent(temporal_tensor(as.array(tensor)))
    expect_identical(as.array(back), as.array(tensor))
    expect_identical(back[c("directed", "unobserved")], tensor[c("directed", "unobserved")])
    expect_identical(is_layered(back$axis), is_layered(tensor$axis))
  }
  counted <- from_file(weights = "count")
  expect_same_tensor(temporal_tensor(as.array(counted), weights = "count"), counted)
  expect_equal(
    ntf_communities(as.array(tensors[[2L]]), 2, starts = 1, seed = 1)$factors,
    ntf_communities(tensors[[2L]], 2, starts = 1, seed = 1)$factors
  )
})

test_that("an update takes objects", {
  whole <- suppressWarnings(from_file(weights = "sum", unobserved = 5))
  dense <- as.array(whole)
  fit <- ntf_communities(dense[, , 1:3], 1, starts = 1, seed = 1)
  expect_equal(as.array(update(fit, dense[, , 4:5])$tensor), dense)
  expect_refusal(update(fit, unname(dense)), "data", "Name the slices")
  expect_warning(update(fit, as_graph(contacts, TRUE)), "directions")
  dimnames(dense)[[3L]] <- letters[1:5]
  fit <- ntf_communities(dense[, , c(1, 3)], 1, starts = 1, seed = 1)
  expect_equal(as.array(update(fit, dense[, , c(5, 4, 2)])$tensor)[, , letters[1:5]], dense)
})

test_that("objects that cannot be read soundly are refused", {
  dense <- as.array(from_file())
  one <- dense[, , 1L]
  refuses <- function(x, pattern, kind = "data", ...) {
    expect_refusal(temporal_tensor(x, ...), kind, pattern)
  }
  refuses(replace(dense, 2L, NA), "single unobserved", "unsupported")
  refuses(replace(dense, 1L, NA), "part of the diagonal")
  refuses(-dense, "negative")
  refuses(replace(dense, 2L, Inf), "finite")
  refuses(dense / 2, "not counts", weights = "count")
  refuses(0 * dense, "no links")
  refuses(list(), "no links")
  refuses(aperm(dense, c(3, 1, 2)), "aperm")
  refuses(list(one, unname(one)), "Slice 2 .* no node names")
  refuses(list(unname(one), diag(3)), "no node names")
  refuses(list(one[c(1, 1), c(1, 1)]), "two nodes named")
  refuses(list(a = one, a = one), "name of their own")
  refuses(list(contacts, diag(2)), "nothing", "argument")
  refuses(one, "list", "argument")
  refuses(dense, "columns", "argument", columns = c(time = 1))
})

test_that("a networkDynamic gives the tensor of the file of its spells", {
  skip_if_not_installed("networkDynamic")
  spells <- data.frame(
    time = c(0, 4, 1, 3, 0), end = c(2, 6, 5, 3, 6), from = c(1, 1, 3, 2, 4), to = c(2, 2, 2, 4, 1)
  )
  named <- transform(spells, from = ids[from], to = ids[to], weight = c(2, 2, 3, 4, 5))
  for (directed in c(FALSE, TRUE)) {
    net <- network::network.initialize(5, directed = directed)
    net <- network::set.vertex.attribute(net, "vertex.names", ids[1:5])
    # The first edge is deleted, and the last is always active.
    net <- network::add.edges(net, c(5, 1, 3, 2, 4), c(1, 2, 2, 4, 1))
    net <- network::set.edge.attribute(net, "weight", 1:5)
    net <- network::delete.edges(net, 1)
    net <- networkDynamic::activate.edges(net, spells$time[1:4], spells$end[1:4], e = c(2, 2:4))
    expect_equal(temporal_tensor(net, weights = "sum"), from_file(
      named,
      directed = directed, nodes = ids[5L], weights = "sum"
    ))
  }
})
