fit <- two_day_fit(width = 3600)

test_that("the nearest group has the most members, as a plain table finds", {
  withr::local_seed(1)
  members <- matrix(runif(300) < 0.3, 60, dimnames = list(1:60, NULL))
  groups <- stats::setNames(sample(letters[1:4], 60, TRUE), 1:60)
  counts <- rowsum(members + 0, groups)
  found <- match_groups(members, groups)
  expect_equal(found$share, apply(counts, 2L, max) / colSums(counts))
  expect_equal(counts[cbind(match(found$nearest, letters), 1:5)], apply(counts, 2L, max))
})

test_that("titles keep the number, then the user's name or the nearest group", {
  titles <- function(...) unique(panel_titles(autoplot(fit, "activity", ...), "title"))
  expect_equal(titles(names = c("2" = "Lunch")), c("1 (5)", "2: Lunch (4)"))
  expect_equal(titles(two_day_groups, names = c("Am", NA)), c("1: Am (5)", "2: b (4)"))
  expect_equal(titles(names = c("Am", "Pm"), communities = 2), "2: Pm (4)")
  expect_equal(group_titles(c("7", "x", NA), c(31 / 33, 0.999, NA)), c("94% group 7", "99% x", NA))
  for (names in list("one", c("3" = "x"), 1:2, c("1" = "x", "1" = "y"))) {
    expect_error(autoplot(fit, names = names), "names", class = "ntfnet_error_argument")
  }
  expect_equal(x_labels(plot_members(list(a = fit, b = fit), two_day_groups)), c("1\na", "2\nb"))
  flow <- two_day_fit(expand.grid(time = 1:3, from = 1, to = 2:5), 1, directed = TRUE)
  roles <- stats::setNames(rep(c("boss", "staff"), c(1, 4)), 1:5)
  expect_equal(
    panel_titles(autoplot(flow, "activity", roles), "title"),
    "1: boss to staff (1 sender, 4 receivers)"
  )
})

test_that("every node of a small network is named, and each kind has its own panel", {
  ring <- two_day_fit(expand.grid(time = 1:2, from = 1:11, to = 11:21), 1, directed = TRUE)
  for (panel in 1:2) expect_setequal(x_labels(autoplot(ring), panel), as.character(1:21))
  visits <- expand.grid(time = 1:2, from = letters[1:4], to = c("X", "Y"), stringsAsFactors = FALSE)
  kinds <- two_day_fit(visits, 1, bipartite = c("bee", "flower"))
  own <- list(letters[1:4], c("X", "Y"))
  expect_equal(lapply(1:2, x_labels, figure = autoplot(kinds)), own)
  expect_equal(lapply(1:2, y_labels, figure = autoplot(kinds, "members")), own)
})

test_that("the network's discs do not overlap", {
  withr::local_seed(1)
  for (n in c(60L, 300L)) {
    discs <- pack_discs(sample(200L, n, n > 200L), matrix(rpois(n^2, 1), n))
    apart <- as.matrix(stats::dist(discs[1:2])) - outer(discs$radius, discs$radius, `+`)
    expect_gt(min(apart[upper.tri(apart)]), 0)
  }
})

test_that("links are folded by the local hour and weekday, over the time observed", {
  # From a Saturday, across the start of summer time.
  time <- as.POSIXct("2024-03-30", "Europe/Paris") + 3600 * 0:334
  local <- as.POSIXlt(time)
  met <- time[local$hour == 9L | local$wday == 2L & local$hour == 20L]
  contacts <- merge(data.frame(time = met), data.frame(from = c(1, 1, 2), to = c(2, 3, 3)))
  hourly <- two_day_fit(contacts, 1, breaks = c(time, max(time) + 3600))
  height <- function(figure, x) {
    shape <- drawn(figure, "GeomPolygon")
    vapply(x, function(at) shape$y[max(which(shape$x < at))], 0)
  }
  expected <- replace(numeric(24L), c(10L, 21L), c(3, 3 * 2 / 14))
  expect_equal(height(autoplot(hourly, "hours"), 0:23 + 0.5), expected)
  expect_equal(height(autoplot(hourly, "weekdays"), 0:5 + 0.5), c(3, 6, 3, 3, 3, 3))
  refused <- function(code, text) expect_error(code, text, class = "ntfnet_error_argument")
  refused(autoplot(two_day_fit(contacts, 1, slices = 4), "hours"), "too wide")
  expect_s3_class(autoplot(two_day_fit(contacts, 1, width = "1 hour"), "hours"), "ggplot")
  refused(autoplot(fit, "weekdays", clock = FALSE), "needs dates")
})

test_that("the mixing matrix and activity in links count the observed links", {
  contacts <- rbind(two_day_contacts(), data.frame(time = 9 * 3600, from = 1, to = 2))
  mixed <- two_day_fit(contacts, width = 3600)
  cells <- drawn(autoplot(mixed, "mixing"), "GeomText")
  expect_equal(cells$label[order(cells$x, -cells$y)], c("60", "1", "1", "36"))
  shape <- drawn(autoplot(fit, "activity", unit = "links"), "GeomPolygon")
  expect_equal(as.vector(tapply(shape$y, shape$PANEL, max)), c(10, 6), tolerance = 1e-6)
  expect_equal(short_count(c(999, 1250, 999999)), c("999", "1.2k", "1M"))
})

test_that("a tensor shows its links at its own width and at wider ones", {
  contacts <- simulate_temporal_network(groups = 3, slices = 64, seed = 1)$contacts
  figure <- autoplot(temporal_tensor(contacts, width = 1))
  expect_draws(figure)
  shape <- drawn(figure, "GeomPolygon")
  for (panel in 1:3) {
    wide <- unique(transform(contacts, time = (time - 1) %/% 4^(panel - 1L)))
    expect_setequal(setdiff(shape$y[shape$PANEL == panel], 0), as.vector(table(wide$time)))
  }
  expect_draws(autoplot(temporal_tensor(expand.grid(from = 1:3, to = 4:6, layer = 1:2))))
  expect_draws(autoplot(temporal_tensor(data.frame(time = 5, from = 1, to = 2))))
})

test_that("the mixing matrix gives a gathering its shares of the links", {
  lunch <- expand.grid(time = 3600 * c(16, 40), from = c(1, 3, 5), to = c(2, 4))
  for (directed in c(FALSE, TRUE)) {
    mixed <- two_day_fit(rbind(two_day_contacts(), lunch), 3, width = 3600, directed = directed)
    home <- dominant_community(mixed)
    gathering <- setdiff(1:3, home)
    expect_length(gathering, 1L)
    cells <- drawn(autoplot(mixed, "mixing"), "GeomText")
    table <- matrix(0, 3L, 3L)
    table[cbind(-cells$y, cells$x)] <- as.numeric(cells$label)
    ends <- c(home[c("1", "2")], gathering)
    expected <- rbind(c(60, 12, 12), c(0, 36, 0), c(0, 12, 12))
    expect_equal(table[ends, ends], if (directed) expected else pmax(expected, t(expected)))
    released <- tidy(mixed, "mixing")
    expect_equal(sum(released$links[released$from == gathering | released$to == gathering]), 0)
  }
})
