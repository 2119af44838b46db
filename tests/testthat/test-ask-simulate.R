link_count <- function(tensor) nrow(as.data.frame(tensor))
pair_count <- function(tensor) nrow(unique(as.data.frame(tensor)[c("from", "to")]))

test_that("draws have the model's mean in every kind of tensor, and its chance of no link", {
  withr::local_seed(1)
  for (tensor in tensor_kinds(gamma_network(24, within = 1.5, between = 0.1)$contacts)) {
    fit <- ntf_communities(tensor, seed = 1)
    draws <- lapply(simulate(fit, 300, seed = 1), as.array)
    expect_identical(dimnames(draws[[1]]), dimnames(as.array(tensor)))
    expect_identical(is.na(draws[[1]]), is.na(as.array(tensor)))
    mean <- mean_array(fit)
    drawn <- Reduce(`+`, draws) / 300
    for (margin in 1:3) {
      expect_equal(
        apply(drawn, margin, sum, na.rm = TRUE), apply(mean, margin, sum, na.rm = TRUE),
        tolerance = 0.03
      )
    }
    totals <- function(x) rowSums(x, na.rm = TRUE, dims = 2)
    odds <- expm1(fit$counts$recurrence)
    silent <- stats::dnbinom(0, totals(mean) / odds, 1 / (1 + odds))
    never <- Reduce(`+`, lapply(draws, function(x) totals(x) == 0)) / 300
    expect_lt(max(abs(never - silent)), 0.13)
    expect_equal(mean(never), mean(silent), tolerance = 0.01)
  }
})

test_that("heavy weights keep their unit, their total, their times and their number of links", {
  withr::local_seed(1)
  contacts <- class_days(0:1)
  contacts$weight <- 0.25 * ceiling(stats::rexp(nrow(contacts), 1 / 40))
  fit <- ntf_communities(contacts, width = "2 hours", weights = "sum", seed = 1)
  draws <- simulate(fit, 300, seed = 1)
  expect_equal(mean(vapply(draws, link_count, 0)), link_count(fit$tensor), tolerance = 0.1)
  expect_identical(draws[[1]]$weights, "sum")
  drawn <- Reduce(`+`, lapply(draws, function(x) apply(as.array(x), 3, sum))) / 300
  expect_equal(drawn, apply(mean_array(fit), 3, sum), tolerance = 0.03)
})

test_that("a seed repeats the draws and leaves R's state alone, and set.seed() governs without", {
  withr::local_seed(1)
  fit <- ntf_communities(gamma_network()$contacts, rank = 3, starts = 2, seed = 1)
  state <- .Random.seed
  draws <- simulate(fit, 2, seed = 5)
  expect_identical(.Random.seed, state)
  expect_length(draws, 2)
  expect_false(identical(draws[[1]], draws[[2]]))
  expect_identical(simulate(fit, seed = attr(draws, "seed"))[[1]], draws[[1]])
  expect_identical(withr::with_seed(2, simulate(fit)), withr::with_seed(2, simulate(fit)))
  expect_false(identical(simulate(fit)[[1]], simulate(fit)[[1]]))
  expect_equal(link_count(draws[[1]]), link_count(fit$tensor), tolerance = 0.2)
})

test_that("later slices keep each community's hours, also across a change of the clocks", {
  withr::local_seed(1)
  fit <- ntf_communities(class_days(0:2, "Europe/Paris", "2024-03-25"), breaks = "hour", seed = 1)
  draw <- simulate(fit, slices = 240, seed = 1)[[1]]
  expect_identical(dim(draw), c(30L, 30L, 240L))
  links <- as.data.frame(draw)
  hour <- as.POSIXlt(dimnames(draw)[[3]])$hour[links$slice]
  morning <- as.integer(links$from) <= 15
  expect_true(all(hour %in% c(9:11, 13:16)))
  expect_gt(mean((hour < 12) == morning), 0.98)
  expect_equal(nrow(links), link_count(fit$tensor) * 10 / 3, tolerance = 0.1)
})

