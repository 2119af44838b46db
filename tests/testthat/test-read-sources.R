test_that("several files are joined, and help each other", {
  days <- list(c("t,i,j", "12/02/2024,a,b"), "t,i,j", c("j;t;i", "c;13/02/2024;a"))
  paths <- vapply(days, local_file_of, "", env = environment())
  expect_warning(contacts <- read_contacts(paths), class = "ntfnet_warning_empty")
  time <- as.POSIXct(c("2024-02-12", "2024-02-13"), tz = "UTC")
  expect_identical(contacts, data.frame(time = time, from = "a", to = c("b", "c")))
  paths <- c(local_file_of("1 2 3"), local_file_of(three_lines))
  expect_identical(read_quietly(paths)$time, c(1, 20, 40, 60))
  expect_error(read_contacts(paths[c(2L, 2L)]), "twice", class = "ntfnet_error_argument")
  expect_file_error(read_quietly(c(paths[2L], local_file_of("2024-01-01 a b"))), "dates")
  expect_identical(read_nodes(c(local_file_of("1 a"), local_file_of("2 b")))$group, c("a", "b"))
  joined <- c("t i j", three_lines[1L], "t i j", three_lines[-1L])
  expect_identical(contacts_from(joined), three_contacts)
})

test_that("workbooks are read by their content", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  withr::local_timezone("UTC")
  time <- as.POSIXct("2024-03-14 13:05:20", tz = "UTC") + 0:1
  sheets <- list(
    met = data.frame(time = time, from = c("007", "NA"), to = c(100000, 7)),
    who = data.frame(id = c("007", "7"), class = c("1A", "1B"))
  )
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(sheets, path, startRow = 3L, startCol = 2L)
  bytes <- file_bytes(path)
  expect_warning(contacts <- contacts_from(bytes), "who", class = "ntfnet_warning_sheet")
  expect_identical(contacts, transform(sheets$met, to = c("100000", "7")))
  expect_identical(read_nodes(path, sheet = "who"), setNames(sheets$who, c("node", "group")))
  expect_error(read_contacts(path, sheet = 3), "met", class = "ntfnet_error_argument")
  expect_file_error(contacts_from(bytes[1:500]), "damaged")
})

test_that("a repository's archive gives its file of edges", {
  withr::local_dir(withr::local_tempdir())
  writeLines(c("% asym positive", "% 2 3 3", "1 2\t1 5", "2 3\t1 4"), "out.toy")
  writeLines("name: toy", "meta.toy")
  utils::tar("toy", c("meta.toy", "out.toy"), compression = "bzip2", tar = "internal")
  expected <- data.frame(time = c(5, 4), from = c("1", "2"), to = c("2", "3"), weight = 1)
  expect_identical(read_quietly("toy"), expected)
})

test_that("the habits of repositories and loggers are known", {
  expected <- data.frame(time = c(1.4e9, 1.5e9), from = c("1", "2"), to = c("2", "1"))
  forms <- list(
    c("# source, target, time", "1,2,1400000000", "2,1,1500000000"),
    c("SOURCE_SITE\tTARGET_SITE\tTIMESTAMP", "1\t2\t1400000000", "2\t1\t1500000000"),
    c("sep=;", "1400000000;1;2", "1500000000;2;1"),
    c("2024 study", "Offset,0.0", "time,id1,id2", "1400000000,1,2", "1500000000,2,1"),
    c("1400000000 1 2 -70 hall 3", "1500000000 2 1 -60 yard 9"),
    c("%%MatrixMarket matrix coordinate", "2 2 2", "1 2 1 1400000000", "2 1 1 1500000000")
  )
  for (lines in forms) expect_identical(contacts_from(lines)[1:3], expected, info = lines[1L])
  expect_file_error(contacts_from(c("% sym positive", "1 2 20", "2 1 40")), "columns")
  expect_warning(contacts_from(c("% bip unweighted", "1 1 1 5")), "two\\s+kinds")
  expect_identical(contacts_from(c("work a b 1", "work b c 2"))$layer, c("work", "work"))
})

test_that("ids that stand for no node, or were changed, are pointed out", {
  scans <- c("# timestamp,user_a,user_b,rssi", "0,5,-1,0", "0,5,-2,-88", "300,5,9,-60")
  expect_warning(contacts_from(scans), "na_ids", class = "ntfnet_warning_ids")
  expect_warning(kept <- contacts_from(scans, na_ids = c(-1, -2)), "2 rows")
  expect_identical(kept, data.frame(time = 300, from = "5", to = "9"))
  for (id in c("7.0", "1.23457E+11")) {
    expect_warning(contacts_from(c("t,i,j", paste0("1,7,", id))), class = "ntfnet_warning_ids")
  }
  hidden <- c("t,i,j,note", "1,a,b,\"x", "2,a,b,y\"")
  expect_warning(contacts_from(hidden), class = "ntfnet_warning_quote")
})

test_that("starts and ends may be clock times or durations", {
  spans <- function(...) unname(vapply(contacts_from(...)[c("time", "end")], as.double, 0))
  expect_identical(spans(c("Subject,Modifiers,Start (s),Stop (s)", "a,b,1.5,4")), c(1.5, 4))
  expect_identical(spans(c("i,j,start,end", "a,b,00:01:00.5,01:00:00")), c(60.5, 3600))
  expect_identical(spans(c("day,i,j,start,end", "1,a,b,00:01,00:02")), 86400 + c(60, 120))
  expect_identical(spans(c("date,start,end,i,j", "1970-01-02,0:01,0:02,a,b")), 86400 + c(60, 120))
  expect_identical(spans(c("t,i,j,length", "5,a,b,2"), c(duration = "length")), c(5, 7))
  expect_file_error(contacts_from(c("start,end,i,j", "5,2,a,b")), "Line 2 .*ends before")
  expect_file_error(contacts_from(c("day,time,i,j", "Mon,09:00,a,b")), "day cannot be told")
})

test_that("a message tells those who passed a path where the reader's arguments go", {
  path <- local_file_of(c("t,i,j", "01/02/2024,a,b"))
  expect_file_error(ntf_communities(path), "date_order.*read_contacts\\(\\)` first")
  expect_no_match(conditionMessage(expect_error(read_contacts(path))), "first")
})

test_that("the limits on lines, columns and unpacked size are enforced", {
  expect_limit <- function(path, pattern) {
    expect_error(read_contacts(path), pattern, class = "ntfnet_error_limit")
  }
  for (connect in list(file, gzfile)) {
    expect_limit(local_file_of(c(three_lines, strrep("1", 2^20 + 1)), connect = connect), "line")
  }
  expect_limit(local_file_of(strrep("1,", 30000L)), "columns")
  member <- file_bytes(local_file_of(strrep("20 1 2\n", 1e6), connect = gzfile))
  expect_limit(local_file_of(rep(member, 20L)), "times")
})
