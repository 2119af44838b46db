# Part of stage 5: dates, with or without a clock time and an offset from UTC.

date_orders <- c("dmy", "mdy", "ymd")
# Hours ahead of UTC. Other abbreviations, such as CST and IST, count only in a zone that uses them.
zone_hours <- c(
  WET = 0, WEST = 1, BST = 1, CET = 1, CEST = 2, EET = 2, EEST = 3, JST = 9, AEST = 10, AEDT = 11,
  EST = -5, EDT = -4, MST = -7, MDT = -6, PST = -8, PDT = -7
)
day_pattern <- "([0-9]{4}|[0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{4}|[0-9]{1,2})"
clock_pattern <- paste0(
  "([0-9]{1,5}):([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+)?))?", " ?([AaPp][Mm])?",
  " ?([Zz]|UTC|MSK|WIB|WITA|[A-Z]{2,4}T|[-+][0-9]{2}(?::?[0-5][0-9])?)?"
)
date_pattern <- sprintf("^%s(?:(?:[Tt]|,? +)%s)?$", day_pattern, clock_pattern)
# 2024-091, 2024091 and 20240331 are dates only where one is expected, since ids look like that too.
bare_day_pattern <- "(?:19|20)[0-9]{2}(?:-?[0-3][0-9]{2}|(?:0[1-9]|1[0-2])[0-3][0-9])"

#' @param text Character vector.
#' @noRd
looks_like_date <- function(text) grepl(date_pattern, usual_dates(text), perl = TRUE)

#' @param text Character vector.
#' @noRd
looks_like_clock <- function(text) grepl(sprintf("^%s$", clock_pattern), text, perl = TRUE)

#' What the groups of a pattern match, as a matrix with a row for each text; "" where nothing
#' @param text Character vector.
#' @param pattern String: a regular expression.
#' @noRd
captures <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  matrix(substring(text, first, first + attr(found, "capture.length") - 1L), length(text))
}

#' Respell ISO 8601's week, ordinal and basic forms, such as `2024-W11-4` and `2024074T1305`
#' @inheritParams usual_dates
#' @noRd
extended_dates <- function(text, bare) {
  follows <- if (bare) "(?![^T ])" else "(?=T\\d| \\d\\d?:)"
  day <- sprintf("^(\\d{4})(?:-?W(\\d\\d)(?:-?(\\d))?(?![^T ])|(-?\\d{3}|\\d{4})%s)", follows)
  at <- grep(day, text, perl = TRUE)
  if (length(at) > 0L) {
    written <- regmatches(text[at], regexpr(day, text[at], perl = TRUE))
    parts <- captures(paste0(unique(written), "T0"), day)
    number <- matrix(abs(as.integer(parts)), ncol = 4L)
    weekly <- !is.na(number[, 2L])
    weekday <- or_else(number[, 3L], 1L)
    # A week belongs to the year of its Thursday, and 1970 began on one.
    new_year <- as.Date(paste0(parts[, 1L], "-01-01"))
    thursday <- -as.double(new_year) %% 7 + 7 * (number[, 2L] - 1)
    date <- new_year + ifelse(weekly, thursday, number[, 4L] - 1)
    sound <- as.POSIXlt(date)$year + 1900L == number[, 1L] & weekday %in% 1:7
    days <- ifelse(sound, format(date + weekly * (weekday - 4L)), "0000-00-00")
    basic <- grep("^\\d{4}$", parts[, 4L])
    days[basic] <- paste0(parts[basic, 1L], sub("(..)(..)", "-\\1-\\2", parts[basic, 4L]))
    rest <- substring(text[at], nchar(written) + 1L)
    text[at] <- paste0(days[match(written, unique(written))], rest)
  }
  at <- grep("^\\d{4}-\\d\\d-\\d\\dT(\\d\\d){1,3}(?![:\\d])", text, perl = TRUE)
  x <- sub("T(\\d\\d)(?=[-+Z]|$)", "T\\100", text[at], perl = TRUE)
  x <- sub("T(\\d\\d)(\\d\\d)", "T\\1:\\2", x, perl = TRUE)
  replace(text, at, sub("(:\\d\\d)(\\d\\d)", "\\1:\\2", x, perl = TRUE))
}

