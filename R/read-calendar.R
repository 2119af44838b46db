# Times that are spread over several columns, in a file or a data frame. One part alone would fold
# all the days onto one, so the parts are joined, or the table is refused.

calendar_parts <- c("year", "month", "day", "hour", "minute", "second")

#' Roles with all the columns that by their names and first rows are parts of the time
#' @param roles Named integer vector.
#' @inheritParams settle_roles
#' @noRd
add_time_parts <- function(table, roles) {
  time <- roles[names(roles) == "time"]
  names <- replace(simplify_names(table$names), roles[names(roles) != "time"], "")
  if (length(time) != 1L || !names[time] %in% c("date", "day", "month")) {
    return(roles)
  }
  days <- c(time, match(calendar_parts[4:6], names))
  for (parts in list(match(calendar_parts, names), if (names[time] != "month") days)) {
    parts <- unname(parts[cumsum(is.na(parts)) == 0L])
    if (length(parts) < 2L || !time %in% parts || "end" %in% names(roles)) next
    first <- read_sample(table$sample[, parts[1L]], table$options)
    numbers <- c(list(first$numbers), lapply(parts[-1L], \(k) text_to_numbers(table$sample[, k])))
    unit <- if (any(first$clock == 3L)) "date" else names[parts[1L]]
    if (mean(!is.na(join_calendar(numbers, unit))) > 0.5) {
      return(c(roles[names(roles) != "time"], rlang::set_names(parts, rep("time", length(parts)))))
    }
  }
  roles
}

#' Refuse another role for a column that holds the time's date or clock
#' @inheritParams add_time_parts
#' @noRd
check_time_parts <- function(table, roles) {
  parts <- time_parts(table$sample, roles["time"])
  for (role in names(roles)[names(roles) != "time" & roles %in% parts]) {
    abort_ntf(c(
      "Column {roles[[role]]} of {.file {table$file}} is part of the time, and so cannot also be
       {.field {role}}.",
      i = describe_columns(table)
    ), fault_kind(table))
  }
}

#' Times from columns of numbers: a year, a date or a day's number, and then the finer parts
#' @inheritParams parse_times
#' @noRd
parse_time_parts <- function(table, positions, role) {
  zoneless <- table
  zoneless$options$tz <- "UTC"
  columns <- lapply(positions, column_text, table = table)
  first <- if (any(looks_like_date(table$sample[, positions[1L]]))) {
    parse_dates(zoneless, columns[[1L]], role)
  } else {
    parse_numeric_times(zoneless, positions[1L], role)
  }
  finer <- lapply(columns[-1L], function(column) text_to_numbers(column$levels)[column$codes])
  count <- function(flags) count_copies(table, which(flags & !(table$nameless %||% FALSE)))
  years <- is.numeric(first) && count(first %/% 1000 %in% 1:2) >= max(count(!is.na(first)) / 2, 1)
  unit <- if (years) "year" else if (is.numeric(first)) "day" else "date"
  seconds <- join_calendar(c(list(as.double(first)), finer), unit)
  if (anyNA(seconds)) {
    column <- Reduce(join_columns, columns)
    bad <- seq_along(column$levels) %in% column$codes[is.na(seconds)]
    refuse_values(table, column, bad, role, "is not in the calendar")
  }
  inform_columns(paste0(
    "Put the {role} together from the columns {.val {table$names[positions] %||% positions}}, as ",
    toString(c(unit, calendar_parts[seq_along(finer) + if (years) 1L else 3L])),
    if (unit == "day") ", in seconds since midnight of day 0", "."
  ))
  if (unit == "day") seconds else place_readings(table, seconds, role)
}

#' Seconds from the parts of times, and `NA` where they are not in the calendar
#' @param parts List of two or more numeric vectors, coarsest first.
#' @param unit String: the first is a `"year"`, a `"date"` in seconds, or the number of a `"day"`.
#' @noRd
join_calendar <- function(parts, unit) {
  if (unit == "year") {
    numbers <- replace(list(NULL, NULL, 1, 0, 0, 0), seq_along(parts), parts)[1:6]
    return(replace(as.double(do.call(ISOdatetime, c(numbers, tz = "UTC"))), parts[[1L]] < 1000, NA))
  }
  midnight <- parts[[1L]] * if (unit == "date") 1 else 86400
  clock <- Reduce(`+`, Map(`*`, parts[-1L], c(3600, 60, 1)[seq_along(parts[-1L])]))
  replace(midnight + clock, midnight %% 86400 != 0 | clock < 0 | clock > 86400, NA)
}

