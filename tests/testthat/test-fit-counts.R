# What a user gets from the count model. test-counts-objective.R holds it to its formulas.

# The call on the last line of a printed fit, evaluated.
repeated <- function(fit) {
  call <- utils::tail(utils::capture.output(print(fit)), 1)
  suppressMessages(eval(str2lang(call), list(fit = fit)))
}

test_that("the printed call gives the same fit", {
  file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
  from_file <- suppressMessages(ntf_communities(file, width = 2000 / 3, weights = "count"))
  expect_match(printed(from_file), "each 666.7 wide.*school.tsv.gz")
  expect_identical(repeated(from_file), from_file)

  tensor <- temporal_tensor(simulate_temporal_network(groups = 4, seed = 2)$contacts)
  same <- c("factors", "loss", "starts")
  for (fit in list(
    ntf_communities(tensor, starts = 35), ntf_communities(tensor, 3, loss = "negbin"),
    ntf_communities(tensor, loss = "poisson", starts = 2, smooth = 0.5),
    ntf_communities(tensor, 4, starts = 2, control = ntf_control(solver = "bpp"))
  )) {
    expect_identical(repeated(fit)[same], fit[same])
  }
  alone <- ntf_communities(tensor, seed = 1, threads = 1)
  expect_identical(alone, ntf_communities(tensor, seed = 1))
})

test_that("the loss is the count model unless an argument asks for another", {
  tensor <- temporal_tensor(simulate_temporal_network(groups = 3, seed = 1)$contacts)
  loss <- function(...) ntf_communities(tensor, ..., starts = 1, seed = 1)$loss
  expect_identical(c(loss(), loss(3), loss(smooth = 1)), c("negbin", "squares", "poisson"))
  expect_refusal(loss(loss = "negbin", smooth = 1), "unsupported", "smooth")
  expect_refusal(ntf_scan(tensor, loss = "negbin"), "argument", "loss")
})

test_that("a given rank is honoured, and the chosen one has the shortest description", {
  tensor <- temporal_tensor(simulate_temporal_network(groups = 4, noise = 0.2, seed = 1)$contacts)
  rows <- do.call(rbind, lapply(1:6, function(rank) {
    glance(ntf_communities(tensor, rank, loss = "negbin", seed = 1))
  }))
  expect_identical(rows$rank, 1:6)
  expect_identical(which.min(rows$description_length), 4L)
  pair <- data.frame(time = 1, from = "a", to = "b")
  expect_refusal(ntf_communities(pair, 2, loss = "negbin"), "argument", "cannot form 2")
})

test_that("overlapping groups are recovered with their shared members, on every seed", {
  for (seed in 1:8) {
    sim <- simulate_temporal_network(groups = 2 + seed %% 3, overlap = 0.3, seed = 100 + seed)
    fit <- ntf_communities(sim$contacts, weights = "binary", seed = seed)
    expect_identical(fit$rank, ncol(sim$truth$members))
    expect_gte(oracle_f1(community_members(fit), sim$truth$members), 0.97)
  }
})

test_that("nodes that regroup again and again give every group", {
  skip_on_cran()
  for (seed in 1:2) {
    groups <- withr::with_seed(seed, replicate(8, unname(split(sample(80), 1:4))))
    in_turn <- 1 * outer(rep(1:8, each = 5), rep(1:8, each = 4), `==`)
    sim <- simulate_temporal_network(
      groups = c(groups), schedule = in_turn, contacts = 12000, seed = seed
    )
    fit <- ntf_communities(sim$contacts, weights = "binary", seed = seed)
    expect_identical(fit$rank, 32L)
    expect_gte(oracle_f1(community_members(fit), sim$truth$members), 0.97)
    expect_identical(glance(fit)$basis, "partners")
  }
})

test_that("hundreds of small groups are found, and every table has them", {
  withr::local_seed(1)
  from <- sample(3000, 24000, TRUE)
  to <- (from - 1) %/% 10 * 10 + sample(10, 24000, TRUE)
  contacts <- data.frame(time = sample(5, 24000, TRUE), from, to)
  fit <- ntf_communities(contacts[from != to, ], seed = 1)
  expect_equal(igraph::compare(dominant_community(fit), (1:3000 - 1) %/% 10, "nmi"), 1)
  expect_identical(glance(fit)$rank, 300L)
  expect_identical(core_consistency(fit), NA_real_)
  expect_identical(nrow(tidy(fit)), 3000L)
})

