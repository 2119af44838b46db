# Sections are those of LogicalTypes.md in Apache's parquet-format.
skip_if_not_installed("nanoparquet", "0.5.1")

local_parquet <- function(frame, ..., env = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = env)
  schema <- if (...length() > 0L) nanoparquet::parquet_schema(...)
  nanoparquet::write_parquet(frame, path, schema = schema)
  path
}

# A folder as Spark leaves it, with a part for each of the data frames, which are named by folder
local_spark <- function(frames, env = parent.frame()) {
  root <- withr::local_tempdir(.local_envir = env)
  for (k in seq_along(frames)) {
    folder <- file.path(root, rlang::names2(frames)[k])
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
    name <- sprintf("part-%05d-a1.c000.snappy.parquet", k)
    nanoparquet::write_parquet(frames[[k]], file.path(folder, name))
    writeLines("crc", file.path(folder, paste0(".", name, ".crc")))
  }
  file.create(file.path(root, c("_SUCCESS", "._SUCCESS.crc", "_committed_1")))
  root
}

# "Unsigned Integers": INT(32, false) annotates an int32.
test_that("unsigned numbers do not wrap round", {
  ids <- c(2^32 - 1, 2^31, 5)
  path <- local_parquet(data.frame(t = 3e9 + 1:3, i = ids, j = 1), t = "UINT_32", i = "UINT_32")
  expect_identical(read_quietly(path)$from, c("4294967295", "2147483648", "5"))
  expect_identical(read_quietly(path)$time, 3e9 + 1:3)
  gap <- local_parquet(data.frame(t = 1:2, i = c(3e9, NA), j = 1), i = "UINT_32")
  expect_warning(expect_identical(read_quietly(gap)$from, "3000000000"), "Dropped 1")
  both <- local_parquet(data.frame(t = 1:2, i = c(2^31, NA), j = 1), i = "UINT_32")
  expect_file_error(read_quietly(both), "2147483648")
})

# "Signed Integers": INT(64, true) is implied by an int64 with no annotation.
test_that("64-bit ids keep all their digits", {
  skip_if_not_installed("bit64")
  ids <- c("9007199254740992", "9007199254740993", "-9223372036854775807")
  frame <- data.frame(t = 1:3, i = bit64::as.integer64(ids), j = 1)
  expect_identical(read_quietly(local_parquet(frame))$from, ids)
  expect_identical(read_quietly(local_parquet(frame, i = "INT64"))$from, ids)
  unsigned <- read_quietly(test_path("cases", "unsigned-64.parquet"))
  expect_identical(
    unsigned$from, c("18446744073709551615", "9223372036854775809", "9223372036854775808")
  )
  small <- transform(frame, i = bit64::as.integer64(c(1e5, 1234567890123456, 3)))
  joined <- read_quietly(local_spark(list(frame, small)))
  expect_identical(joined$from, c(ids, "100000", "1234567890123456", "3"))
  expect_warning(read_quietly(local_parquet(data.frame(t = 1, i = 2^60, j = 1))), "exact")
})

# "STRING": only that annotation makes a BYTE_ARRAY text, and some writers leave it out.
test_that("binary ids are their text, or else hexadecimal", {
  frame <- data.frame(t = 1:4)
  frame$i <- list(charToRaw("Z\u00e9"), as.raw(0:1), as.raw(255), charToRaw("ab "))
  frame$j <- rep(list(charToRaw("ab")), 4L)
  contacts <- read_quietly(local_parquet(frame))
  expect_identical(contacts$from, c("Z\u00e9", "0x0001", "0xff", "0x616220"))
  expect_identical(contacts$to, rep("ab", 4L))
})

# "DATE" has no time of day, and "TIME" no date.
test_that("a DATE and a TIME are one time", {
  clock <- structure(c(32400, 28800.25), units = "secs", class = c("hms", "difftime"))
  frame <- data.frame(date = as.Date("2024-03-14") + 0:1, i = "a", j = "b")
  frame$time <- clock
  times <- as.POSIXct(c("2024-03-14 09:00:00", "2024-03-15 08:00:00.25"), tz = "Asia/Tokyo")
  expect_identical(read_quietly(local_parquet(frame), tz = "Asia/Tokyo")$time, times)
  expect_identical(read_quietly(local_parquet(frame[-1L]))$time, c(32400, 28800.25))
  days <- list("date=2024-03-14" = frame[1L, -1L], "date=2024-03-15" = frame[2L, -1L])
  expect_identical(read_quietly(local_spark(days), tz = "Asia/Tokyo")$time, times)
})

# Spark's guide to Parquet files, "Partition Discovery"
test_that("a folder of parts is one table, whose partitions are columns", {
  pair <- function(i, j) data.frame(i, j)
  timed <- data.frame(t = 1:3, i = "a", j = "b")
  expect_identical(read_quietly(local_spark(list(timed, timed[0L, ], timed)))$time, c(1:3, 1:3) + 0)

  root <- local_spark(list(
    "year=2023/month=12" = pair("a", "b"), "year=2024/month=2" = pair("b", "c"),
    "year=2024/month=2" = pair("c", "a"), "_temporary/0" = pair("x", "y")
  ))
  expect_identical(format(read_quietly(root)$time), c("2023-12-01", "2024-02-01", "2024-02-01"))
  archive <- withr::local_tempfile(fileext = ".tar")
  withr::with_dir(root, utils::tar(archive, tar = "internal"))
  expect_identical(read_quietly(archive), read_quietly(root))

  layers <- local_spark(list("layer=a%3Ab%20%C3%A9" = pair("a", "b"), "layer=007" = pair("b", "c")))
  expect_identical(read_quietly(layers)$layer, c("007", "a:b \u00e9"))
  sites <- local_spark(list("site=A" = pair(1, 2), "site=A" = pair(1, 3), "site=B" = pair(2, 3)))
  expect_identical(as.character(read_quietly(sites)$layer), c("site=A", "site=A", "site=B"))

  nodes <- list(data.frame(id = 1), data.frame(id = 2))
  names(nodes) <- c("class=1A", "class=__HIVE_DEFAULT_PARTITION__")
  nodes <- suppressMessages(read_nodes(local_spark(nodes)))
  expect_identical(nodes, data.frame(node = c("1", "2"), group = c("1A", NA)))
})