#' Clock readings as instants. As text, they meet the same rules for zones as any other date.
#' @param seconds Double vector: seconds since 1970, as if in UTC.
#' @inheritParams refuse_values
#' @noRd
place_readings <- function(table, seconds, role) {
  if (table$options$tz == "UTC") {
    return(.POSIXct(seconds, "UTC"))
  }
  shown <- .POSIXct(unique(seconds), "UTC")
  text <- sub("[.]0+$", "", ifelse(is.na(shown), "", format(shown, "%Y-%m-%d %H:%M:%OS6")))
  if (all(endsWith(text, " 00:00:00") | !nzchar(text))) text <- sub(" .*", "", text)
  parse_dates(table, list(codes = match(seconds, as.double(shown)), levels = text), role)
}

#' Refuse numbers that are only a part of the time, since they start again with each day or year
#' @param time Numeric vector.
#' @inheritParams add_time_parts
#' @noRd
check_counting <- function(table, roles, time) {
  simple <- replace(simplify_names(table$names), roles[names(roles) != "time"], "")
  own <- simple[roles[["time"]]]
  units <- c("year", "month", "week", "date", "day")
  coarser <- match(utils::head(units, match(own, units, length(units) + 1L) - 1L), simple, 0L)
  known <- if (any(coarser > 0L)) which(is.finite(time) & !(table$nameless %||% FALSE))
  if (length(known) == 0L || max(time[known]) >= 1e8) {
    return(invisible())
  }
  periods <- lapply(coarser[coarser > 0L], function(position) {
    column <- column_text(table, position)
    column$levels[column$codes[known]]
  })
  latest <- max(time[known]) / if (sum(names(roles) == "time") > 1L) 86400 else 1
  if (starts_again(time[known], periods, own %in% calendar_names && latest < 32)) {
    date <- match("date", simple)
    abort_ntf(c(
      "The times in column {.val {table$names[roles[['time']]]}} start again with each
       {.or {.val {table$names[coarser]}}}.",
      i = "Join these columns into one of dates, or of times that keep counting.",
      i = if (!is.na(date) && any(looks_like_date(table$sample[, date]))) {
        "If they are seconds since that date, pass
         {.code {columns_code(c(roles, time_zero = date), table$names)}}."
      },
      i = "To use that column alone, pass {.code {columns_code(roles, table$names)}}."
    ), fault_kind(table))
  }
}

#' Warn if small numbers start again with each date of a column that has no role
#' @inheritParams show_roles
#' @noRd
warn_restarts <- function(table, roles, seen) {
  at <- roles[names(roles) == "time"]
  time <- if (length(at) == 1L && !"time_zero" %in% names(roles)) seen$profiles[[at]]
  if (is.null(time) || time$clock == 3L || !isTRUE(max(time$finite, 0) < 1e7) ||
    has_word(seen$names[at], calendar_names)) {
    return(invisible())
  }
  restarts <- function(k) {
    date <- seen$profiles[[k]]
    known <- is.finite(time$numbers + date$numbers)
    again <- function(labels, ...) starts_again(time$numbers[known], list(labels[known]), ...)
    # Beside a plain `date`, clock times get their days, and contacts meet check_counting().
    handled <- function() time$needs_day || ("from" %in% names(roles) && again(date$values, FALSE))
    !date$needs_day && any(known) && again(date$numbers, TRUE) &&
      !(simplify_names(seen$names[k]) %in% c("date", "day", "idate") && handled())
  }
  dated <- function(k) seen$profiles[[k]]$clock > 2L - has_word(seen$names[k], time_words)
  zero <- Find(restarts, Filter(dated, setdiff(seen$at, c(roles, which(seen$aside)))))
  if (!is.null(zero)) {
    warn_ntf(c(
      "The times in column {.val {table$names[at] %||% at}} start again with each
       {.val {table$names[zero] %||% zero}}, so those periods lie on top of each other.",
      i = "If they are seconds since that date, pass
           {.code {columns_code(c(roles, time_zero = zero), table$names)}}."
    ), "restart")
  }
}