test_that("a club across the groups is found, where high activities could stand in for it", {
  withr::local_seed(1)
  for (links in c(15, 45)) {
    club <- sample(90, 15)
    sets <- c(split(1:90, rep(1:3, each = 30)), list(club, 1:90))
    draw <- function(set, count) replicate(24 * count, sample(set, 2))
    ends <- do.call(cbind, Map(draw, sets, c(60, 60, 60, links, 50)))
    contacts <- data.frame(time = sample(24, ncol(ends), TRUE), from = ends[1, ], to = ends[2, ])
    members <- community_members(ntf_communities(contacts, seed = 1))
    expect_identical(ncol(members), 4L)
    for (set in sets[1:4]) expect_lte(min(colSums(members != 1:90 %in% set)), 1)
  }
})

test_that("the dominant community is the member's heaviest, and the unassigned have none", {
  sim <- simulate_temporal_network(groups = 4, overlap = 0.3, seed = 1)
  couples <- data.frame(time = 1:30, from = 201:230, to = 301:330)
  fit <- ntf_communities(rbind(sim$contacts[names(couples)], couples), seed = 1)
  factors <- ntf_factors(fit)
  links <- factors$A %*% diag(factors$lambda * colSums(factors$A) * colSums(factors$C))
  heaviest <- ifelse(rowSums(links) > 0, max.col(links, "first"), NA)
  expect_identical(dominant_community(fit), heaviest)
  expect_true(all(tidy(fit)$weight > 0))
  nodes <- tidy(fit, "nodes")
  expect_identical(is.na(nodes$community), nodes$communities == 0L)
  expect_identical(as.integer(nodes$node[is.na(nodes$community)]), c(201:230, 301:330))
  expect_match(printed(fit), "60 in none")
})

test_that("with no groups there is one community, in print and in the tables alike", {
  fit <- ntf_communities(data.frame(time = rep(1:3, each = 300), from = 1:300, to = 301:600))
  expect_match(printed(fit), "so the fit has one community.*600 in one community")
  expect_identical(tidy(fit, "nodes")$community, rep(1L, 600))
})

test_that("glance() and logLik() give the model's figures", {
  contacts <- simulate_temporal_network(groups = 3, seed = 1)$contacts
  fit <- ntf_communities(contacts, width = 2, weights = "binary", seed = 1)
  row <- glance(fit)
  expect_identical(row$width, 2)
  expect_gt(row$description_length, -as.numeric(logLik(fit)))
  expect_identical(attr(logLik(fit), "nobs"), row$links)
  # 60 activities, 60 affinities, 4 profiles over 30 slices, the recurrence and the evenness.
  expect_equal(attr(logLik(fit), "df"), 60 + 60 + 4 * 29 + 2)
  layers <- data.frame(layer = c("work", "lunch"), from = "a", to = "b")
  expect_identical(glance(ntf_communities(layers))$width, NA_real_)
})

test_that("a message says when a table's weights are not used", {
  contacts <- data.frame(time = 1:3, from = "a", to = "b", weight = c(1, 2, 5))
  expect_message(temporal_tensor(contacts), "weights are not used", class = "ntfnet_message")
  expect_no_message(temporal_tensor(contacts, weights = "binary"))
  expect_no_message(temporal_tensor(contacts, weights = "sum"))
})

test_that("a checkpoint gives the same searches back", {
  tensor <- temporal_tensor(simulate_temporal_network(groups = 3, seed = 1)$contacts)
  folder <- withr::local_tempdir()
  fit <- ntf_communities(tensor, starts = 40, seed = 1)
  expect_identical(ntf_communities(tensor, starts = 40, seed = 1, checkpoint = folder), fit)
  expect_identical(ntf_communities(tensor, starts = 40, checkpoint = folder), fit)
})
