planted <- function(groups, ...) {
  temporal_tensor(simulate_temporal_network(groups = groups, ...)$contacts)
}

test_that("the chosen rank is the number of planted groups, overlapping or not", {
  cases <- data.frame(groups = c(2, 2, 3, 4, 5, 6, 7, 9, 11, 14), overlap = c(0, 0.3))
  for (loss in c("squares", "poisson")) {
    for (i in seq_len(nrow(cases))) {
      tensor <- planted(cases$groups[i], overlap = cases$overlap[i], seed = 100 + i)
      fit <- ntf_communities(tensor, loss = loss, starts = 3, seed = i)
      expect_equal(fit$rank, cases$groups[i], label = paste(loss, "case", i))
      expect_false(fit$choice$evidence == "none")
    }
  }
})

test_that("dozens of groups are counted", {
  skip_on_cran()
  for (groups in c(20, 26, 40)) {
    fit <- ntf_communities(planted(groups, nodes = 12 * groups, seed = 7), starts = 2, seed = 1)
    expect_equal(fit$rank, groups)
  }
})

test_that("small groups are found beside large ones, with their quiet members", {
  groups <- unname(split(1:260, rep(1:8, c(120, 60, 30, 15, 12, 9, 8, 6))))
  sim <- simulate_temporal_network(groups = groups, unevenness = 1, noise = 0.2, seed = 1)
  fit <- ntf_communities(sim$contacts, seed = 1)
  expect_equal(fit$rank, 8)
  expect_gte(oracle_f1(community_members(fit), sim$truth$members), 0.97)
})

test_that("groups that cross, or that only time separates, are found unaided", {
  grid <- matrix(1:100, 10)
  crossing <- unname(c(split(grid, (row(grid) + 1) %/% 2), split(grid, (col(grid) + 1) %/% 2)))
  shuffled <- withr::with_seed(1, unlist(lapply(1:3, \(i) unname(split(sample(60), 1:3))), FALSE))
  in_turn <- 1 * outer(rep(1:3, each = 15), rep(1:3, each = 3), `==`)
  for (sim in list(
    simulate_temporal_network(groups = crossing, seed = 2),
    simulate_temporal_network(groups = shuffled, schedule = in_turn, seed = 2)
  )) {
    fit <- ntf_communities(sim$contacts, seed = 1)
    expect_gte(oracle_f1(community_members(fit), sim$truth$members), 0.97)
  }
})

test_that("a directed network gets the senders and receivers of its flows", {
  flows <- list(list(from = 1:15, to = 16:40), list(from = 16:30, to = 41:60), 61:80)
  sim <- simulate_temporal_network(groups = flows, directed = TRUE, seed = 1)
  fit <- ntf_communities(sim$contacts, directed = TRUE, seed = 1)
  found <- lapply(c("sender", "receiver"), community_members, fit = fit, rule = "links")
  truth <- rbind(sim$truth$senders, sim$truth$receivers)
  # A role in which a node has only stray links may join a flow, with next to no weight.
  weights <- do.call(rbind, ntf_factors(fit)[c("A", "B")])
  expect_gte(oracle_f1(do.call(rbind, found), truth), 0.95)
  expect_gte(oracle_f1(weights > 0.03, truth), 0.97)
  expect_length(unique(dominant_community(fit)[61:80]), 1)
})

test_that("a pair that is always together hides no group, and stray pairs are in none", {
  sim <- simulate_temporal_network(groups = 3, seed = 1)
  friends <- data.frame(time = rep(1:60, 500), from = 1, to = 60)
  strays <- data.frame(time = 1:15, from = 101:115, to = 201:215)
  fit <- ntf_communities(rbind(sim$contacts, friends, strays), weights = "count", seed = 1)
  expect_equal(igraph::compare(dominant_community(fit)[1:60], rep(1:3, each = 20), "nmi"), 1)
  expect_false(any(community_members(fit)[-(1:60), ]))
})

test_that("only the other losses have a limit on the rank, and they report it", {
  real <- limits
  withr::defer(utils::assignInNamespace("limits", real, "ntfnet"))
  utils::assignInNamespace("limits", replace(real, "rank", 4L), "ntfnet")
  tensor <- planted(9, seed = 1)
  expect_equal(ntf_communities(tensor, seed = 1)$rank, 9)
  fit <- ntf_communities(tensor, loss = "poisson", starts = 2, seed = 1)
  expect_equal(fit$rank, 4)
  expect_false(fit$choice$clear)
  expect_match(printed(fit), "the limit of this loss. The data hold more groups (9)", fixed = TRUE)
})

