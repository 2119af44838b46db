# Stage 2 of the reader: bytes become UTF-8. The text stays one raw vector, since an R string for
# each line would cost more than all the other stages together.

byte_order_marks <- list(
  "UTF-8" = c(0xef, 0xbb, 0xbf),
  "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
)

#' Valid UTF-8 with no byte-order mark and no zero byte, as a raw vector
#' @param bytes Raw vector.
#' @param encoding String, or `NULL` to detect it. A byte-order mark overrules it.
#' @param file String: the path, for messages.
#' @noRd
decode_text <- function(bytes, encoding, file) {
  if (!is.null(encoding) && !rlang::is_string(encoding)) {
    abort_argument(encoding, "the name of an encoding", "encoding")
  }
  marked <- Find(
    function(name) starts_with_bytes(bytes, byte_order_marks[[name]]), names(byte_order_marks)
  )
  if (!is.null(marked)) bytes <- drop_bytes(bytes, length(byte_order_marks[[marked]]))
  encoding <- marked %||% encoding %||% unmarked_encoding(bytes)
  if (encoding != "UTF-8") bytes <- convert_to_utf8(bytes, encoding, file)
  if (cpp_is_ascii(bytes)) bytes else tidy_utf8(bytes, file)
}

#' `bytes[-(1:count)]` without an index as long as the file
#' @param count Number of bytes to drop.
#' @inheritParams decode_text
#' @noRd
drop_bytes <- function(bytes, count) {
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  readBin(connection, "raw", count)
  readBin(connection, "raw", length(bytes) - count)
}

#' UTF-16 shows without a mark too: digits and separators leave every other byte zero
#' @inheritParams decode_text
#' @noRd
unmarked_encoding <- function(bytes) {
  pairs <- matrix(bytes[seq_len(2L * min(length(bytes) %/% 2L, 500L))] == 0, nrow = 2L)
  zeros <- rowSums(pairs) / max(ncol(pairs), 1L)
  if (max(zeros) < 0.5 || min(zeros) > 0.05) "UTF-8" else c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
}

#' @inheritParams decode_text
#' @noRd
convert_to_utf8 <- function(bytes, encoding, file) {
  text <- tryCatch(
    iconv(list(bytes), encoding, "UTF-8"),
    error = function(e) {
      abort_ntf(c(
        "{.file {file}} cannot be converted from the {.arg encoding} {.val {encoding}}.",
        i = "{.fn iconvlist} gives the names of the encodings."
      ), "file")
    }
  )
  if (is.na(text)) {
    abort_ntf(c(
      "{.file {file}} is not valid {encoding} text.", i = "Pass its true {.arg encoding}."
    ), "file")
  }
  charToRaw(text)
}

#' Validate text that is not plain ASCII, and remove the differences that cannot be seen
#' @inheritParams decode_text
#' @noRd
tidy_utf8 <- function(bytes, file) {
  if (length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0L) {
    abort_ntf(c(
      "{.file {file}} is not a text file, or is damaged: it holds zero bytes.",
      i = "Save the table as CSV. An archive must hold the text itself, not another archive."
    ), "file")
  }
  text <- rawToChar(bytes)
  if (!validUTF8(text)) {
    lines <- strsplit(gsub("\r\n?", "\n", text, useBytes = TRUE), "\n", TRUE, useBytes = TRUE)[[1L]]
    abort_line(file, which.min(validUTF8(lines)), c(
      "is not UTF-8 text.",
      i = "Pass the file's {.arg encoding}: {.code encoding = \"windows-1252\"} is the usual one
           in Western Europe and the Americas."
    ))
  }
  # Joining files leaves byte-order marks inside; pasting leaves spaces of no width or no break.
  text <- gsub("\\xef\\xbb\\xbf|\\xe2\\x80\\x8b", "", text, perl = TRUE, useBytes = TRUE)
  charToRaw(gsub("\\xc2\\xa0|\\xe2\\x80\\xaf", " ", text, perl = TRUE, useBytes = TRUE))
}

#' Refuse a line of a file
#' @param file String: the path.
#' @param line Number: the line in the file, from 1.
#' @param message Character vector of cli bullets. The first goes on from "Line 3 of 'file'".
#' @param .envir Environment in which `message` is interpolated.
#' @noRd
abort_line <- function(file, line, message, .envir = parent.frame()) {
  message[1L] <- paste(sprintf("Line %.0f of {.file {refused_file}}", line), message[1L])
  abort_ntf(
    message, "file",
    file = file, line = line, .envir = rlang::env(.envir, refused_file = file)
  )
}