test_that("a record of weeks keeps its weekends, whatever the slices' width", {
  withr::local_seed(1)
  contacts <- class_days(c(0:4, 7:11))
  contacts$time <- as.numeric(contacts$time) - as.numeric(as.POSIXct("2024-03-04", "UTC"))
  fit <- ntf_communities(contacts, width = 5000, seed = 1)
  draw <- simulate(fit, slices = 480, seed = 1)[[1]]
  day <- as.numeric(dimnames(draw)[[3]])[as.data.frame(draw)$slice] %/% 86400
  expect_setequal(day, c(0:4, 7:11, 14:18, 21:25))
})

test_that("a record of years keeps its season", {
  withr::local_seed(1)
  contacts <- class_days(c(outer(c(70, 100, 130), 365 * 0:2, `+`)))
  draw <- simulate(ntf_communities(contacts, breaks = "month", seed = 1), slices = 60, seed = 1)
  month <- as.POSIXlt(dimnames(draw[[1]])[[3]])$mon[as.data.frame(draw[[1]])$slice] + 1
  # Leap days move the cycle against the months by up to a day.
  expect_gt(mean(month %in% 5:7), 1 - 2 / 92)
})

test_that("with no rhythm the record repeats, and its pairs keep their rates", {
  withr::local_seed(1)
  contacts <- subset(gamma_network()$contacts, !time %in% 5:8)
  fit <- ntf_communities(contacts, width = 1, weights = "count", seed = 1)
  long <- simulate(fit, 20, seed = 1, slices = 60)
  expect_setequal(as.data.frame(long[[1]])$slice, setdiff(1:60, c(5:8, 25:28, 45:48)))
  odds <- expm1(fit$counts$recurrence)
  shape <- rowSums(mean_array(fit), dims = 2) / odds
  expect_equal(
    mean(vapply(long, pair_count, 0)), sum(1 - (1 + 3 * odds)^-shape) / 2, tolerance = 0.02
  )
  expect_identical(dim(simulate(fit, slices = 3, seed = 1)[[1]]), c(60L, 60L, 3L))
})

test_that("a timeline's draws follow its moves and absences, and go on from its last slice", {
  withr::local_seed(1)
  group <- function(k) c(rep(1:3, each = 15), rep(if (k <= 15) 1 else 2, 6))
  contacts <- do.call(rbind, lapply(1:30, function(k) {
    here <- if (k <= 20) 1:51 else 2:51
    from <- sample(here, 150, TRUE)
    to <- vapply(from, function(i) sample(setdiff(here[group(k)[here] == group(k)[i]], i), 1), 1)
    data.frame(time = k, from, to)
  }))
  timeline <- community_timeline(contacts, width = 1, weights = "count", seed = 1)
  draws <- simulate(timeline, 10, seed = 1, slices = 45)
  links <- do.call(rbind, lapply(draws, as.data.frame))
  links[c("from", "to")] <- lapply(links[c("from", "to")], as.integer)
  expect_equal(sum(links$value) / 10, 150 * 45, tolerance = 0.05)
  inside <- mapply(function(i, j, k) group(k)[i] == group(k)[j], links$from, links$to, links$slice)
  expect_gt(mean(inside[links$to > 45]), 0.97)
  expect_lte(max(links$slice[links$from == 1]), 21)
  old <- readRDS(test_path("fixtures", "format-2", "timeline.rds"))
  expect_refusal(simulate(old), "unsupported", "earlier version")
})

test_that("a draw of many nodes needs no table of their pairs", {
  withr::local_seed(1)
  contacts <- data.frame(time = sample(2000, 6e4, TRUE), from = 1:6e4, to = c(2:6e4, 1))
  fit <- ntf_communities(contacts, width = 1, members = stats::setNames(rep(1, 6e4), 1:6e4))
  expect_equal(length(simulate(fit, seed = 1)[[1]]$slice), 6e4, tolerance = 0.03)
})

