# Stage 2 of the reader: bytes become UTF-8. A text is a stretch with the `offsets` and `lines` at
# which the splitter's chunks start, its `longest_line`, and the flag `ascii`.

byte_order_marks <- list(
  "UTF-8" = c(0xef, 0xbb, 0xbf),
  "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
)

#' A stretch as a text
#' @inheritParams spool
#' @inheritParams part_of
#' @noRd
survey_text <- function(stretch, file) {
  c(stretch, or_changed(cpp_survey_text(stretch, reading_steps()$chunk, default_threads()), file))
}

#' Evaluate a pass over a text, which relies on what earlier passes found
#' @param code An expression.
#' @inheritParams spool
#' @noRd
or_changed <- function(code, file) {
  tryCatch(code, `ntf::TextChanged` = function(error) abort_changed_file(file))
}

#' @inheritParams spool
#' @noRd
abort_changed_file <- function(file) {
  abort_ntf(c(
    "{.file {file}} changed or vanished while it was being read.",
    i = "Wait until it is written, or read a copy."
  ), "file")
}

#' A text of valid UTF-8 with no byte-order mark and no zero byte
#' @param text A text.
#' @param encoding String, or `NULL` to detect it. A byte-order mark overrules it.
#' @inheritParams spool
#' @noRd
decode_text <- function(text, encoding, file, env) {
  start <- bytes_of(text, 0, 1000L)
  marked <- Find(
    function(name) starts_with_bytes(start, byte_order_marks[[name]]), names(byte_order_marks)
  )
  may_guess <- is.null(marked) && is.null(encoding)
  encoding <- marked %||% encoding %||% unmarked_encoding(start)
  kept <- part_of(text, if (is.null(marked)) 0 else length(byte_order_marks[[marked]]))
  if (encoding != "UTF-8") kept <- convert_to_utf8(kept, encoding, file, env)
  # Old Windows programs end a file with Ctrl-Z.
  if (identical(last_bytes(kept, 1L), as.raw(0x1a))) kept$size <- kept$size - 1
  if (!identical(kept, part_of(text, 0))) text <- survey_text(kept, file)
  if (text$ascii) text else survey_text(tidy_utf8(text, file, may_guess, env), file)
}

#' UTF-16 shows without a mark too: digits and separators leave every other byte zero
#' @param bytes Raw vector: the start of a text.
#' @noRd
unmarked_encoding <- function(bytes) {
  pairs <- matrix(bytes[seq_len(2L * (length(bytes) %/% 2L))] == 0, nrow = 2L)
  zeros <- rowSums(pairs) / max(ncol(pairs), 1L)
  is_wide <- max(zeros) >= 0.5 && min(zeros) <= 0.05
  if (is_wide) c("UTF-16BE", "UTF-16LE")[which.max(zeros)] else "UTF-8"
}

#' LF and CR in an encoding, as a list of raw vectors, without any mark that a text starts with
#' @inheritParams decode_text
#' @noRd
line_ends <- function(encoding = "UTF-8") {
  encoded <- iconv(c(" ", " \n", " \r"), "UTF-8", encoding, toRaw = TRUE)
  Filter(length, lapply(encoded[-1L], `[`, -seq_along(encoded[[1L]])))
}

#' @inheritParams decode_text
#' @inheritParams part_of
#' @noRd
convert_to_utf8 <- function(stretch, encoding, file, env) {
  ends <- tryCatch(line_ends(encoding), error = function(e) {
    abort_ntf(c(
      "{.file {file}} cannot be converted from the {.arg encoding} {.val {encoding}}.",
      i = "{.fn iconvlist} gives the names of the encodings."
    ), "file")
  })
  convert <- function(bytes) {
    # A string cannot hold a zero, which is an error.
    text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(e) NA)
    if (is.na(text)) {
      abort_ntf(with_advice(c(
        "{.file {file}} is not valid {encoding} text.", i = "Pass its true {.arg encoding}."
      )), "file")
    }
    charToRaw(text)
  }
  rewrite(stretch, convert, file, env, ends)
}

