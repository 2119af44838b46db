# A tensor from a lazy table, whose rows stay in their database. A sample gives the columns' roles
# (tensor-database-columns.R) and a few summaries give the axis (-summary.R). One query (-engine.R)
# then slices the contacts (-slices.R), orders their pairs and groups them. Its entries come back in
# chunks (-entries.R), and become the tensor's arrays (tensor-entries.R).

#' @param x Any object.
#' @noRd
is_lazy_table <- function(x) inherits(x, "tbl_lazy")

#' @param x A lazy table.
#' @param cutting List of the arguments `slices`, `width`, `breaks` and `origin`.
#' @param weights String as in [temporal_tensor()], or `NULL` if none was given.
#' @inheritParams temporal_tensor
#' @noRd
database_tensor <- function(x, cutting, directed, weights, columns, nodes, unobserved, diagonal,
                            bipartite) {
  two_kinds <- !isFALSE(bipartite)
  directed <- directed || two_kinds
  db <- find_columns(open_database(x), columns, two_kinds, identical(weights, "sum"))
  db <- summarise_rows(db, weights)
  weights <- weights %||% "binary"
  db <- cut_in_database(db, cutting)

  folder <- withr::local_tempdir(pattern = "ntfnet")
  entries <- fetch_entries(db, directed, folder)
  ids <- entries$ids
  texts <- Map(check_ids, ids[1:2], c("from", "to"))
  warn_doubtful_ids(db$table, db$roles, texts, columns, two_kinds)
  source <- list(kinds = if (two_kinds) kind_names(db$table, db$roles))
  ends <- index_ends(c(ids[1:2], list(source = source)), bipartite, nodes)
  cut <- if (is.null(db$axis)) slice_contacts(ids["layer"], NULL, NULL, NULL)
  axis <- db$axis %||% cut$axis
  unobserved <- as_unobserved(unobserved, if (two_kinds) "zero" else diagonal, ends$nodes, axis)

  plan <- list(
    ends = ends, layers = cut$slice, axis = axis, directed = directed, weights = weights,
    unobserved = unobserved, rows = db$rows, listed = isTRUE(db$listed),
    size = min(max(fetch_size(), db$rows / 32), block_rows())
  )
  tensor <- entries_tensor(plan, function(add) replay_entries(entries, plan, add))
  if (!is.null(db$sql[["end"]])) tensor$lasting <- TRUE
  tensor
}

#' A `db` with its `axis`, and with times that count from the origin. Layers have no axis yet.
#' @param db List from `summarise_rows()`.
#' @inheritParams database_tensor
#' @noRd
cut_in_database <- function(db, cutting) {
  cut <- function(times) slice_contacts(times, cutting$slices, cutting$width, cutting$breaks)$axis
  # These few times stand in for all: they have whatever time_axis() looks at.
  times <- date_contacts(db$extremes, cutting$origin, cutting$breaks, NULL)
  if (is.null(times[["time"]])) {
    cut(list(layer = "any")) # Refuses to cut layers, before the long query.
    return(db)
  }
  by_default <- is.null(cutting$slices %||% cutting$width %||% cutting$breaks)
  daily <- is.numeric(cutting$width) && are_whole_days(times$time, times[["end"]])
  for (role in intersect(c("time", "end"), names(times))) {
    if (!is.null(times[["origin"]])) {
      db$sql[[role]] <- sprintf("(%s + %s)", sql_number(db, times$origin), db$sql[[role]])
    }
    more <- if (by_default) some_times(db, role) else if (daily) time_within_day(db, role)
    times[[role]] <- like_times(c(as.numeric(times[[role]]), more), times[[role]])
  }
  db$axis <- cut(times)
  db
}
