# Part of stage 4: what a sample of rows says about the columns. Evidence is counted in points, and
# a reading is accepted when it leads all others by `clear_lead`.

clear_lead <- 2
head_rows <- 2000L

#' The first rows, and as many again from all over the rest, since files are often sorted by node
#' @param count Number of rows.
#' @noRd
evidence_rows <- function(count) {
  first <- seq_len(min(count, head_rows))
  unique(c(first, round(seq(length(first), count, length.out = head_rows))))
}

#' A bounded sample of a table's rows, as a list of columns
#' @param table A table.
#' @param positions Integer vector: the columns.
#' @noRd
evidence_columns <- function(table, positions) {
  if (!is.null(table$frame)) {
    return(lapply(table$frame[positions], `[`, evidence_rows(table$rows)))
  }
  text <- table$text
  windows <- if (text$size > 2^17) {
    lapply(round(seq(2^16, text$size - 2^12, length.out = 16L)), function(start) {
      bytes <- bytes_of(text, start, 2^12)
      ends <- which(bytes == as.raw(10L) | bytes == as.raw(13L))
      if (length(ends) > 1L) bytes[ends[1L]:max(ends)]
    })
  }
  bytes <- c(bytes_of(text, 0, if (is.null(windows)) Inf else 2^16), unlist(windows))
  records <- cpp_first_records(bytes, TRUE, table$sep, 10L * head_rows)
  kept <- !records$comment & records$line >= table$first_line
  widths <- lengths(records$fields)
  fields <- records$fields[kept & widths >= table$width & widths == commonest(widths[kept])]
  fields <- fields[evidence_rows(length(fields))]
  fields <- fields[!vapply(fields, identical, NA, table$header)]
  rows <- if (length(fields) > nrow(table$sample)) do.call(rbind, fields) else table$sample
  lapply(positions, function(position) rows[, position])
}

#' What the evidence needs to know about a column
#'
#' Its `clock` is 3 for dates, 2 for clock times and Unix times, 1 for a sensor's ticks, or else 0.
#' @param values Vector: a column's sample.
#' @inheritParams open_table
#' @noRd
profile_column <- function(values, options) {
  needs_day <- !is.null(clock_seconds(values))
  if (inherits(values, "integer64")) values <- id_text(values)
  values <- if (is.factor(values) || is.logical(values)) id_text(values) else as_instants(values)
  clock <- if (inherits(values, "POSIXct")) 3L else 0L
  numbers <- values <- if (is.numeric(unclass(values))) as.double(values) else as.character(values)
  ids <- unique(values[!is.na(values)])
  if (is.character(values)) {
    text <- trimws(ids)
    read <- read_sample(text, options)
    at <- match(values, ids)
    values <- replace(text, is_missing_text(text), NA)[at]
    ids <- unique(values[!is.na(values)])
    numbers <- read$numbers[at]
    # Shares, so that a few bad values are reported with their lines and do not spoil the evidence
    clock <- sum(which(tabulate(read$clock[at], 3L) > sum(!is.na(values)) / 2))
  }
  finite <- numbers[is.finite(numbers)]
  is_number <- clock > 0L || length(finite) >= max(sum(!is.na(values)) / 2, 1)
  is_id <- clock == 0L && length(ids) > 0L && !(is_number && any(finite != round(finite)))
  sorted <- all(is_number, length(ids) > 1L, length(finite) > 1L, !is.unsorted(finite))
  round <- is_number && all(finite / 10 == round(finite / 10))
  if (is_number && clock == 0L) clock <- if (are_stamps(finite)) 2L else as.integer(sorted && round)
  list(
    values = values, ids = ids, codes = match(values, ids), numbers = numbers, finite = finite,
    is_number = is_number, is_id = is_id, sorted = sorted, round = round, clock = clock,
    needs_day = needs_day || (clock == 2L && !are_stamps(finite)),
    is_index = clock < 2L && counts_rows(finite, sorted),
    counts_on = is_number && length(ids) > 1L && isTRUE(mean(diff(finite) %in% 0:1) > 0.6)
  )
}