#' Warn if the time is a date alone, and a column of seconds that may go with it has no role
#' @inheritParams show_roles
#' @noRd
warn_spare_seconds <- function(table, roles, seen) {
  at <- roles[names(roles) == "time"]
  named <- which(simplify_names(seen$names) %in% c("seconds", "secs", "sec"))
  named <- intersect(setdiff(seen$at, roles), named)
  spare <- Find(\(k) length(seen$profiles[[k]]$finite) > 0L, named)
  dates <- if (length(at) == 1L && !is.null(spare)) seen$profiles[[at]]
  if (isTRUE(dates$clock == 3L) && all(dates$finite %% 86400 == 0)) {
    roles <- c(replace(roles, "time", spare), time_zero = unname(at))
    warn_ntf(c(
      "The times are dates alone, and column {.val {table$names[spare]}} was left out.",
      i = "If it counts seconds since that date, pass {.code {columns_code(roles, table$names)}}."
    ), "restart")
  }
}

#' Columns whose `time` and `end`, in seconds since the dates of another column, have become dates
#' @param columns List of columns, by role.
#' @param position Integer: the column of dates, or `NULL` for none.
#' @inheritParams parse_contacts
#' @noRd
count_from_zero <- function(columns, table, position) {
  zero <- if (!is.null(position)) as_instants(parse_times(table, position, "date"))
  for (role in if (!is.null(zero)) intersect(c("time", "end"), names(columns))) {
    seconds <- as_instants(columns[[role]])
    if (!inherits(zero, "POSIXct") || !is.numeric(seconds)) {
      abort_ntf(c(
        "{.field time_zero} must be a column of dates, and {.field {role}} one of seconds.",
        i = "Choose others in {.arg columns}."
      ), fault_kind(table))
    }
    columns[[role]] <- zero + seconds
  }
  columns
}

#' Whether times start again with each period
#'
#' They do if the periods' times overlap, unless that is because the periods come round again, as
#' weekdays and days of the month do while the time keeps counting.
#' @param time Numeric vector.
#' @param periods List of vectors that together name each row's period, coarsest first.
#' @param calendar Logical: are the times days of the month, or months?
#' @noRd
starts_again <- function(time, periods, calendar) {
  key <- Reduce(paste, periods)
  period <- match(key, unique(key))
  labels <- lapply(periods, function(x) as.character(x[!duplicated(period)]))
  if (!all(grepl("[0-9]", unlist(labels)))) {
    return(FALSE)
  }
  spans <- vapply(split(time, period), range, numeric(2L))
  overlap <- function(ranked) any(spans[1L, ranked[-1L]] < colMeans(spans)[ranked[-ncol(spans)]])
  numbers <- lapply(labels, text_to_numbers)
  if (anyNA(unlist(numbers))) {
    return(overlap(order(spans[1L, ])))
  }
  ranked <- do.call(order, numbers)
  if (calendar) {
    return(overlap(ranked))
  }
  place <- order(ranked)[period]
  steps <- diff(place[order(time, -place)])
  overlap(order(spans[1L, ])) && mean(steps[steps != 0L] < 0L) > 0.25
}

#' A data frame's clock times on the days of its date column, as a file's would be
#' @param clock Vector: a column of times.
#' @param x Data frame, or named list of columns.
#' @return `clock` as it is, unless it holds clock times and `x` has their days.
#' @noRd
on_their_days <- function(clock, x) {
  seconds <- clock_seconds(clock)
  position <- if (is.null(seconds)) NA else first_name(c("date", "day"), simplify_names(names(x)))
  if (is.na(position)) {
    return(clock)
  }
  day <- x[[position]]
  if (is_text(day)) day <- parse_times(frame_table(data.frame(day)), 1L, "date")
  if (inherits(day, "POSIXt")) day <- as.Date(as.POSIXlt(day))
  if (inherits(day, "Date")) {
    return(as_instants(day) + seconds)
  }
  if (!is.numeric(day) || max(day, na.rm = TRUE) > 1e5) {
    abort_ntf(c(
      "The clock times need their days, but column {.val {names(x)[position]}} holds no dates.",
      i = "Convert it with {.fn as.Date}."
    ), "data")
  }
  86400 * day + seconds
}

#' Seconds since midnight, or `NULL` for a column that does not hold clock times
#'
#' readr gives a clock time as a difftime, and readxl as a date-time on the last day of 1899.
#' @inheritParams on_their_days
#' @noRd
clock_seconds <- function(clock) {
  seconds <- if (inherits(clock, c("difftime", "ITime"))) {
    as_instants(clock)
  } else if (inherits(clock, "POSIXct") && isTRUE(clock[1L] < 0)) {
    as.numeric(clock) - 86400 * as.numeric(as.Date("1899-12-31"))
  }
  if (all(seconds >= 0 & seconds <= 86400, na.rm = TRUE)) seconds
}