#' Respell those, and `14-Mar-24`, `Thu, March 14, 2024` and `2024-03`, as `date_pattern` has dates
#' @param text Character vector.
#' @param bare Flag: whether what matches `bare_day_pattern` is a date too.
#' @noRd
usual_dates <- function(text, bare = FALSE) {
  text <- extended_dates(text, bare)
  months <- grep("^(19|20)[0-9]{2}-(0[1-9]|1[0-2])$", text, perl = TRUE)
  text[months] <- paste0(text[months], "-01")
  at <- grep("[A-Za-z]{3}.*[0-9]", text, perl = TRUE)
  if (length(at) == 0L) {
    return(text)
  }
  x <- sub("^(Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? +", "", text[at])
  x <- sub("^([A-Za-z]{3,9})[.]? +(\\d\\d?),? +(\\d{4})", "\\2 \\1 \\3", x, perl = TRUE)
  parts <- captures(x, "^(\\d\\d?)[-/ ]([A-Za-z]{3,9})[-/ ,.]+(\\d{4}|\\d\\d)(.*)$")
  month <- (match(tolower(parts[, 2L]), tolower(c(month.abb, month.name))) - 1L) %% 12L + 1L
  year <- as.integer(parts[, 3L])
  year <- year + ifelse(year < 69L, 2000L, ifelse(year < 100L, 1900L, 0L))
  text[at] <- ifelse(is.na(month), x, paste0(year, "-", month, "-", parts[, 1L], parts[, 4L]))
  text
}

#' A column of dates as POSIXct
#' @inheritParams refuse_values
#' @noRd
parse_dates <- function(table, column, role) {
  refuse <- function(bad, ...) refuse_values(table, column, bad, role, ...)
  tz <- table$options$tz
  parts <- captures(usual_dates(column$levels, bare = TRUE), date_pattern)
  unread <- !nzchar(parts[, 1L])
  refuse(replace(unread, unread, is_missing_text(column$levels[unread])), "is missing or infinite")
  refuse(unread, "is not a date such as 2024-03-31 14:05:00")
  # What is still unread stands in rows that will be dropped.
  parts[unread, 1:3] <- rep(c("2000", "1", "1"), each = sum(unread))
  days <- parse_days(parts[, 1:3, drop = FALSE], table, refuse)
  seconds <- parse_clocks(parts[, 4:7, drop = FALSE])
  refuse(is.na(days) | is.na(seconds), "is not in the calendar")
  times <- 86400 * days + seconds
  local <- !nzchar(parts[, 8L]) & !is.na(times)
  offsets <- replace(double(length(times)), !local, parse_offsets(parts[!local, 8L]))
  named <- grep("^[A-Z]{3}", replace(parts[, 8L], is.na(times) | tz == "UTC", ""), perl = TRUE)
  offsets[named] <- or_else(own_offsets(times[named], parts[named, 8L], tz), offsets[named])
  refuse(is.na(offsets) & grepl("^[-+]", parts[, 8L]), "is over 23:59 hours away from UTC")
  refuse(
    is.na(offsets), "has the name of an unknown zone, or of several",
    "Pass the zone that uses this name, as in {.code tz = \"America/Chicago\"} for CST."
  )
  times <- times - offsets
  if (tz == "UTC" || !any(local)) {
    return(.POSIXct(times[column$codes], tz))
  }
  instants <- lapply(local_instants(times, tz), function(x) ifelse(local, x, times))
  # A day begins when the clocks first show it, which is not always at a single midnight.
  dated <- which(local & !nzchar(parts[, 4L]))
  instants <- lapply(instants, replace, dated, reached_at(times[dated], tz))
  hint <- "Check {.arg tz}: a clock that was never changed has a zone such as {.val Etc/GMT-1}. Or
           write the times with their offsets, such as +01:00."
  refuse(local & is.na(instants$first), "the clocks skipped in that time zone", hint)
  times <- follow_clock_back(instants$first[column$codes], instants$last[column$codes])
  doubtful <- seq_along(local) %in% column$codes[is.na(times)]
  refuse(local & doubtful, "came twice as the clocks went back", hint)
  .POSIXct(times, tz)
}

#' Times in an hour that came twice. Rows in order of time show where the clock jumped back.
#' @param first,last Double vectors: the earliest and latest instant that each row may stand for.
#' @return Double vector, with `NA` where the rows do not tell.
#' @noRd
follow_clock_back <- function(first, last) {
  twice <- which(first != last)
  times <- first
  for (rows in split(twice, cumsum(abs(diff(c(-Inf, first[twice]))) > 86400))) {
    jump <- which(diff(first[rows]) < 0)
    after <- if (length(jump) == 1L) rows > rows[jump] else NA
    times[rows] <- ifelse(after, last[rows], first[rows])
  }
  if (length(twice) > 0L && !isFALSE(is.unsorted(times))) times[twice] <- NA
  times
}

#' Dates from the quick parser as POSIXct, or `NULL` if some fall in a change of the clocks
#' @param column List of `instants` and `zoned`.
#' @inheritParams local_instants
#' @noRd
place_instants <- function(column, tz) {
  times <- column$instants
  if (!column$zoned && tz != "UTC") {
    minute <- 60 * floor(times / 60)
    distinct <- unique(minute)
    instants <- local_instants(distinct, tz)
    if (!isTRUE(all(instants$first == instants$last))) {
      return(NULL)
    }
    times <- times + (instants$first - distinct)[match(minute, distinct)]
  }
  .POSIXct(times, tz)
}

