# Files that are too long to hold, on their way to a tensor. A few of a file's contacts stand in for
# all: they have the ids that no earlier file had, and whatever the axis and the checks look at. The
# `rest` says how `read_rest()` finds them all again, once the nodes and slices are known.

#' @param contacts Data frame.
#' @noRd
rest_of <- function(contacts) attr(contacts, "ntf_rest", exact = TRUE)

#' Whether a file is read in blocks, which it is once the files so far have more rows than a block
#' @inheritParams parse_in_blocks
#' @noRd
reads_in_blocks <- function(table, roles) {
  clues <- table$clues
  if (is.null(table$options$keep) || sum(clues$rows, most_rows(table)) <= block_rows()) {
    return(FALSE)
  }
  # A graph's file says things of all the contacts, such as that they go both ways.
  clues$whole <- clues$whole %||%
    !all(vapply(clues$files, file_format, "") %in% c("text", "parquet", "xls", "xlsx"))
  time <- roles[names(roles) == "time"]
  needs_all <- c("to_layer", if (length(time) == 0L) c("end", "duration"))
  !clues$whole && !any(needs_all %in% names(roles)) && !any(is_time_list(table$sample[, time]))
}

#' The contacts that stand in for a file's
#' @param table A table from `parse_in_blocks()`.
#' @param file A data file.
#' @param stamp What `file_stamp()` gave before the file was opened.
#' @noRd
stand_ins <- function(table, file, stamp) {
  contacts <- table$contacts
  clues <- table$clues
  roles <- c("from", "to", "layer", "time", "end", "duration", "weight")
  coded <- as.list(contacts)[intersect(roles, names(contacts))]
  rows <- c(seq_len(min(nrow(contacts), 2L)), telling_rows(coded))
  for (role in intersect(roles[1:3], names(coded))) {
    found <- extend_codes(clues$ids[[role]], coded[[role]])
    clues$ids[[role]] <- found$ids
    coded[[role]] <- replace(found$codes, is.na(coded[[role]]), NA)
    rows <- c(rows, found$first)
  }
  if (length(coded) == 2L) {
    first <- vapply(contacts[1L, c("from", "to")], as.character, "")
    rows <- c(rows, utils::head(which(contacts$from %in% first | contacts$to %in% first), 2L))
  }
  values <- key_values(table, coded)
  facts <- contact_facts(coded)
  rows <- sort(unique(c(rows, stats::na.omit(facts$first))))
  kept <- list2DF(lapply(pick_rows(contacts, rows), drop_unused))
  # Held rows show that there are faults, but not how many, nor which keys meet in a row.
  spans <- intersect(c("time", "end", "duration"), names(coded))
  if (any(facts$count > 0) || (length(spans) > 1L && any(spans %in% table$plan$keyed))) {
    facts <- NULL
    times <- list()
    map_contacts(table, values, "Checking", function(block, ...) {
      facts <<- add_facts(facts, contact_facts(block))
      times[[length(times) + 1L]] <<- pick_rows(block[spans], telling_rows(block[spans]))
    })
    more <- lapply(rlang::set_names(spans), \(role) like_times(gather(times, role), kept[[role]]))
    rows <- c(seq_len(nrow(kept)), rep(1L, max(lengths(more), 0L)))
    more <- Map(c, kept[spans], more)
    kept <- list2DF(replace(pick_rows(kept, rows), spans, more))
  } else {
    facts$rows <- sum(table$held$copies$from[!table$held$nameless])
  }
  path <- withr::local_tempfile(pattern = "ntfnet", .local_envir = table$options$keep)
  append_chunk(values, path)
  needed <- c("file", "text", "sep", "first_line", "width", "header", "options", "plan")
  attr(kept, "ntf_rest") <- list(
    table = table[intersect(needed, names(table))], file = file, stamp = stamp, values = path,
    facts = facts
  )
  kept
}

#' `droplevels()` for any vector, in a fraction of the time
#' @param x Vector.
#' @noRd
drop_unused <- function(x) {
  if (!is.factor(x)) {
    return(x)
  }
  used <- tabulate(x, nlevels(x)) > 0L
  cpp_recode(x, cumsum(used), levels(x)[used], 1L)
}

#' @inheritParams stand_ins
#' @noRd
file_stamp <- function(file) {
  paths <- vapply(attr(file, "parts") %||% list(file), stored_at, "")
  file.info(paths, extra_cols = FALSE)[c("size", "mtime")]
}

#' The number of `rows`, and the `count` and `first` row of those that messages speak of
#' @param contacts List of vectors, by role.
#' @noRd
contact_facts <- function(contacts) {
  weight <- contacts[["weight"]]
  odd <- list(
    open = which(is.na(contacts[["end"]])), id = which(is.na(contacts[["layer"]])),
    weight = which(is.na(weight)), negative = which(weight < 0)
  )
  list(rows = length(contacts$from) + 0, count = lengths(odd) + 0, first = vapply(odd, `[`, 0, 1L))
}

#' @param facts,later Lists from `contact_facts()`. The first may be `NULL`.
#' @noRd
add_facts <- function(facts, later) {
  if (is.null(facts)) {
    return(later)
  }
  list(
    rows = facts$rows + later$rows, count = facts$count + later$count,
    first = or_else(facts$first, facts$rows + later$first)
  )
}

#' The `rest` of several files, or `NULL` if all their contacts are held
#' @param parts List of data frames, in the order in which they are joined.
#' @inheritParams read_contact_file
#' @return List of the `facts` and `ids` of all the files; the `parts` that are yet to be read, each
#'   with its `first` row among the joined ones; and the flags of the rows that are `stand_ins`.
#' @noRd
join_rests <- function(parts, clues) {
  rests <- lapply(parts, rest_of)
  long <- lengths(rests) > 0L
  if (!any(long)) {
    return(NULL)
  }
  sizes <- vapply(parts, nrow, 1L)
  facts <- Map(function(part, rest) rest$facts %||% contact_facts(part), parts, rests)
  list(
    facts = Reduce(add_facts, facts), ids = clues$ids, stand_ins = rep(long, sizes),
    parts = Map(\(rest, first) c(rest, first = first), rests, cumsum(sizes) - sizes + 1L)[long]
  )
}

#' Pass a file's contacts through a function, block by block
#' @param rest An element of the `parts` from `join_rests()`.
#' @param roles Character vector: those that are wanted, if the file has them.
#' @param positions List of integer vectors, by role: what to give for each of the joined `ids`.
#' @param f Function of a list of vectors by role.
#' @noRd
read_rest <- function(rest, roles, positions, f) {
  table <- rest$table
  check_stamp <- function() {
    if (!identical(suppressWarnings(file_stamp(rest$file)), rest$stamp)) {
      abort_changed_file(table$file)
    }
  }
  check_stamp()
  # Of several packed files, one at a time takes room in tempdir().
  if (!file.exists(table$text$path)) {
    here <- environment()
    table$text <- suppressWarnings(file_text(rest$file, table$options, here))$text
  }
  values <- with_file(rest$values, "rb", unserialize)
  unlink(rest$values)
  values <- values[intersect(roles, names(values))]
  for (role in intersect(names(positions), names(values))) {
    values[[role]] <- positions[[role]][values[[role]]]
  }
  count <- map_contacts(table, values, "Merging", function(contacts, ...) f(contacts))
  check_stamp()
  if (count != rest$facts$rows) abort_changed_file(table$file)
}
