triangle <- data.frame(time = rep(1:2, each = 3), from = c(1, 1, 2), to = c(2, 3, 3))

expect_finite_fit <- function(fit) {
  factors <- ntf_factors(fit)
  numbers <- c(unlist(factors), community_activity(fit), fit$relative_error)
  testthat::expect_true(all(is.finite(numbers) & numbers >= 0) && is.finite(core_consistency(fit)))
  squares <- unlist(lapply(factors[1:3], function(x) colSums(x^2)), use.names = FALSE)
  testthat::expect_equal(squares, rep(1, 3 * fit$rank))
  testthat::expect_false(anyNA(community_members(fit)))
  testthat::expect_false(grepl("NaN|Inf", printed(summary(fit))))
}

test_that("a bad file stops the main call with its cause", {
  fit_file <- function(lines) suppressMessages(ntf_communities(local_file_of(lines), rank = 1))
  expect_file_error(ntf_communities(tempfile(), rank = 1), "does not exist")
  expect_file_error(fit_file(raw()), "is empty")
  expect_file_error(fit_file(c("t i j", "20 1 2", "40 1", "60 2 3")), "Line 3 ")
  expect_file_error(fit_file(c("t,i,j", "20,1,2", ",1,3")), "Line 3 .*time")
  expect_file_error(fit_file(c("t,i,j", "20,1,2", "Inf,1,3")), "Line 3 .*time")
  expect_refusal(fit_file(c("t i j", "20 1 1", "40 2 2")), "data", "no links")
})

test_that("a bad argument is named", {
  for (rank in list(0, -1, 2.5, NA, NaN, Inf, "3", TRUE)) {
    expect_refusal(ntf_communities(triangle, rank), "argument", "rank.*positive whole number")
  }
  expect_refusal(ntf_communities(triangle, 1e6), "limit", "rank")
  bad <- list(starts = 0, seed = 1.5, threads = 0, loss = "cubes", control = list(), width = -1)
  for (name in names(bad)) {
    expect_refusal(do.call(ntf_communities, c(list(triangle, 1), bad[name])), "argument", name)
  }
  bad <- list(max_iter = 0, tol = -1, solver = "newton", init = "zeros")
  for (name in names(bad)) expect_refusal(do.call(ntf_control, bad[name]), "argument", name)
  wrong_shape <- ntf_control(init = list(A = matrix(1, 2), C = matrix(1, 2)))
  expect_refusal(ntf_communities(triangle, 1, control = wrong_shape), "argument", "init")
})

test_that("no argument is swallowed", {
  expect_refusal(ntf_communities(triangle, 1, widht = 1), "argument", "widht.*mean `width`")
  expect_refusal(ntf_communities(triangle, 1, start = 1), "argument", "start.*mean `starts`")
  expect_refusal(ntf_communities(triangle, rnak = 1), "argument", "rnak.*mean `rank`")
  expect_refusal(ntf_communities(triangle, 1, 5), "argument", "unnamed")
  expect_refusal(ntf_communities(temporal_tensor(triangle), 1, width = 1), "argument", "width")
  expect_refusal(summary(ntf_communities(triangle, 1), rules = 1), "argument", "rules")
})

for (solver in c("hals", "bpp")) {
  control <- ntf_control(solver = solver)

  test_that(paste(solver, "gives isolated nodes and empty slices no weight"), {
    withr::local_seed(1)
    for_each_kind(function(directed, weighted) {
      x <- planted_array(30, 12, 3, directed, weighted)
      x[c(1, 30), , ] <- x[, c(1, 30), ] <- x[, , c(1, 5, 12)] <- 0
      fit <- ntf_communities(array_tensor(x, directed), 3, starts = 3, control = control)
      expect_finite_fit(fit)
      expect_true(all(community_activity(fit)[c(1, 5, 12), ] == 0))
      expect_false(any(community_members(fit)[c(1, 30), ]))
      expect_identical(names(which(is.na(dominant_community(fit)))), c("1", "30"))
    })
  })

  test_that(paste(solver, "finds the cliques of a single slice"), {
    groups <- diag(2)[rep(1:2, c(6, 4)), ]
    contacts <- array_contacts(array(tcrossprod(groups), c(10, 10, 1)))
    fit <- ntf_communities(contacts, 2, seed = 1, control = control)
    expect_finite_fit(fit)
    expect_identical(dim(community_activity(fit)), 1:2)
    expect_identical(unname(community_members(fit)), groups == 1)
  })

  test_that(paste(solver, "warns of a rank above what the data support, and stays finite"), {
    for (directed in c(FALSE, TRUE)) {
      for (contacts in list(triangle[1, ], triangle)) {
        expect_warning(
          fit <- ntf_communities(contacts, 7, directed = directed, seed = 1, control = control),
          "above what the data support",
          class = "ntfnet_warning_rank"
        )
        expect_finite_fit(fit)
      }
    }
  })

  test_that(paste(solver, "never gives NaN on tiny tensors with wild weights"), {
    withr::local_seed(2)
    for (trial in 1:40) {
      rows <- sample(12, 1)
      from <- sample(6, rows, TRUE)
      contacts <- data.frame(
        time = sample(4, rows, TRUE), from = from, to = from + sample(3, rows, TRUE),
        weight = 10^runif(rows, -30, 30)
      )
      expect_finite_fit(suppressWarnings(classes = "ntfnet_warning", ntf_communities(
        contacts, sample(9, 1),
        directed = trial %% 2 == 0, weights = if (trial %% 4 < 2) "sum" else "binary",
        starts = 2, control = control
      )))
    }
  })
}