#' Whether numbers count the rows, which may since have been sampled or shuffled
#' @param sorted Logical.
#' @inheritParams are_stamps
#' @noRd
counts_rows <- function(numbers, sorted) {
  steps <- diff(sort(numbers))
  many <- length(steps) >= 9L
  if (sorted && many) all(steps > 0, stats::median(steps) == 1) else all(sorted || many, steps == 1)
}

#' The `numbers` that fields stand for, times in seconds, and the `clock` of each
#' @param text Character vector.
#' @inheritParams open_table
#' @noRd
read_sample <- function(text, options) {
  numbers <- marked_numbers(text, ".")
  open <- which(is.na(numbers) & grepl("[0-9]", text, perl = TRUE))
  numbers[open] <- marked_numbers(text[open], ",")
  dates <- open[looks_like_date(text[open])]
  clocks <- open[looks_like_clock(text[open])]
  if (length(dates) > 0L) {
    parts <- captures(usual_dates(text[dates]), date_pattern)
    days <- parse_days(parts[, 1:3, drop = FALSE], list(options = options), function(...) NULL)
    numbers[dates] <- 86400 * days + parse_clocks(parts[, 4:7, drop = FALSE])
  }
  if (length(clocks) > 0L) {
    numbers[clocks] <- parse_clocks(captures(text[clocks], clock_pattern)[, 1:4, drop = FALSE], Inf)
  }
  clock <- replace(integer(length(text)), c(dates, open[is_time_list(text[open])]), 3L)
  list(numbers = numbers, clock = replace(clock, clocks, 2L))
}

#' Whether numbers look like Unix times, or spell dates
#' @param numbers Double vector of finite numbers.
#' @noRd
are_stamps <- function(numbers) {
  middle <- stats::median(numbers)
  isTRUE(middle >= 1e8 && middle < 4e9) || fine_unit(middle) > 0L || are_compact_dates(numbers)
}

#' A column of nothing but ones is a weight
#' @param column A profile.
#' @noRd
could_be_time <- function(column) column$clock > 1L || (column$is_number && any(column$finite != 1))

#' Whether two columns could be the start and the end of contacts
#' @param start,end Profiles.
#' @param longest Number: the longest usual duration of plain numbers, as a share of the record.
#' @noRd
is_span <- function(start, end, longest = 1) {
  lasts <- (end$numbers - start$numbers)[is.finite(end$numbers - start$numbers)]
  clock <- c(start$clock, end$clock) * (c(start$clock, end$clock) > 1L)
  counted <- length(lasts) >= 10L && (start$is_index || end$is_index)
  if (length(lasts) == 0L || clock[1L] != clock[2L] || counted || any(lasts < 0)) {
    return(FALSE)
  }
  # Else any column of greater values would do.
  interleaved <- min(end$finite) <= stats::quantile(start$finite, 0.9, type = 1L)
  if (clock[1L] > 0L) {
    return(interleaved || length(lasts) < 5L)
  }
  interleaved && stats::median(lasts) < max(longest, start$clock) * diff(range(start$finite))
}

#' Whether a column describes another's values, as a species does an animal
#' @param column,owner Profiles.
#' @noRd
is_attribute <- function(column, owner) {
  distinct <- length(owner$ids)
  owner$is_id && !owner$sorted && owner$clock == 0L && distinct > length(column$ids) &&
    length(owner$codes) >= max(2L * distinct, distinct + 10L) &&
    follows(column$codes, owner$codes) == 1
}

#' The share of rows in which a value is the one that first stood beside the row's key
#' @param values,keys Vectors.
#' @noRd
follows <- function(values, keys) {
  values <- match(values, values)
  mean(values == values[match(keys, keys)])
}

