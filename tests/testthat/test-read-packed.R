test_that("a sheet that is a chart is passed over", {
  skip_if_not_installed("readxl")
  path <- test_path("cases", "chart-first.xlsx")
  contacts <- data.frame(time = c(1, 2), from = c("a", "b"), to = c("b", "c"))
  expect_identical(read_quietly(path), contacts)
  expect_file_error(read_quietly(path, sheet = 1), "is a chart.*sheet = \"ties\"")
  expect_identical(read_quietly(path, sheet = "ties"), contacts)
})

test_that("a workbook's numbers that are too long for ids get a warning", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::write.xlsx(data.frame(t = 1, from = 2^60, to = 2), path)
  expect_warning(read_quietly(path), "from.*exact")
})

# PKWARE's APPNOTE, section 4.4.4: bit 0 of the general purpose flags marks an encrypted file.
test_that("what is encrypted is not called damaged", {
  expect_file_error(read_quietly(test_path("cases", "encrypted.zip")), "is encrypted.*password")
  skip_if_not_installed("readxl")
  stream <- iconv("EncryptedPackage", "UTF-8", "UTF-16LE", toRaw = TRUE)[[1L]]
  expect_file_error(contacts_from(c(as.raw(c(0xd0, 0xcf, 0x11, 0xe0)), stream)), "is encrypted")
})
