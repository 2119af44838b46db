# Uneven nodes and a daily rhythm. A `spread` above 0 makes some pairs recur far more than others.
groupless <- function(seed, spread) {
  withr::local_seed(seed)
  nodes <- sample(40:150, 1)
  level <- stats::rlnorm(nodes, 0, 0.8)
  count <- nodes * sample(3:20, 1)
  draw <- function() sample(nodes, count, TRUE, level)
  pairs <- data.frame(from = draw(), to = draw())
  pairs <- pairs[rep(seq_len(count), ceiling(stats::rlnorm(count, 0, spread))), ]
  cbind(pairs, time = sample(72, nrow(pairs), TRUE, 1.05 + sinpi(1:72 / 12)))
}

test_that("networks with no groups give no evidence", {
  for (spread in c(0, 1.2)) {
    evidence <- vapply(1:20, function(seed) {
      fit <- suppressWarnings(ntf_communities(groupless(seed, spread), seed = seed))
      paste(fit$rank, glance(fit)$basis, glance(fit)$evidence)
    }, "")
    expect_gte(sum(evidence == "1 none none"), 19)
  }
  asked <- ntf_communities(groupless(1, 0), 3, starts = 2, seed = 1)
  expect_match(printed(asked), "Evidence: none")
})

test_that("evidence fades as stray contacts take over", {
  evidence <- vapply(c(0.1, 0.68, 0.98), function(noise) {
    sim <- simulate_temporal_network(
      groups = 4, nodes = 120, schedule = matrix(1, 20, 4), contacts = 1800, noise = noise, seed = 1
    )
    glance(suppressWarnings(ntf_communities(sim$contacts, seed = 1)))$evidence
  }, "")
  expect_identical(evidence, c("clear", "weak", "none"))
})

test_that("a fit of any loss is judged by the count model with its members", {
  tensor <- temporal_tensor(simulate_temporal_network(groups = 8, seed = 1)$contacts)
  fits <- lapply(c(3, 8), function(rank) ntf_communities(tensor, rank, starts = 2, seed = 1))
  plain <- ntf_communities(tensor, seed = 1)
  expect_identical(glance(fits[[2]])[c("evidence", "basis")], glance(plain)[c("evidence", "basis")])
  nats <- function(fit) glance(fit)$description_length
  expect_equal(nats(fits[[2]]), nats(plain), tolerance = 0.01)
  expect_gt(nats(fits[[1]]), nats(fits[[2]]) + 1000)
  expect_lt(logLik(fits[[1]]), logLik(fits[[2]]))
  expect_match(printed(fits[[1]]), "nodes with links .* are in no community")
})

test_that("shifts rest on timing, and teams within a shift on partners", {
  for (seed in 1:3) {
    withr::local_seed(seed)
    time <- rep(1:40, each = 60)
    on_duty <- function(team) 40 * (time %/% 5 %% 2) + 20 * team + sample(20, 2400, TRUE)
    team <- function() sample(0:1, 2400, TRUE)
    same <- team()
    verdict <- function(from, to) {
      fit <- ntf_communities(data.frame(time, from, to)[from != to, ], weights = "count", seed = 1)
      as.list(glance(fit)[c("rank", "basis", "evidence")])
    }
    shifts <- verdict(on_duty(team()), on_duty(team()))
    expect_identical(shifts, list(rank = 2L, basis = "timing", evidence = "weak"))
    teams <- verdict(on_duty(same), on_duty(same))
    expect_identical(teams, list(rank = 4L, basis = "partners", evidence = "clear"))
  }
})

test_that("weights without groups give none, however spread, and weights alone can give groups", {
  withr::local_seed(1)
  all <- subset(expand.grid(from = 1:48, to = 1:48, time = 1:6), from < to)
  plain <- function(weight) ntf_communities(cbind(all, weight), weights = "sum", seed = 1)
  for (spread in c(0.3, 1, 1.5)) {
    expect_identical(glance(plain(stats::rlnorm(nrow(all), 0, spread)))$basis, "none")
  }
  fit <- plain(stats::rexp(nrow(all), ifelse(all$from %% 4 == all$to %% 4, 0.2, 1)))
  expect_equal(igraph::compare(dominant_community(fit), 1:48 %% 4, "nmi"), 1)
})