#' Validate text that is not plain ASCII, and remove the differences that cannot be seen
#' @param may_guess Flag: whether neither the file nor the user named an encoding.
#' @inheritParams decode_text
#' @return A stretch.
#' @noRd
tidy_utf8 <- function(text, file, may_guess, env) {
  # Joining files leaves byte-order marks inside; pasting leaves spaces of no width or no break.
  unseen <- c("\\xef\\xbb\\xbf|\\xe2\\x80\\x8b", "\\xc2\\xa0|\\xe2\\x80\\xaf")
  inspect <- function(bytes) {
    if (length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0L) {
      abort_ntf(c(
        "{.file {file}} is not a text file, or is damaged: it holds zero bytes.",
        i = "Save the table as CSV."
      ), "file")
    }
    block <- rawToChar(bytes)
    c(validUTF8(block), !grepl(paste(unseen, collapse = "|"), block, perl = TRUE, useBytes = TRUE))
  }
  sound <- Reduce(`&`, map_blocks(text, inspect, line_ends()))
  if (all(sound)) {
    return(part_of(text, 0))
  }
  if (!sound[1L]) check_code_page(text, file, may_guess)
  tidy <- function(bytes) {
    block <- if (sound[1L]) rawToChar(bytes) else from_code_page(rawToChar(bytes))
    block <- gsub(unseen[1L], "", block, perl = TRUE, useBytes = TRUE)
    charToRaw(gsub(unseen[2L], " ", block, perl = TRUE, useBytes = TRUE))
  }
  rewrite(text, tidy, file, env, line_ends())
}

#' Text that is not UTF-8, read in the commonest code page. Ids stay distinct even if that is wrong.
#' @param strings Character vector.
#' @noRd
from_code_page <- function(strings) iconv(strings, "windows-1252", "UTF-8")

#' Warn that a text will be read in that code page, or refuse it if it cannot be
#' @inheritParams tidy_utf8
#' @noRd
check_code_page <- function(text, file, may_guess) {
  before <- 0
  first <- NULL
  inspect <- function(bytes) {
    block <- gsub("\r\n?", "\n", rawToChar(bytes), useBytes = TRUE)
    lines <- strsplit(block, "\n", TRUE, useBytes = TRUE)[[1L]]
    valid <- validUTF8(lines)
    at <- which.min(valid)
    if (!valid[at]) first <<- first %||% list(line = before + at, text = lines[at])
    before <<- before + length(lines)
    # Where other lines are UTF-8 beyond ASCII, one id could be read in two ways.
    mixed <- any(grepl("[\\x80-\\xff]", lines[valid], perl = TRUE, useBytes = TRUE))
    may_guess && !mixed && !is.na(from_code_page(block))
  }
  hint <- "the file's {.arg encoding}, such as {.val windows-1250} or {.val macintosh}."
  if (!all(unlist(map_blocks(text, inspect, line_ends())))) {
    abort_line(file, first$line, c("is not UTF-8 text.", i = paste("Pass", hint)))
  }
  warn_ntf(with_advice(c(
    "{.file {file}} is not UTF-8, and was read as windows-1252. Line {sprintf('%.0f', first$line)}
     then reads {.val {strtrim(from_code_page(first$text), 60L)}}.",
    i = paste("If that is wrong, pass", hint)
  )), "encoding")
}

#' Refuse a line of a file
#' @param file String: the path.
#' @param line Number: the line in the file, from 1, or `NA` if it is not known.
#' @param message Character vector of cli bullets. The first goes on from "Line 3 of 'file'".
#' @param ... Further fields of the condition.
#' @param .envir Environment in which `message` is interpolated.
#' @noRd
abort_line <- function(file, line, message, ..., .envir = parent.frame()) {
  place <- if (!is.na(line)) sprintf("Line %.0f of", line)
  message[1L] <- paste(c(place, "{.file {refused_file}}", message[1L]), collapse = " ")
  abort_ntf(
    with_advice(message), "file", ...,
    file = file, line = line, .envir = rlang::env(.envir, refused_file = file)
  )
}