#' @param a,b Profiles.
#' @noRd
count_loops <- function(a, b) sum(a$values == b$values, na.rm = TRUE)

#' Whether one column looks like a time and the other does not. Round ids make ticks say nothing.
#' @inheritParams count_loops
#' @noRd
one_is_time <- function(a, b) {
  timely <- function(x, other) x$clock > 1L || (x$clock == 1L && !other$round)
  timely(a, b) != timely(b, a)
}

#' Whether two columns keep an order, and so close together, that they are times and not ids
#' @inheritParams count_loops
#' @noRd
are_start_and_end <- function(a, b) {
  rows <- length(a$codes)
  # Ids too may be written with the lesser first, but they are seldom round.
  ticks <- a$round && b$round && rows >= 5L
  longest <- if (ticks) 1 else 0.2
  (ticks || rows >= 10L || a$clock > 1L) && (is_span(a, b, longest) || is_span(b, a, longest))
}

#' Points for two columns drawing on the same ids
#' @param trust Number from 0 to 1: how far so many rows rule out chance.
#' @inheritParams count_loops
#' @noRd
pair_points <- function(a, b, trust) {
  at <- match(a$ids, b$ids)
  shared <- sum(!is.na(at))
  sizes <- c(length(a$ids), length(b$ids))
  overlap <- shared / (sum(sizes) - shared)
  numbers <- a$is_number && b$is_number
  # A sample of a vast network shares few ids, but its two sides are still alike.
  alike <- if (numbers) {
    limits <- cbind(range(a$finite), range(b$finite))
    max(min(limits[2L, ]) - max(limits[1L, ]), 0) / max(diff(range(limits)), 1)
  } else {
    (a$is_number == b$is_number) * min(sizes) / max(sizes)
  }
  rows <- length(a$codes)
  # A sample has only a few stretches of the column by which a long file is sorted.
  if (rows >= head_rows / 2L && (a$sorted || b$sorted)) overlap <- alike * shared / min(sizes)
  loops <- count_loops(a, b)
  # Nodes seldom meet themselves, while two unrelated counts are often equal by chance.
  chance <- sum(tabulate(a$codes, sizes[1L]) * tabulate(b$codes)[at], na.rm = TRUE) / rows
  avoids <- stats::ppois(loops, chance) < 0.002
  plenty <- shared >= 2L && overlap >= 0.3
  sum(
    shared > 0L, plenty, trust * (3 * overlap^2 + 2 * alike^2), 2 * avoids,
    # Small numbers and flags coincide as words do not.
    2 * (rows >= 10L) * min(log10(sizes), 1), (rows >= 10L && !numbers) * alike,
    (3 - trust) * (plenty && !numbers && loops < rows / 10),
    -2 * (!avoids && chance >= 3 && overlap < 0.7), -6 * trust * max(loops / rows - 0.25, 0),
    -loops * all(numbers, rows < 10L), -6 * mean(is.na(a$codes + b$codes)),
    -2 * all(numbers, a$round != b$round, sizes >= 4L),
    -2 * (a$is_number != b$is_number), -3 * one_is_time(a, b), -6 * are_start_and_end(a, b)
  )
}

#' Points for a column being the time. The last only order the choices: times are large and varied.
#' @inheritParams could_be_time
#' @noRd
time_points <- function(column) {
  amount <- any(column$finite < 0) || (!column$sorted && all(column$finite <= 1))
  sum(
    c(0, 2, 6, 9)[column$clock + 1L], 3 * (column$sorted && !column$is_index),
    -3 * (column$clock == 0L && (amount || length(column$ids) == 1L)),
    1.5 * (column$round && length(column$ids) > 4L), -0.9 * column$is_index,
    min(log10(1 + stats::sd(column$finite)), 2, na.rm = TRUE) * 0.35,
    length(column$ids) / length(column$values) / 4
  )
}
