pairs <- data.frame(from = c("A", "A", "B"), to = c("B", "C", "C"))

test_that("a width whose unit does not suit the times is pointed out", {
  dated <- data.frame(pairs, time = as.Date("2020-01-01") + c(0, 20, 40))
  expect_error(temporal_tensor(dated, width = 7), "7 days", class = "ntfnet_error_argument")
  expect_identical(temporal_tensor(dated, width = 7 * 86400)$n_slices, 6L)
  expect_error(temporal_tensor(dated, width = "1 month"), "breaks", class = "ntfnet_error_argument")
  counted <- data.frame(pairs, day = c(1, 20, 40))
  expect_warning(temporal_tensor(counted, width = "1 week"), class = "ntfnet_warning_width")
  expect_identical(temporal_tensor(counted, width = 7)$n_slices, 6L)
})

test_that("a date begins at midnight in the zone of the times", {
  # In Sao Paulo the clocks skipped the midnight of 2018-11-04.
  for (tz in c("Pacific/Auckland", "America/Sao_Paulo")) {
    time <- as.POSIXct(c("2018-11-03 00:10", "2018-11-03 23:50", "2018-11-04 01:10"), tz = tz)
    contacts <- data.frame(pairs, time)
    days <- as.Date("2018-11-03") + 0:3
    away <- data.frame(start = days[3L], end = Inf)
    tensor <- temporal_tensor(contacts, breaks = days, unobserved = away)
    expect_identical(as.data.frame(tensor)$slice, c(1L, 1L, 2L))
    expect_identical(tensor$unobserved$slices, 3L)
  }
})

test_that("update() reads a file in the fit's time zone", {
  time <- as.POSIXct("2024-06-01 09:00", tz = "America/New_York") + c(0, 3600, 9000)
  fit <- ntf_communities(data.frame(pairs, time), 1, width = "1 hour", seed = 1)
  file <- local_file_of(c("from,to,time", "A,B,2024-06-01 14:10"))
  expect_identical(update(fit, file)$tensor$n_slices, 6L)
  expect_error(ntf_communities(file, 1, tz = "Europe/Paris"), "read_contacts")
})
