test_that("with its history a pair expects p (s + y) links, in every kind of tensor", {
  withr::local_seed(1)
  for (tensor in tensor_kinds(gamma_network(24, within = 1.5)$contacts)) {
    fit <- ntf_communities(tensor, seed = 1)
    totals <- function(x) rowSums(x, na.rm = TRUE, dims = 2)
    p <- 1 - exp(-fit$counts$recurrence)
    shape <- totals(mean_array(fit)) * (1 - p) / p
    expect_equal(totals(mean_array(fit, history = TRUE)), p * (shape + totals(as.array(tensor))))
  }
})

test_that("a forecast adds up to the links that come, and is closer than the past count", {
  withr::local_seed(1)
  contacts <- gamma_network(90, slices = 40)$contacts
  pairs <- as.data.frame(t(utils::combn(90, 2)))
  count <- function(x) c(table(factor(paste(x$from, x$to), paste(pairs$V1, pairs$V2))))
  past <- subset(contacts, time <= 20)
  future <- count(subset(contacts, time > 20))
  for (rank in list(NULL, 3)) {
    fit <- ntf_communities(past, rank, weights = "count", nodes = 1:90, starts = 2, seed = 1)
    later <- data.frame(from = pairs$V1, to = pairs$V2, time = rep(21:40, each = nrow(pairs)))
    forecast <- rowSums(matrix(predict(fit, later, history = TRUE), nrow(pairs)))
    expect_equal(sum(forecast), sum(future), tolerance = 0.1)
    expect_lt(mean((forecast - future)^2), 0.9 * mean((count(past) - future)^2))
  }
})

test_that("a forecast follows the day, by time or by slice, and rules no time out", {
  withr::local_seed(1)
  fit <- ntf_communities(class_days(0:2), breaks = "hour", seed = 1)
  times <- as.POSIXct(paste("2024-03-14", c("03:10", "10:10", "14:10")), "UTC")
  cells <- data.frame(from = rep(c(1, 16), each = 3), to = rep(c(2, 17), each = 3), time = times)
  forecast <- predict(fit, cells, history = TRUE)
  expect_gt(min(forecast), 0)
  expect_gt(min(forecast[c(2, 6)]), 20 * max(forecast[-c(2, 6)]))
  slices <- data.frame(cells[1:2], slice = 240 - 8 + c(3, 10, 14))
  expect_equal(predict(fit, slices, history = TRUE), forecast)
  cells$time[1] <- NA
  expect_equal(predict(fit, cells, history = TRUE), replace(forecast, 1, NA))
  expect_warning(without <- predict(fit, cells), "history = TRUE")
  expect_true(all(is.na(without)))
  cells$time <- times - 30 * 86400
  expect_warning(predict(fit, cells, history = TRUE), class = "ntfnet_warning_outside")
  expect_identical(predict(fit, data.frame(from = 1, to = 1, slice = 99), history = TRUE), 0)
  expect_refusal(predict(fit, slices), "argument", "history = TRUE")
  early <- ntf_communities(subset(augment(fit), slice < 30), seed = 1)
  expect_warning(predict(early, transform(slices, slice = 50), history = TRUE), "had no link")
  expect_refusal(predict(fit, history = "yes"), "argument", "TRUE or FALSE")
})

test_that("the rhythm is the mean at the same time of day, minute by minute", {
  withr::local_seed(1)
  start <- 3600 + 4200 * 0:59
  axis <- list(rule = "width", width = 4200, start = start, end = start + 4200)
  links <- replace(matrix(stats::runif(120), 60), 7, NA)
  later <- list(start = 255600 + 4200 * 0:29, end = 259800 + 4200 * 0:29)
  expected <- apply(links, 2, function(x) {
    usual <- tapply(rep(x / 70, each = 70), (60 + 0:4199) %% 1440, mean, na.rm = TRUE)
    colSums(matrix(usual[(4260 + 0:2099) %% 1440 + 1], 70))
  })
  expect_equal(continue_links(links, axis, later), expected, ignore_attr = TRUE)
})

test_that("real pairs are ranked better than by their past count", {
  precision <- function(score, met) {
    hits <- met[order(-score, withr::with_seed(1, stats::runif(length(met))))]
    mean((cumsum(hits) / seq_along(hits))[hits])
  }
  scores <- vapply(asked_sets()[1:5], function(contacts) {
    first <- contacts$time <= stats::median(contacts$time)
    fit <- suppressMessages(ntf_communities(contacts[first, ], seed = 1))
    ids <- rownames(fit$tensor)
    count <- function(from, to) table(factor(c(from, to), ids), factor(c(to, from), ids))
    past <- with(as.data.frame(fit$tensor), count(from, to))
    pairs <- which(upper.tri(past), arr.ind = TRUE)
    met <- with(contacts[!first, ], count(from, to))[pairs] > 0
    times <- stats::quantile(contacts$time[!first], stats::ppoints(min(48, 1e6 %/% nrow(pairs))))
    forecast <- rowSums(vapply(times, function(time) {
      predict(fit, data.frame(from = ids[pairs[, 1]], to = ids[pairs[, 2]], time), history = TRUE)
    }, numeric(nrow(pairs))))
    c(precision(forecast, met), precision(past[pairs], met))
  }, numeric(2))
  expect_true(all(scores[1, ] > scores[2, ] + 0.03))
})

test_that("a fit follows broom's conventions", {
  withr::local_seed(1)
  fit <- ntf_communities(gamma_network()$contacts, weights = "count", seed = 1)
  links <- augment(fit)
  expect_identical(links$.fitted, fitted(fit))
  expect_identical(links$.resid, residuals(fit))
  expect_identical(augment(fit, history = TRUE)$.fitted, predict(fit, history = TRUE))
  cells <- data.frame(from = 1, to = 2:4, time = 3, note = "kept")
  expect_identical(augment(fit, newdata = cells), cbind(cells, .fitted = predict(fit, cells)))
  cells[c("time", "weight")] <- list(25, 0:2)
  ahead <- augment(fit, newdata = cells, history = TRUE)
  expect_identical(ahead$.resid, 0:2 - predict(fit, cells, history = TRUE))
  likelihood <- logLik(fit)
  expect_identical(stats::nobs(fit), nrow(links))
  expect_equal(stats::AIC(fit), 2 * attr(likelihood, "df") - 2 * c(likelihood))
  expect_equal(stats::BIC(fit), log(nrow(links)) * attr(likelihood, "df") - 2 * c(likelihood))
  expect_identical(nrow(stats::BIC(fit, ntf_communities(fit$tensor, 2, starts = 1, seed = 1))), 2L)
})