test_that("a draw goes to networkDynamic, where links can last as long as their contacts", {
  skip_if_not_installed("networkDynamic")
  withr::local_seed(1)
  fit <- ntf_communities(class_days(0), width = "1 hour", weights = "count", seed = 1)
  draw <- simulate(fit, seed = 1)[[1]]
  spells <- function(x, ...) as.data.frame(networkDynamic::as.networkDynamic(x, ...))
  expect_equal(sum(spells(draw)$duration), 3600 * link_count(draw))
  expect_equal(sum(spells(fit, duration = "20 s")$duration), 20 * 600)
  expect_equal(spells(draw, duration = 7200), spells(draw))
  expect_refusal(spells(fit, duration = "soon"), "argument", "`duration` must be a positive")
})

test_that("simulate() refuses what it cannot do", {
  withr::local_seed(1)
  contacts <- gamma_network()$contacts
  fit <- ntf_communities(contacts, width = 1, seed = 1)
  expect_refusal(simulate(fit, 0), "argument", "`nsim` must be")
  expect_refusal(simulate(fit, slices = 2.5), "argument", "`slices` must be")
  expect_refusal(simulate(fit, slices = 1e9), "limit", "the limit is")
  expect_refusal(simulate(fit, slcies = 3), "argument", "Did you mean `slices`")
  dense <- ntf_communities(contacts, slices = 1, seed = 1)
  expect_warning(simulate(dense, seed = 1), "ceiling", class = "ntfnet_warning_dropped")
  gaps <- ntf_communities(fit$tensor[, , c(1:5, 9:20)], seed = 1)
  expect_refusal(simulate(gaps, slices = 30), "unsupported", "cannot be continued")
  layers <- ntf_communities(cbind(contacts[-1], layer = letters[contacts$time]), seed = 1)
  expect_identical(dimnames(simulate(layers)[[1]]), dimnames(layers$tensor))
  expect_refusal(simulate(layers, slices = 21), "unsupported", "layers cannot be continued")
})

test_that("real records are simulated with their links and pairs, and the schools' classes", {
  sets <- asked_sets()
  for (name in names(sets)) {
    fit <- suppressMessages(ntf_communities(sets[[name]], seed = 1))
    draw <- simulate(fit, seed = 1)[[1]]
    expect_equal(link_count(draw), link_count(fit$tensor), tolerance = 0.1, label = name)
    expect_equal(pair_count(draw), pair_count(fit$tensor), tolerance = 0.1, label = name)
    if (!grepl("school", name)) next
    both <- cbind(dominant_community(fit), dominant_community(ntf_communities(draw, seed = 1)))
    both[is.na(both)] <- 99
    expect_gt(igraph::compare(both[, 1], both[, 2], "nmi"), 0.95)
  }
})

test_that("the check plot shows the data's statistics, and bursts that the model lacks", {
  withr::local_seed(1)
  starts <- gamma_network(slices = 57, odds = 0.3)$contacts
  contacts <- do.call(rbind, lapply(0:3, function(lag) transform(starts, time = time + lag)))
  fit <- ntf_communities(contacts, width = 1, seed = 1)
  state <- .Random.seed
  figure <- autoplot(fit, "check")
  expect_draws(figure)
  expect_identical(.Random.seed, state)
  panel <- function(title) figure$data[startsWith(as.character(figure$data$panel), title), ]
  x <- as.array(fit$tensor)
  totals <- rowSums(x, dims = 2)
  at_least <- function(values, title) vapply(panel(title)$x, function(at) sum(values >= at), 0)
  expect_equal(panel("Degrees")$observed, at_least(rowSums(totals > 0), "Degrees"))
  expect_equal(panel("Pair weights")$observed, at_least(totals, "Pair weights") / 2)
  expect_equal(panel("Activity")$observed, unname(apply(x, 3, sum)) / 2)
  expect_equal(max(panel("Distinct")$observed), sum(totals > 0) / 2)
  expect_gt(panel("Bursts")$observed[1], 1.5 * panel("Bursts")$high[1])
  expect_gt(mean(with(panel("Activity"), low <= observed & observed <= high)), 0.9)
  expect_refusal(autoplot(fit, "check", communities = 1), "argument", "not to \"check\"")
})
