# Uneven, overlapping groups, in which the rules for membership differ.
uneven_fit <- function(directed, seed, weights = "binary") {
  sim <- simulate_temporal_network(
    groups = 3, overlap = 0.2, unevenness = 0.9, directed = directed, seed = seed
  )
  tensor <- temporal_tensor(sim$contacts, directed = directed, weights = weights)
  list(x = as.array(tensor), fit = ntf_communities(tensor, 3, starts = 3, seed = seed))
}

# Nodes by rank: the links that each component gives a node, as a sender (1) or a receiver (2).
modelled_links <- function(fit, mode) {
  factors <- plain_factors(fit)
  sapply(seq_len(fit$rank), function(r) {
    apply(oracle_model(lapply(factors, function(x) x[, r, drop = FALSE])), mode, sum)
  })
}

largest_column <- function(x) ifelse(rowSums(x) > 0, max.col(x, "first"), NA)

test_that("factors have unit columns, falling weights and the ids as row names", {
  for (directed in c(FALSE, TRUE)) {
    case <- uneven_fit(directed, 1)
    factors <- ntf_factors(case$fit)
    expect_named(factors, c("A", "B", "C", "lambda"))
    for (x in factors[1:3]) expect_equal(colSums(x^2), rep(1, 3))
    expect_false(is.unsorted(-factors$lambda))
    expect_identical(list(rownames(factors$A), rownames(factors$B)), dimnames(case$x)[1:2])
  }
})

test_that("activity is the paper's strength, and follows the planted schedule", {
  sim <- simulate_temporal_network(seed = 2)
  fit <- ntf_communities(sim$contacts, 4, width = 1, weights = "count", seed = 1)
  factors <- ntf_factors(fit)
  activity <- community_activity(fit)
  expect_equal(unname(activity), factors$C %*% diag(factors$lambda * colSums(factors$A)))
  expect_identical(rownames(activity), as.character(seq_len(nrow(sim$truth$activity))))
  expect_gt(min(apply(cor(sim$truth$activity, activity), 1, max)), 0.95)
})

test_that("the 2-means split is the best of all splits", {
  withr::local_seed(3)
  for (trial in 1:100) {
    x <- c(rexp(sample(2:30, 1))^sample(3, 1), numeric(sample(0:10, 1)))
    x <- sample(c(x, sample(x, sample(0:2, 1))))
    expect_identical(x > two_means_threshold(x), oracle_two_means(x))
  }
  expect_identical(two_means_threshold(rep(0.5, 4)), 0)
  expect_equal(two_means_threshold(rep(1:2, 1e5)), 1.5)
})

test_that("the dominant community is the one that gives a node most links", {
  fit <- uneven_fit(FALSE, 4)$fit
  expected <- stats::setNames(largest_column(modelled_links(fit, 1)), rownames(ntf_factors(fit)$A))
  expect_identical(dominant_community(fit), expected)

  fit <- uneven_fit(TRUE, 4)$fit
  links <- list(sender = modelled_links(fit, 1), receiver = modelled_links(fit, 2))
  links$any <- links$sender + links$receiver
  for (role in names(links)) {
    expect_identical(unname(dominant_community(fit, role)), largest_column(links[[role]]))
  }
})

test_that("each rule for members agrees with its definition on the dense array", {
  for_each_kind(function(directed, weighted) {
    case <- uneven_fit(directed, 5, if (weighted) "count" else "binary")
    members <- function(...) unname(community_members(case$fit, ...))
    factors <- plain_factors(case$fit)
    split <- lapply(factors[1:2], apply, 2, oracle_two_means)
    met <- apply(case$x > 0, 1:2, sum)
    expected <- split
    dominant <- largest_column(modelled_links(case$fit, 1) + modelled_links(case$fit, 2))
    for (i in which(!is.na(dominant))) {
      r <- dominant[i]
      inside <- c(sum(met[i, split$B[, r]]), sum(met[split$A[, r], i]))
      if (sum(inside) < sum(met[i, ], met[, i]) / 2) next
      for (side in which(inside == max(inside))) expected[[side]][i, r] <- TRUE
    }
    for (side in 1:2) {
      role <- c("sender", "receiver")[side]
      expect_identical(members("kmeans", role), split[[side]])
      expect_identical(members(0.1, role), factors[[side]] > 0.1)
      expect_identical(members("links", role), expected[[side]])
    }
    expect_identical(members(), expected$A | expected$B)
    expect_gt(sum(members()), sum(members("kmeans")))
  })
})

test_that("planted overlaps and one-way flows come back as members", {
  as_sets <- function(members) sort(unname(apply(members, 2, function(x) toString(which(x)))))
  sim <- simulate_temporal_network(overlap = 0.2, unevenness = 0, seed = 6)
  fit <- ntf_communities(sim$contacts, 4, seed = 1)
  expect_identical(as_sets(community_members(fit)), as_sets(sim$truth$members))

  flows <- list(list(from = 1:10, to = 11:30), list(from = 21:40, to = 1:10))
  sim <- simulate_temporal_network(groups = flows, directed = TRUE, unevenness = 0, seed = 6)
  fit <- ntf_communities(sim$contacts, 2, directed = TRUE, seed = 1)
  expect_identical(as_sets(community_members(fit, role = "sender")), as_sets(sim$truth$senders))
  expect_identical(as_sets(community_members(fit, role = "receiver")), as_sets(sim$truth$receivers))
})

test_that("print and summary give the figures of the fit, and explain a high error", {
  fit <- uneven_fit(FALSE, 7)$fit
  members <- community_members(fit)
  for (part in c(
    "3 communities", toString(colSums(members)), sprintf("%.1f%%", core_consistency(fit)),
    sprintf("%.4f", fit$relative_error), "no sign of failure", "converged in",
    paste(sum(rowSums(members) > 1), "in several"), paste(sum(rowSums(members) == 0), "in none")
  )) {
    expect_match(printed(fit), part, fixed = TRUE)
  }
  expect_output(expect_invisible(print(fit)))

  table <- summary(fit)$communities
  activity <- community_activity(fit)
  expect_equal(table$size, unname(colSums(members)))
  expect_equal(table$shared, unname(colSums(members & rowSums(members) > 1)))
  expect_equal(table$share, prop.table(colSums(modelled_links(fit, 1))))
  expect_equal(table$peak, as.numeric(rownames(activity)[max.col(t(activity), "first")]))
  expect_match(printed(summary(fit)), table$leading_nodes[1], fixed = TRUE)
})

test_that("the readers of a fit refuse other objects, rules and roles", {
  fit <- uneven_fit(FALSE, 8)$fit
  for (reader in list(
    ntf_factors, core_consistency, community_members, dominant_community, community_activity
  )) {
    expect_refusal(reader(list()), "argument", "fit.*ntf_communities")
  }
  for (rule in list("kmean", -1, NA, 1:2)) {
    expect_refusal(community_members(fit, rule), "argument", "rule")
  }
  expect_refusal(dominant_community(fit, role = "both"), "argument", "role")
})
