test_that("every way of slicing gives the tensor of the collected rows", {
  table <- lazy_copy(local_engine(), database_contacts())
  expect_as_collected(table)
  expect_as_collected(table, slices = 7, weights = "count")
  expect_as_collected(table, width = 33.3, weights = "sum", directed = TRUE)
  expect_as_collected(table, width = "2 min", weights = "binary")
  expect_as_collected(table, breaks = c(100, 150, 400.5, 900), weights = "sum")
  expect_as_collected(table, breaks = "min", origin = "2024-03-31 01:55 Europe/Paris")
  expect_as_collected(table, breaks = c(0, 500, 700), origin = .POSIXct(0.1, "Asia/Tokyo"))
  expect_as_collected(dplyr::filter(table, time < 100), weights = "count")
  expect_as_collected(dplyr::mutate(table, time = 5L), slices = 3)
  expect_as_collected(table, breaks = "day", error = "needs dates")
  expect_as_collected(table, width = 1e-9, error = "the limit is")
})

test_that("times on an edge round as they do in R", {
  engine <- local_engine()
  tenths <- lazy_copy(engine, database_contacts(times = (-30:270) / 10))
  expect_as_collected(tenths, width = 0.1, weights = "count")
  expect_as_collected(tenths, slices = 100, weights = "count")
  expect_as_collected(tenths, breaks = c(seq(-2, 9, by = 0.1), 10 + sqrt(0:50)), weights = "count")
  unix <- lazy_copy(engine, database_contacts(times = 1.7e9 + (0:300) / 10))
  expect_as_collected(unix, width = 0.1, weights = "count")
  expect_as_collected(unix, breaks = "2 s", weights = "count")
})

test_that("dates and date-times keep their zone, and slices follow summer time", {
  engine <- local_engine()
  instants <- as.POSIXct("2024-10-25", "UTC") + 900 * (0:400)
  table <- lazy_copy(engine, database_contacts(times = instants))
  expect_as_collected(table, breaks = "day", weights = "count")
  expect_as_collected(table, width = "90 min", weights = "count")
  expect_as_collected(table, origin = "2024-01-01", error = "for numeric times")
  seconds <- lazy_copy(engine, database_contacts(times = as.numeric(instants)))
  for (unit in c("day", "hour", "2 hours")) {
    expect_as_collected(seconds, breaks = unit, origin = .POSIXct(0, "Europe/Paris"))
  }
  fine <- lazy_copy(engine, database_contacts(times = instants[1L] + (0:400) / 8))
  expect_as_collected(fine, slices = 9, weights = "count")
  days <- lazy_copy(engine, database_contacts(times = as.Date("1969-06-01") + 0:500))
  expect_as_collected(days, breaks = "month", weights = "count")
  expect_as_collected(days, width = 7, error = "whole dates")
  noon <- lazy_copy(engine, database_contacts(times = instants[1L] + c(0, 43200, 86400)))
  expect_as_collected(noon, width = 3600, weights = "count")
})

test_that("contacts that last count in each slice that they overlap", {
  engine <- local_engine()
  rows <- database_contacts(times = (0:300) / 10)
  rows$end <- rows$time + rep_len(c(0, 0.1, 0.3, 2.5, 11), nrow(rows))
  table <- lazy_copy(engine, rows)
  expect_as_collected(table, weights = "count")
  expect_as_collected(table, width = 0.1, weights = "sum")
  expect_as_collected(table, breaks = c(5, 6, 6.5, 20), weights = "count", unobserved = 2)
  expect_as_collected(table, breaks = "5 s", origin = "2024-03-11", weights = "binary")
  expect_as_collected(dplyr::filter(table, time < 2), weights = "count")
  expect_as_collected(dplyr::mutate(table, end = time), weights = "count")
  expect_as_collected(table, columns = c(duration = "weight"), width = 2, weights = "count")
  rows$end[c(1L, 50L)] <- c(NA, Inf)
  expect_as_collected(lazy_copy(engine, rows), width = 3, weights = "count")
})

test_that("layers, kinds, further nodes and unobserved cells are as in a data frame", {
  engine <- local_engine()
  rows <- database_contacts()
  table <- lazy_copy(engine, rows)
  away <- data.frame(node = c(3, NA), start = c(0, 800), end = c(450, 810))
  expect_as_collected(table, width = 100, nodes = 0:20, unobserved = away, weights = "sum")
  expect_as_collected(table, slices = 4, diagonal = "unobserved", weights = "count")
  expect_as_collected(table, slices = 4, bipartite = c("user", "item"), nodes = list(99, "x"))
  rows$layer <- rep_len(c("work", "lunch", "Gym"), nrow(rows))
  both <- lazy_copy(engine, rows)
  expect_as_collected(both, error = "both times and layers")
  expect_as_collected(both, columns = c(layer = "layer"), unobserved = "Gym", weights = "sum")
  expect_as_collected(both, columns = c(layer = "layer"), width = 2, error = "cuts time")
  expect_as_collected(dplyr::filter(both, layer == "work"), slices = 3, weights = "count")
})