#' Days since 1970, and `NA` for a day that does not exist
#' @param parts Character matrix: the three numbers of each date, as written.
#' @param refuse Function of `bad`, `problem` and `hint`, as in `refuse_values()`.
#' @inheritParams refuse_values
#' @noRd
parse_days <- function(parts, table, refuse) {
  text <- paste(parts[, 1L], parts[, 2L], parts[, 3L])
  at <- match(text, unique(text))
  parts <- parts[!duplicated(at), , drop = FALSE]
  year_first <- nchar(parts[, 1L]) == 4L
  in_order <- function(order) {
    ordered <- parts[, match(c("y", "m", "d"), strsplit(order, "")[[1L]]), drop = FALSE]
    ordered[year_first, ] <- parts[year_first, ]
    formats <- ifelse(nchar(ordered[, 1L]) == 4L, "%Y %m %d", "%y %m %d")
    days <- as.Date(paste(ordered[, 1L], ordered[, 2L], ordered[, 3L]), formats)
    replace(as.double(days), nchar(ordered[, 1L]) < 2L | nchar(ordered[, 3L]) > 2L, NA)
  }
  readings <- lapply(rlang::set_names(table$options$date_order %||% date_orders), in_order)
  failures <- vapply(readings, function(days) sum(is.na(days)), 0)
  readings <- readings[failures == min(failures)]
  known <- intersect(known_clue(table, "date_order"), names(readings))
  if (length(readings) == 1L) note_clue(table, "date_order", names(readings))
  if (length(known) == 1L) readings <- readings[known]
  orders <- paste(names(readings), collapse = "\"} or {.code \"")
  differs <- Reduce(`|`, lapply(readings, function(days) (days != readings[[1L]]) %in% TRUE))
  refuse(
    differs[at], "may have its day, month and year in more than one order",
    sprintf("Pass {.code date_order = \"%s\"}.", orders),
    undecided = TRUE
  )
  readings[[1L]][at]
}

#' Seconds since midnight, and `NA` for a time that no clock shows
#' @param parts Character matrix of hours, minutes, seconds and AM or PM; "" where absent.
#' @param latest Number: the most seconds allowed.
#' @noRd
parse_clocks <- function(parts, latest = 86400) {
  numbers <- matrix(as.double(paste0("0", chartr(",", ".", parts[, 1:3]))), ncol = 3L)
  half <- toupper(parts[, 4L])
  hours <- ifelse(nzchar(half), numbers[, 1L] %% 12 + 12 * (half == "PM"), numbers[, 1L])
  seconds <- 3600 * hours + 60 * numbers[, 2L] + numbers[, 3L]
  wrong <- seconds > latest | numbers[, 2L] >= 60 | numbers[, 3L] >= 61
  replace(seconds, wrong | (nzchar(half) & numbers[, 1L] > 12), NA)
}

#' Seconds ahead of UTC, and `NA` for an unknown name or an impossible offset
#' @param text Character vector such as "Z", "+02", "-03:30" or "CET".
#' @noRd
parse_offsets <- function(text) {
  zones <- unique(text)
  digits <- sprintf("%s0000", gsub("[^0-9]", "", zones))
  seconds <- 3600 * as.double(substr(digits, 1L, 2L)) + 60 * as.double(substr(digits, 3L, 4L))
  seconds[seconds >= 86400 | !grepl("^([-+Zz]|UTC$|GMT$|$)", zones)] <- NA
  seconds <- or_else(seconds * (1 - 2 * startsWith(zones, "-")), 3600 * unname(zone_hours[zones]))
  seconds[match(text, zones)]
}

#' Seconds ahead of UTC where a zone itself went by the name given, as Manila does by PST; or `NA`
#' @param names Character vector: an abbreviation for each time.
#' @inheritParams local_instants
#' @noRd
own_offsets <- function(shown, names, tz) {
  minute <- 60 * floor(shown / 60)
  distinct <- unique(minute)
  at <- match(minute, distinct)
  # Local custom, which the database of zones does not follow
  custom <- names %in% if (tz == "Asia/Dhaka") "BST" else if (startsWith(tz, "Australia/")) "EST"
  offsets <- lapply(local_instants(distinct, tz), function(instants) {
    own <- format(.POSIXct(instants, tz), "%Z")[at] == names | custom
    ifelse(own, (distinct - instants)[at], NA)
  })
  or_else(offsets$first, offsets$last)
}
