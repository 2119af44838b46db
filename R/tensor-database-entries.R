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
      if (is.null(found)) refuse_missing_ids(db)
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

#' The `ids` so far with a chunk's new ones, and the chunk's `codes`; `NULL` if an id is missing
#' @param known Vector of distinct ids, or `NULL`.
#' @param x Atomic vector.
#' @noRd
extend_codes <- function(known, x) {
  coded <- cpp_code_ids(x)
  distinct <- x[coded$first]
  if (any(is_blank_id(distinct))) {
    return(NULL)
  }
  # match() cannot compare 64-bit numbers, and SQLite gives them only in chunks that need them.
  as_text <- inherits(x, c("integer64", "factor")) || is.character(known)
  if (as_text) distinct <- written_text(distinct)
  known <- known %||% distinct[0L]
  if (is.character(distinct) && !is.character(known)) known <- written_text(known)
  at <- match(distinct, known)
  new <- which(is.na(at))
  at[new] <- length(known) + seq_along(new)
  list(ids = if (length(new) > 0L) c(known, distinct[new]) else known, codes = at[coded$codes])
}

#' Collect what a large chunk left behind, where R would let many chunks' worth pile up
#' @param size Number of rows in the chunk.
#' @noRd
sweep_chunk <- function(size) {
  if (size >= 2^16) gc(full = FALSE)
  answer_interrupt()
}

#' @param chunk Any object.
#' @param file String: a path.
#' @noRd
append_chunk <- function(chunk, file) {
  with_file(file, "ab", function(con) serialize(chunk, con, xdr = FALSE))
}

#' Call a function on a temporary file's connection
#' @param mode String, as for [file()].
#' @param f Function.
#' @inheritParams append_chunk
#' @noRd
with_file <- function(file, mode, f) {
  use <- function() {
    con <- file(file, mode)
    on.exit(close(con))
    f(con)
  }
  # Writing to a full disk may only warn.
  fail <- function(condition) {
    abort_ntf(c(
      "The entries from the database could not be kept in {.file {dirname(file)}}.",
      i = "Make room there, or start R with another folder as {.envvar TMPDIR}."
    ), "file", parent = condition)
  }
  result <- tryCatch(list(use()), error = identity, warning = identity)
  if (inherits(result, "condition")) fail(result) else result[[1L]]
}
