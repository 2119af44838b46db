# Stage 1 of the reader: a path becomes bytes, unpacked according to their content.

#' The unpacked content of a text file, as a text that is yet to be decoded
#' @param file String: a path, or a data file from `data_files()`.
#' @param env Environment: the call at whose end temporary files are deleted.
#' @noRd
read_bytes <- function(file, env) {
  text <- survey_text(unpack_file(file, env), file)
  if (text$size == 0) abort_ntf("{.file {file}} is empty.", "file", empty = TRUE)
  if (text$longest_line > limits$line_bytes) abort_long_line(file)
  text
}

#' Where a file's bytes are. For an entry of an archive, that is not the name which messages give.
#' @inheritParams read_bytes
#' @noRd
stored_at <- function(file) normalizePath(attr(file, "path") %||% file)

#' A file's content, as a stretch
#' @inheritParams read_packed
#' @noRd
unpack_file <- function(file, env, is_text = TRUE) {
  stored <- whole_file(stored_at(file))
  start <- bytes_of(stored, 0, 10L)
  if (starts_with_bytes(start, c(0x1f, 0x8b))) {
    return(unpack_gzip(file, env, is_text))
  }
  if (starts_with_bytes(start, c(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0))) {
    return(read_packed(file, xzfile, env, is_text))
  }
  if (identical(grepRaw(bzip2_start, start), 1L)) {
    return(unpack_bzip2(file, env, is_text))
  }
  if (is_text) check_line_length(bytes_of(stored, 0, 2 * limits$line_bytes), file)
  # Only R can open a path that the system's own encoding cannot spell.
  native <- enc2native(stored$path)
  if (native == stored$path) replace(stored, "path", native) else rewrite(stored, c, file, env)
}

#' All of a stretch as a raw vector, for the formats that other packages parse
#' @inheritParams part_of
#' @inheritParams read_bytes
#' @noRd
hold_bytes <- function(stretch, file) {
  check_held_size(stretch$size, file)
  bytes_of(stretch)
}

#' @inheritParams check_unpacked_size
#' @noRd
check_held_size <- function(size, file) {
  hint <- "Save the table as CSV, which may have any size."
  if (size > limits$xml_bytes) {
    abort_ntf(c("{.file {file}} holds more than 2 GB of XML.", i = hint), "limit")
  }
  check_room(size, "Reading the file", hint)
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

#' Refuse a file that unpacks to far more than real data would
#' @param size Number of bytes.
#' @inheritParams read_bytes
#' @noRd
check_unpacked_size <- function(size, file) {
  if (size > max(limits$unpacked_bytes, limits$unpacked_ratio * file.size(stored_at(file)))) {
    abort_ntf(c(
      "{.file {file}} unpacks to more than {limits$unpacked_ratio} times its size.",
      i = "If it truly holds data, unpack it yourself and pass the result."
    ), "limit")
  }
}

#' @param bytes Raw vector: the text, or a part of it.
#' @inheritParams read_bytes
#' @noRd
check_line_length <- function(bytes, file) {
  if (cpp_has_long_line(bytes, limits$line_bytes)) abort_long_line(file)
}

#' @inheritParams read_bytes
#' @noRd
abort_long_line <- function(file) {
  abort_ntf(c(
    "{.file {file}} has a line of more than {big(limits$line_bytes)} bytes.",
    i = "Save it as a table with a line for each row, such as CSV."
  ), "limit")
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

#' Unpack a file into a temporary one, and give that as a stretch
#' @param connect Function that opens a connection, such as [gzfile()].
#' @param is_text Flag: whether the content has lines.
#' @inheritParams read_bytes
#' @noRd
read_packed <- function(file, connect, env, is_text = TRUE) {
  connection <- or_damaged(connect(stored_at(file), "rb"), file)
  on.exit(close(connection))
  step <- 2 * limits$line_bytes
  spool(function(write) {
    size <- 0
    bar <- NULL
    repeat {
      answer_interrupt()
      bytes <- or_damaged(readBin(connection, "raw", step), file)
      size <- size + length(bytes)
      check_unpacked_size(size, file)
      if (is_text) check_line_length(bytes, file)
      write(bytes)
      if (size > limits$unpacked_bytes) {
        bar <- bar %||% cli::cli_progress_bar(format = "Unpacking: {cli::pb_current_bytes}")
        cli::cli_progress_update(id = bar, set = size)
      }
      # bzfile() may go on after damage. The others report it when they are asked for more.
      if (length(bytes) < if (inherits(connection, "bzfile")) step else 1L) break
    }
  }, file, env)
}

#' gzfile() is silent about a file that was cut short, so check the size with which gzip ends
#' @inheritParams read_packed
#' @noRd
unpack_gzip <- function(file, env, is_text) {
  content <- read_packed(file, gzfile, env, is_text)
  packed <- last_bytes(whole_file(stored_at(file)), 2^22)
  size <- length(packed)
  if (size < 18L) abort_damaged(file)
  if (little_endian(packed[size - 3:0]) == content$size %% 2^32) {
    return(content)
  }
  # Joined gzip files end with the checksum and the size of the last one only. Zeros may follow:
  # tar pads what it writes to a pipe. But they also end a download that never finished.
  ends_at <- function(end) {
    stated <- little_endian(packed[end - 3:0]) + 2^32 * 0:(content$size %/% 2^32)
    stated <- stated[(stated > 0 | end == size) & stated <= content$size]
    sums <- vapply(content$size - stated, function(at) stretch_crc(part_of(content, at)), 0)
    little_endian(packed[end - 7:4]) %in% sums
  }
  ends <- max(0L, which(packed != as.raw(0))) + 0:9
  if (is.null(Find(ends_at, ends[ends >= 18L & ends <= size]))) abort_damaged(file)
  content
}

#' bzfile() stops silently at damage, so a stream is added whose content shows that it got through
#' @inheritParams read_packed
#' @noRd
unpack_bzip2 <- function(file, env, is_text) {
  packed <- whole_file(stored_at(file))
  packed$size <- packed$size - bzip2_padding(last_bytes(packed, 2^16), file)
  proof <- charToRaw("\nThe end of the last stream was reached.")
  proved <- spool(function(write) {
    map_blocks(packed, write)
    write(memCompress(proof, "bzip2"))
  }, file, environment())
  content <- read_packed(file, function(path, mode) bzfile(proved$path, mode), env, is_text)
  if (!identical(last_bytes(content, length(proof)), proof)) abort_damaged(file)
  part_of(content, 0, content$size - length(proof))
}

#' How many bytes follow the last stream, which ends in a mark at any bit and a checksum of 32 bits
#' @param bytes Raw vector: the end of a bzip2 file.
#' @inheritParams read_bytes
#' @noRd
bzip2_padding <- function(bytes, file) {
  backwards <- function(bytes) rawToBits(rev(as.raw(bytes)))
  mark <- grepRaw(backwards(c(0x17, 0x72, 0x45, 0x38, 0x50, 0x90)), backwards(bytes), fixed = TRUE)
  padding <- (mark - 33L) %/% 8L
  if (!isTRUE(padding >= 0L) || length(grepRaw(bzip2_start, utils::tail(bytes, padding))) > 0L) {
    abort_damaged(file)
  }
  padding
}

#' @param bytes Raw vector: a whole number, lowest byte first.
#' @noRd
little_endian <- function(bytes) sum(as.integer(bytes) * 256^(seq_along(bytes) - 1L))