test_that("many chunks give the same tensor, and fractions add up to the last bit", {
  withr::local_options(ntfnet.fetch_size = 100L)
  rows <- database_contacts(2500L)
  rows$weight <- rows$weight * rep_len(c(0.1, 1 / 3, 1e5), nrow(rows))
  table <- lazy_copy(local_engine(), rows)
  expect_as_collected(table, slices = 3, weights = "sum")
  expect_as_collected(table, slices = 9, directed = TRUE, weights = "count")
  expect_as_collected(table, slices = 9, bipartite = TRUE)
  expect_message(temporal_tensor(table, slices = 1, weights = "sum"), "Each distinct weight")
})

test_that("names and values stay text, and ids keep their spelling", {
  engine <- local_engine()
  rows <- database_contacts()[1:3]
  ids <- c("O'Neil", "x\"; --", "9%s", "{a}", "ann", "Ann", "\u00e9", "e\u0301", "1e+05", "100000")
  rows[2:3] <- lapply(rows[2:3], function(id) ids[id %% 10L + 1L])
  table <- dplyr::rename(lazy_copy(engine, rows), `it's %d` = time, `a {b}` = from, select = to)
  columns <- c(time = "it's %d", from = "a {b}", to = "select")
  expect_as_collected(table, columns = columns, slices = 5, weights = "count")
  expect_as_collected(dplyr::group_by(table, select), columns = c(time = 1, from = 2, to = 3))
  rows$to <- seq_len(nrow(rows)) %% 7L
  expect_as_collected(lazy_copy(engine, rows), slices = 5)
})

test_that("ids and times of 64 bits are as the driver gives them", {
  withr::local_options(ntfnet.fetch_size = 20L)
  engine <- local_engine()
  rows <- database_contacts()[1:3]
  ids <- c(1e5L + 0:8, paste0("900719925474099", 2:4))
  rows[] <- list(paste0("17000000000000", 10000L + rows$time), ids[rows$from], ids[rows$to])
  table <- dplyr::mutate(
    lazy_copy(engine, rows),
    time = as.integer64(time), from = as.integer64(from), to = as.integer64(to)
  )
  expect_as_collected(table, slices = 3, weights = "count")
})

test_that("faulty rows get the errors of a data frame", {
  engine <- local_engine()
  rows <- database_contacts(2100L)
  rows$end <- rows$time + 1
  faulty <- function(column, value, ...) {
    rows[[column]][c(7L, 2090L)] <- value
    expect_as_collected(lazy_copy(engine, rows), slices = 2, weights = "sum", ...)
  }
  faulty("to", NA, error = "2 contacts have a missing id in `to`")
  faulty("from", "", error = "2 contacts have a missing id in `from`")
  faulty("time", NA, error = "2 contacts have a missing time")
  faulty("time", -Inf, error = "2 contacts have an infinite time")
  faulty("end", -1, error = "2 contacts have an end before the start")
  faulty("weight", NA, error = "2 contacts have a missing or infinite weight")
  faulty("weight", -1, error = "2 contacts have a negative weight")
  table <- lazy_copy(engine, rows[1:3])
  expect_as_collected(table, weights = "sum", error = "needs a numeric")
  expect_as_collected(dplyr::filter(table, time < 0), error = "no rows")
  expect_as_collected(dplyr::filter(table, from == to), error = "no links")
  expect_as_collected(table, columns = c(time = "when"), error = "no such column")
})

test_that("what the engine cannot do is refused, with the remedy", {
  engine <- local_engine()
  refused <- function(rows, ..., says) {
    expect_error(
      suppressMessages(temporal_tensor(lazy_copy(engine, rows), ...)), says,
      class = "ntfnet_error_unsupported"
    )
  }
  rows <- database_contacts(times = sprintf("%d March 2024", 1:31))
  refused(rows, says = "mutate")
  rows <- database_contacts()
  refused(data.frame(date = "2024-03-01", clock = "00:00:00", rows[2:3]), says = "one column")
  refused(rows, columns = list(from = c("from", "weight")), says = "one column")
  table <- lazy_copy(engine, rows[1:3])
  expect_error(temporal_tensor(table, breaks = sqrt(0:1e4)), class = "ntfnet_error_limit")
})

test_that("the fitting functions take a lazy table", {
  rows <- simulate_temporal_network(groups = 2, seed = 1)$contacts
  table <- lazy_copy(local_engine(), rows)
  fit <- function(x) ntf_communities(x, 2, slices = 10, starts = 1, seed = 1)
  found <- fit(table)
  expect_identical(ntf_factors(found), ntf_factors(fit(dplyr::collect(table))))
  expect_error(update(found, table), "collect", class = "ntfnet_error_argument")
})

