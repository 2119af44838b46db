# Part of stage 1: the files of a zip or tar archive. An archive is a list of its entries' `names`
# and `sizes`, and of `unpack`, a function that writes an entry to a temporary file's stretch.

#' A file as an archive, or `NULL` if it is none
#' @inheritParams read_bytes
#' @noRd
open_archive <- function(file, env) {
  switch(file_format(file),
    zip = open_zip(file, env),
    tar = open_tar(unpack_file(file, env, is_text = FALSE), file, env)
  )
}

#' @inheritParams read_bytes
#' @noRd
zip_entries <- function(file) {
  or_damaged(utils::unzip(stored_at(file), list = TRUE, unzip = "internal"), file)
}

#' @inheritParams read_bytes
#' @noRd
open_zip <- function(file, env) {
  entries <- zip_entries(file)
  if (any(entries$Name %in% c("xl/workbook.bin", "content.xml"))) {
    abort_ntf(c(
      "{.file {file}} is a kind of spreadsheet that cannot be read.", i = "Save it as xlsx or CSV."
    ), "file")
  }
  # R does not verify the checksum, which stands 16 bytes into an entry of the archive's directory.
  # The directory closes the file, and each entry has a name and some further fields.
  packed <- last_bytes(whole_file(stored_at(file)), 2^20 + 2^12 * nrow(entries))
  directory <- grepRaw(as.raw(c(0x50, 0x4b, 1, 2)), packed, fixed = TRUE, all = TRUE)
  stated <- vapply(directory, function(at) little_endian(packed[at + 16:19]), numeric(1L))
  # The lowest bit of an entry's flags, 8 bytes in, says that it is encrypted.
  locked <- utils::tail(as.integer(packed[directory + 8L]) %% 2L == 1L, nrow(entries))
  list(names = entries$Name, sizes = entries$Length, unpack = function(k) {
    if (isTRUE(locked[k])) {
      abort_ntf(c(
        "{.file {file}} is encrypted.", i = "Unpack it with its password, and pass what it holds."
      ), "file")
    }
    entry <- read_packed(file, \(path, mode) unz(path, entries$Name[k], mode), env, is_text = FALSE)
    if (stretch_crc(entry) %in% stated) entry else abort_damaged(file)
  })
}

#' @param bytes Raw vector.
#' @noRd
is_tar <- function(bytes) identical(bytes[258:262], charToRaw("ustar")) && any(bytes[1:257] == 0)

#' Walk the blocks ourselves, since untar() would write wherever the archive says
#' @inheritParams part_of
#' @inheritParams read_bytes
#' @noRd
open_tar <- function(stretch, file, env) {
  text <- function(bytes) rawToChar(bytes[cumsum(bytes == 0) == 0L])
  field <- function(at, width) text(header[at + seq_len(width)])
  names <- long_name <- character()
  starts <- sizes <- numeric()
  at <- 0
  while (isTRUE((header <- bytes_of(stretch, at, 512L))[1L] != 0)) {
    size <- tar_size(header[125:136], field(124, 12L))
    if (is.na(size) || at + 512 + size > stretch$size) abort_damaged(file)
    type <- field(156, 1L)
    if (type %in% c("", "0", "7")) {
      # A name of over 100 bytes has an entry of its own before this one, or its start in `folder`.
      folder <- if (field(257, 6L) == "ustar") field(345, 155L)
      name <- paste(c(folder[nzchar(folder)], field(0, 100L)), collapse = "/")
      k <- length(names) + 1L
      names[k] <- c(long_name, name)[1L]
      starts[k] <- at + 512
      sizes[k] <- size
    }
    content <- function() bytes_of(stretch, at + 512, min(size, limits$line_bytes))
    long_name <- switch(type, L = text(content()), x = pax_path(content()))
    at <- at + 512 * (1 + ceiling(size / 512))
  }
  list(names = names, sizes = sizes, unpack = function(k) {
    rewrite(part_of(stretch, starts[k], sizes[k]), c, file, env)
  })
}

#' The size of an entry, or `NA`. It is in octal digits, or from 8 GB on in bytes after a mark.
#' @param digits String: the same field as text.
#' @inheritParams is_tar
#' @noRd
tar_size <- function(bytes, digits) {
  if (bytes[1L] == 0x80) {
    return(little_endian(rev(bytes[-1L])))
  }
  if (!grepl("^ *[0-7]+ *$", digits, useBytes = TRUE)) {
    return(NA)
  }
  digits <- rev(utf8ToInt(trimws(digits))) - 48L
  sum(digits * 8^(seq_along(digits) - 1L))
}

#' The path, if any, among the records of a pax header, which read "length key=value"
#' @inheritParams is_tar
#' @noRd
pax_path <- function(bytes) {
  records <- strsplit(rawToChar(bytes[bytes != 0]), "\n", fixed = TRUE, useBytes = TRUE)[[1L]]
  key <- "^[0-9]+ path="
  sub(key, "", records[grepl(key, records, useBytes = TRUE)], useBytes = TRUE)
}
