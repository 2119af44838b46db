# Data moves one way. A file's prefix is its step, and a file with no prefix is shared by all.
steps <- c(
  "read", "data", "simulate", "tensor", "run", "fit", "community", "timeline", "describe",
  "validate", "ask", "export", "plot"
)

# A row for each name that the files define, with the names that its definition has `used`.
definitions_in <- function(files) {
  lines <- lapply(files, function(file) {
    Filter(function(line) rlang::is_call(line, "<-"), as.list(parse(file, keep.source = FALSE)))
  })
  file <- rep(basename(files), lengths(lines))
  lines <- unlist(lines)
  name <- vapply(lines, function(line) as.character(line[[2L]]), "")
  used <- lapply(lines, function(line) {
    codetools::findGlobals(rlang::new_function(NULL, line[[3L]]))
  })
  data.frame(file, name, used = I(used))
}

backward_calls <- function(definitions) {
  used <- lapply(definitions$used, intersect, definitions$name)
  uses <- data.frame(from = rep(definitions$file, lengths(used)), name = unlist(used))
  uses$to <- definitions$file[match(uses$name, definitions$name)]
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
  definitions <- definitions_in(files)
  expect_identical(backward_calls(definitions), character())
  # A second function of one name would silently take the first one's place.
  lines <- unlist(lapply(files, readLines))
  defined <- sub(" <- .*", "", grep("^\\S+ <- function", lines, value = TRUE))
  expect_identical(defined[duplicated(defined)], character())

  added <- file.path(withr::local_tempdir(), c("tensor-extra.R", "extra.R"))
  writeLines("early <- function(x) lapply(x, match_groups)", added[1L])
  writeLines("shared <- function(x) early(x)", added[2L])
  expect_identical(backward_calls(rbind(definitions, definitions_in(added))), c(
    "tensor-extra.R uses match_groups of validate-match.R", "extra.R uses early of tensor-extra.R"
  ))
})
