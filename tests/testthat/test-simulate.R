test_that("the defaults give a well-formed network for 2 to 40 groups", {
  for (groups in c(2, 3, 7, 20, 40)) {
    sim <- simulate_temporal_network(groups = groups, seed = groups)
    expect_named(sim, c("contacts", "nodes", "locations", "truth"))
    expect_named(sim$contacts, c("time", "from", "to"))
    expect_named(sim$locations, c("time", "node", "place"))
    expect_true(all(sim$contacts$from < sim$contacts$to))
    expect_false(is.unsorted(sim$contacts$time))
    expect_identical(rownames(sim$truth$members), as.character(sim$nodes$node))
    expect_setequal(c(sim$contacts$from, sim$contacts$to), sim$nodes$node)
    expect_equal(unname(colSums(sim$truth$members)), rep(20, groups))
    expect_equal(qr(sim$truth$activity)$rank, groups)
    inside <- sim$nodes$group[sim$contacts$from] == sim$nodes$group[sim$contacts$to]
    expect_equal(mean(inside), 0.95 + 0.05 / groups, tolerance = 0.015)
  }
})

test_that("a seed fixes the network and leaves R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  first <- simulate_temporal_network(seed = 5)
  expect_identical(.Random.seed, before)
  expect_identical(simulate_temporal_network(seed = 5), first)
  expect_false(identical(simulate_temporal_network(seed = 6), first))

  unseeded <- withr::with_seed(2, simulate_temporal_network())
  expect_identical(withr::with_seed(2, simulate_temporal_network()), unseeded)
  expect_false(identical(simulate_temporal_network(), simulate_temporal_network()))
})

test_that("counts follow the stated model, cell by cell", {
  groups <- list(1:4, 3:6, list(from = 1:2, to = c(2, 5, 6)))
  schedule <- cbind(c(1, 0, 2), c(0, 1, 1), c(1, 1, 0))
  sim <- simulate_temporal_network(
    7, groups,
    schedule = schedule, contacts = 2e5, unevenness = 0.6, noise = 0.2, directed = TRUE, seed = 1
  )
  chances <- function(from, to) {
    product <- outer(sim$truth$levels * (1:7 %in% from), sim$truth$levels * (1:7 %in% to))
    diag(product) <- 0
    product / sum(product)
  }
  activity <- 2e5 * 0.8 * schedule / sum(schedule)
  expected <- chances(1:4, 1:4) %o% activity[, 1] + chances(3:6, 3:6) %o% activity[, 2] +
    chances(1:2, c(2, 5, 6)) %o% activity[, 3] + chances(1:7, 1:7) %o% rep(2e5 * 0.2 / 3, 3)
  observed <- table(sim$contacts[c("from", "to", "time")])
  possible <- expected > 0

  expect_equal(unname(sim$truth$activity), activity)
  expect_equal(sum(observed[possible]), 2e5)
  statistic <- sum(((observed - as.vector(expected))^2 / as.vector(expected))[possible])
  expect_lt(statistic, stats::qchisq(0.999, sum(possible) - 1))
  expect_equal(unname(which(sim$truth$senders[, 3])), 1:2)
  expect_equal(unname(which(sim$truth$receivers[, 3])), c(2, 5, 6))
  expect_identical(sim$nodes$group, c(rep("g1", 4), "g2", "g2", NA))
})

test_that("without noise, each contact lies in a group that is active", {
  for (seed in 1:10) {
    sim <- simulate_temporal_network(50, 5, 17, overlap = 0.3, noise = 0, seed = seed)
    members <- sim$truth$members
    shared <- members[sim$contacts$from, ] & members[sim$contacts$to, ]
    expect_true(all(rowSums(shared & sim$truth$activity[sim$contacts$time, ] > 0) > 0))
    expect_equal(tabulate(rowSums(members)), c(35, 15))
    expect_true(all(members[cbind(rownames(members), sim$nodes$group)]))
  }
})

test_that("equal slices of the time range are the planted ones, however few the contacts", {
  for (slices in c(2, 3, 49, 500)) {
    sim <- simulate_temporal_network(slices = slices, contacts = 20, seed = 1)
    time <- sim$contacts$time
    slice <- pmin(floor((time - min(time)) * slices / diff(range(time))) + 1, slices)
    expect_equal(slice, time)
    expect_length(time, 20)
  }
  idle_ends <- simulate_temporal_network(groups = 1, schedule = cbind(c(0, 1, 0, 1, 0)), seed = 1)
  expect_equal(tabulate(idle_ends$contacts$time)[c(1, 3, 5)], c(1, 0, 1))
  expect_true(all(simulate_temporal_network(slices = 1, seed = 1)$contacts$time == 1))
})

test_that("unevenness spreads the nodes' contacts, and never makes a loop", {
  spread <- function(unevenness) {
    sim <- simulate_temporal_network(400, unevenness = unevenness, seed = 1)
    stats::sd(log(tabulate(c(sim$contacts$from, sim$contacts$to))))
  }
  expect_lt(spread(0), 0.15)
  expect_equal(spread(0.7), 0.7, tolerance = 0.15)
  pairs <- simulate_temporal_network(80, 40, unevenness = 3, directed = TRUE, seed = 1)$contacts
  expect_true(all(pairs$from != pairs$to))
})

test_that("members are seen once at their group's place while it is active", {
  sim <- simulate_temporal_network(
    groups = list(a = 1:2, b = 2:3, c = 4:5),
    schedule = cbind(c = c(0, 1), a = c(1, 0), b = c(1, 0)),
    places = c(c = "yard", a = "hall", b = "hall"), seed = 1
  )
  expect_identical(
    sim$locations,
    data.frame(time = rep(1:2, 3:2), node = 1:5, place = rep(c("hall", "yard"), 3:2))
  )
})

test_that("a large network records locations in fewer slices, each of them whole", {
  sim <- simulate_temporal_network(20000, 2, schedule = matrix(1, 500, 2), contacts = 100, seed = 1)
  expect_lte(nrow(sim$locations), 1e6)
  expect_setequal(tabulate(sim$locations$time), c(0, 20000))
})

test_that("bad arguments are refused by name", {
  refused <- function(pattern, ...) {
    expect_error(simulate_temporal_network(...), pattern, class = "ntfnet_error_argument")
  }
  refused("nodes", nodes = 5, groups = 3)
  refused("largest id", nodes = 5, groups = list(1:6))
  refused("groups", groups = 1:3)
  refused("groups", groups = 2.5)
  refused("groups", groups = list())
  refused("two members", groups = list(1:3, c(4, 4)))
  refused("whole numbers", groups = list(c(1, NA)))
  refused("whole numbers", groups = list(c("a", "b")))
  refused("twice", groups = list(a = 1:2, a = 3:4))
  refused("directed", groups = list(list(from = 1, to = 2)))
  refused("named", groups = list(list(1, 2)), directed = TRUE)
  refused("overlap", groups = list(1:3), overlap = 0.1)
  refused("overlap", groups = 1, overlap = 0.1)
  refused("schedule", schedule = 1:4)
  refused("schedule", schedule = matrix(1, 5, 3))
  refused("schedule", schedule = matrix(1, 5, 4), slices = 6)
  refused("non-negative", schedule = matrix(-1, 5, 4))
  refused("zero", schedule = matrix(0, 5, 4))
  refused("contacts", noise = 1)
  refused("noise", noise = 2)
  refused("places", places = "hall")
  refused("seed", seed = "a")
  expect_error(simulate_temporal_network(nosie = 0), "nosie")
})
