# Stage 4 of the reader: columns get roles, in the same way for a file with a header, a file without
# and a data frame. `columns` and plain names come first. What they leave open goes by the evidence
# of a sample (read-readings.R): the pair, then the time, then the rest. Nothing is converted here.
#
# Roles are a named integer vector of positions. A role that takes several columns is repeated.

#' The roles of a table's columns. Says what was guessed, left out or doubtful.
#' @param table A table.
#' @param columns Named list of positions and column names.
#' @param bipartite Logical: are `from` and `to` two kinds of node?
#' @param timeless Logical: will a pair with no time do? The roles then have no `time`.
#' @noRd
settle_roles <- function(table, columns, bipartite = FALSE, timeless = FALSE) {
  seen <- survey_columns(table, columns)
  seen[c("bipartite", "timeless")] <- list(bipartite, timeless)
  readings <- find_readings(seen)
  layout <- paste("layout", table$width, toString(table$names))
  known <- known_clue(table, layout)
  roles <- if (length(readings) == 1L && !isTRUE(attr(readings, "doubtful"))) readings[[1L]]
  roles <- roles %||% known %||% abort_roles(table, readings, seen)
  guessed <- !all(roles %in% seen$fixed)
  if (any(roles[names(roles) == "time"] %in% seen$written)) check_time_parts(table, roles)
  if (!"time" %in% names(columns)) roles <- add_time_parts(table, roles)
  # Files of one layout share their messages.
  if (!identical(roles, known)) {
    show_roles(table, roles, seen, guessed)
    warn_doubts(table, roles, seen)
  }
  note_clue(table, layout, roles)
  roles
}

#' The `profiles` of the columns, their `names` and `twins`, and the roles that are `fixed` already
#'
#' The columns `written` as dates or clock times are the only ones that may be part of a time.
#' @param usual Function of the names and their twins, which gives the roles that names settle.
#' @inheritParams settle_roles
#' @noRd
survey_columns <- function(table, columns, usual = header_roles) {
  names <- table$names
  if (length(columns) == 0L) names <- names %||% format_names(table)
  if (is.null(names) || are_numbered(names)) names <- character(table$width)
  twins <- twin_names(names)
  fixed <- resolve_columns(table, columns, usual(names, twins))
  # The work grows with the square of the columns, so a wide table is judged by its likeliest.
  worded <- which(has_word(names, c(time_words, member_words, kind_words, unlist(sighting_names))))
  at <- utils::head(unique(c(fixed, worded, rbind(twins$a, twins$b), seq_len(table$width))), 40L)
  if (!is.null(table$frame)) at <- at[vapply(table$frame[at], is_plain_column, NA)]
  profiles <- vector("list", table$width)
  profiles[at] <- lapply(evidence_columns(table, at), profile_column, table$options)
  each <- function(fact) vapply(profiles, function(x) as.integer(x[[fact]] %||% 0L), 0L)
  clocks <- each("clock")
  rows <- max(lengths(lapply(profiles, `[[`, "values")))
  # Twins may hold times, even as `from` and `to`. Beside other twins, they may number the rows.
  timely <- clocks[twins$a] == 3L | (twins$sides == nrow(side_words) &
    each("is_number")[twins$a] & !has_word(names[twins$a], kind_words))
  counting <- each("is_index")[twins$a] & each("is_index")[twins$b] & twins$sides == plain_sides &
    rows >= 10L & any(twins$sides > plain_sides & !timely)
  spans <- lapply(twins, `[`, timely)
  twins <- lapply(twins, `[`, !timely & !counting)
  if (any(timely, counting)) fixed <- resolve_columns(table, columns, usual(names, twins))
  # A date and its clock time count as one column.
  written <- which(clocks == 3L | each("needs_day"))
  parts <- lapply(intersect(written, which(clocks == 2L)), time_parts, sample = table$sample)
  for (part in Filter(function(part) length(part) > 1L && clocks[part[1L]] == 3L, parts)) {
    seconds <- profiles[[part[1L]]]$numbers + profiles[[part[2L]]]$numbers
    profiles[[part[2L]]] <- profile_column(.POSIXct(seconds, "UTC"))
  }
  absorbed <- unlist(lapply(parts, function(part) part[clocks[part] != 2L]))
  seen <- list(
    profiles = profiles, names = names, twins = twins, spans = spans, fixed = fixed,
    given = names(columns), split = table$options$split, aside = has_word(names, aside_words),
    at = sort(setdiff(at, absorbed)), rows = rows, written = written,
    layered = grepl("multiplex|layer", tolower(basename(table$file)))
  )
  if (!"time" %in% names(columns)) seen$fixed[names(fixed) == "time"] <- finest_time(seen)
  seen
}

