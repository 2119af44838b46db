# Part of stage 4: the roles of columns that have no names. Each layout in use is tested against the
# data. One is accepted only if it alone is both possible and supported by evidence; no layout is a
# default, and a sorted column proves nothing by itself, since edge lists are often sorted by node.

layouts <- list(
  c("time", "from", "to"),
  c("from", "to", "time"),
  c("time", "from", "to", "weight"),
  c("from", "to", "weight", "time"),
  c("from", "to", "time", "weight"),
  c("layer", "from", "to", "weight"),
  c("time", "end", "from", "to"),
  c("from", "to", "time", "end"),
  c("time", "from", "to", "from_group", "to_group"),
  c("from", "to", "time", "from_group", "to_group")
)

#' Guess the roles of a table whose columns have no usual names, and say what was guessed
#' @param table A table with all columns loaded.
#' @param named Named integer vector: the roles that the header does give.
#' @noRd
guess_contact_roles <- function(table, named) {
  # A date and its clock time count as one column: the date's, if the clock time follows it.
  clocks <- columns_like(table$sample, clock_pattern)
  kept <- date_and_clock(table$sample)
  if (length(kept) == 0L && length(clocks) == 1L) kept <- clocks
  absorbed <- unlist(lapply(kept, function(k) setdiff(time_parts(table$sample, k), k)))
  positions <- setdiff(seq_len(table$width), absorbed)
  named[named %in% absorbed] <- positions[findInterval(named[named %in% absorbed], positions)]
  rows <- unique(round(seq(1, table$rows, length.out = min(table$rows, 20000))))
  columns <- if (length(positions) %in% 3:30) table$columns[positions]
  profiles <- lapply(columns, profile_column, rows)
  for (k in which(positions %in% clocks)) {
    if (length(profiles) > 0L) profiles[[k]][c("is_date", "clock")] <- list(TRUE, 3L)
  }
  possible <- possible_layouts(profiles, table)
  supported <- Filter(function(layout) is_supported_layout(layout, possible), possible)
  roles <- if (length(positions) == 4L && is_konect(table)) {
    rlang::set_names(positions, c("from", "to", "weight", "time"))
  } else if (length(supported) == 1L) {
    rlang::set_names(positions, names(supported[[1L]]))
  } else {
    known_clue(table, paste("layout", table$width)) %||%
      roles_among_extras(profiles, positions, table) %||% abort_layout(table, possible, positions)
  }
  if (!identical(roles[names(named)], named) && length(named) > 0L) {
    abort_layout(table, list(), positions)
  }
  # Files of one layout share one message.
  if (!identical(roles, known_clue(table, paste("layout", table$width)))) {
    inform_columns(
      "{.file {basename(table$file)}} has no
       {if (is.null(table$names)) 'header' else 'usual names'}:
       read with {.code {columns_code(roles)}}."
    )
  }
  note_clue(table, paste("layout", table$width), roles)
  roles
}

#' KONECT's first comment names the kind of network, and its columns are always `i j w t`
#' @inheritParams guess_contact_roles
#' @noRd
is_konect <- function(table) grepl("^(a?sym|bip) [a-z]+$", table$preamble)

#' The layouts that some columns could have, each a list of profiles named by role
#' @param profiles List of profiles.
#' @inheritParams guess_contact_roles
#' @noRd
possible_layouts <- function(profiles, table) {
  # The three columns of these formats are two nodes and a value.
  if (length(profiles) == 3L && (is_konect(table) || startsWith(table$preamble, "MatrixMarket "))) {
    return(list())
  }
  candidates <- layouts[lengths(layouts) == length(profiles)]
  # Numbered layers look just like days. Only the file's name can tell them apart.
  layered <- length(profiles) > 0L && !profiles[[1L]]$is_date && profiles[[1L]]$clock == 0L &&
    (profiles[[1L]]$number_share < 0.5 || grepl("multiplex|layer", tolower(basename(table$file))))
  unwanted <- c(if (layered) "time" else "layer", "from", "to", "weight")
  candidates <- Filter(function(layout) !identical(layout, unwanted), candidates)
  Filter(is_possible_layout, lapply(candidates, rlang::set_names, x = profiles))
}

#' The roles in a table with a row index or further columns, or `NULL`
#'
#' One column alone must be a clock, and one pair of neighbours alone must share many ids.
#' @inheritParams possible_layouts
#' @inheritParams abort_layout
#' @noRd
roles_among_extras <- function(profiles, positions, table) {
  if (length(profiles) < 4L) {
    return(NULL)
  }
  if (table$rows >= 3L && is_row_index(table$sample[, 1L])) {
    possible <- possible_layouts(profiles[-1L], table)
    sure <- Filter(\(x) isTRUE(x$time$clock > 0L) && is_supported_layout(x, possible), possible)
    if (length(sure) == 1L) {
      return(rlang::set_names(positions[-1L], names(sure[[1L]])))
    }
  }
  clocks <- vapply(profiles, function(x) x$clock, 0)
  time <- which(clocks == max(clocks, 1))
  pairs <- Filter(function(k) {
    pair <- list(time = profiles[[time]], from = profiles[[k]], to = profiles[[k + 1L]])
    is_possible_layout(pair) && endpoint_overlap(pair)[["union"]] >= 0.5
  }, if (length(time) == 1L) setdiff(seq_len(length(profiles) - 1L), time - 0:1))
  if (length(pairs) == 1L) rlang::set_names(positions[c(time, pairs + 0:1)], layouts[[1L]])
}

