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
      expect_true(fit$choice$clear)
    }
  }
})

test_that("the search widens past 20 and stops early", {
  skip_on_cran()
  for (groups in c(20, 26, 40)) {
    fit <- ntf_communities(planted(groups, nodes = 12 * groups, seed = 7), starts = 2, seed = 1)
    expect_equal(fit$rank, groups)
  }
  job <- new_job(planted(3, seed = 1), "squares", 0, 2, 1, 2, ntf_control())
  expect_lte(max(scout_ranks(job, 1:2)$starts$rank), 10)
})

test_that("groups with one schedule are counted, though core consistency says nothing", {
  tensor <- planted(6, schedule = matrix(1, 30, 6), seed = 1)
  expect_equal(ntf_communities(tensor, starts = 3, seed = 1)$rank, 6)
})

test_that("a gathering of everyone is a group, and stray contacts are not", {
  tensor <- planted(list(1:20, 21:40, 41:60, 1:60), seed = 1)
  expect_equal(ntf_communities(tensor, loss = "poisson", starts = 3, seed = 1)$rank, 4)
  noisy <- planted(5, noise = 0.25, seed = 1)
  fit <- ntf_communities(noisy, loss = "poisson", starts = 3, seed = 1)
  expect_equal(fit$rank, 5)
  expect_match(printed(fit), "background")
})

test_that("a chosen rank gives the fit that asking for it gives, and says why", {
  tensor <- planted(4, seed = 2)
  chosen <- ntf_communities(tensor, starts = 8, seed = 3)
  asked <- ntf_communities(tensor, 4, starts = 8, seed = 3)
  expect_identical(chosen[c("factors", "starts")], asked[c("factors", "starts")])
  expect_match(printed(chosen), "4, where the curves break")
})

test_that("a curve that is cut short of its break says so", {
  scan <- ntf_scan(planted(9, seed = 1), 2:6, starts = 2, seed = 1)
  expect_false(scan$choice$clear)
  expect_match(printed(ntf_communities(scan)), "NO clear break")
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

test_that("the school's rank is 12, 13 or 14 for each of 10 seeds", {
  tensor <- temporal_tensor(paper_contacts(), slices = 150)
  ranks <- vapply(1:10, function(seed) ntf_communities(tensor, seed = seed)$rank, integer(1))
  expect_true(all(ranks %in% 12:14))
})

test_that("a scan that starts high does not take its first rank for a break", {
  tensor <- planted(9, unevenness = 0.8, seed = 1)
  scan <- ntf_scan(tensor, 3:7, loss = "poisson", starts = 2, seed = 1)
  expect_false(scan$choice$clear)
})
