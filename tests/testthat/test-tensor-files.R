# More rows than the reader's sample, so that the last are held only for what they show.
long_rows <- function(times = 0:999) database_contacts(260L, times)

late <- function(rows, name, values) {
  rows[[name]][250L + seq_along(values)] <- values
  rows
}

dated <- function(rows, format) {
  rows$time <- format(as.POSIXct("2024-03-01", "UTC") + rows$time, format)
  rows
}

test_that("blocks give the tensor of all the rows, however it is cut and weighted", {
  rows <- late(late(long_rows(), "time", c(-5, 2000)), "to", 77L)
  path <- local_csv(rows, connect = gzfile)
  expect_as_whole(path, says = "weights are not used")
  expect_as_whole(path, width = 300, weights = "sum", directed = TRUE, nodes = "other")
  expect_as_whole(path, breaks = "5 min", origin = "2024-03-31 01:50 Europe/Paris", rows = 20L)
  away <- data.frame(node = 3, slice = 1)
  expect_as_whole(path, breaks = c(0, 400, 900), weights = "count", unobserved = away)
  expect_as_whole(local_csv(late(long_rows(1:5), "time", 2.5)), bipartite = TRUE)
  # These sums round, and the only weight that shows it comes late.
  rows$weight <- rows$weight + 2^40
  expect_as_whole(local_csv(late(rows, "weight", 0.1 * 1:9)), slices = 1, weights = "sum")
  rows$weight <- seq_len(nrow(rows)) / 1000
  expect_as_whole(local_csv(rows, sep = "\t"), slices = 2, weights = "sum")
})

test_that("contacts that last, open ends and layers are the same in blocks", {
  rows <- long_rows()
  rows$end <- rows$time
  expect_as_whole(local_csv(late(rows, "end", 5000)), slices = 9, weights = "sum")
  expect_as_whole(local_csv(late(rows, "end", c("", "NA", ""))), slices = 3, says = "3 ties")
  expect_as_whole(local_csv(late(rows, "end", -1)), says = "Line 252 .* ends before")
  names(rows)[5L] <- "length"
  expect_as_whole(local_csv(rows), width = 250, columns = c(duration = "length"))
  layers <- data.frame(layer = c("b", "a"), rows[c("from", "to")])
  expect_as_whole(local_csv(late(layers, "layer", "c")), weights = "count")
  expect_as_whole(local_csv(late(layers, "layer", c("", ""))), says = "2 contacts .* row 251")
})

test_that("the whole file settles how its times and numbers are written", {
  rows <- long_rows(3600 * 0:200)[1:3]
  expect_as_whole(local_csv(late(dated(rows, "%m/%d/%Y %H:%M"), "time", "03/13/2024 10:00")))
  expect_as_whole(local_csv(dated(rows, "%d/%m/%Y")), says = "more than one order")
  expect_as_whole(local_csv(dated(rows, "%Y%m%d")), width = 3600, says = "whole dates")
  apart <- data.frame(date = dated(rows, "%Y-%m-%d")$time, dated(rows, "%H:%M:%S"))
  expect_as_whole(local_csv(apart), breaks = "day")
  apart$time <- rows$time %% 86400
  expect_as_whole(local_csv(apart), says = "start again")
  weights <- late(long_rows(), "weight", c("1.000", "2,5"))
  expect_as_whole(local_csv(weights, sep = ";"), weights = "sum")
})

test_that("messages name the lines and counts of the whole file, once", {
  rows <- long_rows()
  blanks <- late(late(rows, "from", c("", "", "#x")), "time", "none")
  expect_as_whole(local_csv(blanks), says = "Dropped 2 rows .* line 252")
  expect_as_whole(local_csv(late(rows, "time", rep("x", 3L))), says = "Line 252 .* 3 lines")
  negative <- local_csv(late(rows, "weight", c(-1, -2, -1)))
  expect_as_whole(negative, weights = "sum", says = "3 contacts .* row 251")
  rows$note <- c("x", "\"a\nb\"", "y", paste0("\"", strrep("1,2,3,4,5\n", 4L), "\""))
  expect_as_whole(local_csv(rows), says = "may hide rows", rows = 30L)
  expect_as_whole(local_csv(late(rows, "note", "a,b")), says = "Line 563 .* 6 fields")
})

test_that("several files, and files that are periods, are the same in blocks", {
  rows <- long_rows()
  parts <- split(rows, rep(1:3, c(20L, 120L, 120L)))
  here <- environment()
  paths <- vapply(parts, local_csv, "", connect = gzfile, env = here)
  expect_as_whole(unname(paths), slices = 4, weights = "sum")
  pairs <- lapply(parts, function(part) data.frame(who = part$from, whom = part$to))
  paths <- vapply(pairs, local_csv, "", env = here)
  expect_as_whole(paths, weights = "count", columns = c(from = 1, to = 2))
  expect_as_whole(rlang::set_names(paths, c("x", "y", "z")))
})

test_that("awkward files are read, or refused, as they are whole", {
  for (name in c("accents.csv", "recipients.csv", "timeset.csv", "layers.net")) {
    expect_as_whole(test_path("cases", name), says = "", rows = 2L)
  }
})

test_that("blocks fit where all the rows do not, and a file may not change between the passes", {
  path <- local_file_of(c("time from to", rep(c("1 1 2", "2 2 3"), 1e4)))
  withr::local_options(ntfnet.memory = "400 KB", cli.progress_show_after = Inf)
  expect_refusal(temporal_tensor(path), "limit", "20,000 rows")
  withr::local_options(ntfnet.block_rows = 5000L)
  expect_identical(temporal_tensor(path, weights = "count")$value, c(1e4, 1e4))
  # This argument is first looked at after the first pass.
  change <- function() cat("3 1 3\n", file = path, append = TRUE)
  expect_file_error(temporal_tensor(path, unobserved = change()), "changed")
})
