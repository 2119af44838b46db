# Data moves one way. A file's prefix is its step, and a file with no prefix is shared by all.
steps <- c(
  "read", "data", "simulate", "tensor", "run", "fit", "community", "timeline", "describe",
  "validate", "ask", "export", "plot"
)

# A row for each use of a name that another of the files defines.
uses_between <- function(files) {
  definitions <- lapply(files, function(file) {
    Filter(function(line) rlang::is_call(line, "<-"), as.list(parse(file, keep.source = FALSE)))
  })
  file <- rep(basename(files), lengths(definitions))
  definitions <- unlist(definitions)
  name <- vapply(definitions, function(line) as.character(line[[2L]]), "")
  used <- lapply(definitions, function(line) {
    intersect(codetools::findGlobals(rlang::new_function(NULL, line[[3L]])), name)
  })
  from <- rep(file, lengths(used))
  data.frame(from, to = file[match(unlist(used), name)], name = unlist(used))
}

backward_calls <- function(files) {
  uses <- uses_between(files)
  step <- function(file) match(sub("-.*", "", file), steps, nomatch = 0L)
  uses <- uses[step(uses$to) > step(uses$from), ]
  unique(sprintf("%s uses %s of %s", uses$from, uses$name, uses$to))
}

test_that("no step calls a later one", {
  skip_if_not_installed("codetools")
  files <- list.files(test_path("..", "..", "R"), "[.]R$", full.names = TRUE)
  skip_if(length(files) == 0L, "the sources are not beside the tests")
  prefixed <- grep("-", setdiff(basename(files), "ntfnet-package.R"), value = TRUE)
  expect_setequal(sub("-.*", "", prefixed), steps)
  expect_identical(backward_calls(files), character())
  # A second function of one name would silently take the first one's place.
  lines <- unlist(lapply(files, readLines))
  defined <- sub(" <- .*", "", grep("^\\S+ <- function", lines, value = TRUE))
  expect_identical(defined[duplicated(defined)], character())

  added <- file.path(withr::local_tempdir(), c("tensor-extra.R", "extra.R"))
  writeLines("early <- function(x) lapply(x, match_groups)", added[1L])
  writeLines("shared <- function(x) early(x)", added[2L])
  expect_identical(backward_calls(c(files, added)), c(
    "tensor-extra.R uses match_groups of validate-match.R", "extra.R uses early of tensor-extra.R"
  ))
})
