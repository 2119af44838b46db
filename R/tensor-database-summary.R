# What the engine says of all the rows at once: how many they are, their first and last times, and
# the faults that tensor-columns.R finds in a data frame.

#' A `db` with its number of `rows`, the `extremes` of its times, and checked `sql`
#'
#' `sql` then has an `end` only if some contact lasts, and no `duration`.
#' @param db List from `find_columns()`.
#' @inheritParams database_tensor
#' @noRd
summarise_rows <- function(db, weights) {
  facts <- as.list(select_rows(db, summary_fields(db, is.null(weights))))
  db$rows <- as.numeric(facts$n_rows)
  check_has_rows(db$rows)
  for (role in names(db$sql)) {
    given <- as.numeric(facts[[paste0(role, "_given")]])
    if (!role %in% names(db$sample)) {
      if (given < db$rows) refuse_missing_ids(db)
    } else if (as.numeric(facts[[paste0(role, "_read")]]) < given) {
      abort_unreadable(db, role)
    }
  }
  if (!is.null(db$sql[["time"]])) {
    db$extremes <- list(time = like_times(checked_range(db, facts, "time"), db$sample$time))
    db <- summarise_ends(db, facts)
  }
  if (!is.null(db$sql[["weight"]])) db$listed <- lists_weights(db, facts)
  if (is.null(weights)) note_unused(as_instants(c(facts$unused_min, facts$unused_max)), "binary")
  db
}

#' The aggregates that one pass over the rows gives
#' @param unused Logical: should weights that are left unused be noticed?
#' @inheritParams summarise_rows
#' @noRd
summary_fields <- function(db, unused) {
  double <- function(sql) sprintf(db$dialect$double, sql)
  count <- function(sql) double(sprintf("COUNT(%s)", sql))
  extremes <- function(sql) c(min = sprintf("MIN(%s)", sql), max = sprintf("MAX(%s)", sql))
  fields <- lapply(rlang::set_names(names(db$sql)), function(role) {
    column <- column_sql(db$roles[[role]])
    sql <- db$sql[[role]]
    dated <- inherits(db$table$frame[[db$roles[[role]]]], "POSIXct")
    whole <- paste(sql, "=", sprintf(db$dialect$floor, sql))
    c(given = count(column), switch(role,
      time = c(read = count(sql), extremes(sql), if (dated) c(own = extremes(column))),
      end = c(read = count(sql), closed = count(closed_sql(sql)), extremes(closed_sql(sql))),
      duration = c(read = count(sql), extremes(sql)),
      weight = c(read = count(sql), extremes(sql), parted = extremes(case_sql(whole, 0L, 1L))[[2L]])
    ))
  })
  weight <- db$roles[names(db$roles) == "weight"]
  if (unused && length(weight) == 1L && is.numeric(db$table$frame[[weight]])) {
    fields$unused <- extremes(double(column_sql(weight)))
  }
  fields <- unlist(fields)
  c(n_rows = count("*"), rlang::set_names(fields, chartr(".", "_", names(fields))))
}

#' An end, or NULL if it is open. Engines that have NaN rank it above infinity.
#' @param sql String.
#' @noRd
closed_sql <- function(sql) sprintf("CASE WHEN %1$s <= 1e308 THEN %1$s END", sql)

#' The least and greatest value in a role, after refusing any that is missing or infinite
#' @param facts List: the answer to `summary_fields()`.
#' @param role String.
#' @inheritParams summarise_rows
#' @noRd
checked_range <- function(db, facts, role) {
  fact <- function(name) as.numeric(facts[[paste0(role, "_", name)]])
  range <- c(fact("min"), fact("max"))
  if (fact("read") < db$rows || !all(is.finite(range))) {
    sql <- db$sql[[role]]
    where <- sprintf("WHERE %1$s IS NULL OR %1$s > 1e308 OR %1$s < -1e308", sql)
    odd <- select_rows(db, c(v = sql, n = count_sql(db)), where, "GROUP BY 1")
    if (role == "weight") abort_fault(sum(odd$n), "weight")
    if (anyNA(odd$v)) abort_fault(sum(odd$n[is.na(odd$v)]), "missing", role)
    abort_fault(sum(odd$n), "infinite", role)
  }
  # A zone that agreed with R's in the sample may differ from it in another season.
  own <- c(fact("own_min"), fact("own_max"))
  if (length(own) > 0L && !same_numbers(own, range)) abort_unreadable(db, role)
  range
}

#' @inheritParams summarise_rows
#' @noRd
count_sql <- function(db) sprintf(db$dialect$double, "COUNT(*)")

#' How many rows meet a condition
#' @param ... Strings: the condition.
#' @inheritParams summarise_rows
#' @noRd
count_rows <- function(db, ...) select_rows(db, c(n = count_sql(db)), "WHERE", ...)$n

