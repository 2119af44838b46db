#' Read a file of contacts
#'
#' Reads who met whom and when from a text file, such as the `t i j` and `t i j Ci Cj` files of
#' SocioPatterns. Whatever the file leaves in doubt is an error that gives the line, or the argument
#' to pass.
#'
#' @section Files:
#' Fields are separated by tabs, spaces, commas, semicolons or bars, and may be in double quotes.
#' Blank lines, a title above the header, and comments (lines that start with `#` or `%`) are
#' skipped; the header may be a comment. The file may be packed with gzip, bzip2, xz or zip,
#' whatever its name, and may hold up to 2 GB of text.
#'
#' @section Columns:
#' A header is searched for the usual names, in any case: `t`, `time`, `timestamp` or `date`;
#' `from` and `to`, `i` and `j`, `source` and `target`, `sender` and `recipient`, `id1` and `id2`;
#' `weight`; `layer`; `end`; `Ci` and `Cj`; and others like them. Other columns are left out.
#'
#' Without a header, the values must tell the layout: `t i j`, `i j t`, `t i j w`, `i j w t`,
#' `i j t w`, `start end i j`, `i j start end`, `t i j Ci Cj` or `i j t Ci Cj`. A message shows the
#' guess. Where several layouts fit, as when times and ids are both small whole numbers, pass
#' `columns`.
#'
#' @param file String: the path of the file.
#' @param columns Named vector or list of positions or header names, such as
#'   `c(from = 1, to = 2, time = 3)`. The roles are `time`, `from`, `to`, `weight`, `layer`, `end`,
#'   `from_group` and `to_group`. Roles that it leaves out are still taken from the header.
#' @param ... Must be empty.
#' @param sep String: the separator, one of `"\t"`, `","`, `";"`, `"|"` and `" "` (any run of spaces
#'   and tabs). `NULL` detects it.
#' @param header `TRUE` or `FALSE`: whether the file names its columns. `NULL` detects it.
#' @param encoding String, such as `"windows-1252"`. `NULL` reads UTF-8 and UTF-16.
#' @param tz String: the time zone of dates that state no offset, and of the result.
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`, for dates such as `01/02/2024`. `NULL`
#'   takes the only order that fits the whole file.
#' @return A data frame with a row for each contact, loops and duplicates included: `time` (numeric,
#'   or POSIXct for dates), `from` and `to` (character, as written: `007` is not `7`, and `NA` is an
#'   id), and whichever of `weight`, `layer`, `end`, `from_group` and `to_group` the file has. A
#'   file of layers may have no `time`. Rows that lack a node are dropped with a warning.
#' @seealso [read_nodes()] for the groups that nodes belong to.
#' @examples
#' file <- tempfile()
#' writeLines(c("20 007 12 1A 1B", "40 12 7 1B 1B", "40 007 7 1A 1B"), file)
#' read_contacts(file)
#'
#' writeLines(c("who;whom;when", "Ann;Bo;01/02/2024 09:30"), file)
#' read_contacts(file, columns = c(from = "who", to = "whom", time = "when"), date_order = "dmy")
#' unlink(file)
#' @export
read_contacts <- function(file, columns = NULL, ..., sep = NULL, header = NULL, encoding = NULL,
                          tz = "UTC", date_order = NULL) {
  check_dots(...)
  columns <- check_columns(columns, contact_roles)
  if (!identical(tz, "UTC") && !(rlang::is_string(tz) && tz %in% OlsonNames())) {
    abort_argument(tz, "a time zone from OlsonNames()", "tz")
  }
  if (!is.null(date_order)) check_choice(date_order, c("dmy", "mdy", "ymd"))
  is_header <- function(fields) {
    has_named_columns(fields, columns) ||
      ("from" %in% names(header_roles(fields)) && !any(looks_like_value(fields)))
  }
  table <- open_table(file, sep, header, encoding, is_header, min_width = 3L)
  if (is.null(table$names) && length(columns) == 0L) {
    table <- load_columns(table)
    roles <- guess_contact_roles(table)
  } else {
    roles <- named_contact_roles(table, columns)
    table <- load_columns(table, roles)
  }
  contacts <- Map(function(role, position) {
    switch(role,
      time = parse_times(table, position, "time", tz, date_order),
      end = parse_times(table, position, "end time", tz, date_order),
      weight = parse_numbers(table, position, "weight"),
      from = ,
      to = parse_labels(table, position, "node"),
      parse_labels(table, position, role)
    )
  }, names(roles), roles)
  drop_nameless(list2DF(contacts), c("from", "to"), table)
}

#' Drop the rows that lack a node, with a warning
#' @param data Data frame with a row for each row of `table`.
#' @param ids Character vector: the names of its columns of nodes.
#' @param table A table with loaded columns.
#' @noRd
drop_nameless <- function(data, ids, table) {
  if (!any(vapply(data[ids], anyNA, logical(1L)))) {
    return(data)
  }
  keep <- stats::complete.cases(data[ids])
  if (!any(keep)) {
    abort_ntf(c(
      "Every row of {.file {table$file}} lacks a node.",
      i = "Choose the right columns with {.arg columns}."
    ), "file")
  }
  warn_ntf(
    "Dropped {sum(!keep)} row{?s} of {.file {table$file}} for lack of a node, the first on line
     {as.integer(row_line(table, which.min(keep)))}.",
    "dropped"
  )
  list2DF(lapply(data, `[`, keep))
}
