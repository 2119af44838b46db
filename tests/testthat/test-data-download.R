# The checksum is the SHA-256 standard's own example, for "abc".
set <- list(files = c(a.txt = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"))
locate <- function(download = TRUE, quiet = TRUE) locate_file("toy", "a.txt", set, download, quiet)
publish <- function(folder, text) {
  dir.create(file.path(folder, "toy"), showWarnings = FALSE)
  writeBin(charToRaw(text), file.path(folder, "toy", "a.txt"))
}

test_that("a file is downloaded once, and then serves offline", {
  mirror <- local_mirror()
  publish(mirror$folder, "abc")
  expect_error(locate(download = FALSE), "download = TRUE", class = "ntfnet_error_download")
  expect_message(path <- locate(quiet = FALSE), "Downloading")
  expect_equal(normalizePath(mirror$cached()), normalizePath(path))
  expect_equal(readChar(path, 10L), "abc")
  mirror$server$stop()
  expect_equal(expect_silent(locate(quiet = FALSE)), path)
})

test_that("a damaged cache is fetched again", {
  publish(local_mirror()$folder, "abc")
  writeLines("ab", locate())
  expect_equal(readChar(locate(), 10L), "abc")
})

test_that("a missing file, a wrong checksum and a dead server fail clearly and cache nothing", {
  mirror <- local_mirror()
  expect_error(locate(), "404", class = "ntfnet_error_download")
  publish(mirror$folder, "abd")
  expect_error(locate(), "checksum", class = "ntfnet_error_checksum")
  mirror$server$stop()
  expect_no_warning(expect_error(locate(), "NTFNET_DATA_DIR", class = "ntfnet_error_download"))
  expect_length(mirror$cached(), 0L)
})

test_that("the user's folder comes first, and is checked too", {
  mirror <- local_mirror()
  own <- withr::local_tempdir()
  withr::local_envvar(NTFNET_DATA_DIR = own)
  publish(own, "abc")
  expect_equal(locate(), file.path(own, "toy", "a.txt"))
  publish(own, "edited")
  expect_error(locate(), class = "ntfnet_error_checksum")
  expect_length(mirror$cached(), 0L)
})

test_that("a cache that cannot be written to is named", {
  local_mirror()
  withr::local_envvar(R_USER_CACHE_DIR = withr::local_tempfile(lines = "not a folder"))
  expect_error(locate(), "R_USER_CACHE_DIR", class = "ntfnet_error_file")
})

test_that("the publishers' addresses are https, and a mirror must be an address", {
  withr::local_options(ntfnet.mirror = NULL)
  for (set in sociopatterns_sets) expect_match(file_url("name", "f.gz", set), "^https://.*/f.gz$")
  withr::local_options(ntfnet.mirror = "a folder")
  expect_error(file_url("name", "f.gz", set), class = "ntfnet_error_argument")
})
