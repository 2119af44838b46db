# Part of stage 5: contacts that last, that have not ended, or that list their times.

#' The ends of contacts, none before its start, and `NA` for a tie that has not ended
#' @param start Numeric or POSIXct vector, or `NULL`.
#' @inheritParams parse_times
#' @noRd
parse_ends <- function(table, positions, start) {
  last <- positions[length(positions)]
  dropped <- table$nameless %||% FALSE
  open <- FALSE
  if (!is.null(table$columns[[last]]$codes) || is_text(table$frame[[last]])) {
    column <- column_text(table, last)
    open <- (is_missing_text(column$levels) & !grepl("^-[iI]", column$levels))[column$codes]
    table$nameless <- dropped | open
  }
  if (!is.null(table$frame)) open <- open | is.na(table$frame[[last]])
  if (all(open) && is_time(as_instants(start))) {
    return(as_instants(start) + NA)
  }
  end <- parse_times(table, positions, "end time")
  if (any(open)) end[open] <- NA
  if (is.null(start) || !is.null(table$frame)) {
    return(end)
  }
  if (is.numeric(end) != is.numeric(start)) {
    abort_ntf(c(
      "Of the start and the end in {.file {table$file}}, only one is a date.",
      i = "Choose other columns with {.arg columns}."
    ), "file")
  }
  early <- first_early_line(table, start, end, dropped)
  if (!is.null(early)) {
    abort_line(table$file, early, c(
      "has a contact that ends before it starts.",
      i = "Mend the line; a contact that passes midnight needs a date for its end. If the column
           holds lengths of time, give it the role {.field duration} in {.arg columns}."
    ))
  }
  end
}

#' The lengths of contacts
#' @inheritParams parse_labels
#' @noRd
parse_durations <- function(table, position) {
  if (!is.null(table$frame) && !is_text(table$frame[[position]])) {
    return(table$frame[[position]])
  }
  if (position %in% columns_like(table$sample, clock_pattern)) {
    column <- column_text(table, position)
    parts <- captures(column$levels, "^([0-9]+):([0-9]{2}):([0-9]{2}(?:[.,][0-9]+)?)()$")
    seconds <- parse_clocks(parts, Inf)
    bad <- !nzchar(parts[, 1L]) | is.na(seconds)
    refuse_values(table, column, bad, "duration", "is not hours:minutes:seconds")
    return(seconds[column$codes])
  }
  seconds <- parse_numbers(table, position, "duration")
  column <- list(codes = seq_along(seconds), levels = seconds)
  refuse_values(table, column, !is.na(seconds) & seconds < 0, "duration", "is negative")
  seconds
}

#' Whether fields are lists of times as Gephi writes them: `<[1, 2, 5]>`, or `<[1, 2]; [4, 5)>`
#' @param text Character vector.
#' @noRd
is_time_list <- function(text) grepl("^<?[[(][^],;)]*[0-9].*[])]>$|^<?\\[[-0-9., ]+\\]$", text)

#' Give each listed time a contact of its own, and each open tie an end
#' @param contacts List or data frame of columns, by role.
#' @inheritParams open_table
#' @noRd
finish_times <- function(contacts, options) {
  if (is.character(contacts[["time"]]) && is_time_list(contacts$time[1L])) {
    text <- contacts$time
    fields <- strsplit(gsub("[][()<>\"]", "", text), "[,;]")
    # Only their punctuation tells intervals from lists of two instants.
    each <- if (any(grepl("[;()]", text))) 2L else 1L
    for (odd in text[lengths(fields) %% each != 0L]) {
      abort_ntf("{.val {odd}} stands among intervals, but lacks a start or an end.", "data")
    }
    times <- as.data.frame(matrix(unlist(fields), ncol = each, byrow = TRUE))
    times <- frame_table(times, options, "listed times")
    contacts <- list2DF(lapply(contacts, rep, lengths(fields) / each))
    contacts$time <- parse_times(times, 1L, "time")
    if (each == 2L) contacts$end <- parse_ends(times, 2L, NULL)
  }
  end <- as_instants(contacts[["end"]])
  open <- if (is_time(end) && !is.null(contacts[["time"]])) is.na(end) | end == Inf
  if (any(open) && is_time(as_instants(contacts$time))) {
    last <- max(c(as_instants(contacts$time), end[!open]), na.rm = TRUE)
    show_open_ties(rest_of(contacts)$facts$count[["open"]] %||% sum(open), last)
    contacts$end <- replace(end, open, last)
  }
  contacts
}

#' @param count Number of ties that have no end.
#' @param last Number or POSIXct.
#' @noRd
show_open_ties <- function(count, last) {
  inform_columns("{as_count(count)} tie{?s} with no end run{?s/} to the last time, {format(last)}.")
}
