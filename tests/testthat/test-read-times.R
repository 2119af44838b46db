utc <- function(text) as.POSIXct(text, tz = "UTC")

# The code that a message or an error ends with
suggested_code <- function(code) {
  said <- character()
  keep <- function(condition) said <<- c(said, gsub("\\s+", " ", conditionMessage(condition)))
  tryCatch(suppressMessages(withCallingHandlers(code, message = keep)), ntfnet_error = keep)
  str2lang(sub(".* use `([^`]+)`.*", "\\1", grep(" use `", said, value = TRUE)[1L]))
}

# The grammar of ISO 8601 is that of RFC 3339, appendix A: datespec-week, datespec-yday and
# timespec-hour.
test_that("week, ordinal and basic forms are read", {
  path <- test_path("cases", "iso-weeks.csv")
  days <- utc(c("2021-01-04", "2021-01-06", "2021-01-11"))
  expect_identical(read_quietly(path)$time, days)
  expect_identical(quiet_tensor(read.csv(path))$axis$start, as.double(days))
  days <- utc("2014-12-20") + 86400 * 0:2600
  for (form in c("%G-W%V-%u", "%GW%V%u", "%Y-%j", "%Y%jT00", "%Y%m%dT0000")) {
    expect_identical(times_from(format(days, form)), days, info = form)
  }
  spellings <- c(
    "2024-W11-4T13:05", "2024W114T130500Z", "2024-074T13:05:00", "2024-074 13:05", "2024074T1305",
    "20240314T1405+0100", "20240314T140500.0+01", "20240314T13-0005", "2024-03-14t13:05:00z"
  )
  for (text in spellings) expect_identical(times_from(text), utc("2024-03-14 13:05"), info = text)
  for (day in c("2024-W11-4", "2024-074", "20240314")) {
    lines <- c("date,time,i,j", paste0(day, ",13:05,a,b"))
    expect_identical(contacts_from(lines)$time, utc("2024-03-14 13:05"), info = day)
  }
  expect_identical(times_from("2020-W53"), utc("2020-12-28"))
  expect_identical(contacts_from(c("date i j", "2024074 a b"))$time, utc("2024-03-14"))
  for (text in c("2021-W53-1", "2021-W00-1", "2021-W01-8", "2021-366", "2021-000")) {
    expect_file_error(times_from(text), "calendar")
  }
})

test_that("ids and numbers that look like ordinal dates are left alone", {
  lines <- c("from,to,time", "2019-001,2019-002,2024074", "2019-002,2019-003,2024075")
  contacts <- contacts_from(lines)
  expect_identical(contacts$from, c("2019-001", "2019-002"))
  expect_identical(contacts$time, c(2024074, 2024075))
})

test_that("a day whose midnight was skipped, or came twice, begins at its first instant", {
  tz <- "America/Santiago"
  first <- as.double(utc("2024-09-08 04:00"))
  begins <- function(...) expect_identical(as.double(contacts_from(..., tz = tz)$time), first)
  for (day in c("2024-09-08", "20240908", "8 Sep 2024", "2024-W36-7")) {
    begins(c("t,i,j", paste0(day, ",a,b")))
  }
  begins(c("year,month,day,i,j", "2024,9,8,a,b"))
  begins(c("t,i,j", "45543,a,b"), day_zero = "1899-12-30")
  expect_identical(as.double(snapshot_frames("2024-09-08", 1L, tz)), first)
  expect_file_error(times_from("2024-09-08 00:00", tz = tz), "skipped")
  havana <- times_from("2024-11-03", tz = "America/Havana")
  expect_identical(as.double(havana), as.double(utc("2024-11-03 04:00")))
})

