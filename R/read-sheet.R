# Part of stage 1: a sheet of an Excel workbook becomes text with tabs, a line for each row, so that
# the later stages treat it like any other file.

#' `"xlsx"`, `"xls"`, or `NULL` for a file that is no workbook
#' @inheritParams read_bytes
#' @noRd
workbook_format <- function(file) {
  check_file(file)
  start <- readBin(normalizePath(file), "raw", 4L)
  if (starts_with_bytes(start, c(0xd0, 0xcf, 0x11, 0xe0))) {
    "xls"
  } else if (starts_with_bytes(start, zip_start) && "xl/workbook.xml" %in% zip_entries(file)$Name) {
    "xlsx"
  }
}

#' A sheet as a raw vector of UTF-8
#' @param format String: `"xlsx"` or `"xls"`.
#' @param sheet As in [read_contacts()].
#' @inheritParams read_bytes
#' @noRd
sheet_text <- function(file, format, sheet) {
  if (!requireNamespace("readxl", quietly = TRUE)) {
    abort_ntf(c(
      "{.file {file}} is an Excel workbook, which takes the package {.pkg readxl}.",
      i = "Run {.code install.packages(\"readxl\")}, or save the sheet as CSV."
    ), "file")
  }
  if (format == "xlsx") check_workbook(file)
  # readxl trusts a file's extension over its content.
  path <- withr::local_tempfile(fileext = paste0(".", format))
  file.copy(file, path, copy.mode = FALSE)
  read <- function(sheet, ...) {
    or_damaged(suppressWarnings(readxl::read_excel(
      path, sheet, ...,
      col_names = FALSE, col_types = "list", .name_repair = "minimal", progress = FALSE
    )), file)
  }
  sheets <- or_damaged(readxl::excel_sheets(path), file)
  sheet <- choose_sheet(sheets, sheet, function(name) ncol(read(name, n_max = 50L)) > 1L, file)
  cells <- read(sheet, range = readxl::cell_limits(c(1L, 1L), c(NA, NA)))
  lines <- do.call(paste, c(unname(lapply(cells, cell_text)), sep = "\t"))
  charToRaw(enc2utf8(paste(lines, collapse = "\n")))
}

#' Refuse a damaged or enormous workbook before readxl opens it
#' @inheritParams read_bytes
#' @noRd
check_workbook <- function(file) {
  entries <- zip_entries(file)
  check_text_size(sum(entries$Length), file)
  packed <- read_unchanged(file)
  for (name in grep("^xl/.*[.]xml$", entries$Name, value = TRUE)) {
    bytes <- read_packed(file, function(path, mode) unz(path, name, mode), is_text = FALSE)
    check_zip_checksum(bytes, packed, file)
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
#' @noRd
cell_text <- function(cells) {
  text <- character(length(cells))
  is_date <- vapply(cells, is.object, NA)
  is_plain <- vapply(cells, is.numeric, NA) & !is_date
  is_word <- !is_date & !is_plain & !is.na(cells)
  numbers <- as.double(unlist(cells[is_plain]))
  text[is_plain] <- sprintf(c("%.15g", "%.0f")[1L + (numbers == round(numbers))], numbers)
  text[is_date] <- cell_dates(as.double(unlist(cells[is_date])))
  words <- vapply(cells[is_word], as.character, "")
  quoted <- grepl("[\t\r\n\"]", words)
  words[quoted] <- sprintf("\"%s\"", gsub("\"", "\"\"", words[quoted], fixed = TRUE))
  replace(text, is_word, words)
}

#' @param seconds Double vector: the dates of a column, in seconds since 1970.
#' @noRd
cell_dates <- function(seconds) {
  millis <- round(1000 * seconds)
  # Excel keeps a bare clock time as a time on its day zero, the last of 1899.
  is_clock <- seconds < 86400 * as.double(as.Date("1900-01-01"))
  instants <- .POSIXct(millis %/% 1000, "UTC")
  if (!any(is_clock) && isTRUE(all(millis %% 864e5 == 0))) {
    return(format(instants, "%Y-%m-%d"))
  }
  text <- sprintf("%s.%03.0f", format(instants, "%Y-%m-%d %H:%M:%S"), millis %% 1000)
  ifelse(is_clock, sub(".* ", "", text), text)
}
