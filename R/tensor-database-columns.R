# The columns of a database's table. A sample of its rows is read as a data frame is, which gives
# their roles, and shows which SQL makes the same numbers of them as R does.

#' A `db` with the sample as a `table`, its `roles`, and by role its parsed `sample` and the `sql`
#' @param db List from `open_database()`.
#' @param summed Logical: are the weights to be added up?
#' @inheritParams table_contacts
#' @noRd
find_columns <- function(db, columns, bipartite, summed) {
  local_advice("A database's table takes no such argument: convert the column with {.fn mutate}.")
  db$table <- sample_table(db)
  check_has_rows(db$table$rows)
  roles <- frame_roles(db$table, columns, bipartite)
  seen <- as.list(roles)
  axes <- c("time", "layer")
  if (all(axes %in% names(roles)) && sum(axes %in% names(columns)) != 1L) {
    layer <- c(v = sprintf(db$dialect$id, column_sql(roles[["layer"]])))
    seen$layer <- select_rows(db, layer, "GROUP BY", layer, "LIMIT 2")$v
  }
  db$roles <- check_single_columns(axis_roles(roles, seen, names(columns)))
  for (role in intersect(c("from", "to", "layer"), names(db$roles))) {
    check_ids(db$table$frame[[db$roles[[role]]]][0L], role)
    db$sql[[role]] <- sprintf(db$dialect$id, column_sql(db$roles[[role]]))
  }
  weight <- if ("weight" %in% names(db$roles)) db$table$frame[[db$roles[["weight"]]]]
  if (summed && !is.numeric(weight)) check_weights(weight)
  numbers <- c("time", "end", "duration", if (summed) "weight")
  read_numbers(db, db$roles[intersect(numbers, names(db$roles))], "time" %in% names(columns))
}

#' The first rows as a table, with the values of some expressions in `more`
#' @param more Named character vector of SQL.
#' @param ... Strings: a WHERE clause.
#' @inheritParams find_columns
#' @noRd
sample_table <- function(db, more = NULL, ...) {
  own <- rlang::set_names(column_sql(seq_along(db$names)))
  rows <- select_rows(db, c(own, more), ..., "LIMIT", head_rows)
  table <- frame_table(rlang::set_names(rows[own], db$names))
  c(table, list(ours = FALSE, more = rows[names(more)]))
}

#' Refuse the roles that would need R to look at every row
#' @param roles Named integer vector.
#' @noRd
check_single_columns <- function(roles) {
  for (role in names(roles)[duplicated(names(roles))]) {
    abort_ntf(c(
      "In a database, {.field {role}} must be one column.",
      i = "Join its columns there with {.fn dplyr::mutate}, and name the result in {.arg columns}."
    ), "unsupported")
  }
  for (role in intersect(c("time_zero", "to_layer"), names(roles))) {
    abort_ntf(c(
      "The role {.field {role}} is not supported in a database.",
      i = if (role == "time_zero") {
        "Add the seconds to the date there, with {.fn dplyr::mutate}."
      } else {
        "Keep the rows whose two layers are the same, and drop that column."
      }
    ), "unsupported")
  }
  roles
}

#' A `db` with the `sql` and the `sample` of the roles that are numbers or times
#' @param roles Named integer vector: those roles.
#' @param chosen Logical: did the user name the column of times?
#' @inheritParams find_columns
#' @noRd
read_numbers <- function(db, roles, chosen) {
  table <- db$table
  filled <- NULL
  if (any(vapply(table$frame[roles], anyNA, NA))) {
    filled <- paste("WHERE", paste(column_sql(roles), "IS NOT NULL", collapse = " AND "))
    table <- sample_table(db, NULL, filled)
    if (table$rows == 0L) filled <- NULL
    if (table$rows == 0L) table <- db$table
  }
  readings <- Map(\(at, role) column_readings(db, table$frame[[at]], at, role), roles, names(roles))
  tried <- as.character(unique(unlist(readings)))
  names(tried) <- sprintf("r%d", seq_along(tried))
  # One query gives both, since the first rows of two queries may differ.
  if (length(tried) > 0L) table <- sample_table(db, tried, filled)
  parsed <- parse_contacts(table, db$roles, chosen)
  for (role in names(roles)) {
    if (role %in% c("time", "end") && is_in_parts(table, db$roles, role, chosen)) {
      abort_unreadable(db, role)
    }
    values <- as_instants(parsed[[role]])
    if (!is_time(values) && !all(is.na(values))) check_times(values[!is.na(values)], role)
    found <- table$more[match(readings[[role]], tried)]
    db$sql[[role]] <- readings[[role]][choose_reading(db, role, values, found)]
    db$sample[[role]] <- values
  }
  db
}

#' Whether a time has its day and its clock time in two columns
#'
#' Comparing values would miss it if the sample were all of day 0, or of midnight.
#' @param table A table.
#' @param role String.
#' @inheritParams read_numbers
#' @noRd
is_in_parts <- function(table, roles, role, chosen) {
  at <- roles[[role]]
  has_day <- any(c("date", "day") %in% simplify_names(table$names))
  length(time_parts(table$sample, at)) > 1L ||
    (has_day && !is.null(clock_seconds(table$frame[[at]]))) ||
    (role == "time" && !chosen && !is.null(suppressMessages(far_clock(table, roles, at))))
}

#' The SQL that may make a double of a column
#' @param values Vector: a sample of the column.
#' @param position Integer.
#' @param role String.
#' @inheritParams find_columns
#' @noRd
column_readings <- function(db, values, position, role) {
  if (is.logical(values) && all(is.na(values))) {
    return(sprintf(db$dialect$double, "NULL"))
  }
  type <- if (is.numeric(values)) "numeric" else class(values)
  if (role == "duration" && is.character(values)) type <- "interval"
  formats <- unlist(db$dialect$readings[intersect(type, names(db$dialect$readings))])
  sprintf("(%s)", sprintf(as.character(formats), column_sql(position)))
}

#' The first of the engine's readings of a sample that is the same as R's
#' @param role String.
#' @param values Vector: what R made of the sample.
#' @param found List of double vectors: what the engine made of it.
#' @inheritParams find_columns
#' @noRd
choose_reading <- function(db, role, values, found) {
  Position(function(numbers) same_numbers(numbers, values), found, nomatch = NULL) %||%
    abort_unreadable(db, role)
}

#' @param x,y Numeric or POSIXct vectors.
#' @noRd
same_numbers <- function(x, y) {
  x <- as.numeric(x)
  y <- as.numeric(y)
  # Drivers differ on what is not finite, and summarise_rows() deals with it.
  known <- is.finite(x) | is.finite(y)
  isTRUE(all(x[known] == y[known]))
}

#' @inheritParams choose_reading
#' @noRd
abort_unreadable <- function(db, role) {
  abort_ntf(c(
    "The database cannot read the {.field {role}} in column {.val {db$names[db$roles[[role]]]}} as
     R would.",
    i = "Make it one column of numbers, dates or timestamps there, with {.fn dplyr::mutate}. SQLite
         also reads text such as {.val 2024-03-31 14:05:00}, with no fraction or offset.",
    i = if (inherits(db$table$frame[[db$roles[[role]]]], "POSIXct")) {
      "The driver may misread a timestamp's zone or, in sparklyr, its fraction of a second. Convert
       it there to seconds since 1970, and pass {.code origin = .POSIXct(0, \"UTC\")}."
    },
    i = "Or fetch all the rows, with {.fn dplyr::collect}."
  ), "unsupported")
}
