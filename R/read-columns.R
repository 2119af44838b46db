# Part of stage 4: the argument `columns`.

#' Check the form of a `columns` argument
#' @param columns Any object.
#' @param roles Character vector of the names that it may have.
#' @param joined Character vector: the roles that may take several columns.
#' @return `columns` as a list with one column in each element, so that a name may repeat.
#' @noRd
check_columns <- function(columns, roles, joined = NULL) {
  if (is.null(columns)) {
    return(list())
  }
  is_column <- function(x) rlang::is_string(x) || (is_number(x) && x >= 1 && x == round(x))
  is_role <- function(x) length(x) > 0L && is.vector(x) && all(vapply(x, is_column, NA))
  unused <- function() is.na(columns) & names(columns) %in% contact_roles[-(1:3)]
  if (!is.vector(columns) || !rlang::is_named(columns) ||
    !all(vapply(columns, is_role, NA) | unused())) {
    abort_argument(columns, "positions or column names, each named by its role", "columns")
  }
  wrong <- names(columns)[!names(columns) %in% roles | duplicated(names(columns))]
  if (length(wrong) > 0L) {
    abort_ntf(c(
      "{.arg columns} has the unknown or repeated role {.val {wrong[1L]}}.",
      i = "The roles are {.val {roles}}."
    ), "argument")
  }
  for (role in setdiff(names(columns)[lengths(columns) > 1L], joined)) {
    abort_ntf("{.arg columns} may give {.field {role}} only one column.", "argument")
  }
  if (all(c("end", "duration") %in% names(columns))) {
    abort_ntf("{.arg columns} may give {.field end} or {.field duration}, not both.", "argument")
  }
  parts <- do.call(c, lapply(unname(columns), function(x) unname(as.list(x))))
  rlang::set_names(parts, rep(names(columns), lengths(columns)))
}

#' @inheritParams check_columns
#' @noRd
check_contact_columns <- function(columns) {
  roles <- c(contact_roles, "duration", "to_layer", "time_zero")
  check_columns(columns, roles, c("time", "from", "to", "end"))
}

#' Whether a record holds all the names that `columns` refers to
#' @param fields Character vector.
#' @param columns Named list of positions and column names.
#' @noRd
has_named_columns <- function(fields, columns) {
  wanted <- grep("^[0-9]+$", unlist(columns[!is.na(columns)]), invert = TRUE, value = TRUE)
  length(wanted) > 0L && all(wanted %in% fields)
}

#' The positions that `columns` stands for, and those of `usual` that it leaves free
#' @param table A table.
#' @param usual Named integer vector: the roles that the header suggests.
#' @inheritParams has_named_columns
#' @noRd
resolve_columns <- function(table, columns, usual) {
  given <- vapply(columns[!is.na(columns)], function(column) {
    position <- if (is.character(column)) which(table$names == column) else column
    # c(time = "when", from = 2) turns the position into text.
    if (length(position) == 0L && grepl("^[1-9][0-9]*$", column)) position <- as.double(column)
    if (length(position) != 1L || position > table$width) {
      abort_ntf(c(
        "{.arg columns} asks for column {.val {column}}, but {.file {table$file}} has
         {if (length(position) > 1L) 'several of that name' else 'no such column'}.",
        i = describe_columns(table)
      ), "argument")
    }
    as.integer(position)
  }, integer(1L))
  within <- !is.null(table$options$split) & names(given) == "to" & given %in% given["from"]
  for (twice in given[!within][duplicated(given[!within])]) {
    abort_ntf(c(
      "{.arg columns} gives column {twice} two roles.",
      i = if (all(given[c("from", "to")] %in% twice)) {
        "For the pairs within its lists, give {.fn read_contacts} their separator as {.arg split}."
      }
    ), "argument")
  }
  taken <- c(names(columns), if ("duration" %in% names(given)) "end")
  usual <- usual[!names(usual) %in% taken & !usual %in% given]
  repeated <- intersect(table$names[usual], table$names[duplicated(table$names)])
  if (length(repeated) > 0L && is.null(table$frame)) {
    abort_ntf(c(
      "{.file {table$file}} has several columns named {.val {repeated[1L]}}.",
      i = "Pass the position of the right one in {.arg columns}."
    ), "file")
  }
  c(given, usual)
}

#' A cli bullet on the columns of the caller's `table`
#' @param table A table.
#' @noRd
describe_columns <- function(table) {
  if (is.null(table$names)) {
    "It has no header, and its first row is {.val {strtrim(table$sample[1L, ], 40L)}}."
  } else {
    "Its columns are {.val {strtrim(table$names, 40L)}}."
  }
}
