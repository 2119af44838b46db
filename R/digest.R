#' A checksum that no version of R or of any package changes
#'
#' It is the CRC-32 (as in zip files) of each run of 2^22 elements, written as little-endian
#' doubles, 4-byte integers, or UTF-8 strings that each end in a zero byte. A list gives those of
#' its elements in turn. Names and other attributes do not count.
#' @param x Atomic vector, list or `NULL`.
#' @return String.
#' @noRd
digest <- function(x) {
  if (is.list(x)) {
    return(sprintf("(%s)", paste(vapply(x, digest, ""), collapse = ",")))
  }
  size <- 2^22
  # R expands a range that is used as an index, so a list of all ranges would grow as large as `x`.
  sums <- vapply(seq_len(ceiling(length(x) / size)), function(run) {
    answer_interrupt()
    # R lets garbage grow in proportion to what it holds, which for a large tensor is gigabytes.
    if (run %% 4L == 0L) gc(full = FALSE)
    part <- as.vector(x[((run - 1) * size + 1):min(length(x), run * size)])
    if (is.character(part)) part <- enc2utf8(part)
    cpp_crc32(writeBin(part, raw(), endian = "little", useBytes = TRUE))
  }, numeric(1L))
  paste(sprintf("%.0f", sums), collapse = " ")
}
