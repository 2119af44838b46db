test_that("random contacts in random forms are read back", {
  withr::local_seed(1)
  for (trial in 1:60) {
    made <- random_file()
    path <- local_file_of(made$bytes, connect = one_of(file, gzfile, bzfile, xzfile))
    expect_identical(read_quietly(path), made$contacts, info = trial)
  }
})

test_that("a damaged packed file gives the right data or a classed error", {
  withr::local_seed(2)
  for (trial in 1:60) {
    made <- random_file()
    bytes <- file_bytes(local_file_of(made$bytes, connect = one_of(gzfile, bzfile, xzfile)))
    at <- sample(length(bytes) - 1L, 1L)
    damaged <- one_of(
      bytes[seq_len(at)], bytes[-at], replace(bytes, at, !bytes[at]),
      replace(bytes, at:length(bytes), as.raw(0))
    )
    read <- read_or_condition(damaged)
    expect_true(inherits(read, "ntfnet_error") || identical(read, made$contacts), info = trial)
  }
})

test_that("a damaged byte of text gives a condition, or changes no more than its own row", {
  withr::local_seed(3)
  contacts <- random_contacts(30L, 10:30, 20 * 100:999)
  harmful <- c(charToRaw("\n\r\t ,;\"#x"), as.raw(c(0, 255)))
  for (trial in 1:120) {
    sep <- one_of(",", " ", "\t")
    header <- one_of(NULL, paste("t", "i", "j", sep = sep))
    bytes <- file_bytes(local_file_of(c(header, contact_lines(contacts, sep))))
    at <- sample(length(bytes), 1L)
    read <- read_or_condition(one_of(replace(bytes, at, sample(harmful, 1L)), bytes[-at]))
    if (is.data.frame(read)) {
      expect_identical(dim(read), dim(contacts), info = trial)
      expect_lte(sum(rowSums(read != contacts) > 0L), 1L)
    }
  }
})

test_that("the quick parser of dates agrees with R's", {
  withr::local_seed(4)
  times <- .POSIXct(round(runif(500L, -3e9, 5e9)), "UTC")
  lines <- paste(format(times, "%Y-%m-%d %H:%M:%S"), "a", "b", sep = ",")
  expect_identical(contacts_from(lines)$time, times)
  for (style in c("%Y/%m/%d", "%d.%m.%Y", "%m/%d/%Y")) {
    text <- gsub("(^|[./ ])0", "\\1", format(times, paste(style, "%H:%M:%S")))
    expect_identical(contacts_from(paste0(text, ",a,b"))$time, times)
  }
  expect_file_error(contacts_from("3/14/2024,a,b", date_order = "dmy"), "calendar")
  expect_file_error(contacts_from("30/02/2024,a,b"), "calendar")
})
