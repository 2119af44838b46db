# The same fit with its node weights as cells, as a large one stores them.
with_cells <- function(fit) {
  fit$factors[c("A", "B")] <- lapply(fit$factors[c("A", "B")], as_cells)
  replace(fit, "format_version", 4L)
}

test_that("a fit answers alike from its cells and from its matrices", {
  withr::local_seed(1)
  sim <- simulate_temporal_network(groups = 3, overlap = 0.2, slices = 20, seed = 1)
  for (tensor in tensor_kinds(sim$contacts[c("time", "from", "to")])) {
    dense <- ntf_communities(tensor, seed = 1)
    questions <- list(
      saved_answers, printed, glance, tidy, augment, logLik, as_communities,
      function(x) summary(x)$communities, function(x) tidy(x, "nodes"),
      function(x) tidy(x, "slices"), function(x) tidy(x, "mixing", conf.int = TRUE),
      function(x) predict(x, history = TRUE), function(x) simulate(x, seed = 1),
      function(x) match_groups(x, dense), function(x) tidy(community_timeline(x, seed = 1)),
      function(x) ntf_communities(tensor, members = x), function(x) autoplot(x, "ranked")$data,
      function(x) tidy(community_stability(x, resamples = 1, seed = 1)),
      function(x) congruence(x, dense), function(x) community_members(x, 0.1),
      function(x) ntf_factors(update(x, data.frame(time = 21, from = 1, to = 2:5)))
    )
    for (ask in questions) expect_equal(ask(with_cells(dense)), ask(dense))
  }
})

test_that("a fit of many communities holds their members, and not all nodes for each", {
  withr::local_seed(1)
  from <- sample(6000, 48000, TRUE)
  to <- (from - 1) %/% 10 * 10 + sample(10, 48000, TRUE)
  fit <- ntf_communities(data.frame(time = sample(5, 48000, TRUE), from, to), seed = 1)
  expect_identical(fit$rank, 600L)
  expect_lt(as.numeric(utils::object.size(fit$factors)), 6000 * 600 * 8 / 100)
  expect_identical(fit$format_version, 4L)
  expect_false(is.unsorted(-ntf_factors(fit)$lambda))
  expect_equal(unname(colSums(ntf_factors(fit)$A^2)), rep(1, 600))
  withr::local_options(ntfnet.memory = "30 MB")
  expect_refusal(community_members(fit), "limit", "all nodes by all communities")
  expect_match(printed(fit), "6,000 in one community")
  expect_equal(igraph::compare(dominant_community(fit), 0:5999 %/% 10, "nmi"), 1)
  expect_identical(nrow(tidy(fit)), 6000L)
  expect_equal(sum(as.data.frame(simulate(fit, seed = 1)[[1]])$value), nobs(fit), tolerance = 0.05)

  # Each of these would be refused if it made that matrix.
  groups <- stats::setNames(0:5999 %/% 10, 1:6000)
  expect_identical(summary(fit)$communities$size, rep(10L, 600))
  expect_identical(sum(tidy(fit, "nodes")$links), 2L * nobs(fit))
  expect_equal(augment(fit)$share, rep(1, nobs(fit)))
  expect_identical(match_groups(fit, groups, rule = "kmeans")$share, rep(1, 600))
  expect_identical(match_groups(fit, fit)$jaccard, rep(1, 600))
  expect_identical(find_owners(fit, renumber_fit(fit, 600:1)), 600:1)
  expect_identical(find_twins(fit, rep(list(pool_components(fit, 1:600, 600L)), 2L)), 1:600)
  for (type in c("overview", "ranked", "network", "mixing")) {
    expect_true(inherits(autoplot(fit, type), "ggplot"))
  }
  expect_identical(new_view(fit)$shown, 1:20)
  expect_identical(new_view(fit)$note, "Only the 20 largest of 600 communities are shown.")
})
