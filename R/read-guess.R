# Part of stage 4: the roles of columns that have no names. Each layout in use is tested against the
# data. One is accepted only if it alone is both possible and supported by evidence; no layout is a
# default, and a sorted column proves nothing by itself, since edge lists are often sorted by node.

layouts <- list(
  c("time", "from", "to"),
  c("from", "to", "time"),
  c("time", "from", "to", "weight"),
  c("from", "to", "weight", "time"),
  c("from", "to", "time", "weight"),
  c("time", "end", "from", "to"),
  c("from", "to", "time", "end"),
  c("time", "from", "to", "from_group", "to_group"),
  c("from", "to", "time", "from_group", "to_group")
)

#' Guess the roles of a table without a header, and say what was guessed
#' @param table A table with all columns loaded.
#' @noRd
guess_contact_roles <- function(table) {
  # The clock time that follows a date is part of it.
  positions <- setdiff(seq_len(table$width), date_and_clock(table$sample) + 1L)
  candidates <- layouts[lengths(layouts) == length(positions)]
  rows <- unique(round(seq(1, table$rows, length.out = min(table$rows, 20000))))
  profiles <- if (length(candidates) > 0L) lapply(table$columns[positions], profile_column, rows)
  possible <- Filter(is_possible_layout, lapply(candidates, rlang::set_names, x = profiles))
  supported <- Filter(function(layout) is_supported_layout(layout, possible), possible)
  if (length(supported) != 1L) abort_layout(table, possible, positions)
  roles <- rlang::set_names(positions, names(supported[[1L]]))
  inform_columns(
    "{.file {basename(table$file)}} has no header: read with {.code {columns_code(roles)}}."
  )
  roles[intersect(contact_roles, names(roles))]
}

#' @param roles Named integer vector.
#' @noRd
columns_code <- function(roles) sprintf("columns = c(%s)", toString(paste(names(roles), "=", roles)))

#' @param possible List of layouts, each a list of profiles named by role.
#' @param positions Integer vector: the columns that the profiles describe.
#' @inheritParams guess_contact_roles
#' @noRd
abort_layout <- function(table, possible, positions) {
  if (table$width < 3L) {
    abort_ntf(c(
      "{.file {table$file}} has {table$width} column{?s}, but a contact needs a time and two nodes.",
      i = describe_columns(table)
    ), "file")
  }
  codes <- vapply(possible, function(x) columns_code(rlang::set_names(positions, names(x))), "")
  if (length(codes) == 0L) codes <- "columns = c(time = 1, from = 2, to = 3)"
  abort_ntf(c(
    "Cannot tell which columns of {.file {table$file}} hold the time and the nodes.",
    i = describe_columns(table),
    i = "Say so with {.arg columns} in {.fn read_contacts} (a layer is {.code layer =}), such as:",
    rlang::set_names(sprintf("{.code %s}", codes), "*")
  ), "file")
}

#' What the guess needs to know about a column
#' @param column A column of a table.
#' @param rows Numeric vector: the rows to look at.
#' @noRd
profile_column <- function(column, rows) {
  if (is.null(column$codes)) {
    values <- numbers <- column$numbers[rows]
    dates <- 0
    share <- 1
  } else {
    values <- trimws(column$levels[column$codes[rows]])
    distinct <- unique(values)
    at <- match(values, distinct)
    numbers <- text_to_numbers(chartr(",", ".", distinct))[at]
    # Shares, so that a few bad values are reported with their lines and do not spoil the guess
    present <- !is_missing_text(distinct)[at]
    dates <- sum(looks_like_date(distinct)[at]) / max(sum(present), 1)
    share <- sum(is.finite(numbers)) / max(sum(present), 1)
  }
  finite <- numbers[is.finite(numbers)]
  list(
    values = as.character(values), numbers = numbers, is_date = dates >= 0.5, number_share = share,
    is_fraction = share == 1 && any(finite != round(finite)), is_sorted = !is.unsorted(finite),
    clock = if (dates >= 0.5) 3L else if (share >= 0.5) clock_likeness(finite) else 0L
  )
}

