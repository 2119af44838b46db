# Part of stage 1: bytes that stay on disk. A stretch is a list of a file's `path`, and of the
# `start` (from 0) and `size` of some bytes in it. A plain file is read where it lies, and one that
# must be unpacked or recoded goes through a temporary file, so no text has to fit in memory.

#' How many bytes R takes at a time, and how many a thread of the splitter does
#' @noRd
reading_steps <- function() list(block = 2^24, chunk = min(2^19, 8 * block_rows()))

#' @param path String: all of this file.
#' @noRd
whole_file <- function(path) list(path = path, start = 0, size = file.size(path))

#' @param stretch A stretch.
#' @param at Number of bytes to pass over.
#' @param size Number: the most bytes to keep after them.
#' @noRd
part_of <- function(stretch, at, size = Inf) {
  at <- min(max(at, 0), stretch$size)
  list(path = stretch$path, start = stretch$start + at, size = min(size, stretch$size - at))
}

#' Some bytes of a stretch, as a raw vector
#' @inheritParams part_of
#' @noRd
bytes_of <- function(stretch, at = 0, size = Inf) {
  part <- part_of(stretch, at, size)
  connection <- file(part$path, "rb", raw = TRUE)
  on.exit(close(connection))
  if (part$start > 0) seek(connection, part$start)
  readBin(connection, "raw", part$size)
}

#' @inheritParams part_of
#' @noRd
last_bytes <- function(stretch, size) bytes_of(stretch, stretch$size - size)

#' The results of a function on each block of a stretch, as a list
#' @param f Function of a raw vector.
#' @param ends List of raw vectors: the line ends after which a block may stop, the best first.
#' @inheritParams part_of
#' @noRd
map_blocks <- function(stretch, f, ends = list()) {
  results <- list()
  while (stretch$size > 0) {
    answer_interrupt()
    size <- block_size(stretch, ends)
    results <- c(results, list(f(bytes_of(stretch, 0, size))))
    stretch <- part_of(stretch, size)
  }
  results
}

#' The bytes up to the first line's end after a full block, or just that block if none is near
#' @inheritParams map_blocks
#' @noRd
block_size <- function(stretch, ends) {
  size <- reading_steps()$block
  if (length(ends) == 0L || stretch$size <= size) {
    return(size)
  }
  ahead <- bytes_of(stretch, size, 4 * limits$line_bytes)
  for (end in ends) {
    at <- grepRaw(end, ahead, fixed = TRUE, all = TRUE) - 1L
    at <- at[(size + at) %% length(end) == 0]
    if (length(at) > 0L) {
      return(size + at[1L] + length(end))
    }
  }
  if (size + length(ahead) == stretch$size) stretch$size else size
}

#' @inheritParams part_of
#' @noRd
stretch_crc <- function(stretch) {
  crc <- 0
  map_blocks(stretch, function(bytes) crc <<- cpp_crc32(bytes, crc))
  crc
}

#' Write a temporary file, and give it as a stretch
#' @param fill Function that writes by calling its argument with raw vectors.
#' @param file String: the user's file, for messages.
#' @param env Environment: the call at whose end the file is deleted.
#' @noRd
spool <- function(fill, file, env) {
  path <- tempfile(tmpdir = tempdir(check = TRUE))
  withr::defer(unlink(path), env)
  refuse <- function(...) {
    abort_ntf(c(
      "There is no room to unpack {.file {file}} in {.file {dirname(path)}}.",
      i = "Free some space there, or start R with {.envvar TMPDIR} naming another folder."
    ), "limit")
  }
  connection <- file(path, "wb")
  size <- 0
  write <- function(bytes) {
    size <<- size + length(bytes)
    tryCatch(writeBin(bytes, connection), warning = refuse)
  }
  tryCatch(fill(write), finally = suppressWarnings(close(connection)))
  if (file.size(path) != size) refuse()
  whole_file(path)
}

#' A temporary copy of a stretch, in which each block has passed through a function
#' @inheritParams map_blocks
#' @inheritParams spool
#' @noRd
rewrite <- function(stretch, f, file, env, ends = list()) {
  spool(function(write) map_blocks(stretch, function(bytes) write(f(bytes)), ends), file, env)
}
