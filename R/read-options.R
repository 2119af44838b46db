# The arguments that the readers share.

#' Check the arguments that say how a file is written, and return them as a list
#' @inheritParams read_contacts
#' @noRd
read_options <- function(sep = NULL, header = NULL, encoding = NULL, sheet = NULL, decimal = NULL,
                         na_ids = NULL, tz = "UTC", date_order = NULL, day_zero = NULL,
                         split = NULL) {
  if (!is.null(sep)) check_choice(sep, separators)
  if (!is.null(header)) check_flag(header)
  if (!is.null(encoding) && !rlang::is_string(encoding)) {
    abort_argument(encoding, "the name of an encoding", "encoding")
  }
  if (!is.null(sheet) && !rlang::is_string(sheet) && !is_number(sheet)) {
    abort_argument(sheet, "the name or position of a sheet", "sheet")
  }
  if (!is.null(decimal)) check_choice(decimal, c(".", ","))
  if (!is.null(na_ids) && !is.atomic(na_ids)) abort_argument(na_ids, "a vector of ids", "na_ids")
  if (!is_zone(tz)) abort_argument(tz, "a time zone from OlsonNames()", "tz")
  if (!is.null(date_order)) check_choice(date_order, date_orders)
  if (!is.null(split) && !(rlang::is_string(split) && nzchar(split))) {
    abort_argument(split, "a string such as \";\"", "split")
  }
  list(
    sep = sep, header = header, encoding = encoding, sheet = sheet, decimal = decimal, tz = tz,
    date_order = date_order, day_zero = check_day_zero(day_zero), split = split,
    na_ids = if (!is.null(na_ids)) replace(id_text(na_ids), is.na(na_ids), "NA")
  )
}

#' The day from which day numbers count, in days since 1970, or `NULL`
#' @inheritParams read_contacts
#' @noRd
check_day_zero <- function(day_zero) {
  zero <- if (length(day_zero) == 1L) as.double(as.Date(as.character(day_zero), "%Y-%m-%d"))
  if (!is.null(day_zero) && !isTRUE(is.finite(zero))) {
    abort_argument(day_zero, "a date such as \"1899-12-30\"", "day_zero")
  }
  zero
}
