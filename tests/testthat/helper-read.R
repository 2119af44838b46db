# A file of these lines (or bytes), which lasts as long as the calling test.
local_file_of <- function(content, eol = "\n", connect = file, env = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = env)
  if (!is.raw(content)) content <- charToRaw(enc2utf8(paste0(content, eol, collapse = "")))
  connection <- connect(path, "wb")
  on.exit(close(connection))
  writeBin(content, connection)
  path
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))

read_quietly <- function(...) {
  suppressMessages(read_contacts(...), classes = "ntfnet_message_columns")
}

contacts_from <- function(content, ...) read_quietly(local_file_of(content), ...)

nodes_from <- function(content, ...) {
  suppressMessages(read_nodes(local_file_of(content), ...), classes = "ntfnet_message_columns")
}

# Messages are wrapped to the console, so a space in `pattern` matches a line break too.
expect_file_error <- function(code, pattern) {
  pattern <- gsub(" ", "\\s+", pattern, fixed = TRUE)
  testthat::expect_error(code, pattern, class = "ntfnet_error_file")
}

three_lines <- c("20 007 7", "40 7 NA", "60 NA 007")
three_contacts <- data.frame(
  time = c(20, 40, 60), from = c("007", "7", "NA"), to = c("7", "NA", "007")
)

random_contacts <- function(rows, ids, times) {
  data.frame(
    time = as.double(sort(sample(times, rows, TRUE))),
    from = as.character(sample(ids, rows, TRUE)), to = as.character(sample(ids, rows, TRUE))
  )
}

contact_lines <- function(contacts, sep = " ") {
  contacts$time <- sprintf("%.0f", contacts$time)
  do.call(paste, c(unname(contacts), sep = sep))
}
