# The one long query, and its answer. An entry is a pair in a slice or layer, with the number `n` of
# its rows and perhaps their `weight`. Chunks of entries wait on disk until all the ids are known.

#' The query that groups a `db`'s rows into entries
#' @param db List from `cut_in_database()`.
#' @inheritParams temporal_tensor
#' @noRd
entries_sql <- function(db, directed) {
  short <- c(from = "i", to = "j", layer = "l", time = "t", end = "e", weight = "w")
  own <- rlang::set_names(unlist(db$sql), short[names(db$sql)])
  db$source <- sprintf("(%s) numbers", select_sql(db, own))
  # Any order will do, since R turns each pair its own way. Ids of two types have none.
  classes <- lapply(db$table$frame[db$roles[c("from", "to")]], class)
  keys <- if (directed || !identical(classes[[1L]], classes[[2L]])) {
    c(a = "i", b = "j")
  } else {
    c(a = case_sql("i <= j", "i", "j"), b = case_sql("i <= j", "j", "i"))
  }
  keys <- c(keys, if (is.null(db$axis)) c(slice = "l") else slice_fields(db))
  weighted <- !is.null(db$sql[["weight"]])
  # Rows of no weight are kept apart, to be counted.
  if (weighted) keys[["grade"]] <- if (db$listed) "w" else case_sql("w = 0", 0L, 1L)
  db$source <- sprintf("(%s) cells", select_sql(db, c(keys, if (weighted) c(w = "w"))))
  select_sql(db, c(
    rlang::set_names(setdiff(names(keys), "grade")), n = count_sql(db),
    if (weighted) c(weight = if (db$listed) "grade" else "SUM(w)")
  ), "GROUP BY", toString(names(keys)))
}

#' Fetch the entries into a file, with codes in place of their ids
#' @param folder String: where files may be written.
#' @inheritParams entries_sql
#' @return List of the `file`, its number of `chunks`, and by role the `ids` that the codes index.
#' @noRd
fetch_entries <- function(db, directed, folder) {
  file <- file.path(folder, "entries")
  coded <- c(from = "from", to = "to", if (is.null(db$axis)) c(layer = "slice"))
  ids <- list()
  chunks <- 0L
  done <- 0
  bar <- cli::cli_progress_bar("Grouping contacts in the database", total = db$rows)
  take <- function(rows) {
    rows <- rlang::set_names(as.list(rows), c("from", "to", names(rows)[-(1:2)]))
    for (role in names(coded)) {
      found <- extend_codes(ids[[role]], rows[[coded[[role]]]])
      if (any(is_blank_id(rows[[coded[[role]]]][found$first]))) refuse_missing_ids(db)
      ids[[role]] <<- found$ids
      rows[[coded[[role]]]] <- found$codes
    }
    append_chunk(rows, file)
    chunks <<- chunks + 1L
    done <<- done + sum(rows$n)
    cli::cli_progress_update(id = bar, set = min(done, db$rows - 1))
    sweep_chunk(length(rows$n))
  }
  # Each chunk looks up all the ids so far, so chunks grow with them.
  stream_rows(db, entries_sql(db, directed), take, function() max(fetch_size(), lengths(ids)))
  if (done != db$rows) abort_changed()
  list(file = file, chunks = chunks, ids = ids)
}

#' Pass each chunk of fetched entries to a function, in the form that `entries_tensor()` takes
#' @param entries List from `fetch_entries()`.
#' @param plan List for `entries_tensor()`, with the `ends` and `layers` that the codes index.
#' @param add Function.
#' @noRd
replay_entries <- function(entries, plan, add) {
  on.exit(unlink(entries$file))
  con <- withr::local_connection(file(entries$file, "rb"))
  for (chunk in seq_len(entries$chunks)) {
    rows <- unserialize(con)
    rows$from <- plan$ends$from[rows$from]
    rows$to <- plan$ends$to[rows$to]
    if (!is.null(plan$layers)) rows$slice <- plan$layers[rows$slice]
    if (!is.null(rows[["reach"]])) {
      rows$first <- pmax(rows$slice, 1L)
      rows$count <- pmin(rows$reach, length(plan$axis$start)) - rows$first + 1L
      rows$instant <- rows$reach < 0L
    }
    rows$slice[rows$slice == 0L] <- NA
    add(rows)
    sweep_chunk(length(rows$from))
  }
}

#' Collect what a large chunk left behind, where R would let many chunks' worth pile up
#' @param size Number of rows in the chunk.
#' @noRd
sweep_chunk <- function(size) {
  if (size >= 2^16) gc(full = FALSE)
  answer_interrupt()
}
