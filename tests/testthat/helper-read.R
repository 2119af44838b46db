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

quiet_tensor <- function(...) suppressMessages(temporal_tensor(...))

contacts_from <- function(content, ...) read_quietly(local_file_of(content), ...)

nodes_from <- function(content, ...) {
  suppressMessages(read_nodes(local_file_of(content), ...), classes = "ntfnet_message_columns")
}

# Messages are wrapped to the console, so a space in `pattern` matches a line break too.
expect_file_error <- function(code, pattern) {
  pattern <- gsub(" ", "\\s+", pattern, fixed = TRUE)
  testthat::expect_error(code, pattern, class = "ntfnet_error_file")
}

# The orders in which files without a header have their columns.
layouts <- strsplit(c(
  "time from to", "from to time", "time from to weight", "from to weight time",
  "from to time weight", "layer from to weight", "time end from to", "from to time end",
  "time from to from_group to_group", "from to time from_group to_group"
), " ")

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

times_from <- function(times, ..., sep = "\t") {
  contacts_from(paste(c("t", times), c("i", rep("a", length(times))), "j", sep = sep), ...)$time
}

one_of <- function(...) sample(list(...), 1L)[[1L]]

# Contacts, and the bytes of a file that holds them in a form drawn at random.
random_file <- function() {
  names <- c("Zo\u00eb", letters)
  ids <- one_of(1:20, c("007", "7", "NA", "1e3", "1000", "T"), 1e6 * 1:9 + 1, names)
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

# All that a user sees of a call: its value or error, and its warnings and messages.
outcome <- function(code) {
  said <- character()
  note <- function(condition) {
    said <<- c(said, conditionMessage(condition))
    tryInvokeRestart("muffleWarning")
    tryInvokeRestart("muffleMessage")
  }
  value <- tryCatch(
    withCallingHandlers(code, warning = note, message = note),
    ntfnet_error = conditionMessage
  )
  list(value = value, said = said)
}

local_internal <- function(name, value, env = parent.frame()) {
  old <- utils::getFromNamespace(name, "ntfnet")
  utils::assignInNamespace(name, value, "ntfnet")
  withr::defer(utils::assignInNamespace(name, old, "ntfnet"), env)
}

in_steps <- function(code, chunk, block = 2^24, threads = 2L) {
  local_internal("reading_steps", function() list(block = block, chunk = chunk))
  withr::local_options(ntfnet.threads = threads)
  outcome(code)
}

# The oracle is the reading of all the rows at once. `says` is part of the error or of a message.
expect_as_whole <- function(x, ..., says = NULL, rows = 90L) {
  withr::local_options(cli.progress_show_after = Inf)
  whole <- outcome(temporal_tensor(x, ...))
  if (is.null(says)) {
    testthat::expect_s3_class(whole$value, "ntf_tensor")
  } else {
    said <- c(whole$said, if (is.character(whole$value)) whole$value)
    testthat::expect_match(gsub("\\s+", " ", toString(said)), says)
  }
  before <- list.files(tempdir())
  withr::local_options(ntfnet.block_rows = rows)
  testthat::expect_true(identical(outcome(temporal_tensor(x, ...)), whole))
  testthat::expect_identical(list.files(tempdir()), before)
}

local_csv <- function(rows, ..., sep = ",", env = parent.frame()) {
  lines <- c(paste(names(rows), collapse = sep), do.call(paste, c(unname(rows), sep = sep)))
  local_file_of(lines, ..., env = env)
}
