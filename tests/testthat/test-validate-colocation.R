fit <- two_day_fit(width = 3600)

sightings <- function(rows = 900L) {
  data.frame(
    time = sample(9:12, rows, TRUE) * 3600 + stats::runif(rows, 0, 3599),
    node = sample(9L, rows, TRUE), place = sample(c("hall", "yard"), rows, TRUE),
    count = stats::rpois(rows, 0.2)
  )
}

test_that("both indices agree with a dense oracle", {
  withr::local_seed(1)
  seen <- sightings()
  slice <- factor(seen$time %/% 3600 - 8, 1:30)
  counts <- tapply(seen$count, list(seen$node, slice, seen$place), sum, default = 0)
  members <- community_members(fit)
  oracles <- list(product = prod, share = function(x) mean(x > 0))
  for (method in names(oracles)) {
    result <- colocation(fit, seen, method)
    expect_named(result, c("community", "place", "slice", "value"))
    expect_equal(nrow(result), 2 * 2 * 30)
    expected <- mapply(function(community, place, slice) {
      oracles[[method]](counts[members[, community], slice, place])
    }, result$community, result$place, result$slice)
    expect_gt(length(unique(expected)), 3L)
    expect_equal(result$value, expected)
  }
})

test_that("products beyond a double are rescaled, with a warning", {
  seen <- expand.grid(node = 1:9, time = c(9, 10) * 3600, place = "hall")
  seen$count <- rep(c(1e70, 2e70), each = 9L)
  expect_warning(result <- colocation(fit, seen), "community 1", class = "ntfnet_warning_rescaled")
  expect_equal(result$value[result$slice <= 2L] / c(1, 1, 1e280, 1e280), c(1 / 32, 1, 1, 16))
})

test_that("the simulated school's lunches are found in their places and hours", {
  bundled <- function(name) system.file("extdata", name, package = "ntfnet")
  school <- suppressMessages(
    ntf_communities(bundled("school.tsv.gz"), rank = 8, width = "15 min", starts = 4, seed = 1)
  )
  file <- bundled("school_locations.csv.gz")
  result <- colocation(school, file)
  expect_equal(result, colocation(school, utils::read.csv(file)))
  together <- result[result$value > 0, ]
  expect_equal(nrow(unique(together[c("community", "place")])), 8L)
  hour <- as.numeric(rownames(community_activity(school)))[together$slice] %/% 3600 %% 24
  expect_equal(unique(hour[together$place == "canteen"]), 12)
  expect_equal(unique(hour[together$place == "playground"]), 13)

  titles <- panel_titles(autoplot(result), "title")
  expect_setequal(titles, paste(together$community, "at", together$place))
  figure <- autoplot(result, 7:8, c("canteen", "playground"))
  expect_draws(figure)
  line <- drawn(figure, "GeomPath")
  expect_equal(sort(as.vector(tapply(line$y, line$PANEL, max))), c(0, 0, 1, 1))
  expect_draws(autoplot(subset(result, community == 1)))
  expect_error(plot(result, places = "gym"), "canteen", class = "ntfnet_error_argument")
  expect_output(print(result), "8 communities, 8 places")
  expect_identical(class(result[c("place", "value")]), "data.frame")
})

test_that("records that do not fit are reported", {
  seen <- data.frame(time = 9 * 3600, node = 1:9, place = "hall")
  with_row <- function(...) rbind(seen, utils::modifyList(seen[1L, ], list(...)))
  expect_warning(colocation(fit, with_row(node = 77)), "77", class = "ntfnet_warning_dropped")
  expect_warning(colocation(fit, with_row(time = 0)), "outside", class = "ntfnet_warning_dropped")
  expect_warning(colocation(two_day_fit(), with_row(time = 20 * 3600)), "outside")
  expect_warning(result <- colocation(fit, seen[-1L, ], "share"), class = "ntfnet_warning_unseen")
  expect_equal(result$value[result$slice == 1L], c(0.8, 1))
  expect_warning(result <- colocation(fit, cbind(seen, count = 0)), "9 members have")
  expect_draws(autoplot(result))
  expect_equal(unique(colocation(fit, seen, rule = 2)$value), 0)

  refused <- function(locations, text) {
    expect_error(colocation(fit, locations), text, class = "ntfnet_error")
  }
  refused(seen[-3L], "place")
  refused(seen[0L, ], "no rows")
  refused(with_row(time = Inf), "Row 10")
  refused(with_row(place = NA), "missing place")
  refused(cbind(seen, count = -1), "negative")
  refused(transform(seen, time = "noon"), "time")
  refused(transform(seen, time = 0), "No time")
  refused(transform(seen, node = node + 100), "no node in common")
  refused(1:3, "data frame")
  refused(withr::local_tempfile(lines = c("time,node,place", "1,2,hall", "x,3,hall")), "ine 3")
})