test_that("groups with one schedule are counted, though core consistency says nothing", {
  tensor <- planted(6, schedule = matrix(1, 30, 6), seed = 1)
  expect_equal(ntf_communities(tensor, starts = 3, seed = 1)$rank, 6)
})

test_that("a gathering of everyone and stray contacts are the background's", {
  sim <- simulate_temporal_network(groups = list(1:20, 21:40, 41:60, 1:60), seed = 1)
  fit <- ntf_communities(sim$contacts, seed = 1)
  expect_equal(fit$rank, 3)
  across <- predict(fit, data.frame(from = 1, to = 60, slice = 1:60))
  expect_gt(cor(across, sim$truth$activity[, 4]), 0.9)
  noisy <- planted(5, noise = 0.25, seed = 1)
  fit <- ntf_communities(noisy, loss = "poisson", starts = 3, seed = 1)
  expect_equal(fit$rank, 5)
})

test_that("the paper's solver and random starts are used at the chosen rank", {
  tensor <- planted(4, seed = 2)
  control <- ntf_control(solver = "bpp")
  chosen <- ntf_communities(tensor, starts = 3, seed = 3, control = control)
  asked <- ntf_communities(tensor, 4, starts = 3, seed = 3, control = control)
  expect_identical(chosen[c("factors", "starts", "loss")], asked[c("factors", "starts", "loss")])
})

test_that("a scan chooses by the same rule, and hands out the members that it scored", {
  sim <- simulate_temporal_network(groups = 4, unevenness = 1, seed = 1)
  scan <- ntf_scan(sim$contacts, 2:7, loss = "poisson", starts = 3, seed = 1)
  expect_equal(scan$choice[c("rank", "clear")], list(rank = 4, clear = TRUE))
  expect_gte(oracle_f1(community_members(ntf_communities(scan)), sim$truth$members), 0.99)
})

test_that("a scan that stops short of the groups says so", {
  scan <- ntf_scan(planted(9, seed = 1), 2:6, starts = 2, seed = 1)
  expect_false(scan$choice$clear)
  expect_match(printed(ntf_communities(scan)), "No higher rank was scanned")
})

test_that("tiny and exact tensors get a rank", {
  pair <- data.frame(time = 1, from = "a", to = "b")
  for (loss in c("squares", "poisson")) {
    expect_equal(ntf_communities(pair, loss = loss, directed = TRUE, starts = 2, seed = 1)$rank, 1)
    fit <- suppressWarnings(ntf_communities(pair, loss = loss, starts = 2, seed = 1))
    expect_true(all(is.finite(unlist(ntf_factors(fit)))))
  }
})

test_that("a scan selects by the paper's protocol and hands out its fits", {
  tensor <- planted(3, seed = 1)
  scan <- ntf_scan(tensor, c(5, 2, 3), seed = 1, control = ntf_control(init = "random"))
  starts <- as.data.frame(scan)
  expect_equal(starts$rank, rep(c(2, 3, 5), each = 20))
  high <- starts[starts$rank == 5, ]
  half <- high[rank(-high$core_consistency, ties.method = "first") <= 10, ]
  best <- half$start[rank(-half$weight_sum, ties.method = "first") <= 5]
  expect_equal(high$start[high$selected], best)

  direct <- ntf_communities(tensor, 3, seed = 1, control = ntf_control(init = "random"))
  expect_identical(ntf_factors(ntf_communities(scan, 3)), ntf_factors(direct))
  expect_refusal(ntf_communities(scan, 4), "argument", "no `rank` 4")
  expect_refusal(ntf_communities(scan, 3, loss = "poisson"), "argument", "fitted already")
  expect_refusal(ntf_scan(tensor, c(2, 0)), "argument", "ranks")
  expect_refusal(ntf_scan(tensor, widht = 3), "argument", "widht")
})

test_that("a scan that starts high and stops short makes no clear choice", {
  tensor <- planted(9, unevenness = 0.8, seed = 1)
  scan <- ntf_scan(tensor, 3:7, loss = "poisson", starts = 2, seed = 1)
  expect_false(scan$choice$clear)
})
