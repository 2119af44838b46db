# Who was seen where and when: from a file, a data frame or a group-by-individual matrix.

# Earlier names win. Each may end in "id", "name" or the like.
sighting_names <- list(
  node = c(
    "node", "individual", "ind", "animal", "bird", "fish", "person", "participant", "student",
    "user", "subject", "tag", "pittag", "rfid", "transmitter", "ring", "badge", "who", "id", "name"
  ),
  place = c(
    "place", "location", "loc", "station", "feeder", "receiver", "antenna", "reader", "logger",
    "camera", "room", "roost", "where", "group", "flock", "party", "event", "site"
  )
)

#' Sightings as a list of checked `time`, `node` and `place`
#' @param options List from `read_options()`.
#' @inheritParams contacts_from_sightings
#' @noRd
as_sightings <- function(x, times, columns, options) {
  columns <- check_columns(columns, c(location_roles, "time_zero"))
  if (length(dim(x)) == 2L && (!is.data.frame(x) || !is.null(times))) {
    if (length(columns) > 0L) {
      abort_ntf("A group-by-individual matrix takes {.arg times}, not {.arg columns}.", "argument")
    }
    x <- group_sightings(x, sighting_times(list(times), 1L, options))
  } else if (!is.null(times)) {
    abort_ntf("{.arg times} is for a group-by-individual matrix. Leave it out.", "argument")
  } else if (rlang::is_string(x)) {
    is_header <- function(fields) {
      has_named_columns(fields, columns) ||
        (!any(looks_like_value(fields)) && sum(usual_sighting_roles(fields)) > 1L)
    }
    table <- open_table(x, options, is_header, min_width = 3L)
    x <- parse_locations(table, sighting_roles(table, columns))
  } else if (is.data.frame(x)) {
    if (nrow(x) == 0L) abort_ntf("{.arg x} has no rows with a node.", "data")
    table <- frame_table(x, options)
    roles <- sighting_roles(table, columns)
    time <- on_their_days(sighting_times(x, roles[["time"]], options), x)
    x <- replace(lapply(roles, function(position) x[[position]]), "time", list(time))
    x <- count_from_zero(x, table, if ("time_zero" %in% names(roles)) roles[["time_zero"]])
  } else {
    abort_argument(x, "a file's path, a data frame or a group-by-individual matrix", "x")
  }
  seen <- check_locations(x, "x")
  lapply(seen[c("time", "node", "place")], `[`, seen$count > 0)
}

#' A column of times. Text is read as in a file, where the day may stand in another column.
#' @param x Data frame, or list of vectors.
#' @param position Integer.
#' @inheritParams as_sightings
#' @noRd
sighting_times <- function(x, position, options) {
  time <- x[[position]]
  if (length(time) == 0L || !is_plain_column(time)) {
    return(time)
  }
  parse_times(frame_table(if (is.data.frame(x)) x else list2DF(x), options), position, "time")
}

#' How early each name stands among some words: 1 for the first, and `Inf` for none
#' @param names Character vector of column names.
#' @param words Character vector.
#' @noRd
word_ranks <- function(names, words) {
  simple <- simplify_names(names)
  ranks <- match(sub("(.)(id|name|code|number|num|nr|no)$", "\\1", simple), words)
  ranks <- pmin(ranks, match(simple, words), na.rm = TRUE)
  # A word among others, as in `receiver_sn`, counts only where there is no whole name.
  within <- has_word(names, setdiff(words, c("id", "name")))
  ifelse(is.na(ranks), ifelse(within, length(words) + 1, Inf), ranks)
}

#' Whether some name is a usual one for the time, the node and the place
#' @inheritParams word_ranks
#' @noRd
usual_sighting_roles <- function(names) {
  timely <- "time" %in% names(header_roles(names)) || any(grepl("time|date|^when$", tolower(names)))
  c(timely, vapply(sighting_names, \(words) any(word_ranks(names, words) <= length(words)), NA))
}

#' The columns that could best be the node or the place
#'
#' Of those with the earliest word, one that tells apart all that the others do is the only one.
#' @param free Integer vector: the columns that have no role yet.
#' @inheritParams word_ranks
#' @inheritParams find_readings
#' @noRd
label_leaders <- function(seen, free, words) {
  codes <- lapply(seen$profiles[free], `[[`, "codes")
  ranks <- word_ranks(seen$names[free], words)
  labels <- vapply(seen$profiles[free], `[[`, NA, "is_id")
  ranks[ranks > length(words) & !labels] <- Inf
  ranks <- ranks + 100 * vapply(codes, function(x) mean(is.na(x)) > 0.5, NA)
  best <- which(is.finite(ranks) & ranks == min(ranks, Inf))
  numbered <- grepl("(number|num|nr|no)$", simplify_names(seen$names[free]))
  if (length(best) == 1L && numbered[best]) {
    # Numbers may start again in each row of stations.
    finer <- vapply(codes, function(x) follows(codes[[best]], x) == 1 && anyDuplicated(x) > 0L, NA)
    places <- has_word(seen$names[free], place_words) & ranks <= length(words)
    best <- union(best, which(finer & places))
  }
  tells <- vapply(codes[best], function(x) min(vapply(codes[best], follows, 0, x)), 0)
  free[if (any(tells >= 0.95)) best[which.max(tells)] else best[order(numbered[best], -tells)]]
}

