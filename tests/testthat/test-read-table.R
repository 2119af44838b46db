test_that("blanks, titles, comments and closing separators change nothing", {
  commas <- chartr(" ", ",", three_lines)
  forms <- list(
    c("  20\t007  7 ", "40 7\tNA", "60\tNA\t007"),
    c("% a note", "", three_lines[1:2], "# another \"note", " ", three_lines[3L]),
    c("# time\ti\tj", three_lines),
    c("Contacts of day 1", "", "t i j", three_lines),
    c("Kontakte", "Zeit Von Nach", three_lines),
    c("Contacts,,", ",,", "t,i,j", commas, ",,"),
    c("t,i,j", paste0(commas, ",")),
    c("t,i,j,", commas),
    c("t, i, j", gsub(" ", " , ", three_lines)),
    c("t i j", paste(1:3, three_lines)),
    c(",t,i,j", paste(0:2, commas, sep = ",")),
    c("#,t,i,j", paste(1:3, commas, sep = ","))
  )
  for (lines in forms) expect_identical(contacts_from(lines), three_contacts, info = lines[1L])
  expect_identical(contacts_from(charToRaw(paste(three_lines, collapse = "\n"))), three_contacts)
})

test_that("quotes protect separators, quotes and comment marks", {
  lines <- c("i,j,t,note", '"Lee, Ann","B ""Bo"" C",1,"two', 'lines"', '"#x",O\'Hara,2,')
  expected <- data.frame(time = c(1, 2), from = c("Lee, Ann", "#x"), to = c('B "Bo" C', "O'Hara"))
  expect_identical(contacts_from(lines), expected)
  expect_file_error(contacts_from(c(lines, "a,b,never,")), "Line 5 ")
  expect_file_error(contacts_from(c("t,i,j", "1,a,b", '2,"a,b', "3,a,b")), "Line 3 .*quotation")
  expect_file_error(contacts_from(c("t,i,j", '2,"a,b', '3,a",b')), "Line 2 .*several lines")
})

test_that("a broken line is reported by its number in the file, wherever it is", {
  lines <- c("# note", "", paste(20 * 1:400, 1:400 %% 5, 1:400 %% 7))
  lines[c(50L, 300L)] <- c("", "% note")
  for (eol in c("\n", "\r\n", "\r")) {
    for (line in c(3L, 4L, 51L, 402L)) {
      for (broken in c("20 1", "20 1 2 3", "soon 1 2", "Inf 1 2", "NA 1 2", "oops")) {
        path <- local_file_of(replace(lines, line, broken), eol)
        expect_identical(expect_error(read_quietly(path), class = "ntfnet_error")$line, line + 0)
      }
    }
  }
  expect_file_error(contacts_from(c("t,i,j", "20,1,2", "40,1")), "Line 3 .* 2 fields, where 3")
  expect_file_error(contacts_from(c("t,i,j", "20,1,2,5", "40,1,3,5")), "Line 2 .* 4 fields")
  expect_file_error(contacts_from("t,i,j"), "no rows")
})

test_that("a comment that could be a row is not dropped silently", {
  expect_warning(
    contacts_from(c("i,j,t", "a,b,1", "#rstats,b,2")), "line\\s+3",
    class = "ntfnet_warning_comment"
  )
  expect_file_error(contacts_from(c("i,j,t", "a,b,1", "#N/A,b,2")), "Line 3 .*spreadsheet")
})
