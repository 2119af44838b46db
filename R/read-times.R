# Part of stage 5: a column of times, whose day and clock time may stand in different columns.

#' Times as numbers or POSIXct. A data frame's stay as they are unless they are text.
#' @param positions Integer vector: the column, or the columns that hold the parts.
#' @inheritParams parse_labels
#' @noRd
parse_times <- function(table, positions, role) {
  position <- positions[1L]
  parts <- if (length(positions) > 1L) positions else time_parts(table$sample, position)
  if (length(positions) > 1L && !positions[2L] %in% columns_like(table$sample, clock_pattern)) {
    return(parse_time_parts(table, positions, role))
  }
  if (!is.null(table$frame) && !any(vapply(table$frame[parts], is_text, NA))) {
    return(frame_times(table, position, parts, role))
  }
  loaded <- table$columns[[position]]
  if (length(parts) == 1L && !is.null(loaded$instants)) {
    times <- place_instants(loaded, table$options$tz)
    if (!is.null(times)) {
      return(times)
    }
  }
  first <- table$sample[, parts[1L]]
  # Digits alone count as a date here only with a clock time, and otherwise as numbers first.
  bare <- grepl(sprintf("^%s$", bare_day_pattern), first, perl = TRUE)
  if (any(looks_like_date(first) | (bare & (length(parts) > 1L | grepl("-", first))))) {
    column <- Reduce(join_columns, lapply(parts, column_text, table = table))
    return(parse_dates(table, column, role))
  }
  if (length(parts) > 1L || position %in% columns_like(table$sample, clock_pattern)) {
    day <- if (length(positions) > 1L) position
    columns <- lapply(setdiff(parts, day), column_text, table = table)
    return(parse_day_clocks(table, Reduce(join_columns, columns), role, day))
  }
  parse_numeric_times(table, position, role)
}

#' The times of a data frame that has them as numbers, dates or clock times
#' @param parts Integer vector from `time_parts()`.
#' @inheritParams parse_labels
#' @noRd
frame_times <- function(table, position, parts, role) {
  time <- table$frame[[position]]
  days <- rlang::set_names(table$frame, table$names)
  dated <- inherits(table$frame[[parts[1L]]], c("Date", "POSIXt"))
  if (dated && length(parts) > 1L && !is.null(clock_seconds(table$frame[[parts[2L]]]))) {
    time <- table$frame[[parts[2L]]]
    days <- list(date = table$frame[[parts[1L]]])
  }
  if (!isTRUE(table$ours) && is.null(clock_seconds(time))) show_day_numbers(table, position, time)
  joined <- on_their_days(time, days)
  if (identical(joined, time) || is.numeric(joined)) {
    return(joined)
  }
  table$nameless <- is.na(joined)
  replace(place_readings(table, as.double(joined), role), table$nameless, NA)
}

#' @inheritParams is_plain_column
#' @noRd
is_text <- function(column) is.character(column) || is.factor(column)

#' Numbers, which become dates if they count days from `day_zero` or spell dates
#' @inheritParams parse_labels
#' @noRd
parse_numeric_times <- function(table, position, role) {
  numbers <- parse_numbers(table, position, role)
  if (!is.null(table$options$day_zero)) {
    return(place_readings(table, round(86400 * (numbers + table$options$day_zero), 3L), role))
  }
  known <- if (anyNA(numbers)) numbers[!is.na(numbers)] else numbers
  if (!are_compact_dates(known, any(has_word(table$names[position], "date")))) {
    if (role == "time") show_fine_unit(numbers[1L])
    if (role == "time") show_day_numbers(table, position, numbers)
    return(numbers)
  }
  column <- column_text(table, position)
  inform_columns("Read times such as {sprintf('%.0f', numbers[1L])} as dates.")
  column$levels <- sub("^([0-9]{8})([0-9]{4})", "\\1T\\2", column$levels)
  parse_dates(table, column, role)
}

#' Whether numbers could be a spreadsheet's day numbers, from 1970 to 2050
#' @inheritParams are_compact_dates
#' @noRd
are_day_numbers <- function(numbers) isTRUE(all(numbers >= 25569 & numbers < 55000))

#' Say so if times look like those
#' @param times Vector.
#' @inheritParams parse_labels
#' @noRd
show_day_numbers <- function(table, position, times) {
  times <- if (is.numeric(times)) stats::na.omit(utils::head(times, sample_size)) else double()
  named <- any(has_word(table$names[position], c("date", "day", "datetime")))
  if (are_day_numbers(times) && any(named | times != round(times))) {
    inform_columns(
      "Times such as {times[1L]} look like a spreadsheet's day numbers, and are kept as numbers.
       For dates, use {.code {day_zero_code(table, position)}}."
    )
  }
}