#' @param roles Named integer vector.
#' @noRd
columns_code <- function(roles) {
  sprintf("columns = c(%s)", toString(paste(names(roles), "=", roles)))
}

#' @param possible List of layouts, each a list of profiles named by role.
#' @param positions Integer vector: the columns that the profiles describe.
#' @inheritParams guess_contact_roles
#' @noRd
abort_layout <- function(table, possible, positions) {
  if (table$width < 3L) {
    abort_ntf(c(
      "{.file {table$file}} has {table$width} column{?s}, but a contact needs
       two nodes and a time.",
      i = describe_columns(table)
    ), "file")
  }
  codes <- vapply(possible, function(x) columns_code(rlang::set_names(positions, names(x))), "")
  if (length(codes) == 0L) {
    example <- if (length(positions) >= 3L) positions[1:3] else 1:3
    codes <- columns_code(rlang::set_names(example, layouts[[1L]]))
  }
  abort_ntf(c(
    "Cannot tell which columns of {.file {table$file}} hold the time and the nodes.",
    i = describe_columns(table),
    i = "Say so with {.arg columns} (a layer is {.code layer =}), such as:",
    rlang::set_names(sprintf("{.code %s}", codes), "*")
  ), "file", undecided = TRUE)
}

#' What the guess needs to know about a column
#' @param column A column of a table.
#' @param rows Numeric vector: the rows to look at.
#' @noRd
profile_column <- function(column, rows) {
  if (is.null(column$codes)) {
    values <- numbers <- (column$numbers %||% column$instants)[rows]
    dates <- !is.null(column$instants)
    share <- 1
  } else {
    values <- trimws(column$levels[column$codes[rows]])
    distinct <- unique(values)
    at <- match(values, distinct)
    pointed <- marked_numbers(distinct, ".")
    numbers <- ifelse(is.na(pointed), marked_numbers(distinct, ","), pointed)[at]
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
  axis <- layout$time %||% layout$layer
  is_id <- function(x) !x$is_date && !x$is_fraction
  alike <- abs(layout$from$number_share - layout$to$number_share) < 1
  all(
    is.null(layout$time) || is_possible_time(layout$time),
    is.null(layout$layer) || length(unique(layout$layer$values)) < length(layout$layer$values),
    is_id(layout$from), is_id(layout$to), alike,
    is.null(layout$weight) || is_possible_weight(layout$weight, axis),
    is.null(layout$end) || is_span(layout$time, layout$end),
    is.null(layout$from_group) || groups_follow_nodes(layout)
  )
}

#' A column of nothing but ones is a weight
#' @param time A profile.
#' @noRd
is_possible_time <- function(time) {
  time$is_date || (time$number_share >= 0.5 && !all(time$numbers %in% 1))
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

#' How far the two endpoints draw on the same ids
#' @return The number `shared`, and its shares of the `smaller` set and of the `union`.
#' @inheritParams is_possible_layout
#' @noRd
endpoint_overlap <- function(layout) {
  from <- unique(layout$from$values)
  to <- unique(layout$to$values)
  shared <- sum(from %in% to)
  c(
    shared = shared, smaller = shared / min(length(from), length(to)),
    union = shared / length(union(from, to))
  )
}

#' Whether the data speak for a layout, beyond allowing it
#' @param possible List of all the possible layouts.
#' @inheritParams is_possible_layout
#' @noRd
is_supported_layout <- function(layout, possible) {
  time <- layout$time %||% layout$layer
  # Round numbers prove nothing where the ids are round too.
  id_clock <- max(vapply(layout[c("from", "to")], function(x) max(x$clock, are_tens(x$numbers)), 0))
  has_words <- min(layout$from$number_share, time$number_share) < 0.5
  if (length(possible) == 1L && (time$is_fraction || has_words)) {
    return(TRUE)
  }
  if (time$clock > id_clock) {
    return(TRUE)
  }
  overlap <- endpoint_overlap(layout)
  others <- Filter(function(other) !identical(other$from, layout$from), possible)
  rival <- function(share) max(0, vapply(others, function(x) endpoint_overlap(x)[[share]], 0))
  # A handful of rows can overlap by chance.
  many <- length(time$values) >= 30L
  plain <- many && overlap[["union"]] >= 0.7 && rival("union") <= overlap[["union"]] / 3
  all(
    time$is_sorted || time$clock > 0L || identical(names(layout), c("from", "to", "time")) ||
      (plain && length(layout) == 3L),
    overlap[["union"]] >= 0.3, overlap[["shared"]] >= 2L,
    plain || rival("smaller") <= overlap[["smaller"]] / 2, many || rival("smaller") == 0
  )
}
