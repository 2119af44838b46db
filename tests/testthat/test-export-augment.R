# All but the counts of contacts, which describe the file.
essence <- function(tensor) {
  unclass(tensor)[setdiff(names(tensor), c("contacts", "loops", "outside", "weightless", "hidden"))]
}

auc <- function(score, truth) mean(sign(outer(score[truth], score[!truth], `-`))) / 2 + 0.5

test_that("augment(), fitted() and residuals() agree with the dense model", {
  for (fit in variant_fits()) {
    links <- as.data.frame(fit$tensor)
    f <- ntf_factors(fit)
    terms <- unname(f$A[links$from, ] * f$B[links$to, ] * f$C[links$slice, ]) %*% diag(f$lambda)
    rows <- augment(fit)
    expect_identical(list(rows$from, rows$to, rows$weight), unname(as.list(links[c(1, 2, 4)])))
    expect_equal(rows$expected, rowSums(terms))
    expect_equal(fitted(fit), rowSums(terms))
    expect_equal(residuals(fit), links$value - rowSums(terms))
    seen <- rows$expected > 1e-40
    expect_identical(rows$community[seen], apply(terms[seen, ], 1, which.max))
    expect_equal(rows$share[seen], apply(terms / rowSums(terms), 1, max)[seen])
    expect_true(all(is.finite(rows$surprise)) && !anyNA(rows$community))
    if (fit$tensor$weights != "sum") {
      mean <- rows$expected + 1 / prod(dim(fit$tensor))
      expect_equal(rows$surprise, -ppois(links$value - 1, mean, lower.tail = FALSE, log.p = TRUE))
    }
  }
  expect_refusal(augment(fit, nwedata = links), "argument", "newdata")
})

test_that("the links go back to the same tensor, and fewer of them to the same frame", {
  contacts <- planted_variants()$plain$contacts
  contacts$time <- contacts$time * 1000 / 7
  away <- data.frame(node = c("idle", NA), slice = c(3, 29))
  more <- suppressWarnings(list(
    temporal_tensor(contacts, slices = 49, nodes = "idle", unobserved = away),
    temporal_tensor(contacts, breaks = "15 min", origin = "2024-03-11 Europe/Paris"),
    temporal_tensor(contacts)[, , c(1:5, 20:30)],
    temporal_tensor(
      contacts, slices = 30, bipartite = TRUE, unobserved = data.frame(node = "to:9", slice = 4)
    )
  ))
  for (fit in c(variant_fits(), lapply(more, ntf_communities, rank = 2, starts = 1, seed = 1))) {
    rows <- augment(fit)
    expect_equal(essence(expect_silent(temporal_tensor(rows))), essence(fit$tensor))
    fewer <- temporal_tensor(subset(rows, community != 1))
    expect_identical(dimnames(fewer), dimnames(fit$tensor))
    expect_equal(
      as.data.frame(fewer), as.data.frame(fit$tensor)[rows$community != 1, ], ignore_attr = TRUE
    )
  }
  fit <- variant_fits()$directed1
  wider <- temporal_tensor(augment(fit), width = 10)
  expect_equal(
    wider$value,
    temporal_tensor(planted_variants()$directed$contacts, NULL, 10, NULL, TRUE, "count")$value
  )
})

test_that("planted bridging nodes and stray links come first", {
  groups <- list(c(1:24, 41:42), c(21:44, 61:62), c(43:64), c(63:84, 1:2))
  bridges <- which(tabulate(unlist(groups)) > 1)
  for (seed in 1:3) {
    contacts <- simulate_temporal_network(groups = groups, noise = 0, seed = seed)$contacts
    strays <- withr::with_seed(seed, data.frame(
      time = sample(contacts$time, 200), from = sample(84, 200, TRUE), to = sample(84, 200, TRUE)
    ))
    apart <- function(from, to) !Reduce(`|`, lapply(groups, function(g) from %in% g & to %in% g))
    tensor <- temporal_tensor(
      rbind(contacts[names(strays)], strays[apart(strays$from, strays$to), ])
    )
    for (rank in list(4, NULL)) {
      fit <- ntf_communities(tensor, rank, starts = 2, seed = 1)
      nodes <- tidy(fit, "nodes")
      rows <- augment(fit)
      scores <- c(
        auc(nodes$bridging, nodes$node %in% bridges), auc(rows$surprise, apart(rows$from, rows$to))
      )
      expect_gte(min(scores), 0.9)
    }
  }
})

test_that("scans and stability have tidy tables", {
  scan <- ntf_scan(variant_fits()$plain1$tensor, 2:4, starts = 2, seed = 1)
  ranks <- tidy(scan)
  expect_identical(class(ranks), "data.frame")
  expect_identical(ranks$score, unname(scan$scores))
  expect_identical(ranks$rank[ranks$chosen], 3L)
  expect_equal(ranks$relative_error[2], ntf_communities(scan, rank = 3)$relative_error)
  expect_identical(tidy(scan, "starts"), as.data.frame(scan))
  stability <- community_stability(variant_fits()$plain1, resamples = 1, seed = 1)
  expect_identical(tidy(stability), stability$communities)
  expect_identical(tidy(stability, "members"), stability$members)
})

test_that("a networkDynamic has each slice's links, weights and absences", {
  skip_if_not_installed("networkDynamic")
  for (fit in variant_fits()[c(TRUE, FALSE)]) {
    tensor <- fit$tensor
    net <- networkDynamic::as.networkDynamic(fit)
    expect_identical(network::network.vertex.names(net), tensor$nodes)
    expect_identical(
      network::get.vertex.attribute(net, "community"), unname(dominant_community(fit))
    )
    back <- suppressMessages(temporal_tensor(
      net,
      breaks = c(tensor$axis$start, max(tensor$axis$end)),
      bipartite = tensor$kinds$names %||% FALSE,
      weights = if (tensor$weights == "binary") "binary" else "sum"
    ))
    expect_identical(back$directed, tensor$directed)
    expect_equal(as.data.frame(back), as.data.frame(tensor)[1:4])
  }
  net <- networkDynamic::as.networkDynamic(variant_fits()$masked1$tensor)
  expect_identical(which(!networkDynamic::is.active(net, at = 14.5, v = 1:60)), 1L)
  expect_identical(which(!networkDynamic::is.active(net, at = 20, v = 1:60)), 25L)
  expect_identical(
    network::get.network.attribute(net, "net.obs.period")$observations[[1]], c(1, 30)
  )
})

test_that("a node that was unobserved twice is inactive both times", {
  skip_if_not_installed("networkDynamic")
  contacts <- data.frame(time = c(1:9, 1, 4, 9), from = rep(c("a", "c"), c(9, 3)), to = "b")
  away <- data.frame(node = "c", start = c(2, 6), end = c(4, 8))
  net <- networkDynamic::as.networkDynamic(temporal_tensor(contacts, width = 1, unobserved = away))
  active <- vapply(1:9, function(at) networkDynamic::is.active(net, at = at, v = 3), NA)
  expect_identical(which(!active), c(2L, 3L, 6L, 7L))
})