#' The time that a plain name gave, or the timestamp of which it is only the date, day or year
#' @inheritParams find_readings
#' @noRd
finest_time <- function(seen) {
  time <- unname(seen$fixed["time"])
  if (!time %in% seen$at || !simplify_names(seen$names[time]) %in% c("date", calendar_names)) {
    return(time)
  }
  coarse <- seen$profiles[[time]]
  agrees <- function(k) {
    fine <- seen$profiles[[k]]$numbers
    seen$profiles[[k]]$clock == 3L && any(fine %% 86400 != 0, na.rm = TRUE) && isTRUE(
      if (coarse$clock == 3L) {
        all(coarse$finite %% 86400 == 0) && all(abs(fine - coarse$numbers) < 2e5, na.rm = TRUE)
      } else {
        length(rle(coarse$codes[order(fine)])$lengths) <= length(unique(fine %/% 86400))
      }
    )
  }
  stamps <- has_word(seen$names, time_words) & !has_word(seen$names, end_words) & !seen$aside
  finer <- Filter(agrees, setdiff(intersect(seen$at, which(stamps)), c(seen$fixed, seen$spans$b)))
  if (length(finer) == 1L) finer else time
}

#' The names that a format fixes: KONECT's first comment, or Matrix Market's, means `i j w t`
#' @inheritParams settle_roles
#' @noRd
format_names <- function(table) {
  if (table$width <= 4L && grepl("^(a?sym|bip) [a-z]+$|^MatrixMarket ", table$preamble)) {
    c("from", "to", "weight", "time")[seq_len(table$width)]
  }
}

#' Add the end, the weight, the layer and the groups, where values alone show them
#' @inheritParams score_times
#' @noRd
add_other_roles <- function(seen, roles) {
  if (length(seen$given) > 0L) {
    open <- !any(c("time", "end", "duration") %in% c(seen$given, setdiff(names(roles), "time")))
    return(c(roles, end = if (open) setdiff(named_end(seen, roles["time"]), roles)))
  }
  stem <- sub("(id|name)$", "", seen$twins$stem[match(roles[["from"]], seen$twins$a)])
  # In a header of known words, a column with none of them has no role.
  known <- roles[["from"]] %in% seen$fixed || stem %in% node_words
  roles <- c(roles, end = find_end(seen, roles, known))
  pair <- roles[c("from", "to")]
  rest <- Filter(function(k) k > 1L || !seen$profiles[[k]]$is_index, setdiff(seen$at, roles))
  if (any(known, length(roles) > 3L, anyDuplicated(pair) > 0L)) {
    return(roles)
  }
  if (has_layers(seen, pair)) {
    return(rlang::set_names(1:4, c("layer", "from", "to", "weight")))
  }
  if (any(rest < pair[[2L]])) {
    return(roles)
  }
  if (length(rest) == 1L) {
    column <- seen$profiles[[rest]]
    if (column$is_number && column$clock < 2L) roles[["weight"]] <- rest
  }
  if (length(rest) == 2L && are_groups(seen, pair, rest)) roles[c("from_group", "to_group")] <- rest
  roles
}

#' The one column left that ends what the time starts, or `NULL`
#' @param known Logical: is the header in known words? Beside a plain time, an end then needs one.
#' @inheritParams score_times
#' @noRd
find_end <- function(seen, roles, known) {
  time <- unname(roles["time"])
  if (time %in% seen$at && !"end" %in% names(roles)) {
    rest <- setdiff(seen$at, roles)
    open <- !known || !time %in% seen$fixed || has_word(seen$names[time], start_words)
    ends <- rest[open | has_word(seen$names[rest], end_words)]
    ends <- Filter(function(k) ends_at(seen, time, k), ends)
    if (length(ends) == 1L) ends else intersect(named_end(seen, time), rest)
  }
}

#' The column that is named as the end of another and follows it, as a vector of length 1 or 0
#' @inheritParams ends_at
#' @noRd
named_end <- function(seen, start) {
  utils::head(Filter(function(end) {
    lasts <- seen$profiles[[end]]$numbers - seen$profiles[[start]]$numbers
    isTRUE(mean(lasts >= 0, na.rm = TRUE) >= 0.9)
  }, seen$spans$b[seen$spans$a %in% start]), 1L)
}

#' Whether a table is `layer i j w`. Numbered layers look like days: only the file's name tells.
#' @inheritParams stands_as_usual
#' @noRd
has_layers <- function(seen, at) {
  if (!identical(seen$at, 1:4) || !identical(unname(at), 2:3) || length(seen$fixed) > 0L) {
    return(FALSE)
  }
  layer <- seen$profiles[[1L]]
  weight <- seen$profiles[[4L]]
  all(
    !layer$is_number || seen$layered, length(layer$ids) < seen$rows, weight$is_number,
    layer$clock + weight$clock == 0L,
    !any(nzchar(seen$names)) ||
      isTRUE(stats::median(weight$finite) <= 5 && !(weight$sorted && seen$rows > 4L))
  )
}

#' Whether two columns hold labels of one set, to which nodes keep on either side of a contact
#' @param pair Integer vector: the positions of the nodes.
#' @inheritParams stands_as_usual
#' @noRd
are_groups <- function(seen, pair, at) {
  values <- function(at) unlist(lapply(seen$profiles[at], `[[`, "values"))
  nodes <- values(pair)
  groups <- values(at)
  one_set <- !any(nzchar(seen$names)) || any(values(at[1L]) %in% values(at[2L]))
  one_set && length(unique(groups)) <= length(unique(nodes)) && follows(groups, nodes) >= 0.8
}
