# Part of stage 1: what kind of file it is. Workbooks, Parquet and graphs become text with tabs, so
# that the later stages treat them like any other file.

#' The format of a file, by its first bytes
#' @inheritParams read_bytes
#' @return String: `"text"`, `"zip"`, `"tar"`, `"xls"`, `"xlsx"`, `"parquet"`, `"xml"`,
#'   `"infomap"` or `"multinet"`.
#' @noRd
file_format <- function(file) {
  start <- readBin(stored_at(file), "raw", 5L)
  if (starts_with_bytes(start, c(0xd0, 0xcf, 0x11, 0xe0))) {
    return("xls")
  }
  if (starts_with_bytes(start, c(0x50, 0x4b, 3, 4))) {
    return(if ("xl/workbook.xml" %in% zip_entries(file)$Name) "xlsx" else "zip")
  }
  # A text may start with these letters too, but not go on with a control character.
  if (starts_with_bytes(start, charToRaw("PAR1")) && start[5L] %in% as.raw(c(0:8, 14:31))) {
    return("parquet")
  }
  # gzfile() also opens bzip2, xz and plain files.
  connection <- or_damaged(gzfile(stored_at(file), "rb"), file)
  on.exit(close(connection))
  start <- or_damaged(readBin(connection, "raw", 8192L), file)
  if (is_tar(start)) {
    return("tar")
  }
  # A table may start with <from> <to>, so a bare tag counts only if it is alone on its line.
  xml <- "^\\s*<([?]\\w|!--|!DOCTYPE|(\\w+:)?(gexf|graphml)\\b|[\\w:]+(\\s+[\\w:]+=|>\\R\\s*<))"
  start <- ascii_of(start)
  is_xml <- grepl(xml, start, ignore.case = TRUE, perl = TRUE)
  if (is_xml) "xml" else layers_format(start, file) %||% "text"
}

#' The ASCII characters among some bytes, which are alike in UTF-8, UTF-16 and most code pages
#' @param bytes Raw vector.
#' @noRd
ascii_of <- function(bytes) rawToChar(bytes[bytes > 0 & bytes < 128])

#' A file's `text` in UTF-8, with its `sep` and `header` where the format or the user settles them
#' @param file A data file, from `data_files()`.
#' @inheritParams open_table
#' @inheritParams read_bytes
#' @noRd
file_text <- function(file, options, env) {
  format <- file_format(file)
  if (!is.null(options$sheet) && !format %in% c("xls", "xlsx")) {
    abort_ntf("{.arg sheet} was given, but {.file {file}} is no Excel workbook.", "argument")
  }
  if (format %in% c("zip", "tar")) {
    abort_ntf(c("{.file {file}} is an archive within another.", i = "Unpack it first."), "file")
  }
  text <- if (format == "text") {
    read_bytes(file, env)
  } else {
    survey_text(switch(format,
      xls = ,
      xlsx = spool(function(write) write(sheet_text(file, format, options$sheet)), file, env),
      parquet = frame_text(parquet_frame(file), env),
      frame_text(graph_frame(file, format, options, options$asked), env)
    ), file)
  }
  list(
    text = decode_text(text, if (format == "text") options$encoding else "UTF-8", c(file), env),
    sep = if (format == "text") options[["sep"]] else "\t",
    header = if (format %in% c("text", "xls", "xlsx")) options$header else TRUE
  )
}

#' The first of some packages that is installed
#' @param packages Character vector: those that read the format.
#' @param format String: what the file is, in words.
#' @inheritParams read_bytes
#' @noRd
format_package <- function(packages, format, file) {
  Find(function(package) requireNamespace(package, quietly = TRUE), packages) %||% abort_ntf(c(
    "{.file {file}} is {format}, which takes the package {.or {.pkg {packages}}}.",
    i = "Run {.code install.packages(\"{packages[1L]}\")}, or save the table as CSV."
  ), "file")
}

#' Evaluate another package's reading of a file, and class its error
#' @inheritParams or_damaged
#' @inheritParams format_package
#' @noRd
or_unreadable <- function(code, format, file) {
  tryCatch(code, error = function(error) {
    abort_ntf(c(
      "{.file {file}} cannot be read as {format}.",
      x = "{gsub(stored_at(file), file, conditionMessage(error), fixed = TRUE)}",
      i = "Export it again, or save the table as CSV."
    ), "file")
  })
}

#' A data frame as a stretch of UTF-8, with a header
#' @param frame Data frame.
#' @inheritParams read_bytes
#' @noRd
frame_text <- function(frame, env) {
  columns <- lapply(frame, function(x) {
    if (is.list(x) || is.raw(x)) {
      rep(NA, nrow(frame))
    } else if (inherits(x, "difftime")) {
      as_instants(x)
    } else if (inherits(x, "integer64")) {
      as.character(x)
    } else if (inherits(x, "POSIXct") && !nzchar(attr(x, "tzone")[1L] %||% "")) {
      # A clock's reading with no zone, to which `tz` applies. %OS cuts digits off, not rounds.
      format(x + 5e-7, "%Y-%m-%d %H:%M:%OS6", tz = "UTC")
    } else if (is.character(x) || is.factor(x) || any(abs(unclass(x)) >= 1e15, na.rm = TRUE)) {
      # fwrite() keeps a text's encoding, and only 15 digits.
      written_text(x)
    } else {
      x
    }
  })
  path <- withr::local_tempfile(.local_envir = env)
  data.table::fwrite(
    columns, path,
    sep = "\t", eol = "\n", dec = ".", quote = TRUE, scipen = 30L, logical01 = FALSE,
    showProgress = FALSE, nThread = 1L
  )
  whole_file(path)
}
