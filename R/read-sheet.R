# Part of stage 1: a sheet of an Excel workbook becomes text with tabs, a line for each row, so that
# the later stages treat it like any other file.

#' A sheet as a raw vector of UTF-8
#' @param format String: `"xlsx"` or `"xls"`.
#' @param sheet As in [read_contacts()].
#' @inheritParams read_bytes
#' @noRd
sheet_text <- function(file, format, sheet) {
  format_package("readxl", "an Excel workbook", file)
  book <- if (format == "xlsx") check_workbook(file) else check_unlocked(file)
  has_durations <- isTRUE(book$has_durations)
  # readxl trusts a file's extension over its content.
  path <- withr::local_tempfile(fileext = paste0(".", format))
  file.copy(stored_at(file), path, copy.mode = FALSE)
  read <- function(sheet, ..., type = "list") {
    or_damaged(suppressWarnings(readxl::read_excel(
      path, sheet, ...,
      col_names = FALSE, col_types = type, .name_repair = "minimal", progress = FALSE
    )), file)
  }
  sheets <- or_damaged(readxl::excel_sheets(path), file)
  charts <- sheets[book$charts]
  is_filled <- function(name) !name %in% charts && ncol(read(name, n_max = 50L)) > 1L
  sheet <- choose_sheet(sheets, sheet, is_filled, file)
  if (sheet %in% charts) {
    others <- setdiff(sheets, charts)
    abort_ntf(c(
      "The sheet {.val {sheet}} of {.file {file}} is a chart, and has no cells.",
      i = if (length(others) > 0L) "Pass {.code sheet = {deparse1(others[1L])}}."
    ), "file")
  }
  cells <- read(sheet, range = readxl::cell_limits(c(1L, 1L), c(NA, NA)))
  fields <- lapply(seq_along(cells), function(k) {
    column <- readxl::cell_limits(c(1L, k), c(nrow(cells), k))
    cell_text(cells[[k]], \() read(sheet, range = column, type = "numeric")[[1L]], has_durations)
  })
  long <- which(vapply(fields, function(text) any(grepl("^-?[0-9]{16}", text, perl = TRUE)), NA))
  numbers <- lapply(cells[long], function(column) unlist(Filter(is.numeric, column)))
  headings <- vapply(fields[long], function(text) text[which.max(nzchar(text))], "")
  warn_rounded_columns(rlang::set_names(numbers, headings), file)
  lines <- do.call(paste, c(fields, sep = "\t"))
  charToRaw(enc2utf8(paste(lines, collapse = "\n")))
}

#' Refuse a workbook that has a password. It is stored as an xls file is, whatever it was before.
#' @inheritParams read_bytes
#' @noRd
check_unlocked <- function(file) {
  mark <- iconv("EncryptedPackage", "UTF-8", "UTF-16LE", toRaw = TRUE)[[1L]]
  if (length(grepRaw(mark, hold_bytes(whole_file(stored_at(file)), file), fixed = TRUE)) > 0L) {
    abort_ntf(c("{.file {file}} is encrypted.", i = "Save it without its password."), "file")
  }
}

#' Refuse a damaged or enormous workbook before readxl opens it
#' @inheritParams read_bytes
#' @return List of `has_durations`, which says whether it has a format such as `[h]:mm`, and of
#'   `charts`, the positions of the sheets that are charts.
#' @noRd
check_workbook <- function(file) {
  archive <- open_zip(file, environment())
  check_held_size(sum(archive$sizes), file)
  check_unpacked_size(sum(archive$sizes), file)
  has_durations <- FALSE
  for (k in grep("^xl/.*[.]xml$", archive$names)) {
    bytes <- hold_bytes(archive$unpack(k), file)
    if (archive$names[k] == "xl/styles.xml") {
      has_durations <- length(grepRaw("numFmtId=\"46\"|\\[[hHms]+\\]", bytes)) > 0L
    }
    # readxl fills the whole rectangle up to the last cell.
    start <- utils::head(bytes, 4096L)
    span <- grepRaw("<dimension ref=\"[A-Z0-9]+:[A-Z]+[0-9]+", start, value = TRUE)
    corner <- sub(".*:", "", rawToChar(span))
    digits <- rev(utf8ToInt(gsub("[0-9]", "", corner))) - 64L
    cells <- sum(digits * 26^(seq_along(digits) - 1L)) * as.double(gsub("[A-Z]", "", corner))
    if (isTRUE(cells > limits$sheet_cells)) {
      abort_ntf(c(
        "A sheet of {.file {file}} reaches to cell {corner}, past the limit of
         {big(limits$sheet_cells)} cells.",
        i = "Delete the rows and columns beyond the table, or save the sheet as CSV."
      ), "limit")
    }
  }
  tags <- function(entry, tag) {
    k <- match(entry, archive$names)
    bytes <- if (is.na(k)) raw() else hold_bytes(archive$unpack(k), file)
    found <- grepRaw(sprintf("[<:]%s [^<]*", tag), bytes, all = TRUE, value = TRUE)
    vapply(found, rawToChar, "")
  }
  id <- function(tags) sub(".*[ :][Ii]d=[\"']([^\"']*).*", "\\1", tags, useBytes = TRUE)
  links <- tags("xl/_rels/workbook.xml.rels", "Relationship")
  charts <- id(grep("/chartsheet[\"']", links, value = TRUE, useBytes = TRUE))
  sheets <- id(tags("xl/workbook.xml", "sheet"))
  list(has_durations = has_durations, charts = which(sheets %in% charts))
}

