outcome <- function(fit) list(ntf_factors(fit), core_consistency(fit), fit$starts)

expect_reproducible <- function(x, directed, rank, starts, control) {
  contacts <- array_contacts(x, directed)
  fit_with <- function(contacts, threads) {
    tensor <- array_tensor(x, directed, contacts)
    ntf_communities(tensor, rank, starts = starts, seed = 7, threads = threads, control = control)
  }
  expected <- outcome(fit_with(contacts, 1))
  testthat::expect_identical(outcome(fit_with(contacts, 2)), expected)
  testthat::expect_identical(outcome(fit_with(contacts[sample(nrow(contacts)), ], 2)), expected)
}

test_that("a seed gives identical factors on 1 and 2 threads, and after shuffling the rows", {
  withr::local_seed(1)
  for_each_kind(function(directed, weighted) {
    x <- planted_array(40, 15, 5, directed, weighted)
    for (solver in c("hals", "bpp")) {
      expect_reproducible(x, directed, 4, starts = 5, ntf_control(solver = solver))
    }
  })
})

test_that("the same holds where threads share one fit of several tiles", {
  withr::local_seed(2)
  for (directed in c(FALSE, TRUE)) {
    # Enough nodes that the work on a factor's rows is cut into parts too.
    sim <- simulate_temporal_network(6000, 4, 30, contacts = 230000, directed = directed)
    fit_with <- function(rows, threads, control) {
      tensor <- temporal_tensor(
        sim$contacts[rows, ],
        directed = directed, weights = if (directed) "count" else "binary"
      )
      expect_gt(nrow(as.data.frame(tensor)), 2e5)
      fit <- ntf_communities(tensor, 4, starts = 1, seed = 7, threads = threads, control = control)
      outcome(fit)
    }
    rows <- seq_len(nrow(sim$contacts))
    for (control in list(ntf_control(tol = 1e-4), ntf_control(8, tol = 0, solver = "bpp"))) {
      expect_identical(fit_with(sample(rows), 2, control), fit_with(rows, 1, control))
    }
  }
})

test_that("the paper's data give identical factors on 1 and 2 threads, and shuffled", {
  withr::local_seed(3)
  contacts <- paper_contacts()
  fit_with <- function(rows, threads) {
    outcome(ntf_communities(rows, 13, slices = 150, starts = 4, seed = 1, threads = threads))
  }
  expected <- fit_with(contacts, 1)
  expect_identical(fit_with(contacts, 2), expected)
  expect_identical(fit_with(contacts[sample(nrow(contacts)), ], 2), expected)
})

test_that("set.seed() governs without a seed, and a seed leaves R's generator alone", {
  withr::local_seed(4)
  tensor <- array_tensor(planted_array(30, 10, 3))
  fit_with <- function(...) ntf_communities(tensor, 3, starts = 2, ...)
  drawn <- withr::with_seed(1, fit_with())
  expect_identical(withr::with_seed(1, fit_with()), drawn)
  expect_false(identical(withr::with_seed(2, fit_with())$factors, drawn$factors))

  state <- .Random.seed
  expect_identical(outcome(fit_with(seed = drawn$seed)), outcome(drawn))
  expect_identical(.Random.seed, state)
})

test_that("each start has its own stream, whatever the number of starts", {
  withr::local_seed(5)
  tensor <- array_tensor(planted_array(30, 10, 3))
  errors <- function(starts) {
    fit <- ntf_communities(tensor, 3, starts = starts, seed = 1, control = ntf_control(3, tol = 0))
    fit$starts$relative_error
  }
  expect_identical(errors(6)[1:2], errors(2))
  expect_equal(anyDuplicated(errors(6)), 0)
})

test_that("stored tensors and fits work after reading back, and a newer format is refused", {
  withr::local_seed(6)
  tensor <- array_tensor(planted_array(30, 10, 3))
  fit <- ntf_communities(tensor, 3, seed = 1)
  path <- withr::local_tempfile()
  saveRDS(list(tensor = tensor, fit = fit), path)
  stored <- readRDS(path)
  expect_identical(community_members(stored$fit), community_members(fit))
  expect_identical(ntf_communities(stored$tensor, 3, seed = 1), fit)

  tensor$format_version <- fit$format_version <- 2L
  expect_refusal(ntf_communities(tensor, 3), "format", "newer")
  expect_refusal(ntf_factors(fit), "format", "newer")
})