#' The code that makes dates of a column of day numbers, with what else the user's call said
#' @inheritParams parse_labels
#' @noRd
day_zero_code <- function(table, position) {
  said <- user_call()
  reader <- if (!is.null(said$within)) "contacts_from_sightings"
  if (!is.null(table$clues)) reader <- "read_contacts"
  if (!is.null(table$frame) || is.null(reader)) {
    caller <- do.call(parent.frame, list(), envir = said)
    is_table <- function(x) is.name(x) && is.data.frame(get0(deparse1(x, backtick = FALSE), caller))
    x <- Find(is_table, as.list(rlang::frame_call(said))[-1L]) %||% quote(x)
    column <- call("[[", x, as.double(position))
    return(deparse1(call("<-", column, call("as.Date", column, origin = "1899-12-30"))))
  }
  roles <- rep(names(said$columns), lengths(said$columns))
  arguments <- c(
    list(Find(is.character, list(said$file, said$x, table$file)), within = said$within),
    list(columns = if (length(roles) > 0L) split(unname(unlist(said$columns)), roles)),
    list(bipartite = if (!isFALSE(said$bipartite %||% FALSE)) TRUE),
    Filter(\(option) !identical(option, "UTC"), table$options[reading_arguments()]),
    day_zero = "1899-12-30"
  )
  deparse1(as.call(c(as.name(reader), Filter(length, arguments))))
}

#' The times at which contacts start. Lists of times stay text, for `finish_times()`.
#' @inheritParams parse_contacts
#' @noRd
parse_starts <- function(table, roles, chosen) {
  at <- unname(roles[names(roles) == "time"])
  if (any(is_time_list(table$sample[, at[1L]]))) {
    column <- column_text(table, at[1L])
    refuse_values(table, column, !is_time_list(column$levels), "time", "is not a list of times")
    return(column$levels[column$codes])
  }
  time <- parse_times(table, c(at, if (!chosen) far_clock(table, roles, at)), "time")
  if (!chosen && is.numeric(time)) check_counting(table, roles, time)
  time
}

#' The clock time of a table's one date, where it stands apart and has no role; or `NULL`
#' @param at Integer vector: the columns of the time.
#' @inheritParams parse_contacts
#' @noRd
far_clock <- function(table, roles, at) {
  named <- grep("^i?time(ofday)?$|^clock(time)?$|^tod$", simplify_names(table$names))
  clock <- setdiff(named, c(roles, at + 1L))
  if (length(clock) == 1L && identical(time_parts(table$sample, clock), c(at, clock))) {
    inform_columns("Added the clock time in {.val {table$names[clock]}} to the date.")
    clock
  }
}

#' 1, 2 or 3 for what looks like Unix time in milli-, micro- or nanoseconds, and otherwise 0
#' @param time Number.
#' @noRd
fine_unit <- function(time) sum(which(time / 1000^(1:3) > 3e8 & time / 1000^(1:3) < 4e9))

#' @param power Integer from `fine_unit()`.
#' @noRd
unit_name <- function(power) paste0(c("", "milli", "micro", "nano")[power + 1L], "seconds")

#' Say so if a time looks like a Unix time in a unit finer than the second
#' @inheritParams fine_unit
#' @noRd
show_fine_unit <- function(time) {
  power <- fine_unit(time)
  if (power > 0L) {
    inform_columns(
      "The times look like {unit_name(power)}, and are kept so. A number given as {.arg width}
       counts in that unit."
    )
  }
}

#' The columns that mostly match a pattern
#' @param sample Character matrix.
#' @param pattern String: a regular expression.
#' @noRd
columns_like <- function(sample, pattern) {
  found <- grepl(sprintf("^(?:%s)$", pattern), usual_dates(sample), perl = TRUE)
  which(colSums(matrix(found, nrow(sample))) > colSums(sample != "") / 2)
}

#' The columns of days that are followed by a column of clock times
#' @inheritParams columns_like
#' @noRd
date_and_clock <- function(sample) {
  intersect(columns_like(sample, day_pattern), columns_like(sample, clock_pattern) - 1L)
}

