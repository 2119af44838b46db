# Talking to a database. Only SELECT is sent, so nothing needs the right to write. dbplyr renames
# the columns to c1, c2 and so on, so the SQL written here holds no name or text of the user's.

#' A `db`: the connection, its dialect, the `source` to select from and its columns' `names`
#' @param x A lazy table.
#' @noRd
open_database <- function(x) {
  rlang::check_installed(c("DBI", "dbplyr", "dplyr"), "to read a database's table.")
  with_database_errors({
    names <- as.character(dplyr::tbl_vars(x))
    positions <- rlang::set_names(seq_along(names), column_sql(seq_along(names)))
    query <- dbplyr::sql_render(dplyr::select(dplyr::ungroup(x), !!!positions))
    con <- dbplyr::remote_con(x)
    list(con = con, dialect = dialect_of(con), names = names, source = sprintf("(%s) x", query))
  })
}

#' @param position Integer vector.
#' @noRd
column_sql <- function(position) paste0("c", position)

#' What differs between engines, as formats for [sprintf()]
#'
#' `readings` has, for each class that a driver may give a column, the ways to make a double of it
#' in seconds or its own unit. `choose_reading()` takes the one that agrees with R.
#' @param con A DBI connection.
#' @noRd
dialect_of <- function(con) {
  if (inherits(con, "SQLiteConnection")) {
    return(sqlite_dialect())
  }
  if (inherits(con, "spark_connection")) {
    double <- "CAST(%s AS DOUBLE)"
    days <- "CAST(DATEDIFF(%s, DATE '1970-01-01') AS DOUBLE) * 86400"
    readings <- list(numeric = double, POSIXct = double, Date = days)
    return(list(double = double, floor = "FLOOR(%s)", id = "%s", readings = readings))
  }
  double <- "CAST(%s AS DOUBLE PRECISION)"
  epoch <- "DATE_PART('epoch', %s)"
  list(double = double, floor = "FLOOR(%s)", id = "%s", readings = list(
    # A float of 4 bytes reaches R as its shortest decimal.
    numeric = c(double, sprintf(double, "CAST(%s AS VARCHAR)")), Date = epoch, difftime = epoch,
    POSIXct = sprintf(epoch, c("CAST(%s AS TIMESTAMP WITH TIME ZONE)", "%s")),
    # RPostgres gives an interval as text.
    interval = sprintf(epoch, "CAST(%s AS INTERVAL)")
  ))
}

#' SQLite's columns may hold anything, and it casts what is no number to 0. Here that is NULL.
#' @noRd
sqlite_dialect <- function() {
  number <- "CASE WHEN TYPEOF(%1$s) IN ('integer', 'real') THEN CAST(%1$s AS REAL) END"
  iso <- paste(
    "CASE WHEN REPLACE(RTRIM(%1$s, 'Z'), 'T', ' ') IN",
    "(DATETIME(%1$s, '+0 days'), DATE(%1$s, '+0 days'), STRFTIME('%%Y-%%m-%%d %%H:%%M', %1$s,",
    "'+0 days')) THEN CAST(STRFTIME('%%s', %1$s) AS REAL) END"
  )
  list(
    # FLOOR is an optional extension, and a column's own collation may ignore case.
    double = "CAST(%s AS REAL)", floor = "CAST(%s AS INTEGER)", id = "%s COLLATE BINARY",
    readings = list(
      numeric = number, difftime = number, character = iso, POSIXct = c(number, iso),
      Date = c(paste(number, "* 86400"), iso)
    )
  )
}

#' A double in SQL, to its last bit: engines differ in how they round decimals
#' @param db List from `open_database()`.
#' @param x Finite number or POSIXct.
#' @noRd
sql_number <- function(db, x) {
  x <- as.numeric(x)
  power <- if (x == round(x) && abs(x) < 2^62) 0 else floor(log2(abs(x))) - 53
  steps <- c(rep(62, abs(power) %/% 62), setdiff(abs(power) %% 62, 0))
  scaling <- paste(sprintf(" %s %.0f", if (power < 0) "/" else "*", 2^steps), collapse = "")
  sprintf("(%s%s)", sprintf(db$dialect$double, sprintf("%.0f", x / 2^power)), scaling)
}

#' The text of a query on a `db`'s rows
#' @param fields Named character vector of expressions.
#' @param ... Strings: the clauses after FROM.
#' @inheritParams sql_number
#' @noRd
select_sql <- function(db, fields, ...) {
  fields <- toString(paste(fields, "AS", names(fields)))
  paste(c("SELECT", fields, "FROM", db$source, ...), collapse = " ")
}

#' The whole answer to a query that has a short one
#' @inheritParams select_sql
#' @noRd
select_rows <- function(db, fields, ...) {
  with_database_errors({
    rows <- DBI::dbGetQuery(db$con, select_sql(db, fields, ...))
    # RPostgreSQL turns an error into a warning.
    if (!is.data.frame(rows)) stop("The driver returned no result.", call. = FALSE)
    rows
  })
}

#' How many rows to fetch at once. The option lets tests have many chunks.
#' @noRd
fetch_size <- function() getOption("ntfnet.fetch_size", 2^17)

#' Pass the answer to a query through a function, chunk by chunk
#' @param sql String.
#' @param take Function of a data frame that has rows.
#' @param size Function that gives the number of rows to fetch next.
#' @inheritParams sql_number
#' @noRd
stream_rows <- function(db, sql, take, size = fetch_size) {
  force(sql)
  with_database_errors(if (inherits(db$con, "spark_connection")) {
    # sparklyr's dbFetch() runs the query again for each chunk, and fetches all earlier rows too.
    dplyr::collect(dplyr::tbl(db$con, dbplyr::sql(sql)), callback = function(rows) take(rows))
  } else {
    result <- DBI::dbSendQuery(db$con, sql)
    withr::defer(suppressWarnings(try(DBI::dbClearResult(result), silent = TRUE)))
    while (nrow(rows <- DBI::dbFetch(result, size())) > 0L) {
      take(rows)
      if (DBI::dbHasCompleted(result)) break
    }
  })
  invisible()
}

#' Give the errors of a driver or an engine one class, and keep their own words
#' @param code Any expression.
#' @noRd
with_database_errors <- function(code) {
  tryCatch(code, error = function(error) {
    if (inherits(error, "ntfnet_error")) stop(error)
    abort_ntf(c(
      "The database did not complete a query on {.arg x}, so no tensor was made.",
      i = "If the connection was lost, connect again, make the table anew with {.fn dplyr::tbl} and
           repeat the call."
    ), "database", parent = error)
  })
}
