# Part of stage 1: the one data file of a zip or tar archive, as repositories publish them.

#' Which entry of an archive holds the data
#' @param names Character vector: the entries' paths.
#' @inheritParams read_bytes
#' @noRd
choose_entry <- function(names, wanted, file) {
  names <- iconv(names, "UTF-8", "UTF-8", sub = "byte")
  at <- grep("/$|^__MACOSX/|(^|/)[.][^/]*$", names, invert = TRUE)
  notes <- grepl("(^|/)(readme|licen[cs]e)[^/]*$", names[at], ignore.case = TRUE)
  if (!all(notes)) at <- at[!notes]
  usual <- if (!is.null(wanted)) at[grepl(wanted, sub(".*/", "", names[at]))]
  if (length(at) > 1L && length(usual) == 1L) {
    at <- usual
    inform_columns("Read {.file {names[at]}} from {.file {basename(file)}}.")
  }
  if (length(at) != 1L) {
    abort_ntf(c(
      "{.file {file}} holds {length(at)} files, not one: {.file {names[at]}}.",
      i = "Unpack it with {.fn unzip} or {.fn untar}, and pass the files that you want."
    ), "file")
  }
  at
}

#' @inheritParams read_bytes
#' @noRd
zip_entries <- function(file) or_damaged(utils::unzip(file, list = TRUE, unzip = "internal"), file)

#' @inheritParams read_bytes
#' @noRd
unpack_zip <- function(file, wanted) {
  entries <- zip_entries(file)
  if (any(entries$Name %in% c("xl/workbook.bin", "content.xml"))) {
    abort_ntf(c(
      "{.file {file}} is a kind of spreadsheet that cannot be read.", i = "Save it as xlsx or CSV."
    ), "file")
  }
  entry <- entries[choose_entry(entries$Name, wanted, file), ]
  check_text_size(entry$Length, file)
  bytes <- read_packed(file, function(path, mode) unz(path, entry$Name, mode))
  check_zip_checksum(bytes, read_unchanged(file), file)
  bytes
}

#' R does not verify the checksum, which stands 16 bytes into an entry of the archive's directory
#' @param bytes,packed Raw vectors: an unpacked entry, and the archive.
#' @inheritParams read_bytes
#' @noRd
check_zip_checksum <- function(bytes, packed, file) {
  directory <- grepRaw(as.raw(c(0x50, 0x4b, 1, 2)), packed, fixed = TRUE, all = TRUE)
  stated <- vapply(directory, function(at) little_endian(packed[at + 16:19]), numeric(1L))
  if (!cpp_crc32(bytes) %in% stated) abort_damaged(file)
}

#' @param bytes Raw vector.
#' @noRd
is_tar <- function(bytes) identical(bytes[258:262], charToRaw("ustar")) && any(bytes[1:257] == 0)

#' Walk the blocks in memory, since untar() would write wherever the archive says
#' @inheritParams is_tar
#' @inheritParams read_bytes
#' @noRd
unpack_tar <- function(bytes, wanted, file) {
  field <- function(at, width) {
    part <- bytes[at + seq_len(width)]
    rawToChar(part[cumsum(part == 0) == 0L])
  }
  names <- character()
  starts <- sizes <- numeric()
  at <- 0
  while (at < length(bytes) && bytes[at + 1] != 0) {
    digits <- field(at + 124, 12L)
    size <- if (grepl("^ *[0-7]+ *$", digits, useBytes = TRUE)) strtoi(trimws(digits), 8L) else NA
    if (is.na(size) || at + 512 + size > length(bytes)) abort_damaged(file)
    if (field(at + 156, 1L) %in% c("", "0")) {
      k <- length(names) + 1L
      names[k] <- field(at, 100L)
      starts[k] <- at + 512
      sizes[k] <- size
    }
    at <- at + 512 * (1 + ceiling(size / 512))
  }
  k <- choose_entry(names, wanted, file)
  drop_bytes(bytes, starts[k], sizes[k])
}
