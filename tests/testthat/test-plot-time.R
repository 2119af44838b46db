test_that("activity panels shrink the night, and keep the days to scale", {
  fit <- two_day_fit(width = 3600)
  figure <- autoplot(fit, "activity")
  shape <- drawn(figure, "GeomPolygon")
  night <- drawn(figure, "GeomRect")[1L, ]
  expect_equal(night$xmin, 15 * 3600)
  expect_lt((night$xmax - night$xmin) / diff(range(shape$x)), 0.05)
  expect_equal(max(shape$x) - night$xmax, 6 * 3600)
  expect_equal(max(shape$y), max(community_activity(fit)))
  at <- ggplot2::ggplot_build(figure)$layout$panel_params[[1L]]$x$get_breaks()
  hours <- ifelse(at < night$xmax, at / 3600, 9 + (at - night$xmax) / 3600)
  expect_equal(substr(x_labels(figure), 1L, 5L), sprintf("%02.0f:00", hours))
  expect_equal(sub(".*\n", "", grep("day", x_labels(figure), value = TRUE)), c("day 1", "day 2"))
  whole <- drawn(autoplot(fit, "activity", skip_gaps = FALSE), "GeomPolygon")
  expect_equal(range(whole$x), c(9, 39) * 3600)
})

test_that("ticks give the wall clock, also across a change to summer time", {
  contacts <- two_day_contacts()
  contacts$time <- as.POSIXct("2024-03-30", tz = "Europe/Paris") + contacts$time
  timeline <- new_timeline(temporal_tensor(contacts, width = "1 h"), FALSE, NULL)
  ticks <- timeline_ticks(timeline, 8L)
  expect_equal(substr(ticks$label, 1L, 5L), format(.POSIXct(ticks$at, "Europe/Paris"), "%H:%M"))
  expect_true("00:00\n2024-03-31" %in% ticks$label)
})

test_that("every span of time gets ticks that lie on the axis and differ", {
  for (span in 10^seq(-2, 9, by = 0.5)) {
    for (origin in list(0, 1.7e9, .POSIXct(1.7e9, "UTC"))) {
      contacts <- data.frame(time = origin + span * c(0, 0.1, 0.9, 1), from = 1, to = 2)
      timeline <- new_timeline(temporal_tensor(contacts, slices = 50), span > 1e4, NULL)
      ticks <- timeline_ticks(timeline, 6L)
      expect_gt(nrow(ticks), 1L)
      expect_true(all(ticks$at >= timeline$range[1L] & ticks$at <= timeline$range[2L]))
      expect_gt(length(unique(ticks$label)), 1L)
    }
  }
})

test_that("clock = FALSE leaves numbers, and layers are named", {
  fit <- two_day_fit()
  expect_match(x_labels(autoplot(fit, "activity", clock = FALSE)), "^[0-9,]+$")
  fit$tensor$axis <- list(rule = "layers", start = 1:12, end = 2:13, names = month.abb)
  expect_equal(x_labels(autoplot(fit), 2L), month.abb)
  expect_draws(autoplot(fit, "activity"))
})

test_that("merging narrow slices keeps a peak one slice wide", {
  tensor <- temporal_tensor(data.frame(time = c(0, 19999), from = 1, to = 2), width = 1)
  values <- matrix(replace(numeric(20000L), 12345L, 7))
  shape <- timeline_outline(new_timeline(tensor, FALSE, NULL), values)
  expect_lt(nrow(shape), 1100L)
  edges <- shape$x[shape$y == 7]
  expect_true(edges[1L] <= 12344 && edges[2L] >= 12345 && diff(edges) <= 40)
})

test_that("numbers are read as seconds only where the contacts show days", {
  contacts <- two_day_contacts()
  reading <- function(time, clock = NULL) {
    time_reading(temporal_tensor(replace(contacts, "time", list(time)), slices = 100), clock)
  }
  expect_identical(reading(contacts$time), "clock")
  evenly <- seq(0, 5e5, length.out = nrow(contacts))
  expect_identical(reading(evenly), "numbers")
  expect_identical(reading(evenly, TRUE), "clock")
  expect_identical(reading(contacts$time / 10), "numbers")
  expect_identical(reading(evenly + 1.7e9), "dates")
})
