# Part of stage 1: Parquet, as one file or as the folder of parts that Spark, Hive or arrow write.
# There, a folder named `key=value` stands for a column that its files leave out.

#' Data files, with those that are parts of one Parquet table made one
#' @param files List of data files.
#' @param entries Character vector: their paths within the folder or archive.
#' @inheritParams data_files
#' @noRd
gather_parts <- function(files, entries, path) {
  keys <- lapply(entries, partition_keys)
  named <- unique(unlist(lapply(keys, names)))
  if (!all(lengths(keys) > 0L | grepl("(^|/)part-[0-9]{5}", entries))) {
    return(files)
  }
  if (!all(vapply(files, file_format, "") == "parquet")) {
    if (length(named) > 0L) {
      inform_columns("Only in Parquet do folders' names give columns. Left out {.val {named}}.")
    }
    return(files)
  }
  parts <- Map(structure, files, keys = keys)
  # Where no key tells the time, each folder may be a period of its own.
  timed <- any(has_word(named, c(time_words, calendar_parts, calendar_names)))
  apart <- attr(files[[1L]], "wanted") == "contacts" && !timed
  folders <- if (apart) sub("/*[^/]*$", "", entries) else character(length(entries))
  lapply(unique(folders), function(folder) {
    own <- parts[folders == folder]
    shown <- sub("/+$", "", file.path(sub("/+$", "", path), folder))
    structure(shown, path = stored_at(own[[1L]]), wanted = attr(own[[1L]], "wanted"), parts = own)
  })
}

#' The values that the folders of a path give, as a list named by their keys
#' @param entry String.
#' @noRd
partition_keys <- function(entry) {
  folders <- grep("^[^=]+=", utils::head(strsplit(entry, "/")[[1L]], -1L), value = TRUE)
  decode <- function(text) {
    if (!grepl("%(?![[:xdigit:]]{2})|%00", text, perl = TRUE)) text <- utils::URLdecode(text)
    if (text == "__HIVE_DEFAULT_PARTITION__") NA_character_ else `Encoding<-`(text, "UTF-8")
  }
  keys <- vapply(sub("=.*", "", folders), decode, "")
  rlang::set_names(lapply(sub("^[^=]+=", "", folders), decode), keys)
}

#' The table of a Parquet file, or of all its `parts`
#' @inheritParams read_bytes
#' @noRd
parquet_frame <- function(file) {
  parts <- lapply(attr(file, "parts") %||% list(file), function(part) {
    frame <- parquet_part(part)
    keys <- attr(part, "keys")
    for (key in setdiff(names(keys), names(frame))) frame[[key]] <- rep(keys[[key]], nrow(frame))
    frame
  })
  frame <- if (length(parts) == 1L) parts[[1L]] else join_parquet_parts(parts, file)
  warn_rounded_columns(frame, file)
  # Beside its day, a TIME is a clock's reading. Alone it stays a number of seconds.
  clocks <- which(vapply(frame, inherits, NA, "hms"))
  plain <- if (length(clocks) > 0L) Filter(is.atomic, frame)
  first <- vapply(plain, function(x) field_text(x[which.min(is.na(x))][1L]), "")
  days <- grepl(sprintf("^(%s|%s)$", day_pattern, bare_day_pattern), first, perl = TRUE)
  if (any(days | simplify_names(names(first)) %in% c("date", "day"))) {
    for (k in clocks) frame[[k]] <- clock_text(frame[[k]])
  }
  frame
}

#' @param parts List of data frames.
#' @inheritParams read_bytes
#' @noRd
join_parquet_parts <- function(parts, file) {
  # Long numbers become text only in the parts that have some.
  texts <- unique(unlist(lapply(parts, function(part) names(Filter(is_text, part)))))
  parts <- lapply(parts, function(part) {
    for (name in intersect(texts, names(part))) part[[name]] <- written_text(part[[name]])
    part
  })
  as.data.frame(or_unreadable(data.table::rbindlist(parts, fill = TRUE), "one Parquet table", file))
}

