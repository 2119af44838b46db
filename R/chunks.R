# Work on long vectors in pieces, which may wait on disk.

#' Consecutive ranges of rows, so that work on long columns needs little further memory
#' @param n Number of rows.
#' @param size Number of rows in a range.
#' @noRd
row_chunks <- function(n, size = 2^22) {
  firsts <- seq(1, by = size, length.out = ceiling(n / size))
  lapply(firsts, function(first) first:min(n, first + size - 1))
}

#' Answer a Ctrl-C now. R itself looks only every thousand steps, however long each one takes.
#' @noRd
answer_interrupt <- function() Sys.sleep(0)

#' Fill an integer vector chunk by chunk
#' @param x Vector.
#' @param f Function from a piece of `x` to as many whole numbers.
#' @noRd
map_chunks <- function(x, f) {
  result <- integer(length(x))
  for (rows in row_chunks(length(x))) {
    answer_interrupt()
    result[rows] <- as.integer(f(x[rows]))
  }
  result
}

#' The same rows of each column
#' @param columns List of vectors.
#' @param rows Integer vector.
#' @noRd
pick_rows <- function(columns, rows) {
  lapply(columns, function(column) {
    answer_interrupt()
    column[rows]
  })
}

#' One element of each of some lists, as one vector
#' @param parts List of lists.
#' @param name String.
#' @noRd
gather <- function(parts, name) {
  answer_interrupt()
  unlist(lapply(parts, `[[`, name), use.names = FALSE)
}

#' @param chunk Any object.
#' @param file String: a path.
#' @noRd
append_chunk <- function(chunk, file) {
  with_file(file, "ab", function(con) serialize(chunk, con, xdr = FALSE))
}

#' Call a function on a temporary file's connection
#' @param mode String, as for [file()].
#' @param f Function.
#' @inheritParams append_chunk
#' @noRd
with_file <- function(file, mode, f) {
  use <- function() {
    con <- file(file, mode)
    on.exit(close(con))
    f(con)
  }
  or_no_room(use(), file)
}

#' Evaluate a use of a temporary file. Writing to a full disk may only warn.
#' @param code An expression.
#' @inheritParams append_chunk
#' @noRd
or_no_room <- function(code, file) {
  result <- tryCatch(list(code), error = identity, warning = identity)
  if (inherits(result, "condition")) {
    abort_ntf(c(
      "The tensor's entries could not be kept in {.file {dirname(file)}}.",
      i = "Make room there, or start R with another folder as {.envvar TMPDIR}."
    ), "file", parent = result)
  }
  result[[1L]]
}
