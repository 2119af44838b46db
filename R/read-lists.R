# Cells that list several nodes, such as the recipients of a message or the authors of a paper.
# `from` and `to` may be one column of lists. Its contacts are then the pairs within each list.

member_words <- c(
  "authors", "members", "participants", "attendees", "inventors", "individuals", "players"
)

#' 2 for a usual name of a column of lists, 1 for a name that holds such a word, and otherwise 0
#' @inheritParams simplify_names
#' @noRd
list_name_points <- function(names) {
  whole <- simplify_names(names) %in% c("author", "au", member_words)
  pmax(2 * whole, has_word(names, member_words))
}

#' The distinct nodes in each cell, as a list
#'
#' Nothing is cut within quotes or parentheses, nor at the comma before a name's initials. A list as
#' Python, JSON, SQL or R writes it loses its brackets, and its nodes their quotes.
#' @param cells Character vector.
#' @param mark String: what separates the nodes.
#' @noRd
split_cells <- function(cells, mark) {
  enclosing <- "^\\s*(?|\\[(.*)\\]|[{](.*)[}]|c[(](.*)[)])\\s*$"
  coded <- grepl(enclosing, cells, perl = TRUE)
  cells[coded] <- gsub(
    "\"[^\"]*\"(*SKIP)(*FAIL)|'([^']*)'", "\"\\1\"",
    sub(enclosing, "\\1", cells[coded], perl = TRUE), perl = TRUE
  )
  initials <- if (trimws(mark) == ",") "(?! *(?:(?:\\p{Lu}[.][ -]?)+|Jr[.]?)(?:,|$))" else ""
  pattern <- sprintf("(?:\"[^\"]*\"|[(][^()]*[)])(*SKIP)(*FAIL)|\\Q%s\\E%s", mark, initials)
  pieces <- strsplit(gsub(pattern, "\x1f", cells, perl = TRUE), "\x1f", fixed = TRUE)
  cell <- rep(seq_along(cells), lengths(pieces))
  nodes <- trimws(unlist(pieces))
  nodes[coded[cell]] <- sub("^\"(.*)\"$", "\\1", nodes[coded[cell]])
  again <- duplicated(cell + length(cells) * (match(nodes, nodes) - 1))
  kept <- !is.na(nodes) & nzchar(nodes) & !again
  unname(split(nodes[kept], factor(cell[kept], seq_along(cells))))
}

#' What separates the nodes in cells that list several, or `NULL`
#'
#' Names hold commas and blanks too, but their parts do not stand alone or change places.
#' @param cells Character vector: distinct values.
#' @param others Character vector: ids that may stand alone.
#' @param worded Logical: does the column's name say that it holds lists?
#' @noRd
list_mark <- function(cells, others = cells, worded = FALSE) {
  marked <- cells[grepl("[;|, ]", cells, perl = TRUE, useBytes = TRUE)]
  marked <- enc2utf8(marked)
  marked <- marked[validUTF8(marked)]
  Find(function(mark) {
    found <- utils::head(marked[grepl(mark, marked, fixed = TRUE)], head_rows)
    lists <- if (length(found) > 0L) Filter(\(x) length(x) > 1L, split_cells(found, mark))
    if (length(lists) == 0L) {
      return(FALSE)
    }
    nodes <- unlist(lists)
    first <- sequence(lengths(lists)) == 1L
    alone <- nodes %in% others
    free <- alone | nodes %in% intersect(nodes[first], nodes[!first])
    varied <- length(unique(lengths(lists))) > 1L || length(found) < min(length(cells), head_rows)
    addresses <- rowsum(+grepl(".@.", nodes), cumsum(first))
    any(addresses > 1L) || switch(mark,
      "," = mean(if (varied) free else alone) > 0.5 || (worded && mean(lengths(lists) > 2L) > 0.2),
      " " = mean(alone) > 0.75,
      worded || any(free)
    )
  }, if (length(marked) > 0L) c(";", "|", if (worded) " and ", ",", " "))
}

#' A survey whose lists have a `mark`, and stand for their nodes as ids
#' @inheritParams find_readings
#' @noRd
open_lists <- function(seen) {
  text <- Filter(\(k) is.character(seen$profiles[[k]]$ids) && seen$profiles[[k]]$is_id, seen$at)
  others <- unlist(lapply(seen$profiles[text], `[[`, "ids"))
  for (k in text) {
    column <- seen$profiles[[k]]
    mark <- seen$split %||% list_mark(column$ids, others, list_name_points(seen$names[k]) > 0)
    lists <- if (!is.null(mark)) split_cells(column$ids, mark)
    if (any(lengths(lists) > 1L)) {
      ids <- unique(unlist(lists))
      values <- vapply(lists, `[`, "", 1L)[column$codes]
      seen$profiles[[k]][c("mark", "ids", "values", "codes")] <-
        list(mark, ids, values, match(values, ids))
    }
  }
  seen
}

