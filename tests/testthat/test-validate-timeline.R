played <- league(4, 10, fresh = FALSE, seed = 1)
timeline <- follow(played$contacts)
by_season <- data.frame(
  node = c(row(played$truth)), time = c(col(played$truth)), group = LETTERS[played$truth]
)

test_that("labels that change are read alike in every form", {
  matched <- match_groups(timeline, by_season)
  expect_setequal(matched$group, LETTERS[1:4])
  expect_equal(c(matched$jaccard, matched$share), rep(1, 8))
  ever <- tapply(by_season$node, by_season$group, function(x) length(unique(x)))
  expect_equal(matched$size, as.vector(ever[matched$group]))
  expect_identical(matched$covered, matched$size)
  spans <- transform(by_season, start = time, end = time + 1, time = NULL)
  periods <- transform(by_season, period = time, time = NULL)
  letters <- `[<-`(played$truth, TRUE, LETTERS[played$truth])
  for (groups in list(spans, periods, letters)) {
    expect_identical(expect_silent(match_groups(timeline, groups)), matched)
  }
  titles <- drawn(autoplot(timeline, groups = by_season), "GeomLabel")$label
  expect_setequal(titles, paste0(1:4, ": ", matched$group))
  expect_equal(match_groups(timeline, timeline)$group, as.character(1:4))
})

test_that("fixed labels are scored by node and slice", {
  first <- played$truth[, 1]
  found <- as.matrix(timeline)[names(first), ]
  expected <- table(rep(first, 10), found)
  expect_equal(c(score_matrix(timeline, first)), c(expected))
  matched <- match_groups(timeline, first)
  expect_equal(matched$share, unname(apply(expected, 2, max) / colSums(expected)))
  expect_equal(rownames(score_matrix(timeline, by_season, ignore = "A")), LETTERS[2:4])

  sim <- simulate_temporal_network(overlap = 0.2, seed = 1)
  fixed <- follow(sim$contacts)
  expect_equal(match_groups(fixed, sim$nodes), match_groups(fixed$fit, sim$nodes))
})

test_that("numbered periods are equal parts, and bad labels are refused", {
  halves <- subset(by_season, time %in% c(1, 6))
  parts <- transform(halves, period = 1 + (time == 6), time = NULL)
  expect_message(scores <- score_matrix(timeline, parts), "2 equal parts")
  expect_identical(scores, score_matrix(timeline, halves))
  torn <- rbind(by_season, list(1, 1, "Z"))
  expect_refusal(match_groups(timeline, torn), "labels", "two groups at once")
  expect_refusal(match_groups(timeline, transform(halves, time = time + 99)), "labels", "outside")
  dated <- transform(halves, time = as.Date("2020-01-01") + time)
  expect_refusal(match_groups(timeline, dated), "labels", "must be numbers")
  expect_refusal(match_groups(timeline, played$truth[, 1:3]), "argument", "10 columns")
  expect_refusal(match_groups(timeline, by_season, rule = "kmeans"), "argument", "applies only")
})

test_that("planted communities of a timeline are stable, and forced ones are not", {
  sim <- changing(drift = 0.03, groups = 3)
  drifting <- follow(sim$contacts)
  stability <- community_stability(drifting, resamples = 2, seed = 1)
  table <- as.data.frame(stability)
  expect_identical(table$community, sort(unique(tidy(drifting)$community)))
  expect_true(all(table$stable))
  expect_gt(min(table$jaccard), 0.85)
  members <- as.data.frame(stability, type = "members")
  expect_equal(sum(members$member), nrow(unique(tidy(drifting)[c("node", "community")])))
  for (type in c("communities", "members")) expect_draws(autoplot(stability, type))

  noise <- changing(drift = 0.1, noise = 1)$contacts
  forced <- suppressWarnings(follow(noise[noise$time <= 10, ], rank = 3))
  expect_false(any(as.data.frame(community_stability(forced, 2, seed = 1))$stable))
})