#' The position of each role, with a message where there was a choice
#' @inheritParams resolve_columns
#' @noRd
sighting_roles <- function(table, columns) {
  seen <- survey_columns(table, columns, function(names, twins) {
    roles <- c(header_roles(names, twins)["time"], count = match(1, word_ranks(names, "count")))
    roles[!is.na(roles)]
  })
  choices <- as.list(seen$fixed)
  for (role in setdiff(names(sighting_names), names(choices))) {
    free <- setdiff(seen$at, unlist(choices))
    choices[[role]] <- label_leaders(seen, free, sighting_names[[role]])
  }
  if (is.null(choices[["time"]])) {
    free <- setdiff(seen$at, unlist(choices))
    timely <- grepl("time|date|^when$", tolower(seen$names[free]))
    free <- free[timely | vapply(seen$profiles[free], function(x) x$clock == 3L, NA)]
    choices$time <- free[leaders(rank_times(seen, free))]
  }
  needed <- location_roles[1:3]
  absent <- needed[lengths(choices[needed]) == 0L]
  if (length(absent) > 0L) {
    abort_ntf(c(
      "No column of the sightings is recognisably {.or {.field {absent}}}.",
      i = describe_columns(table),
      i = "Give the name or position of {.field {absent}} in {.arg columns}.",
      i = if ("node" %in% absent) "For a column for each individual, pass the rows' {.arg times}."
    ), "data")
  }
  readings <- as.matrix(expand.grid(choices))
  if (nrow(readings) > 1L) {
    codes <- utils::head(apply(readings, 1L, columns_code, table$names), 4L)
    abort_ntf(c(
      "Cannot tell which column of the sightings is the
       {.field {names(which(lengths(choices) > 1L))}}.",
      i = "Say so with {.arg columns}. The values support these, best first:", code_bullets(codes)
    ), "data", suggestions = codes)
  }
  roles <- readings[1L, ]
  warn_restarts(table, roles, seen)
  if (length(roles) < table$width && !all(needed %in% names(columns))) {
    inform_columns(
      "Took {sprintf('the %s from \"%s\"', needed, table$names[roles[needed]])}. Choose others with
       {.arg columns}."
    )
  }
  roles
}

#' A sighting for each member of each group, whose place is its row
#' @inheritParams contacts_from_sightings
#' @noRd
group_sightings <- function(x, times) {
  if (is.data.frame(x)) x <- as.matrix(x)
  plain <- is.numeric(x) || is.logical(x)
  if (!(plain || inherits(x, "Matrix")) || anyNA(x) || (all(dim(x) > 0L) && min(x) < 0)) {
    abort_ntf(c(
      "A group-by-individual matrix must hold 0 for absent and 1 for present, with no {.code NA}.",
      i = "Leave out any column that is not an individual's. Pass a table of sightings as a data
           frame."
    ), "data")
  }
  check_group_times(x, times)
  ids <- colnames(x) %||% seq_len(ncol(x))
  if (anyNA(ids) || !all(nzchar(ids)) || anyDuplicated(ids) > 0L) {
    abort_ntf("Each column of {.arg x} needs a name of its own: the individual's id.", "data")
  }
  cells <- unname((if (plain) which else Matrix::which)(x != 0, arr.ind = TRUE))
  list(time = times[cells[, 1L]], node = ids[cells[, 2L]], place = cells[, 1L])
}

#' @inheritParams contacts_from_sightings
#' @noRd
check_group_times <- function(x, times) {
  if (length(times) != nrow(x)) {
    abort_ntf(c(
      "{.arg times} must give a time for each of the {nrow(x)} row{?s} of {.arg x}, and has
       {length(times)}.",
      i = if (length(times) == ncol(x)) "If the groups are the columns, pass {.code t(x)}.",
      i = if (is.null(times)) "If only their order is known, pass {.code times = seq_len(nrow(x))}."
    ), "argument")
  }
  if (anyNA(times)) {
    abort_ntf("Row {which.max(is.na(times))} has no time in {.arg times}. Drop it.", "data")
  }
}