#' How much numbers look like times: 2 for Unix times, 1 for the ticks of a sensor, else 0
#' @param numbers Double vector of finite numbers.
#' @noRd
clock_likeness <- function(numbers) {
  if (stats::median(numbers) >= 1e8) {
    return(2L)
  }
  as.integer(!is.unsorted(numbers) && any(numbers != numbers[1L]) && are_tens(numbers))
}

#' @param numbers Double vector.
#' @noRd
are_tens <- function(numbers) isTRUE(all(numbers / 10 == round(numbers / 10)))

#' Whether each column could hold what a layout says
#' @param layout List of profiles, named by role.
#' @noRd
is_possible_layout <- function(layout) {
  is_id <- function(x) !x$is_date && !x$is_fraction
  alike <- abs(layout$from$number_share - layout$to$number_share) < 1
  all(
    layout$time$is_date || layout$time$number_share >= 0.5,
    is_id(layout$from), is_id(layout$to), alike,
    is.null(layout$weight) || is_possible_weight(layout$weight, layout$time),
    is.null(layout$end) || is_span(layout$time, layout$end),
    is.null(layout$from_group) || groups_follow_nodes(layout)
  )
}

#' A weight looks less like a time than the time does, and the time is no mere row number
#' @param weight,time Profiles.
#' @noRd
is_possible_weight <- function(weight, time) {
  all(
    weight$number_share >= 0.5, weight$clock <= min(time$clock, 1L),
    !is_span(time, weight), !is_span(weight, time),
    length(time$values) < 3L || !is_row_index(time$values)
  )
}

#' Whether two columns could be the start and the end of contacts
#' @param start,end Profiles.
#' @noRd
is_span <- function(start, end) {
  if (start$is_date || end$is_date) {
    return(start$is_date && end$is_date)
  }
  duration <- end$numbers - start$numbers
  isTRUE(all(duration >= 0) && stats::median(duration) < diff(range(start$numbers)))
}

#' Whether nodes keep to one group, on either side of a contact
#' @inheritParams is_possible_layout
#' @noRd
groups_follow_nodes <- function(layout) {
  nodes <- c(layout$from$values, layout$to$values)
  groups <- c(layout$from_group$values, layout$to_group$values)
  mean(groups == groups[match(nodes, nodes)]) >= 0.8
}

#' How far the two endpoints draw on the same ids: shares of the `smaller` set and of their `union`
#' @inheritParams is_possible_layout
#' @noRd
endpoint_overlap <- function(layout) {
  from <- unique(layout$from$values)
  to <- unique(layout$to$values)
  shared <- sum(from %in% to)
  c(smaller = shared / min(length(from), length(to)), union = shared / length(union(from, to)))
}

#' Whether the data speak for a layout, beyond allowing it
#' @param possible List of all the possible layouts.
#' @inheritParams is_possible_layout
#' @noRd
is_supported_layout <- function(layout, possible) {
  time <- layout$time
  # Round numbers prove nothing where the ids are round too.
  id_clock <- max(vapply(layout[c("from", "to")], function(x) max(x$clock, are_tens(x$numbers)), 0))
  if (length(possible) == 1L && (time$is_fraction || layout$from$number_share < 0.5)) {
    return(TRUE)
  }
  if (time$clock > id_clock) {
    return(TRUE)
  }
  overlap <- endpoint_overlap(layout)
  others <- Filter(function(other) !identical(other$from, layout$from), possible)
  rival <- max(0, vapply(others, function(other) endpoint_overlap(other)[["smaller"]], 0))
  all(
    time$is_sorted || time$clock > 0L || identical(names(layout), c("from", "to", "time")),
    overlap[["union"]] >= 0.3, rival <= overlap[["smaller"]] / 2,
    # A handful of rows can overlap by chance.
    rival == 0 || length(time$values) >= 30L
  )
}
