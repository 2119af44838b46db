test_that("ids stay as written, also when the odd one comes late", {
  for (odd in c("007", "7.0", "-0", "+7", "1e3", "NA", "12345678901234567890", "100000", "7")) {
    ids <- c(rep(c("7", "8"), 150L), odd)
    expect_identical(contacts_from(c("t,i,j", paste0("1,", ids, ",9")))$from, ids)
  }
  many <- paste0("n", 1:5000)
  expect_identical(contacts_from(c("t,i,j", paste0("1,", many, ",9")))$from, many)
})

test_that("numbers agree with R's own", {
  text <- c("0", "-3", "1385982020123", "0.1", "1385982020.123456", "1700000000123456789")
  expect_equal(times_from(text), as.double(text), tolerance = 1e-15)
  expect_message(read_contacts(local_file_of(c("t,i,j", "1700000000123,a,b"))), "milliseconds")
  expect_identical(times_from(c("1e3", ".5", "+2", "010")), c(1000, 0.5, 2, 10))
  expect_identical(contacts_from(c("t,i,j,w", "1,a,b,-2.5"))$weight, -2.5)
  for (sep in c(";", "\t", " ")) expect_identical(times_from(c("1,5", "2"), sep = sep), c(1.5, 2))
  expect_file_error(times_from(c("999", "1,000")), "Line 3 .*thousands")
  expect_file_error(times_from(c("999", "1.000"), sep = ";"), "Line 3 .*thousands")
  expect_identical(times_from(c("999", "1,000"), decimal = "."), c(999, 1000))
  expect_identical(times_from(c("999", "1.000"), decimal = ","), c(999, 1000))
  for (text in c("1,234,567.5", "1.234.567,5", "1 234 567,5", "1'234'567.5")) {
    expect_identical(times_from(text, sep = ";"), 1234567.5)
  }
})

test_that("a time or weight that is no finite number is refused with its line", {
  for (bad in c("", "NA", "NaN", "Inf", "-inf")) {
    expect_file_error(times_from(c("1", bad)), "Line 3 .*missing or infinite")
  }
  for (bad in c("0x10", "1e999", "12:30")) {
    expect_file_error(times_from(c("1", bad)), "Line 3 .*not a finite number")
  }
  expect_file_error(contacts_from(c("t,i,j,w", "1,a,b,Inf")), "Line 2 .*weight")
  expect_warning(blank <- contacts_from(c("t,i,j,w", "1,a,b,")), class = "ntfnet_warning_missing")
  expect_identical(blank$weight, NA_real_)
})

test_that("rows without a node are dropped and counted", {
  lines <- c("t,i,j", "1,a,b", "2,,b", ",a,")
  expect_warning(contacts <- contacts_from(lines), "2 rows", class = "ntfnet_warning_dropped")
  expect_identical(contacts, data.frame(time = 1, from = "a", to = "b"))
  expect_file_error(contacts_from(lines[-2L]), "Every row")
})

test_that("dates are read in their usual spellings", {
  expected <- as.POSIXct("2024-03-14 13:05:00", tz = "UTC")
  spellings <- c(
    "2024-03-14 13:05", "2024-03-14T13:05:00Z", "2024/3/14 13:05:00.000", "14.03.2024 13:05",
    "3/14/2024 1:05 PM", "2024-03-14T09:35:00-03:30", "14-Mar-24 13:05",
    "Thursday, March 14, 2024 1:05 PM", "20240314130500", "20240314T130500Z",
    "2024-03-14 14:05 CET", "3/14/24 13:05"
  )
  for (text in spellings) expect_identical(times_from(text), expected, info = text)
  expect_identical(contacts_from("2024-03-14 13:05:00 a b")$time, expected)
  expect_identical(contacts_from(c("t i j", "2024-03-14 13:05:00 a b"))$time, expected)
  expect_identical(contacts_from(c("date,time,i,j", "2024-03-14,13:05,a,b"))$time, expected)
  expect_identical(contacts_from("3/14/2024 1:05 PM a b")$time, expected)
  expect_identical(contacts_from(c("date,i,j,time", "2024-03-14,a,b,13:05"))$time, expected)
  expect_identical(times_from("14/03/24 13:05", date_order = "dmy"), expected)
})

test_that("doubtful and impossible dates are refused", {
  expect_file_error(times_from("01/02/2024"), "date_order")
  expect_file_error(times_from("14/03/24"), "date_order")
  expect_identical(format(times_from("01/02/2024", date_order = "mdy")), "2024-01-02")
  expect_identical(format(times_from(c("01/02/2024", "13/02/2024"))[1L]), "2024-02-01")
  expect_file_error(times_from(c("2024-02-28", "2024-02-30")), "Line 3 .*calendar")
  expect_file_error(times_from(c("2024-02-28", "noon")), "Line 3 .*not a date")
})

test_that("time zones follow the changes of their clocks", {
  paris <- function(times) times_from(times, tz = "Europe/Paris")
  text <- c("2024-03-31 01:30:00", "2024-03-31 03:30:00")
  expect_identical(as.double(paris(text)), as.double(as.POSIXct(text, tz = "Europe/Paris")))
  expect_file_error(paris("2024-03-31 02:30"), "skipped")
  expect_file_error(paris("2024-10-27 02:30"), "twice")
  night <- paris(paste("2024-10-27", c("01:50", "02:40", "02:10", "02:50", "03:00")))
  expect_identical(diff(as.double(night)), 60 * c(50, 30, 40, 10))
  expect_file_error(paris(paste("2024-10-27", c("03:00", "02:40", "02:10"))), "twice")
  expect_error(times_from(text, tz = "Paris"), "`tz`", class = "ntfnet_error_argument")
})

test_that("an NA among numbered ids stays a node, with a warning", {
  lines <- c("t,i,j", paste0(1:12, ",0,", c(1:11, "NA")))
  expect_warning(contacts <- contacts_from(lines), "na_ids", class = "ntfnet_warning_ids")
  expect_identical(contacts$to[12L], "NA")
  expect_silent(contacts_from(c("t,i,j", paste0(1:12, ",A,", c(LETTERS[2:12], "NA")))))
})