test_that("binary links that saturate are pointed out", {
  withr::local_seed(3)
  level <- stats::rlnorm(200, 0, 1.5)
  draw <- function() sample(200, 3e5, TRUE, level)
  contacts <- data.frame(time = sample(20, 3e5, TRUE), from = draw(), to = draw())
  contacts <- subset(contacts, from != to)
  expect_match(printed(ntf_communities(contacts, seed = 1)), "linked in every slice")
  expect_identical(glance(ntf_communities(contacts, weights = "count", seed = 1))$basis, "none")
})

test_that("the numbers printed for a chosen rank are the fit's own", {
  tensor <- temporal_tensor(groupless(3, 0))
  fit <- ntf_communities(tensor, loss = "squares", seed = 1)
  text <- printed(fit)
  expect_length(gregexpr("ore consistency", text)[[1]], 1)
  expect_match(text, format_consistency(core_consistency(fit)), fixed = TRUE)
  expect_match(text, paste("Sizes:", toString(colSums(community_members(fit)))))
})

test_that("an update of a chosen fit reads its members anew", {
  sim <- simulate_temporal_network(groups = 3, unevenness = 1, seed = 1)
  late <- sim$contacts$time > 40 | sim$contacts$from == 1
  fit <- ntf_communities(sim$contacts[!late, ], breaks = 1:42, seed = 1)
  later <- update(fit, sim$contacts[late, ])
  expect_gte(oracle_f1(community_members(later), sim$truth$members), 0.99)
  expect_identical(glance(later)$evidence, "clear")
  expect_identical(later$choice, fit$choice)
  expect_match(printed(later), "count model\\), chosen.*kept through 1 update. It was chosen")
})

test_that("one bar says what is being tried", {
  shown <- character()
  job <- list(loss = "negbin")
  report <- report_to(function(tried, ...) shown <<- c(shown, tried), job, 4L)
  report(1, 1200, 7L)
  expect_identical(shown, "Trying rank 7: 1/4 searches, 1,200 iterations")
})

test_that("nodes that come and go are no groups, once their absences are declared", {
  withr::local_seed(1)
  arrival <- sample(-19:59, 150, TRUE)
  turnover <- function(group) {
    do.call(rbind, lapply(1:60, function(time) {
      here <- which(arrival < time & time <= arrival + 20)
      from <- sample(here, 80, TRUE)
      to <- vapply(from, function(i) sample(rep(here[group[here] == group[i]], 2), 1), 1L)
      data.frame(time, from, to)[from != to, ]
    }))
  }
  away <- data.frame(
    node = 1:150, start = c(rep(-Inf, 150), arrival + 20.5), end = c(arrival + 0.5, rep(Inf, 150))
  )
  plain <- function(contacts) {
    known <- away[away$node %in% c(contacts$from, contacts$to), ]
    suppressWarnings(ntf_communities(contacts, unobserved = known, starts = 5, seed = 1))
  }
  expect_identical(glance(plain(turnover(rep(1, 150))))$evidence, "none")
  expect_identical(glance(plain(turnover(rep(1:3, 50))))$evidence, "clear")
})

test_that("chosen communities survive halving the links, and an update that adds next to nothing", {
  contacts <- read_contacts(data_file("workplace_2013", "workplace_InVS_tij.dat.zip"))
  fit <- ntf_communities(contacts, seed = 1)
  expect_gte(sum(as.data.frame(community_stability(fit, 5, seed = 1))$stable), fit$rank - 1)
  later <- expect_no_warning(update(fit, contacts[1, ]))
  expect_gt(mean(dominant_community(later) == dominant_community(fit)), 0.95)
})
