location_roles <- c("time", "node", "place", "count")

#' Locations from a file or a data frame, as a list of checked columns
#' @inheritParams colocation
#' @param tz String: the time zone of a file's dates.
#' @noRd
as_locations <- function(locations, tz = "UTC") {
  local_advice("Locations take no such argument: read them into a data frame first, and pass that.")
  if (rlang::is_string(locations)) locations <- read_locations(locations, tz)
  if (!is.data.frame(locations)) {
    abort_argument(locations, "a data frame or a file's path", "locations")
  }
  columns <- lapply(location_columns(names(locations)), function(position) locations[[position]])
  check_locations(columns, "locations")
}

#' @param columns List of `time`, `node`, `place` and perhaps `count`.
#' @param arg String: the argument that they came from.
#' @noRd
check_locations <- function(columns, arg) {
  if (length(columns$node) == 0L) abort_ntf("{.arg {arg}} has no rows with a node.", "data")
  time <- as_instants(columns$time)
  count <- columns$count %||% rep(1, length(time))
  if (!is_time(time)) abort_argument(time, "numbers, dates or date-times", paste0(arg, "$time"))
  if (!is.numeric(count)) abort_argument(count, "numbers", paste0(arg, "$count"))
  faults <- list(
    "a missing or infinite time" = !is.finite(time),
    "a missing node" = columns$node %in% c(NA, "") | is.na(columns$node),
    "a missing place" = columns$place %in% c(NA, "") | is.na(columns$place),
    "a negative, missing or infinite count" = !is.finite(count) | count < 0
  )
  for (fault in names(Filter(any, faults))) {
    abort_ntf(
      "Row {which.max(faults[[fault]])} of {.arg {arg}} has {fault}. Mend or drop it.", "data"
    )
  }
  node <- node_text(columns$node)
  list(time = time, node = node, place = columns$place, count = as.double(count))
}

#' The position of each role among the columns of locations
#' @param names Character vector of column names, or `NULL`.
#' @noRd
location_columns <- function(names) {
  positions <- stats::setNames(match(location_roles, simplify_names(names)), location_roles)
  absent <- location_roles[1:3][is.na(positions[1:3])]
  if (length(absent) > 0L) {
    abort_ntf(c(
      "{.arg locations} has no column named {.or {.field {absent}}}.",
      i = "It needs {.field time}, {.field node} and {.field place}, and may have {.field count}."
    ), "data")
  }
  positions[!is.na(positions)]
}

#' @param file String: a path.
#' @inheritParams as_locations
#' @noRd
read_locations <- function(file, tz) {
  is_header <- function(fields) any(location_roles %in% simplify_names(fields))
  table <- open_table(file, read_options(tz = tz), is_header, min_width = 3L)
  parse_locations(table, location_columns(table$names))
}

#' @param table A table.
#' @param positions Integer vector, named by some of `location_roles`.
#' @noRd
parse_locations <- function(table, positions) {
  table <- load_columns(table, positions)
  roles <- intersect(names(positions), location_roles)
  columns <- Map(function(role, position) {
    switch(role,
      time = parse_times(table, position, "time"),
      count = parse_numbers(table, position, "count"),
      parse_labels(table, position, role)
    )
  }, roles, positions[roles])
  list2DF(count_from_zero(columns, table, as.list(positions)[["time_zero"]]))
}