#' The leading pairs, after the columns whose own lists may hold the contacts
#' @param pairs List from `score_pairs()`.
#' @inheritParams find_readings
#' @noRd
with_lists <- function(seen, pairs) {
  lists <- Filter(\(k) !is.null(seen$profiles[[k]]$mark), setdiff(seen$at, seen$fixed))
  if (length(lists) == 0L || (length(pairs) > 0L && pairs[[1L]]$hinted)) {
    return(pairs)
  }
  worded <- list_name_points(seen$names[lists])
  ids <- lapply(pairs, function(pair) lapply(seen$profiles[pair$at], `[[`, "ids"))
  shared <- vapply(ids, function(ids) any(ids[[1L]] %in% ids[[2L]]), NA)
  listed <- vapply(pairs, function(pair) any(pair$at %in% lists), NA)
  if (max(worded) == 0L && any(shared)) {
    return(pairs)
  }
  # A sender recurs, as a title does not.
  recurs <- Filter(\(k) anyDuplicated(seen$profiles[[k]]$codes) > 0L, setdiff(seen$at, lists))
  recur <- vapply(pairs, function(pair) any(pair$at %in% recurs), NA)
  rivals <- pairs[ifelse(listed, shared | (recur & max(worded) == 0L), is.null(seen$split))]
  points <- 9 + max(0, vapply(pairs, `[[`, 0, "points"))
  c(lapply(lists[worded == max(worded)], function(k) {
    list(at = c(from = k, to = k), points = points, doubtful = is.null(seen$split))
  }), rivals)
}

#' The call that reads a table's lists
#' @param arguments Character vector: other arguments, as code.
#' @inheritParams split_cells
#' @noRd
split_code <- function(mark, arguments = NULL) {
  sprintf("read_contacts(%s)", toString(c("file", arguments, sprintf("split = \"%s\"", mark))))
}

#' Warn if cells that were read as one node list several
#' @param ids List of two vectors: the distinct ids of `from` and of `to`.
#' @param columns Named list: the user's `columns`.
#' @inheritParams parse_contacts
#' @noRd
warn_lists <- function(table, roles, ids, columns) {
  names <- table$names[roles[c("from", "to")]] %||% c("", "")
  for (side in which(vapply(ids, is.character, NA))) {
    worded <- list_name_points(names[side]) > 0 || has_word(names[side], "recipients")
    mark <- list_mark(ids[[side]], unlist(ids, use.names = FALSE), worded)
    if (is.null(mark)) next
    return(warn_ntf(c(
      "Cells such as {.val {strtrim(grep(mark, ids[[side]], fixed = TRUE, value = TRUE)[1L], 60L)}}
       in {.file {table$file}} seem to list several nodes, but each is read as one.",
      i = "For a contact with each, call
           {.code {split_code(mark, if (length(columns) > 0L) columns_code(roles, table$names))}}.",
      i = frame_lists_hint(table)
    ), "lists"))
  }
}

#' @inheritParams parse_contacts
#' @noRd
frame_lists_hint <- function(table) {
  if (!is.null(table$frame)) "First save a data frame with {.fn write.csv}, as {.arg file}."
}

#' A contact for each node of `from` with each of `to`, or for each pair within their one column
#' @param contacts Data frame, whose ids are factors.
#' @inheritParams parse_contacts
#' @noRd
split_contacts <- function(contacts, table, roles) {
  within <- roles[["from"]] == roles[["to"]]
  sides <- lapply(contacts[c("from", "to")], function(cells) {
    lists <- split_cells(levels(cells), table$options$split)
    if (!is.null(table$options$na_ids)) lists <- lapply(lists, setdiff, table$options$na_ids)
    nodes <- as.character(unlist(lists))
    sizes <- lengths(lists)
    starts <- cumsum(c(1L, sizes))
    list(nodes = factor(nodes, unique(nodes)), size = sizes[cells], start = starts[cells])
  })
  from <- sides$from
  to <- sides$to
  counts <- if (within) choose(from$size, 2L) else as.double(from$size) * to$size
  what <- paste("Making", count_of(sum(counts), "contact"))
  hint <- "Drop the rows with the longest lists."
  if (sum(counts) > limits$contacts) {
    abort_ntf(c("{what} is past the limit of {big(limits$contacts)}.", i = hint), "limit")
  }
  check_room(sum(counts) * (16 + 8 * length(contacts)), what, hint)
  if (all(counts == 0)) {
    message <- "No row of {.file {table$file}} lists two nodes. Check {.arg split}."
    abort_ntf(message, "file", empty = TRUE)
  }
  if (any(counts == 0)) {
    inform_columns("Left out {sum(counts == 0)} row{?s} with fewer than two nodes.")
  }
  row <- rep(seq_along(counts), from$size)
  skipped <- sequence(from$size) * within
  partners <- to$size[row] - skipped
  contacts <- list2DF(lapply(contacts, `[`, rep(row, partners)))
  contacts$from <- from$nodes[rep(sequence(from$size, from$start), partners), drop = TRUE]
  contacts$to <- to$nodes[sequence(partners, to$start[row] + skipped), drop = TRUE]
  contacts
}
