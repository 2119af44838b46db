#' Contacts from whatever a user passed, as a list of checked columns
#'
#' Its element `source` has the `directed` and `weights` that apply, and whatever else an object
#' says beyond its contacts.
#' @param directed,weights As in [temporal_tensor()], or `NULL` to follow the object.
#' @param arg String: the argument that holds `x`.
#' @param tz String: the time zone of a file's dates.
#' @param bipartite Logical: are `from` and `to` two kinds of node? `source$kinds` then has their
#'   names, if `x` gives any.
#' @param keep Environment, or `NULL` if all the contacts are needed. Otherwise those of long files
#'   may be stand-ins, and `source$rest` can be read until that call ends.
#' @inheritParams temporal_tensor
#' @noRd
as_contacts <- function(x, columns, weights, directed = NULL, arg = "x", tz = "UTC",
                        bipartite = FALSE, keep = NULL) {
  found <- as_table(x, columns, weights, arg, tz, bipartite, keep)
  if (bipartite) found <- orient_table(found, x)
  source <- found$source
  if (isTRUE(directed) && isFALSE(source$directed)) found$table <- both_ways(found$table)
  source$one_way <- isTRUE(source$directed)
  source$directed <- directed %||% source$one_way
  source$weights <- weights %||% source$weights %||% "binary"
  check_contact_count(nrow(found$table), source$weights, read = is.character(x))
  applied <- if (!is.character(x)) found$columns %||% columns
  ours <- !is.data.frame(x) || !is.null(found$source)
  facts <- source$rest$facts
  contacts <- table_contacts(found$table, applied, names(columns), bipartite, tz, ours, facts)
  source$kinds <- source$kinds %||% attr(contacts, "kinds")
  if (is.null(weights)) note_unused(contacts[["weight"]], source$weights)
  summed <- source$weights == "sum" || (source$weights == "count" && isTRUE(source$counts))
  contacts$weight <- if (summed) check_weights(contacts[["weight"]], facts)
  c(contacts, list(source = source))
}

#' Any accepted input as a list of a `table` of contacts and, for an object, its `source`
#' @inheritParams as_contacts
#' @noRd
as_table <- function(x, columns, weights, arg, tz, bipartite, keep) {
  if (is.data.frame(x)) {
    layout <- links_layout(x, columns)
    if (is.null(layout)) list(table = x) else links_table(x, layout, bipartite)
  } else if (length(dim(x)) == 3L && is.array(x)) {
    snapshots_table(x, columns, weights, bipartite)
  } else if (is.character(x) && is.null(dim(x))) {
    files_table(x, columns, tz, bipartite, keep)
  } else if (inherits(x, "igraph")) {
    igraph_table(x, columns)
  } else if (inherits(x, "networkDynamic")) {
    dynamic_table(x, weights)
  } else if (is.list(x) && length(x) > 0L && all(vapply(x, is.data.frame, NA))) {
    periods_table(x, columns, tz, bipartite)
  } else if (is.list(x) && (!is.object(x) || inherits(x, c("list", "by", "network.list")))) {
    snapshots_table(x, columns, weights, bipartite)
  } else {
    abort_ntf(c(
      "{.arg {arg}} must be a file's path, a data frame of contacts, a graph, a list of graphs,
       matrices or data frames, or a 3-way array, not {describe_value(x)}.",
      i = if (is_lazy_table(x)) {
        "Only a new tensor is built in the database. Fetch these rows with {.fn dplyr::collect}."
      } else if (length(dim(x)) == 2L) {
        "Pass a matrix of contacts through {.fn as.data.frame}, and one slice through {.fn list}."
      }
    ), "argument")
  }
}

#' Say that weights were found, and left unused
#' @param weight Vector or `NULL`: the contacts' weights.
#' @inheritParams temporal_tensor
#' @noRd
note_unused <- function(weight, weights) {
  if (weights == "binary" && is.numeric(weight) && any(weight != 1, na.rm = TRUE)) {
    cli::cli_inform(c(
      "The weights are not used: a link is 1 where a pair met.",
      i = "Pass {.code weights = \"sum\"} to use them, or {.code \"binary\"} to silence this."
    ), class = "ntfnet_message")
  }
}

#' The columns of a table by role, checked except for `weight`
#' @param x Data frame.
#' @param ours Logical: are the roles settled already, since this package made `x`?
#' @inheritParams abort_fault
#' @inheritParams choose_axis
#' @inheritParams as_contacts
#' @return List, with the attribute `kinds` if `bipartite` and the user's columns name them.
#' @noRd
table_contacts <- function(x, columns, chosen, bipartite = FALSE, tz = "UTC", ours = FALSE,
                           facts = NULL) {
  check_has_rows(nrow(x))
  local_advice("A data frame takes no such argument: convert the column to numbers or date-times.")
  table <- frame_table(x, read_options(tz = tz))
  table$ours <- ours
  roles <- frame_roles(table, columns, bipartite)
  contacts <- lapply(roles, function(position) x[[position]])
  for (role in names(contacts)[lengths(contacts) != nrow(x)]) {
    abort_ntf("The column for {.field {role}} must have one value in each row.", "data")
  }
  roles <- axis_roles(roles, contacts, chosen)
  timed <- !"layer" %in% names(roles)
  contacts <- finish_times(parse_contacts(table, roles, "time" %in% chosen), table$options)
  contacts <- as.list(contacts)
  ids <- Map(check_ids, contacts[c("from", "to")], c("from", "to"))
  if (!ours) warn_doubtful_ids(table, roles, ids, columns, bipartite)
  if (timed) contacts$time <- check_times(contacts$time)
  if (!timed) check_ids(contacts$layer, "layer", facts)
  contacts$end <- if (timed) check_ends(contacts)
  structure(contacts, kinds = if (bipartite && !ours) kind_names(table, roles))
}

#' @param count Number of rows.
#' @noRd
check_has_rows <- function(count) {
  if (count == 0L) abort_ntf("There are no links: {.arg x} has no rows.", "data")
}

#' The roles that serve the one third axis, of time or of layers
#' @param roles Named integer vector.
#' @inheritParams choose_axis
#' @noRd
axis_roles <- function(roles, contacts, chosen) {
  kept <- names(choose_axis(contacts, chosen))
  roles[names(roles) %in% setdiff(kept, if ("layer" %in% kept) c("end", "duration"))]
}

#' Warn of ids that differ only in case, or that look like lists
#' @param ids List of what `check_ids()` gives for `from` and `to`.
#' @inheritParams axis_roles
#' @inheritParams frame_roles
#' @noRd
warn_doubtful_ids <- function(table, roles, ids, columns, bipartite) {
  for (kind in if (bipartite) ids else list(c(ids$from, ids$to))) warn_case(kind, "ids")
  warn_lists(table, roles, ids, columns)
}

#' Which column of a data frame has which role
#' @param table A table from `frame_table()`, with the flag `ours`.
#' @inheritParams table_contacts
#' @noRd
frame_roles <- function(table, columns, bipartite) {
  columns <- check_contact_columns(columns)
  if (!table$ours) {
    return(settle_roles(table, columns, bipartite))
  }
  roles <- resolve_columns(table, columns, header_roles(table$names))
  if (!any(c("time", "layer") %in% names(roles))) abort_roles(table, list())
  if ("time" %in% names(columns)) roles else add_time_parts(table, roles)
}
