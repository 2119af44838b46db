test_that("chunks, blocks and threads change neither contacts nor messages", {
  withr::local_seed(1)
  for (trial in 1:25) {
    bytes <- random_file()$bytes
    marks <- charToRaw("\"\"\n\r#,\xe9")
    faults <- sample(0:2, 1L)
    bytes[sample(length(bytes), faults)] <- sample(marks, faults)
    path <- local_file_of(bytes)
    expect_identical(
      in_steps(read_contacts(path), one_of(1L, 7L, 64L, 1000L), block = one_of(333L, 1024L)),
      in_steps(read_contacts(path), 2^20, threads = 1L)
    )
  }
})

test_that("a quoted field may run over any number of chunks, and lines keep their numbers", {
  withr::local_seed(2)
  contacts <- random_contacts(300L, c(1:5, "a", "007", "4000000000"), 1:999)
  # What the notes hold would be rows, comments and open quotes to a chunk that started there.
  notes <- replicate(300L, paste(
    sample(c("5,x,y,z", "#1,2,3,4", "\"\"", ",\"\"", ""), one_of(0L, 1L, 3L, 40L), TRUE),
    collapse = one_of("\n", "\r\n")
  ))
  lines <- c("time,from,to,note", sprintf("%s,\"%s\"", contact_lines(contacts, ","), notes))
  path <- local_file_of(lines)
  last <- length(readLines(path)) + 1L
  broken <- local_file_of(c(lines, "1,2", lines[2L]))
  open <- local_file_of(c(lines, "1,2,3,\"", rep("1,2,3,4", 50L)))
  for (chunk in c(3L, 50L, 4000L)) {
    expect_identical(in_steps(read_contacts(path), chunk)$value, contacts)
    expect_match(in_steps(read_contacts(broken), chunk)$value, sprintf("^Line %d .*fields", last))
    expect_match(in_steps(read_contacts(open), chunk)$value, sprintf("^Line %d .*quotation", last))
  }
})

test_that("a file gives the tensor that its contacts give", {
  withr::local_seed(3)
  for (trial in 1:8) {
    path <- local_file_of(random_file()$bytes)
    two <- trial %% 2L == 0L
    kinds <- if (two) c("a", "b") else FALSE
    build <- function(x) temporal_tensor(x, weights = "count", bipartite = kinds)
    expect_identical(
      in_steps(build(path), 100L)$value, outcome(build(read_contacts(path, bipartite = two)))$value
    )
  }
})

test_that("many contacts merge into the links that sorting them in R gives", {
  withr::local_seed(4)
  rows <- 6e5
  # One node has most of the contacts, and long runs of nodes have none.
  ids <- c(rep(7L, 300L), 1:200, 3000:3100)
  x <- data.frame(
    time = sample(40L, rows, TRUE), from = sample(ids, rows, TRUE), to = sample(ids, rows, TRUE)
  )
  kept <- x[x$from != x$to, ]
  runs <- rle(sort((pmin(kept$from, kept$to) * 1e4 + pmax(kept$from, kept$to)) * 100 + kept$time))
  links <- tensor_links(temporal_tensor(x, weights = "count", nodes = 1:5000))
  expect_identical((links$from * 1e4 + links$to) * 100 + links$slice, runs$values)
  expect_identical(links$value, as.double(runs$lengths))
})

test_that("sizes are checked before memory or the disk fills, and no temporary file stays", {
  before <- list.files(tempdir())
  local({
    lines <- rep(three_lines, 2000L)
    packed <- local_file_of(lines, connect = gzfile)
    expect_identical(nrow(read_quietly(packed, c(time = 1, from = 2, to = 3))), 6000L)
    long <- local_file_of(c(rep(three_lines, 1e5), strrep("7", 2^20 + 1)))
    expect_refusal(read_contacts(long), "limit", "line of more")
    withr::with_options(list(ntfnet.memory = 1e5), {
      expect_refusal(read_quietly(packed, c(time = 1, from = 2, to = 3)), "limit", "6,000 rows")
    })
    local_internal("limits", replace(limits, "unpacked_bytes", 1000))
    expect_refusal(read_contacts(packed), "limit", "unpacks")
  })
  expect_identical(list.files(tempdir()), before)
})

test_that("a file that changes between two passes is refused", {
  path <- local_file_of(rep("100 200 300", 50L))
  table <- open_table(path, read_options(), function(fields) FALSE, 3L)
  for (lines in list("1 2 3", rep("1 2 3", 100L))) {
    writeLines(lines, path)
    expect_file_error(load_columns(table), "changed")
  }
})