#' A `db` with the `sql` and `extremes` of the contacts' ends, or with neither if none lasts
#' @inheritParams checked_range
#' @noRd
summarise_ends <- function(db, facts) {
  role <- intersect(c("duration", "end"), names(db$sql))[1L]
  if (is.na(role)) {
    return(db)
  }
  time <- db$sql$time
  zeros <- lapply(db$sample[c("time", role)], like_times, numbers = 0)
  check_ends(zeros)
  if (role == "duration") checked_range(db, facts, role)
  end <- if (role == "end") close_ends(db, facts) else sprintf("(%s + %s)", time, db$sql$duration)
  db$sql[c("duration", "end")] <- NULL
  lasts <- paste(end, "-", time)
  found <- select_rows(db, c(
    first_end = sprintf("MIN(%s)", end), last_end = sprintf("MAX(%s)", end),
    shortest = sprintf("MIN(%s)", lasts), longest = sprintf("MAX(%s)", lasts)
  ))
  if (!is.finite(found$first_end)) abort_fault(count_rows(db, end, "< -1e308"), "infinite", "end")
  if (found$shortest < 0) abort_fault(count_rows(db, lasts, "< 0"), "early")
  if (found$longest > 0) {
    db$sql$end <- end
    db$extremes$end <- like_times(c(found$first_end, found$last_end), db$sample$time)
  }
  db
}

#' The SQL of ends of which the open ones run to the last time, as in `finish_times()`
#' @inheritParams checked_range
#' @noRd
close_ends <- function(db, facts) {
  open <- as_count(db$rows - as.numeric(facts$end_closed))
  if (open == 0L) {
    return(db$sql$end)
  }
  last <- like_times(max(facts$time_max, facts$end_max, na.rm = TRUE), db$sample$time)
  show_open_ties(open, last)
  sprintf("COALESCE(%s, %s)", closed_sql(db$sql$end), sql_number(db, last))
}

#' Whether R must add up the weights, which it checks first
#'
#' An engine adds in any order, and only sums of whole numbers do not depend on it.
#' @inheritParams checked_range
#' @noRd
lists_weights <- function(db, facts) {
  range <- checked_range(db, facts, "weight")
  if (range[1L] < 0) abort_fault(count_rows(db, db$sql$weight, "< 0"), "negative")
  listed <- as.numeric(facts$weight_parted) > 0 || range[2L] * db$rows >= 2^53
  if (listed) {
    cli::cli_inform(c(
      "Each distinct weight of a link is fetched, since the database would round their sum in its
       own way.",
      i = "To have it add them up, make the weights small whole numbers, such as cents."
    ), class = "ntfnet_message")
  }
  listed
}

#' Count and refuse the rows that lack a node or a layer, once some are known to
#' @inheritParams summarise_rows
#' @noRd
refuse_missing_ids <- function(db) {
  for (role in intersect(c("from", "to", "layer"), names(db$sql))) {
    missing <- 0
    sql <- select_sql(db, c(v = db$sql[[role]], n = count_sql(db)), "GROUP BY 1")
    stream_rows(db, sql, function(rows) missing <<- missing + sum(rows$n[is_blank_id(rows$v)]))
    if (missing > 0) abort_fault(missing, "id", role)
  }
  abort_changed()
}

#' @param ids Atomic vector.
#' @noRd
is_blank_id <- function(ids) is.na(ids) | if (is_text(ids)) ids == "" else FALSE

#' @noRd
abort_changed <- function() {
  abort_ntf(c(
    "The rows of {.arg x} changed while they were read, or not all arrived, so no tensor was made.",
    i = "If the table is being written to, keep a closed period with {.fn dplyr::filter}, or fix its
         rows with {.fn dplyr::compute}. If the connection was lost, connect again."
  ), "database")
}

#' All the distinct times in a role, or else too many for each to have a slice
#' @inheritParams checked_range
#' @noRd
some_times <- function(db, role) {
  big_sample <- as.integer(4 * fetch_size())
  enough <- default_slices + 2L
  among <- function(...) {
    db$source <- sprintf("(%s) times", select_sql(db, c(v = db$sql[[role]]), ...))
    as.numeric(select_rows(db, c(v = "v"), "GROUP BY 1 LIMIT", enough)$v)
  }
  # The first rows usually have enough, which saves a pass over all.
  times <- among("LIMIT", big_sample)
  if (length(times) < enough && db$rows > big_sample) among() else times
}

#' A time in a role that is not midnight in UTC, if there is one
#' @inheritParams checked_range
#' @noRd
time_within_day <- function(db, role) {
  time <- db$sql[[role]]
  days <- sprintf(db$dialect$floor, paste(time, "/ 86400"))
  as.numeric(select_rows(db, c(v = time), "WHERE", days, "* 86400 <>", time, "LIMIT 1")$v)
}
