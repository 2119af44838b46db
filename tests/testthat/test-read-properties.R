one_of <- function(...) sample(list(...), 1L)[[1L]]

# Contacts, and the bytes of a file that holds them in a form drawn at random.
random_file <- function() {
  ids <- one_of(1:20, c("007", "7", "NA", "1e3", "1000", "T"), 1e6 * 1:9 + 1, c("Zo\u00eb", letters))
  contacts <- random_contacts(one_of(40L, 300L), ids, 1.4e9 + 1:99999)
  sep <- one_of(" ", "\t", ",", ";", "|")
  roles <- do.call(one_of, layouts[c(1:4, 7:8)])
  if ("weight" %in% roles) contacts$weight <- sample(-4:9, nrow(contacts), TRUE) / 2
  if ("end" %in% roles) contacts$end <- contacts$time + sample(60L, nrow(contacts), TRUE)
  fields <- contacts
  style <- one_of("s", "ms", "%Y-%m-%dT%H:%M:%SZ", "%d/%m/%Y %H:%M:%S", "%m/%d/%Y %H:%M:%S")
  for (role in intersect(c("time", "end"), roles)) {
    x <- contacts[[role]]
    contacts[[role]] <- switch(style, s = x, ms = 1000 * x + 7, .POSIXct(x, "UTC"))
    x <- contacts[[role]]
    fields[[role]] <- if (is.numeric(x)) sprintf("%.0f", x) else format(x, style)
  }
  if (sep == ";" && "weight" %in% roles) fields$weight <- chartr(".", ",", fields$weight)
  has_header <- one_of(TRUE, FALSE)
  if (has_header) {
    fields$note <- "x"
    roles <- sample(c(roles, one_of("note", NULL)))
  }
  quote <- if (sep == " " && grepl(" ", style)) "\"%s\"" else one_of("%s", "\"%s\"")
  lines <- do.call(paste, c(lapply(unname(fields[roles]), sprintf, fmt = quote), sep = sep))
  for (extra in c("", "% a note")) lines <- append(lines, extra, sample(0:length(lines), 1L))
  if (has_header) {
    header <- paste(one_of(toupper, identity)(roles), collapse = sep)
    lines <- c(one_of(header, paste("#", header), c("Contacts", "", header)), lines)
  }
  encoding <- one_of("UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE")
  eol <- one_of("\n", "\r\n", "\r")
  text <- enc2utf8(paste0(one_of("", "\ufeff"), paste(lines, collapse = eol), one_of("", eol)))
  list(contacts = contacts, bytes = iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1L]])
}

# The contacts, or the classed condition. Any other error fails the test.
read_or_condition <- function(bytes) {
  tryCatch(contacts_from(bytes), ntfnet_error = identity, ntfnet_warning = identity)
}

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

test_that("the quick parser of ISO dates agrees with R's", {
  withr::local_seed(4)
  times <- .POSIXct(round(runif(500L, -3e9, 5e9)), "UTC")
  lines <- paste(format(times, "%Y-%m-%d %H:%M:%S"), "a", "b", sep = ",")
  expect_identical(contacts_from(lines)$time, times)
  expect_identical(contacts_from(chartr("-", "/", lines))$time, times)
})
