triangle <- data.frame(
  time = rep(0:5 * 10, each = 3), from = c("a", "a", "b"), to = c("b", "c", "c")
)

hide <- function(unobserved, ..., contacts = triangle) {
  suppressWarnings(temporal_tensor(contacts, ..., unobserved = unobserved))
}

test_that("the cells declared are NA and hold no links, whatever their order and overlap", {
  withr::local_seed(1)
  for (repeats in 1:5) {
    for_each_kind(function(directed, weighted) {
      x <- random_array(9, 8, 0.5, directed, weighted)
      absences <- data.frame(node = c(NA, sample(6, 25, TRUE)), slice = sample(8, 26, TRUE))
      diagonal <- runif(1) < 0.5
      expected <- oracle_hide(x, absences, diagonal)
      lost <- sum(x > 0 & is.na(expected)) / if (directed) 1 else 2
      expect_warning(
        tensor <- temporal_tensor(
          array_contacts(x, directed),
          breaks = 0:8 + 0.5, directed = directed, weights = "sum", nodes = 1:9,
          unobserved = absences, diagonal = if (diagonal) "unobserved" else "zero"
        ),
        paste0("^", lost, " contacts in unobserved"),
        class = "ntfnet_warning_dropped"
      )
      expect_equal(unname(as.array(tensor)), expected)
      expect_equal(nrow(as.data.frame(tensor)), nrow(array_contacts(expected, directed)))
      expect_match(printed(tensor), paste(lost, "contacts in unobserved cells"))
    })
  }
})

test_that("a period hides every slice that it touches, and not the one that starts at its end", {
  slices <- function(start, end, ...) hide(data.frame(start, end), ...)$unobserved$slices
  expect_identical(slices(10, 30, width = 10), 2:3)
  expect_identical(slices(19, 31, width = 10), 2:4)
  expect_identical(slices(c(-Inf, 45), c(5, Inf), width = 10), c(1L, 5L, 6L))
  expect_identical(slices(10, 30), 2:3)
  expect_identical(slices(50, 60, slices = 5), 5L)
  tenths <- transform(triangle, time = time / 100)
  expect_identical(slices(0.3, 0.4, width = 0.1, contacts = tenths), 4L)
  day <- as.Date("2024-03-01")
  days <- transform(triangle, time = day + time / 10)
  expect_identical(slices(day + 1, day + 3, width = "1 day", contacts = days), 2:3)
})

test_that("a node's periods are merged, and a slice with no pair left is unobserved", {
  away <- data.frame(node = c("b", "a", "a", "a"), start = c(30, 20, 0, 10))
  away$end <- c(50, 40, 10, 15)
  tensor <- hide(away, width = 10)
  expect_identical(
    tensor$unobserved,
    list(slices = 4L, node = 1:2, first = c(1L, 4L), last = 4:5, diagonal = FALSE)
  )
  expect_match(printed(tensor), "Unobserved: 1 slice (4); 2 nodes for 3 slices on", fixed = TRUE)
  expect_match(printed(hide(c(5, 1, 2))), "0 empty Unobserved: 3 slices (1 to 2, 5)", fixed = TRUE)
  expect_identical(hide(away[0, ]), temporal_tensor(triangle))
  expect_identical(hide(integer()), temporal_tensor(triangle))
})

test_that("a faulty declaration is refused, or reported", {
  expect_refusal(hide(7), "argument", "has 7, which is not a slice.*1 to 6")
  for (bad in list(1.5, NA_real_, "2", TRUE, list(1))) {
    expect_refusal(hide(bad), "argument", "not a slice")
  }
  expect_refusal(hide(data.frame(node = "z", slice = 1)), "argument", "network lacks: \"z\"")
  expect_refusal(hide(data.frame(nodes = "a", slice = 1)), "argument", "no other column")
  expect_refusal(hide(data.frame(start = 1)), "argument", "start and end")
  for (end in list(1, NA, "noon")) {
    expect_refusal(hide(data.frame(start = 1, end)), "argument", "start before its end")
  }
  expect_refusal(hide(1:6), "data", "no links")
  expect_refusal(temporal_tensor(triangle, diagonal = NA), "argument", "diagonal")
  expect_warning(
    temporal_tensor(triangle, unobserved = data.frame(start = 100, end = 200)), "touches no slice"
  )
})

test_that("an unobserved slice has unknown activity in tables and plots, and finite factors", {
  lost <- data.frame(start = 3600 * 10, end = 3600 * 11)
  expect_warning(fit <- two_day_fit(width = "1 h", unobserved = lost), "10 contacts")
  expect_identical(unname(which(is.na(rowSums(community_activity(fit))))), 2L)
  expect_true(all(is.finite(unlist(ntf_factors(fit)))))
  expect_identical(summary(fit)$communities$active_slices, 5:6)
  expect_match(printed(fit), "Unobserved: 1 slice \\(2\\).*over observed cells")
  locations <- with(two_day_contacts(), data.frame(time, node = c(from, to), place = "hall"))
  figures <- list(
    autoplot(fit), autoplot(fit, "activity", skip_gaps = FALSE),
    autoplot(colocation(fit, locations), skip_gaps = FALSE)
  )
  for (figure in figures) {
    expect_draws(figure)
    band <- drawn(figure, "GeomRect")
    expect_equal(unique(c(band$xmin, band$xmax)), c(lost$start, lost$end))
    expect_false(anyNA(drawn(figure, "GeomPolygon")$y))
  }
})

test_that("an unobserved night that is skipped is still marked as unknown", {
  night <- data.frame(start = 3600 * 15, end = 3600 * 33)
  figure <- autoplot(two_day_fit(width = "1 h", unobserved = night), "activity")
  bands <- lapply(1:2, function(nth) drawn(figure, "GeomRect", nth))
  expect_equal(bands[[2]][c("xmin", "xmax")], bands[[1]][c("xmin", "xmax")])
  expect_identical(unique(bands[[2]]$fill), unknown_colour)
})
