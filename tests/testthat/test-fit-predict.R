test_that("predictions are the cells of the dense model, by slice or by time", {
  withr::local_seed(1)
  for (loss in c("squares", "poisson")) {
    for_each_kind(function(directed, weighted) {
      tensor <- array_tensor(planted_array(15, 6, 2, directed, weighted), directed)
      fit <- ntf_communities(tensor, 2, loss = loss, starts = 1)
      model <- oracle_model(plain_factors(fit))
      cells <- expand.grid(from = 1:15, to = as.character(1:15), slice = 1:6)
      expect_equal(predict(fit, cells), c(model))
      expect_equal(predict(fit, data.frame(cells[1:2], time = cells$slice + 0.4)), c(model))
      links <- sapply(as.data.frame(tensor)[1:3], as.integer)
      expect_equal(predict(fit), model[links])
    })
  }
})

test_that("an absent node gets the value that it would have had, and an unobserved slice NA", {
  contacts <- subset(expand.grid(from = 1:6, to = 1:6, time = 1:8), from < to)
  contacts$weight <- with(contacts, from * to * time)
  away <- data.frame(node = c(2, NA), slice = c(3, 5))
  for (loss in c("squares", "poisson")) {
    fit <- suppressWarnings(ntf_communities(
      contacts, 1,
      weights = "sum", unobserved = away, diagonal = "unobserved", loss = loss, seed = 1
    ))
    expected <- predict(fit, data.frame(from = 2, to = 4, slice = 3:5))
    expect_equal(expected, c(24, 32, NA), tolerance = 1e-3)
  }
})

test_that("layers are chosen by name", {
  fit <- two_day_fit(data.frame(layer = c(20, 10), from = c(1, 3), to = c(2, 4)))
  cells <- data.frame(from = 1, to = 2, layer = c(10, 20))
  expect_equal(predict(fit, cells), c(0, 0.5), tolerance = 1e-4)
  expect_refusal(predict(fit, data.frame(from = 1, to = 2, layer = 1)), "argument", "not a layer")
  expect_refusal(predict(fit, data.frame(from = 1, to = 2, time = 1)), "argument", "slice or layer")
})

test_that("missing entries and times in no slice give NA, and other faults are errors", {
  fit <- two_day_fit()
  cells <- data.frame(from = c(1, NA, 1), to = 3, time = 3600 * c(9, 9, NA))
  expect_identical(is.na(predict(fit, cells)), c(FALSE, TRUE, TRUE))
  expect_identical(predict(fit, cells[0, ]), numeric())
  cells <- data.frame(from = 1, to = 3, time = 3600 * c(9, 20, 99))
  expect_warning(value <- predict(fit, cells), "2 times", class = "ntfnet_warning_outside")
  expect_identical(is.na(value), c(FALSE, TRUE, TRUE))
  expect_refusal(predict(fit, data.frame(from = 1, to = 99, slice = 1)), "argument", "\"99\"")
  expect_refusal(predict(fit, data.frame(from = 1, to = 2, slice = 0)), "argument", "not a slice")
  expect_refusal(predict(fit, cells[1:2]), "argument", "slice or time")
  expect_refusal(predict(fit, 1:3), "argument", "data frame")
  expect_refusal(predict(fit, new_data = cells), "argument", "newdata")
})
