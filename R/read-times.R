# Part of stage 5: a column of times, whose day and clock time may stand in different columns.

#' A column of times, as numbers or POSIXct
#' @inheritParams parse_labels
#' @noRd
parse_times <- function(table, position, role) {
  parts <- time_parts(table$sample, position)
  loaded <- table$columns[[position]]
  if (length(parts) == 1L && !is.null(loaded$instants)) {
    times <- place_instants(loaded, table$options$tz)
    if (!is.null(times)) {
      return(times)
    }
  }
  if (length(parts) > 1L || any(looks_like_date(table$sample[, position]))) {
    column <- Reduce(join_columns, lapply(parts, column_text, table = table))
    clocks <- all(looks_like_clock(table$sample[, parts[1L]]))
    return((if (clocks) parse_day_clocks else parse_dates)(table, column, role))
  }
  if (position %in% columns_like(table$sample, clock_pattern)) {
    return(parse_day_clocks(table, column_text(table, position), role))
  }
  numbers <- parse_numbers(table, position, role)
  if (!are_compact_dates(numbers)) {
    if (role == "time") show_fine_unit(numbers[1L])
    return(numbers)
  }
  inform_columns("Read times such as {sprintf('%.0f', numbers[1L])} as dates.")
  column <- column_text(table, position)
  column$levels <- spell_compact_dates(column$levels)
  parse_dates(table, column, role)
}

#' The times at which contacts start, from all the columns that hold a part of them
#' @inheritParams parse_contacts
#' @noRd
parse_starts <- function(table, roles, chosen) {
  taken <- roles[names(roles) != "time" & roles %in% time_parts(table$sample, roles[["time"]])]
  if (length(taken) > 0L) {
    abort_ntf(c(
      "Column {taken[[1L]]} of {.file {table$file}} is part of the time, and so cannot also be
       {.field {names(taken)[1L]}}.",
      i = describe_columns(table)
    ), "file")
  }
  time <- parse_times(table, roles[["time"]], "time")
  if (chosen) {
    return(time)
  }
  column <- function(position) {
    text <- column_text(table, position)
    text$levels[text$codes]
  }
  if (!is.null(table$nameless)) time[table$nameless] <- NA
  whole <- whole_time(time, roles, table$names, column, "file")
  if (identical(class(whole), class(time))) {
    show_time_choice(table, roles)
    return(time)
  }
  # As text, the readings meet the same rules for zones and clock changes as any other date.
  shown <- unique(whole)
  text <- sub("[.]0+$", "", ifelse(is.na(shown), "", format(shown, "%Y-%m-%d %H:%M:%OS6")))
  parse_dates(table, list(codes = match(whole, shown), levels = text), "time")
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
  if (position %in% days && (position + 1L) %in% clocks) position <- position + 1L
  if (!position %in% clocks) {
    return(position)
  }
  day <- if ((position - 1L) %in% days) position - 1L else if (length(days) == 1L) days
  suffixes <- columns_like(sample, "[AaPp][Mm]|UTC|GMT|[-+][0-9]{2}:?[03]0")
  c(day, position, intersect(position + 1L, suffixes))
}

#' @param first,second Columns of `codes` and `levels`.
#' @noRd
join_columns <- function(first, second) {
  pairs <- first$codes + as.double(length(first$levels)) * (second$codes - 1L)
  new <- !duplicated(pairs)
  list(
    codes = match(pairs, pairs[new]),
    levels = paste(first$levels[first$codes[new]], second$levels[second$codes[new]])
  )
}

#' Clock times with no date, as seconds since midnight of the first day
#' @inheritParams refuse_values
#' @noRd
parse_day_clocks <- function(table, column, role) {
  parts <- captures(column$levels, sprintf("^%s$", clock_pattern))
  seconds <- parse_clocks(parts[, 1:4, drop = FALSE], Inf)
  bad <- !looks_like_clock(column$levels) | is.na(seconds) | nzchar(parts[, 5L])
  refuse_values(table, column, bad, role, "is not a clock time such as 14:05:00")
  names <- simplify_names(table$names)
  day <- match("day", names)
  dates <- columns_like(table$sample, day_pattern)
  others <- union(which(names %in% c("date", calendar_names)), dates)
  if (length(others) == 0L) {
    inform_columns("Read the {role} as hours:minutes(:seconds), and gave it in seconds.")
    return(seconds[column$codes])
  }
  if (!identical(others, day) || !all(grepl("^[0-9]{1,3}$", table$sample[, day]))) {
    abort_ntf(c(
      "The {role} in {.file {table$file}} is a clock time, whose day cannot be told.",
      i = "Put a date such as 2024-03-31 in the column before it."
    ), "file")
  }
  inform_columns("Read the {role} as seconds since midnight of day 0.")
  table$columns[[day]] <- column_text(table, day)
  86400 * parse_numbers(table, day, "day") + seconds[column$codes]
}

#' Whether all numbers spell dates, as 20240331 and 20240331140500 do
#' @param numbers Double vector.
#' @noRd
are_compact_dates <- function(numbers) {
  are_dates <- function(x) {
    text <- sprintf("%.15g", x)
    all(grepl("^(19|20)[0-9]{6}([0-9]{4}|[0-9]{6})?$", text)) &&
      !anyNA(as.Date(substr(text, 1L, 8L), "%Y%m%d"))
  }
  are_dates(numbers[1L]) && are_dates(unique(numbers))
}

#' @param text Character vector of 8, 12 or 14 digits each.
#' @noRd
spell_compact_dates <- function(text) {
  sub("^(.{4})(..)(..)(..)(..)(..).*", "\\1-\\2-\\3 \\4:\\5:\\6", paste0(text, "000000"))
}

#' The ends of contacts, none before its start
#' @param start Numeric or POSIXct vector, or `NULL`.
#' @inheritParams parse_labels
#' @noRd
parse_ends <- function(table, position, start) {
  end <- parse_times(table, position, "end time")
  if (is.null(start)) {
    return(end)
  }
  if (is.numeric(end) != is.numeric(start)) {
    abort_ntf(c(
      "Of the start and the end in {.file {table$file}}, only one is a date.",
      i = "Choose other columns with {.arg columns}."
    ), "file")
  }
  early <- setdiff(which(end < start), which(table$nameless %||% FALSE))
  if (length(early) > 0L) {
    abort_line(table$file, row_line(table, early[1L]), c(
      "has a contact that ends before it starts.",
      i = "Mend the line; a contact that passes midnight needs a date for its end. If the column
           holds lengths of time, give it the role {.field duration} in {.arg columns}."
    ))
  }
  end
}

#' The ends of contacts whose lengths are given
#' @inheritParams parse_ends
#' @noRd
add_durations <- function(table, position, start) {
  if (position %in% columns_like(table$sample, clock_pattern)) {
    column <- column_text(table, position)
    parts <- captures(column$levels, "^([0-9]+):([0-9]{2}):([0-9]{2}(?:[.,][0-9]+)?)()$")
    seconds <- parse_clocks(parts, Inf)
    bad <- !nzchar(parts[, 1L]) | is.na(seconds)
    refuse_values(table, column, bad, "duration", "is not hours:minutes:seconds")
    return(start + seconds[column$codes])
  }
  seconds <- parse_numbers(table, position, "duration")
  column <- list(codes = seq_along(seconds), levels = seconds)
  refuse_values(table, column, !is.na(seconds) & seconds < 0, "duration", "is negative")
  start + seconds
}