test_that("a zone's abbreviation means what it does in `tz`", {
  ahead <- function(name, tz, time = "2024-01-15 12:00") {
    (as.double(utc(time)) - as.double(times_from(paste(time, name), tz = tz))) / 3600
  }
  expect_identical(ahead("PST", "Asia/Manila"), 8)
  expect_identical(ahead("PST", "UTC"), -8)
  expect_identical(ahead("PST", "Europe/Paris"), -8)
  expect_identical(ahead("CST", "Asia/Shanghai"), 8)
  expect_identical(ahead("IST", "Asia/Kolkata"), 5.5)
  expect_identical(ahead("BST", "Asia/Dhaka"), 6)
  expect_identical(ahead("GMT", "Asia/Dhaka"), 0)
  expect_file_error(ahead("CST", "UTC"), "America/Chicago")
  twice <- "2024-11-03 01:30"
  expect_identical(ahead("CDT", "America/Chicago", twice), -5)
  expect_identical(ahead("CST", "America/Chicago", twice), -6)
})

# RFC 3339, section 5.6: the hour of a time-numoffset is 00-23, and its minute 00-59.
test_that("an offset is less than a day", {
  for (offset in c("+99:00", "-24:00", "+2400", "+99")) {
    expect_file_error(times_from(paste0("2024-03-14T13:05:00", offset)), "23:59")
  }
  expect_file_error(times_from("2024-03-14T13:05:00+01:60"), "Line 2")
  expect_identical(times_from("2024-03-14T23:59:00+23:59"), utc("2024-03-14"))
})

test_that("IDate and ITime are one time, whatever their names and order", {
  times <- utc(c("2024-03-14 13:05:00", "2024-03-15 09:00:01", "2024-03-16 09:00:01"))
  x <- data.frame(data.table::IDateTime(times), from = c("a", "b", "c"), to = c("b", "c", "a"))
  for (names in list(c("idate", "itime"), c("date", "time"), c("date", "clock"))) {
    names(x)[1:2] <- names
    for (order in list(1:4, c(2L, 3L, 4L, 1L))) {
      expect_identical(quiet_tensor(x[order])$axis$start, as.double(times), info = toString(names))
    }
  }
  seen <- data.frame(data.table::IDateTime(rep(times, 2L)), node = rep(1:2, each = 3L), place = 1)
  met <- suppressMessages(contacts_from_sightings(seen, 0, NULL, c(time = 2), tz = "Asia/Tokyo"))
  expect_identical(as.double(met$time), as.double(times) - 9 * 3600)
})

test_that("the code that is offered for a spreadsheet's day numbers gives their dates", {
  path <- test_path("cases", "serial-dates.csv")
  shown <- c("2024-03-11 09:00", "2024-03-11 12:00", "2024-03-12 09:00")
  expect_identical(eval(suggested_code(read_contacts(path)))$time, utc(shown))
  expect_identical(eval(suggested_code(temporal_tensor(path)))$time, utc(shown))
  turned <- eval(suggested_code(read_contacts(path, c(from = 3, to = 2), tz = "Asia/Tokyo")))
  expect_identical(turned$time, as.POSIXct(shown, tz = "Asia/Tokyo"))
  expect_identical(turned$to, c("ka", "lo", "ka"))

  ties <- read.csv(path)
  eval(suggested_code(temporal_tensor(ties)))
  expect_identical(temporal_tensor(ties)$axis$start, as.double(utc(shown)))

  path <- local_file_of(c("date,time,from,to", "45362,09:00,a,b", "45363,09:00,b,c"))
  expect_identical(suppressMessages(eval(suggested_code(read_quietly(path))))$time, utc(shown[-2L]))
  ties <- read.csv(path)
  eval(suggested_code(temporal_tensor(ties)))
  expect_identical(quiet_tensor(ties)$axis$start, as.double(utc(shown[-2L])))

  path <- local_file_of(c("date,node,place", "45362.375,a,oak", "45362.375,b,oak"))
  met <- eval(suggested_code(contacts_from_sightings(path, within = 60)))
  expect_identical(met$time, utc(shown[1L]))
})