test_that("a connection that drops gives an error, and leaves nothing behind", {
  withr::local_options(ntfnet.fetch_size = 50L)
  engine <- local_engine()
  skip_if(is.null(engine$drop), "the engine has one connection")
  con <- engine$connect()
  table <- lazy_copy(engine, database_contacts(engine$unbuffered %||% 600L, 0:99999)[1:3], con)
  dropped <- FALSE
  # Runs when the first chunk has come.
  drop <- function() {
    if (!dropped) suppressWarnings(engine$drop(con))
    dropped <<- TRUE
  }
  ours <- asNamespace("ntfnet")
  suppressMessages(trace("append_chunk", as.call(list(drop)), print = FALSE, where = ours))
  withr::defer(suppressMessages(untrace("append_chunk", where = ours)))
  before <- list.files(tempdir(), "^ntfnet")
  expect_error(temporal_tensor(table, width = 1), "no tensor", class = "ntfnet_error_database")
  expect_true(dropped)
  expect_identical(list.files(tempdir(), "^ntfnet"), before)
  # RPostgres would connect again by itself.
  suppressWarnings(DBI::dbDisconnect(con))
  expect_error(temporal_tensor(table), "connect again", class = "ntfnet_error_database")
})

test_that("SQLite's text dates, collations and loose types mean what they do in R", {
  engine <- local_engine()
  skip_if(engine$name != "SQLite", "only SQLite has these")
  con <- engine$con
  times <- format(as.POSIXct("2024-02-27", "UTC") + 3601 * (1:200))
  rows <- database_contacts(2100L, times)[1:3]
  rows[2:3] <- lapply(rows[2:3], function(id) c(letters[1:6], LETTERS[1:6])[id])
  DBI::dbExecute(con, "CREATE TABLE t (time TEXT, i TEXT COLLATE NOCASE, j TEXT COLLATE NOCASE)")
  DBI::dbAppendTable(con, "t", rlang::set_names(rows, c("time", "i", "j")))
  DBI::dbExecute(con, "PRAGMA query_only = ON")
  table <- dplyr::tbl(con, "t")
  expect_as_collected(table, breaks = "day", weights = "count")
  expect_as_collected(table, slices = 4, directed = TRUE)
  DBI::dbExecute(con, "PRAGMA query_only = OFF")
  DBI::dbExecute(con, "INSERT INTO t VALUES ('2024-02-30 10:00:00', 'a', 'b')")
  expect_error(temporal_tensor(table), "cannot read", class = "ntfnet_error_unsupported")

  loose <- lazy_copy(engine, database_contacts(2100L)[1:3])
  DBI::dbExecute(con, sprintf("INSERT INTO %s VALUES ('soon', 1, 2)", dbplyr::remote_name(loose)))
  expect_error(temporal_tensor(loose), "cannot read", class = "ntfnet_error_unsupported")
})

test_that("rows that change between the queries give no tensor", {
  engine <- local_engine()
  skip_if(engine$name != "SQLite", "one engine shows it")
  table <- lazy_copy(engine, database_contacts())
  add <- sprintf("INSERT INTO %s VALUES (5, 1, 2, 1)", dbplyr::remote_name(table))
  # The note on unused weights comes after the summary.
  write <- function(condition) {
    DBI::dbExecute(engine$con, add)
    invokeRestart("muffleMessage")
  }
  expect_error(
    withCallingHandlers(temporal_tensor(table), message = write), "changed",
    class = "ntfnet_error_database"
  )
})

test_that("PostgreSQL's zones, intervals, decimals and short floats are as its driver reads them", {
  engine <- local_engine()
  skip_if(engine$name != "PostgreSQL", "only PostgreSQL has these")
  con <- withr::local_db_connection(engine$connect(timezone = "Europe/Paris"))
  typed <- function(type) {
    dplyr::tbl(con, dbplyr::sql(sprintf(
      "SELECT %s '2024-04-01 00:00' + k * INTERVAL '7 hours 0.123457 seconds' AS time,
       CAST(MD5(CAST(k %% 7 AS TEXT)) AS UUID) AS i, CAST(MD5(CAST(k %% 5 AS TEXT)) AS UUID) AS j,
       CAST(k / 10.0 AS REAL) AS weight, k / 7.0 AS amount, k * INTERVAL '9 seconds' AS lasts
       FROM GENERATE_SERIES(1, 2500) k", type
    )))
  }
  expect_as_collected(typed("TIMESTAMPTZ"), breaks = "day", weights = "sum")
  expect_as_collected(typed("TIMESTAMPTZ"), columns = c(weight = "amount"), weights = "sum")
  expect_as_collected(typed("TIMESTAMPTZ"), columns = c(duration = "lasts"), breaks = "hour")
  summer <- dplyr::filter(typed("TIMESTAMP"), amount < 100)
  expect_as_collected(summer, breaks = "day", weights = "count")
})

test_that("Spark's fractions of a second can be read as numbers", {
  engine <- local_engine()
  skip_if(engine$name != "Spark", "only sparklyr misreads them")
  table <- dplyr::tbl(engine$con, dbplyr::sql(
    "SELECT TIMESTAMP_MICROS(1700000000000000 + id * 98765432101) AS time, id % 7 AS i, id % 5 AS j,
     CAST(id / 10 AS FLOAT) AS weight FROM RANGE(1, 2500)"
  ))
  seconds <- dplyr::mutate(table, time = as.numeric(time))
  origin <- .POSIXct(0, "Europe/Paris")
  expect_as_collected(seconds, breaks = "day", origin = origin, weights = "sum")
})