#' One file's table, with its whole numbers exact and its binary values as text
#' @inheritParams read_bytes
#' @noRd
parquet_part <- function(file) {
  package <- format_package(c("nanoparquet", "arrow"), "a Parquet file", file)
  read <- getExportedValue(package, "read_parquet")
  frame <- or_unreadable(as.data.frame(read(stored_at(file))), "Parquet", file)
  if (package == "nanoparquet") frame <- mend_integers(frame, file)
  for (k in seq_along(frame)) {
    x <- frame[[k]]
    if (inherits(x, "integer64")) frame[[k]] <- written_text(x)
    # Pictures and shapes are no ids, and could overrun a line.
    binary <- is.list(x) && is.raw(Find(Negate(is.null), x)) && max(lengths(unclass(x))) <= 1024L
    if (binary) frame[[k]] <- binary_text(unclass(x))
  }
  frame
}

#' Undo what nanoparquet does to whole numbers: it wraps unsigned ones round, and rounds long ones
#' @param frame Data frame: the file's table.
#' @inheritParams read_bytes
#' @noRd
mend_integers <- function(frame, file) {
  schema <- nanoparquet::read_parquet_schema(stored_at(file))
  for (k in which(names(frame) %in% schema$name & !vapply(frame, is.object, NA))) {
    x <- frame[[k]]
    name <- names(frame)[k]
    at <- which(schema$name == name & !is.na(schema$type))[1L]
    unsigned <- grepl("^UINT", schema$converted_type[at]) ||
      isFALSE(schema$logical_type[[at]]$is_signed)
    if (is.integer(x) && unsigned) {
      frame[[k]] <- replace(x %% 2^32, is.na(x), if (anyNA(x)) lost_unsigned(x, name, file) else NA)
    } else if (schema$type[at] %in% "INT64" && !schema$converted_type[at] %in% "DECIMAL") {
      frame[[k]] <- mend_long(x, name, unsigned, file)
    }
  }
  frame
}

#' A column of INT64 as it is, or as text if a double cannot hold its numbers
#' @param x Double vector: the column as nanoparquet gives it.
#' @inheritParams long_text
#' @noRd
mend_long <- function(x, name, unsigned, file) {
  if (unsigned) x <- x + 2^64 * (x < 0)
  text <- if (!is_timely(name) && is_rounded(x)) long_text(name, unsigned, file)
  # The bits of 2^63 are those of bit64's `NA`.
  lost <- which(is.na(text))
  if (is.null(text)) x else replace(text, lost, written_text(x[lost]))
}

#' What `NA` stands for among unsigned numbers, since 2^31 has the same bits
#' @param x Integer vector: a column.
#' @param name String: its name.
#' @inheritParams read_bytes
#' @noRd
lost_unsigned <- function(x, name, file) {
  about <- nanoparquet::read_parquet_metadata(stored_at(file))
  chunks <- about$column_chunks
  nulls <- sum(chunks$null_count[vapply(chunks$path_in_schema, identical, NA, name)])
  required <- "REQUIRED" %in% about$schema$repetition_type[about$schema$name == name]
  if (required || isTRUE(nulls == 0)) {
    return(2^31)
  }
  if (isTRUE(nulls < sum(is.na(x)))) {
    abort_ntf(c(
      "In {.field {name}} of {.file {file}}, 2147483648 cannot be told from a missing value.",
      i = "Store the column as text or as signed 64-bit numbers."
    ), "file")
  }
  NA
}