#' The name of the sheet to read
#' @param sheets Character vector of names.
#' @param is_filled Function that says whether the sheet of a name could hold a table.
#' @inheritParams sheet_text
#' @noRd
choose_sheet <- function(sheets, sheet, is_filled, file) {
  if (is.null(sheet)) {
    filled <- if (length(sheets) > 1L) Filter(is_filled, sheets)
    if (length(filled) > 1L) {
      warn_ntf(with_advice(c(
        "Read only the sheet {.val {filled[1L]}} of {.file {file}}, not {.val {filled[-1L]}}.",
        i = "Choose one with {.arg sheet}."
      )), "sheet")
    }
    return(c(filled, sheets)[1L])
  }
  at <- match(sheet, if (is.character(sheet)) sheets else seq_along(sheets))
  if (is.na(at)) {
    abort_ntf(c(
      "{.file {file}} has no {.arg sheet} {.val {sheet}}.", i = "Its sheets are {.val {sheets}}."
    ), "argument")
  }
  sheets[at]
}

#' A column of cells as fields
#' @param cells List of single values.
#' @param serials Function that gives the column as Excel stores it: dates as numbers of days.
#' @param has_durations Flag: whether the workbook has a format for durations.
#' @noRd
cell_text <- function(cells, serials, has_durations) {
  text <- character(length(cells))
  is_date <- vapply(cells, is.object, NA)
  is_plain <- vapply(cells, is.numeric, NA) & !is_date
  is_word <- !is_date & !is_plain & !is.na(cells)
  numbers <- as.double(unlist(cells[is_plain]))
  text[is_plain] <- sprintf(c("%.15g", "%.0f")[1L + (numbers == round(numbers))], numbers)
  seconds <- as.double(unlist(cells[is_date]))
  # Excel keeps clock times and durations as dates just after its day zero, in 1899 or in 1904.
  early <- anyNA(seconds) || any(seconds < 86400 * as.double(as.Date("1907-01-01")))
  text[is_date] <- cell_dates(seconds, if (early) serials()[is_date] else Inf, has_durations)
  words <- vapply(cells[is_word], as.character, "")
  quoted <- grepl("[\t\r\n\"]", words)
  words[quoted] <- sprintf("\"%s\"", gsub("\"", "\"\"", words[quoted], fixed = TRUE))
  replace(text, is_word, words)
}

#' @param seconds Double vector: the dates of a column, in seconds since 1970.
#' @param days Double vector: the same, in days since the workbook's day zero.
#' @inheritParams cell_text
#' @noRd
cell_dates <- function(seconds, days, has_durations) {
  lasting <- all(days < 1000) && (has_durations || any(days < 1 | days != round(days)))
  is_clock <- rep_len(lasting | days < 1, length(seconds))
  millis <- round(1000 * ifelse(is_clock, 86400 * days, seconds))
  instants <- .POSIXct(millis %/% 1000, "UTC")
  if (!any(is_clock) && isTRUE(all(millis %% 864e5 == 0))) {
    return(format(instants, "%Y-%m-%d"))
  }
  hours <- ifelse(is_clock, sprintf("%02.0f", millis %/% 36e5), format(instants, "%Y-%m-%d %H"))
  sprintf("%s:%s.%03.0f", hours, format(instants, "%M:%S"), millis %% 1000)
}