#' The columns that together give the time in a column: its day, its clock time, and AM or a zone
#' @param position Integer.
#' @inheritParams columns_like
#' @noRd
time_parts <- function(sample, position) {
  days <- columns_like(sample, day_pattern)
  clocks <- columns_like(sample, clock_pattern)
  if (length(days) == 0L && length(clocks) > 0L) {
    # Ids of that form would fill two columns.
    days <- columns_like(sample, bare_day_pattern)
    days <- days[length(days) == 1L & (nchar(sample[1L, days]) > 7L)]
  }
  if (position %in% days && (position + 1L) %in% clocks) position <- position + 1L
  if (!position %in% clocks) {
    return(position)
  }
  day <- if ((position - 1L) %in% days) position - 1L else if (length(days) == 1L) days
  suffixes <- columns_like(sample, "[AaPp][Mm]|UTC|GMT|[-+][0-9]{2}(:?[03]0|:45)")
  c(day, position, intersect(position + 1L, suffixes))
}

#' @param first,second Columns of `codes` and `levels`.
#' @param sep String.
#' @noRd
join_columns <- function(first, second, sep = " ") {
  pairs <- first$codes + as.double(length(first$levels)) * (second$codes - 1L)
  new <- !duplicated(pairs)
  a <- first$levels[first$codes[new]]
  b <- second$levels[second$codes[new]]
  text <- replace(paste(a, b, sep = sep), is.na(a) | is.na(b), NA)
  list(codes = match(pairs, pairs[new]), levels = text)
}

#' Clock times with no date, as seconds since midnight of the first day
#' @param day Integer: the column that numbers the days, or `NULL` to look for one.
#' @inheritParams refuse_values
#' @noRd
parse_day_clocks <- function(table, column, role, day) {
  parts <- captures(column$levels, sprintf("^%s$", clock_pattern))
  seconds <- parse_clocks(parts[, 1:4, drop = FALSE], Inf)
  bad <- !looks_like_clock(column$levels) | is.na(seconds) | nzchar(parts[, 5L])
  refuse_values(table, column, bad, role, "is not a clock time such as 14:05:00")
  names <- simplify_names(table$names)
  dates <- columns_like(table$sample, day_pattern)
  others <- day %||% union(which(names %in% c("date", calendar_names)), dates)
  day <- day %||% match("day", names)
  if (length(others) == 0L) {
    inform_columns("Read the {role} as hours:minutes(:seconds), and gave it in seconds.")
    return(seconds[column$codes])
  }
  daily <- length(others) == 1L && !any(names[others] %in% c("week", "month", "year"))
  counts <- if (daily) text_to_numbers(table$sample[, others]) else NA
  if (!anyNA(counts) && !is.null(table$options$day_zero)) {
    days <- column_text(table, others)
    days$levels <- format(.Date(text_to_numbers(days$levels) + table$options$day_zero))
    days$levels[is.na(days$levels)] <- ""
    return(parse_dates(table, join_columns(days, column), role))
  }
  if (!identical(others, day) || !all(grepl("^[0-9]{1,3}$", table$sample[, day]))) {
    abort_ntf(c(
      "The {role} in {.file {table$file}} is a clock time, whose day cannot be told.",
      i = if (are_day_numbers(counts)) {
        "If the days are a spreadsheet's numbers, use {.code {day_zero_code(table, others)}}."
      } else {
        "Put a date such as 2024-03-31 in the column before it."
      }
    ), fault_kind(table))
  }
  inform_columns("Read the {role} as seconds since midnight of day 0.")
  if (is.null(table$frame) && is.null(table$columns[[day]])) {
    table$columns[[day]] <- column_text(table, day)
  }
  86400 * parse_numbers(table, day, "day") + seconds[column$codes]
}

#' Whether all numbers spell dates, as 20240331 and 20240331140500 do
#' @param numbers Double vector.
#' @param ordinal Flag: whether 2024091, a year and its day, is a date too.
#' @noRd
are_compact_dates <- function(numbers, ordinal = FALSE) {
  are_dates <- function(x) {
    text <- sprintf("%.15g", x)
    if (ordinal && all(grepl("^(19|20)[0-9]{5}$", text))) {
      return(all(x %% 1000 %in% 1:366))
    }
    all(grepl("^(19|20)[0-9]{6}([0-9]{4}|[0-9]{6})?$", text)) &&
      !anyNA(as.Date(substr(text, 1L, 8L), "%Y%m%d"))
  }
  are_dates(numbers[1L]) && are_dates(unique(numbers))
}