#' A column of 64-bit numbers as text, or `NULL` if the packages at hand cannot give their digits
#' @param unsigned Flag.
#' @inheritParams lost_unsigned
#' @noRd
long_text <- function(name, unsigned, file) {
  if (!rlang::is_installed(c("bit64", "nanoparquet"), version = c("4.0.0", "0.5.1"))) {
    return(NULL)
  }
  options <- nanoparquet::parquet_options(read_int64_type = "integer64")
  path <- annotate_long(name, file, environment())
  x <- or_unreadable(nanoparquet::read_parquet(path, name, options)[[1L]], "Parquet", file)
  if (!inherits(x, "integer64")) {
    return(NULL)
  }
  text <- as.character(x)
  # Add 2^64 to those that wrapped round, in two halves of ten digits.
  wrapped <- which(unsigned & x < 0)
  low <- as.double(x[wrapped] - x[wrapped] %/% 1e10 * 1e10) + 3709551616
  high <- as.double(x[wrapped] %/% 1e10) + 1844674407 + low %/% 1e10
  replace(text, wrapped, sprintf("%.0f%010.0f", high, low %% 1e10))
}

#' The path of a file in which a column of INT64 says that it holds whole numbers
#'
#' That is implied, so most writers leave it out, but nanoparquet keeps the digits only if it is
#' said. A file ends with its schema and more, the length of that, and four letters.
#' @inheritParams lost_unsigned
#' @inheritParams read_bytes
#' @noRd
annotate_long <- function(name, file, env) {
  stored <- whole_file(stored_at(file))
  size <- little_endian(last_bytes(stored, 8L)[1:4])
  footer <- last_bytes(stored, size + 8)[seq_len(size)]
  # In Thrift's compact form: the field of the name, its length, its bytes, and the struct's end
  bytes <- charToRaw(enc2utf8(name))
  ending <- c(as.raw(c(0x18, length(bytes) %% 256L)), bytes, as.raw(0L))
  at <- grepRaw(ending, footer, fixed = TRUE)
  if (length(at) == 0L || length(bytes) > 127L) {
    return(stored$path)
  }
  # Two fields on, the converted type INT_64. The last footer of a file is the one that counts.
  footer <- append(footer, as.raw(c(0x25, 0x24)), at + length(bytes) + 1L)
  path <- withr::local_tempfile(.local_envir = env)
  file.copy(stored$path, path, copy.mode = FALSE)
  connection <- file(path, "ab")
  on.exit(close(connection))
  size <- writeBin(length(footer), raw(), endian = "little")
  writeBin(c(footer, size, charToRaw("PAR1")), connection)
  path
}

#' Binary values as the text that they hold, or else in hexadecimal. Each goes by its own bytes, so
#' that an id is spelt alike in every column and file.
#' @param x List of raw vectors, with `NULL` for a missing value.
#' @noRd
binary_text <- function(x) {
  text <- cpp_binary_text(x, FALSE)
  invalid <- which(!validUTF8(text))
  replace(text, invalid, cpp_binary_text(x[invalid], TRUE))
}

#' @param clock A difftime: the time since midnight.
#' @noRd
clock_text <- function(clock) {
  seconds <- round(as_instants(clock), 6L)
  seen <- unique(seconds[!is.na(seconds)])
  text <- sprintf("%02.0f:%02.0f:%09.6f", seen %/% 3600, seen %/% 60 %% 60, seen %% 60)
  text[match(seconds, seen)]
}

#' Whether columns are named as times. In nanoseconds those can bear to be rounded, but ids cannot.
#' @inheritParams simplify_names
#' @noRd
is_timely <- function(names) {
  has_word(names, c(time_words, start_words, end_words)) & !has_word(names, node_words)
}

#' Warn of the columns of a file whose numbers are too long for a double
#' @param columns Named list of vectors.
#' @inheritParams read_bytes
#' @noRd
warn_rounded_columns <- function(columns, file) {
  rounded <- names(columns)[vapply(columns, is_rounded, NA) & !is_timely(names(columns))]
  if (length(rounded) > 0L) {
    warn_ntf(c(
      "The numbers in {.field {rounded}} of {.file {file}} are too long to be exact.",
      i = "If they are ids, nodes may be merged: store them as text. Parquet's 64-bit integers stay
           exact with {.pkg bit64} and a recent {.pkg nanoparquet}."
    ), "ids")
  }
}
