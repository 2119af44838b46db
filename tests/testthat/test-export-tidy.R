cases <- list(
  plain = list(transform(two_day_contacts(), time = .POSIXct(time, "UTC")), unobserved = 2),
  directed = list(directed = TRUE),
  layered = list(columns = c(layer = "time"))
)
fits <- lapply(cases, function(case) {
  suppressWarnings(do.call(two_day_fit, c(case, list(nodes = c("idle", "mute")))))
})

test_that("tidy() lists the members", {
  for (fit in fits) {
    table <- tidy(fit)
    factors <- ntf_factors(fit)
    for (role in c("sender", "receiver")) {
      rows <- if (fit$tensor$directed) table[table$role == role, ] else table
      cells <- cbind(match(rows$node, rownames(factors$A)), rows$community)
      members <- community_members(fit, role = role)
      expect_equal(sort(cells[, 1L] + nrow(members) * (cells[, 2L] - 1)), which(members))
      expect_equal(rows$weight, factors[[if (role == "sender") "A" else "B"]][cells])
    }
    expect_equal(table$dominant, unname(dominant_community(fit)[table$node] == table$community))
  }
  expect_named(
    tidy(fits$plain, rule = 2), c("community", "node", "weight", "dominant", "probability")
  )
  expect_refusal(tidy(fits$plain, "edges"), "argument", "activity")
  expect_refusal(tidy(fits$plain, rul = 1), "argument", "rule")
})

test_that("tidy() lists the activity, and glance() the fit", {
  for (fit in fits) {
    table <- tidy(fit, "activity")
    expect_equal(table$activity, community_activity(fit)[cbind(table$slice, table$community)])
  }
  expect_equal(table$layer[1:12], dimnames(fit$tensor)[[3L]])
  table <- tidy(fits$plain, "activity")
  expect_equal(table$time[is.na(table$activity)], .POSIXct(c(36000, 36000), "UTC"))
  rows <- do.call(rbind, lapply(fits, glance))
  expect_equal(rows$directed, c(FALSE, TRUE, FALSE))
  expect_equal(rows$core_consistency, unname(vapply(fits, core_consistency, 1)))
  expect_equal(unlist(rows[3L, 1:4]), c(rank = 2, nodes = 11, slices = 12, links = 96))
})

test_that("igraph takes a fit's communities, with unexplained nodes each alone", {
  withr::local_pdf(NULL)
  for (fit in fits) {
    communities <- as_communities(fit)
    graph <- igraph::as.igraph(fit)
    membership <- unclass(igraph::membership(communities))
    expect_equal(membership, c(dominant_community(fit)[1:9], idle = 3, mute = 4))
    sums <- rowSums(as.array(fit$tensor), dims = 2L, na.rm = TRUE)
    excess <- sums - outer(rowSums(sums), colSums(sums)) / sum(sums)
    expected <- sum(excess[outer(membership, membership, "==")]) / sum(sums)
    expect_equal(igraph::modularity(communities), expected)
    expect_equal(igraph::compare(communities, igraph::components(graph)$membership, "nmi"), 1)
    expect_silent(plot(communities, graph))
    expect_output(print(communities), "ntf")
  }
  pair <- data.frame(time = 1, from = 1, to = 2)
  tiny <- as_communities(suppressWarnings(ntf_communities(pair, 3, nodes = 3:4, seed = 1)))
  expect_equal(igraph::compare(tiny, c(1, 1, 2, 3)), 0)
})
