# Stage 1 of the reader: a path becomes bytes, unpacked according to their content.

#' The unpacked content of a file, as a raw vector
#' @param file String: a path.
#' @noRd
read_bytes <- function(file) {
  check_file(file)
  start <- readBin(normalizePath(file), "raw", 10L)
  bytes <- if (starts_with_bytes(start, c(0x1f, 0x8b))) {
    unpack_gzip(file)
  } else if (starts_with_bytes(start, c(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0))) {
    read_packed(file, xzfile)
  } else if (identical(grepRaw(bzip2_start, start), 1L)) {
    unpack_bzip2(file)
  } else if (starts_with_bytes(start, c(0x50, 0x4b, 3, 4))) {
    unpack_zip(file)
  } else {
    read_unchanged(file)
  }
  if (length(bytes) == 0L) abort_ntf("{.file {file}} is empty.", "file")
  bytes
}

bzip2_start <- "BZh[1-9]1AY&SY"

#' @param file Any object.
#' @noRd
check_file <- function(file) {
  if (!rlang::is_string(file)) abort_argument(file, "the path of one file", "file")
  if (grepl("^[a-z]+://", file)) {
    abort_ntf(c("{.val {file}} is an address.", i = "Download the file and pass its path."), "file")
  }
  if (!file.exists(file)) {
    abort_ntf(
      c("{.file {file}} does not exist.", i = "The working directory is {.file {getwd()}}."), "file"
    )
  }
  if (dir.exists(file)) abort_ntf("{.file {file}} is a folder, not a file.", "file")
  if (file.access(file, 4L) != 0L) {
    abort_ntf("You have no permission to read {.file {file}}.", "file")
  }
}

#' @param bytes Raw vector.
#' @param start Numeric vector of byte values.
#' @noRd
starts_with_bytes <- function(bytes, start) {
  length(bytes) >= length(start) && all(bytes[seq_along(start)] == as.raw(start))
}

#' Refuse a text longer than R's longest string
#' @param size Number of bytes.
#' @inheritParams read_bytes
#' @noRd
check_text_size <- function(size, file) {
  if (size > .Machine$integer.max) {
    abort_ntf(c(
      "{.file {file}} holds more than 2 GB of text.",
      i = "Split it, read each part, and join the parts with {.fn rbind}."
    ), "limit")
  }
}

#' @inheritParams read_bytes
#' @noRd
read_unchanged <- function(file) {
  check_text_size(file.size(file), file)
  readBin(normalizePath(file), "raw", file.size(file))
}

#' @inheritParams read_bytes
#' @noRd
abort_damaged <- function(file) {
  abort_ntf(c(
    "{.file {file}} cannot be unpacked: it is damaged or cut short.",
    i = "Copy or download it again."
  ), "file")
}

#' Evaluate a step of unpacking. R reports most damage by a mere warning.
#' @param code An expression.
#' @inheritParams read_bytes
#' @noRd
or_damaged <- function(code, file) {
  result <- tryCatch(code, warning = function(w) NULL, error = function(e) NULL)
  result %||% abort_damaged(file)
}

#' @param connect Function that opens a connection, such as [gzfile()].
#' @inheritParams read_bytes
#' @noRd
read_packed <- function(file, connect) {
  connection <- or_damaged(connect(file, "rb"), file)
  on.exit(close(connection))
  chunks <- list(raw())
  repeat {
    chunk <- or_damaged(readBin(connection, "raw", 2^22), file)
    if (length(chunk) == 0L) {
      return(unlist(chunks))
    }
    chunks[[length(chunks) + 1L]] <- chunk
    check_text_size(sum(as.double(lengths(chunks))), file)
  }
}

#' gzfile() is silent about a file that was cut short, so check the size with which gzip ends
#' @inheritParams read_bytes
#' @noRd
unpack_gzip <- function(file) {
  bytes <- read_packed(file, gzfile)
  packed <- read_unchanged(file)
  if (length(packed) < 18L) abort_damaged(file)
  stated <- little_endian(packed[length(packed) - 3:0])
  if (stated == length(bytes)) {
    return(bytes)
  }
  # Joined gzip files end with the size of the last one only.
  members <- grepRaw(as.raw(c(0x1f, 0x8b, 8)), packed, fixed = TRUE, all = TRUE)
  if (stated > length(bytes) || length(members) < 2L) abort_damaged(file)
  bytes
}

#' bzfile() is silent about damage, and memDecompress() stops after one stream of several
#' @inheritParams read_bytes
#' @noRd
unpack_bzip2 <- function(file) {
  bytes <- read_packed(file, bzfile)
  packed <- read_unchanged(file)
  first <- grepRaw(bzip2_start, packed, all = TRUE)
  sizes <- mapply(
    function(from, to) length(or_damaged(memDecompress(packed[from:to], "bzip2"), file)),
    first, c(first[-1L] - 1L, length(packed))
  )
  if (sum(sizes) != length(bytes)) abort_damaged(file)
  bytes
}

#' The one data file of a zip archive
#' @inheritParams read_bytes
#' @noRd
unpack_zip <- function(file) {
  entries <- or_damaged(utils::unzip(file, list = TRUE, unzip = "internal"), file)
  if (any(entries$Name %in% c("xl/workbook.xml", "content.xml"))) {
    abort_ntf(c("{.file {file}} is a spreadsheet.", i = "Save the sheet as CSV."), "file")
  }
  entries <- entries[!grepl("/$|^__MACOSX/|(^|/)[.][^/]*$", entries$Name), ]
  notes <- grepl("(^|/)(readme|licen[cs]e)[^/]*$", entries$Name, ignore.case = TRUE)
  if (!all(notes)) entries <- entries[!notes, ]
  if (nrow(entries) != 1L) {
    abort_ntf(c(
      "{.file {file}} holds {nrow(entries)} files, not one: {.file {entries$Name}}.",
      i = "Unpack it with {.fn unzip}, and pass the file that you want."
    ), "file")
  }
  check_text_size(entries$Length, file)
  bytes <- read_packed(file, function(path, mode) unz(path, entries$Name, mode))
  # R does not verify the checksum, which stands 16 bytes into the file's entry in the directory.
  packed <- read_unchanged(file)
  directory <- grepRaw(as.raw(c(0x50, 0x4b, 1, 2)), packed, fixed = TRUE, all = TRUE)
  stated <- vapply(directory, function(at) little_endian(packed[at + 16:19]), numeric(1L))
  if (!cpp_crc32(bytes) %in% stated) abort_damaged(file)
  bytes
}

#' @param bytes Raw vector: a whole number, lowest byte first.
#' @noRd
little_endian <- function(bytes) sum(as.integer(bytes) * 256^(seq_along(bytes) - 1L))
