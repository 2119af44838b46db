# Stages 3 and 5 for a text that is too long to hold: it is split in blocks, and only the rows that
# the later stages could tell from the others are held.
#
# A role is *keyed* if its value depends on the text of its columns, as an id's does. The first row
# with each such text is held, with the number of its `copies`. So those stages see every distinct
# text in its order, decide and count as they would on all the rows, and give a value for each key.
# The other roles are plain numbers or dates, and `telling_rows()` are held of them.
#
# Such a table has a `plan`: the columns that each role is `at`, the roles that are `keyed`, and the
# `kinds` of all the columns.

#' How many rows of three columns are held at once. The option lets tests have many blocks.
#' @noRd
block_rows <- function() getOption("ntfnet.block_rows", 2^24)

#' The table with its `plan`, the rows that are `held`, and their `contacts`
#' @param table A table.
#' @param roles Named integer vector.
#' @param parse Function of a table with loaded columns.
#' @noRd
parse_in_blocks <- function(table, roles, parse) {
  at <- split(unname(roles), names(roles))
  for (role in intersect(c("time", "end"), names(at))) {
    at[[role]] <- unique(c(at[[role]], time_parts(table$sample, at[[role]][1L]), at$time_zero))
  }
  table$plan <- list(at = at, kinds = replace(first_kinds(table, roles), -roles, 0L))
  # An attempt ends where it needs the text of a further column. The next repeats it up to there.
  said <- heard <- 0L
  say_once <- function(condition) {
    heard <<- heard + 1L
    if (heard <= said) rlang::cnd_muffle(condition)
    said <<- heard
  }
  attempt <- function() {
    warn_doubtful_lines(table, table$held)
    parse(table)
  }
  repeat {
    table <- hold_rows(table)
    heard <- 0L
    found <- tryCatch(
      withCallingHandlers(attempt(), ntfnet_warning = say_once, ntfnet_message = say_once),
      ntfnet_key = identity
    )
    if (is.data.frame(found)) {
      return(c(table, list(contacts = found)))
    }
    table$plan$keyed <- union(table$plan$keyed, found$role)
    table$plan$at[[found$role]] <- union(table$plan$at[[found$role]], found$position)
    table$held <- NULL
  }
}

#' End an attempt of `parse_in_blocks()`, since the role being parsed needs a column's text
#' @param table A table from `role_table()`.
#' @param position Integer, or `NULL` for the role's own columns.
#' @noRd
need_key <- function(table, position = NULL) {
  rlang::signal("", "ntfnet_key", role = table$role, position = position)
}

#' The table as one role may see it. Held rows vouch only for the columns of its key.
#' @param role String.
#' @inheritParams parse_in_blocks
#' @noRd
role_table <- function(table, role) {
  held <- table$held
  if (is.null(held)) {
    return(table)
  }
  at <- table$plan$at[[role]]
  table$role <- role
  table$copies <- held$copies[[role]]
  table$columns <- vector("list", table$width)
  for (k in at) table$columns[[k]] <- c(if (!is.null(table$copies)) held$text[[k]], held$plain[[k]])
  table
}

#' How many rows of the file some of a table's rows stand for
#' @param rows Integer vector.
#' @inheritParams need_key
#' @noRd
count_copies <- function(table, rows) {
  if (is.null(table$held)) {
    return(length(rows))
  }
  as_count(sum((table$copies %||% need_key(table))[rows]))
}

#' The table with the rows that are `held`, and the kinds that fit the whole text
#' @inheritParams parse_in_blocks
#' @noRd
hold_rows <- function(table) {
  plan <- table$plan
  is_key <- vapply(plan$at, function(at) length(at) > 1L || plan$kinds[at] == 0L, NA)
  plan$keyed <- table$plan$keyed <- union(plan$keyed, names(plan$at)[is_key])
  plain <- which(plan$kinds > 0L)
  keys <- plan$at[plan$keyed]
  texts <- unique(unname(c(as.list(unlist(keys)), keys)))
  positions <- c(as.list(plain), texts)
  coded <- seq_along(positions) > length(plain)
  column_of <- function(at) length(plain) + match(lapply(at, toString), lapply(texts, toString))
  unkeyed <- plan$at[setdiff(names(plan$at), plan$keyed)]
  layout <- list(
    kinds = c(plan$kinds[plain], integer(sum(coded))), keys = column_of(keys),
    ids = column_of(as.list(unlist(plan$at[c("from", "to")]))),
    numbers = vapply(unkeyed, match, 1L, plain)
  )
  seen <- survey_blocks(table, positions, layout)
  kinds <- next_kinds(table, plan$kinds[plain], seen$columns[!coded], whole = seen$whole)
  if (any(kinds != plan$kinds[plain])) {
    table$plan$kinds[plain] <- kinds
    rm(seen)
    return(hold_rows(table))
  }
  keys <- rlang::set_names(lapply(seen$columns[layout$keys], `[[`, "codes"), plan$keyed)
  copies <- Map(function(codes, count) {
    place <- 2L * codes - !seen$nameless
    firsts <- cpp_tally_codes(codes, seen$nameless, double())$first
    replace(double(length(codes)), firsts, count[place[firsts]])
  }, keys, seen$counts)
  table$held <- c(seen[c("rows", "nameless", "doubtful_quotes", "doubtful_comments")], list(
    plain = seen$columns[match(seq_len(table$width), plain)],
    text = seen$columns[column_of(as.list(seq_len(table$width)))], keys = keys, copies = copies
  ))
  table[c("jump_rows", "jump_lines")] <- list(seq_along(seen$lines), seen$lines)
  table
}

#' The `columns`, `lines` and `nameless` flags of the rows to hold, and the `counts` of each key
#'
#' The pass stops short of the `whole` text at a column that is not of its kind.
#' @param layout List of the columns' `kinds`, and of which among them are `keys`, parts of `ids`
#'   and, by role, plain `numbers`.
#' @inheritParams split_blocks
#' @noRd
survey_blocks <- function(table, positions, layout) {
  blocks <- list()
  counts <- lapply(layout$keys, function(key) double())
  blanks <- lapply(layout$ids, function(id) logical())
  held <- 0
  whole <- split_blocks(table, positions, layout$kinds, "Reading", TRUE, function(block) {
    columns <- block$columns
    if (all(lengths(columns) > 0L)) {
      blanks <<- Map(\(blank, id) c(blank, are_blank(id)), blanks, columns[layout$ids])
      nameless <- Map(\(blank, id) if (any(blank)) blank[id$codes], blanks, columns[layout$ids])
      nameless <- Reduce(`|`, Filter(length, nameless)) %||% logical()
      numbers <- lapply(layout$numbers, function(k) {
        if (any(nameless)) replace(columns[[k]][[1L]], nameless, NA) else columns[[k]][[1L]]
      })
      rows <- c(seq_len(min(block$rows, max(sample_size - held, 0))), telling_rows(numbers))
      for (k in seq_along(counts)) {
        answer_interrupt()
        tally <- cpp_tally_codes(columns[[layout$keys[k]]]$codes, nameless, counts[[k]])
        rows <- c(rows, tally$first)
        counts[[k]] <<- tally$counts
      }
      if (table$width == 2L) rows <- c(rows, first_pair_again(columns[layout$ids]))
      rows <- sort(unique(rows))
      held <<- held + length(rows)
      check_held_rows(held, layout$kinds)
      block$columns <- lapply(columns, \(column) replace(column, 1L, list(column[[1L]][rows])))
      block$lines <- row_line(block, rows)
      block$nameless <- nameless[rows] %in% TRUE
      block[c("jump_rows", "jump_lines")] <- NULL
    }
    blocks[[length(blocks) + 1L]] <<- block
    all(lengths(columns) > 0L)
  })
  columns <- blocks[[length(blocks)]]$columns
  for (k in if (whole) seq_along(columns)) {
    parts <- lapply(blocks, function(block) block$columns[[k]])
    for (name in setdiff(names(columns[[k]]), c("verbatim", "zoned", "certain"))) {
      columns[[k]][[name]] <- gather(parts, name)
    }
  }
  by_row <- rlang::set_names(c("lines", "nameless", "doubtful_quotes", "doubtful_comments"))
  c(
    list(whole = whole, columns = columns, counts = counts, rows = sum(gather(blocks, "rows"))),
    lapply(by_row, gather, parts = blocks)
  )
}

#' Which of a column's levels name no node
#' @inheritParams refuse_values
#' @noRd
are_blank <- function(column) {
  if (column$verbatim) logical(length(column$levels)) else !nzchar(trimws(column$levels))
}

#' The first two rows in which a column has its first label. `start_with_header()` asks for them.
#' @param columns List of columns of `codes`.
#' @noRd
first_pair_again <- function(columns) {
  unlist(lapply(columns, function(column) utils::head(which(column$codes == 1L), 2L)))
}

#' @param count Number of rows that are held.
#' @inheritParams split_columns
#' @noRd
check_held_rows <- function(count, kinds) {
  # A held row has its columns twice while they are joined, and most bring a string.
  check_room(
    count * (80 + 16 * length(kinds)), paste("Reading", count_of(count, "distinct value")),
    "Keep fewer nodes. Write times and weights as plain numbers or ISO dates, with none missing."
  )
}

#' The rows that show whatever the reader or an axis asks of the times and weights
#' @param contacts List of numeric or POSIXct vectors, by role.
#' @noRd
telling_rows <- function(contacts) {
  time <- contacts[["time"]]
  if (!is.null(time) && !is.null(contacts[["duration"]])) contacts$end <- time + contacts$duration
  numbers <- contacts[intersect(c("time", "end", "duration", "weight"), names(contacts))]
  # Two more distinct times than could each have a slice
  rows <- unlist(lapply(numbers, cpp_telling_rows, default_slices + 2L), use.names = FALSE)
  if (is.null(time) || is.null(contacts[["end"]])) {
    return(rows)
  }
  answer_interrupt()
  lasts <- as.numeric(contacts$end) - as.numeric(time)
  open <- which(is.na(lasts))
  c(rows, which.max(lasts), which.max(lasts < 0), open[which.min(time[open])])
}

#' Pass each block of a text through a function, and say whether the end was reached
#' @param positions List of integer vectors: the columns, of which several may make one label.
#' @param doing String: what the progress bar says.
#' @param f Function of what `split_text()` gives. The pass stops if it returns `FALSE`.
#' @inheritParams split_text
#' @noRd
split_blocks <- function(table, positions, kinds, doing, spelled, f) {
  text <- table$text
  size <- block_rows() / ceiling(length(kinds) / 3)
  ends <- setdiff(which(!duplicated(ceiling((text$lines - 1) / size), fromLast = TRUE)), 1L)
  memory <- cpp_new_column_memory()
  withr::defer(cpp_free_column_memory(memory))
  bar <- cli::cli_progress_bar(paste(doing, basename(table$file)), total = text$size)
  start <- list(next_offset = 0, next_line = 1)
  done <- 1L
  for (end in ends) {
    table$text$offsets <- c(start$next_offset, text$offsets[(done + 1L):end])
    table$text$lines <- c(start$next_line, text$lines[(done + 1L):end])
    check_table_size(table, kinds)
    block <- split_text(table, positions, kinds, memory, spelled)
    if (isFALSE(f(block))) {
      return(FALSE)
    }
    start <- block[c("next_offset", "next_line")]
    done <- end
    rm(block)
    answer_interrupt()
    cli::cli_progress_update(id = bar, set = text$offsets[end])
  }
  TRUE
}

#' By role, the value of each key, or `NULL` for a role that is not keyed
#' @param contacts List of vectors, by role, along the held rows that have both nodes.
#' @inheritParams parse_in_blocks
#' @noRd
key_values <- function(table, contacts) {
  Map(function(values, role) {
    key <- table$held$keys[[role]]
    if (!is.null(key)) {
      values <- as.vector(unclass(values))
      replace(rep(values[NA_integer_], max(key)), key[!table$held$nameless], values)
    }
  }, contacts, names(contacts))
}

#' Pass the contacts of each block through a function, and give the number of them
#' @param values List from `key_values()`, with `from` and `to`.
#' @param f Function of a list of vectors by role, and of a function that gives a contact's line.
#'   The pass stops if it returns `FALSE`.
#' @inheritParams split_blocks
#' @noRd
map_contacts <- function(table, values, doing, f) {
  at <- table$plan$at[names(values)]
  kinds <- ifelse(names(at) %in% table$plan$keyed, 0L, table$plan$kinds[vapply(at, min, 1L)])
  count <- 0
  split_blocks(table, at, kinds, doing, FALSE, function(block) {
    contacts <- Map(function(values, column) {
      answer_interrupt()
      if (is.null(values)) {
        column[[1L]] %||% abort_changed_file(table$file)
      } else if (is.integer(values)) {
        cpp_recode(column$codes, values, NULL, default_threads())
      } else {
        values[column$codes]
      }
    }, values, block$columns)
    rows <- seq_len(block$rows)
    if (anyNA(contacts$from) || anyNA(contacts$to)) {
      rows <- which(!is.na(contacts$from + 0 * contacts$to))
      contacts <- pick_rows(contacts, rows)
    }
    count <<- count + length(rows)
    if (length(rows) > 0L) f(contacts, function(row) row_line(block, rows[row]))
  })
  count
}

#' The first line on which a contact ends before it starts, or `NULL`
#' @param start,end Numeric or POSIXct vectors along the table's rows.
#' @param dropped Logical vector, or `FALSE`: which rows lack a node.
#' @inheritParams parse_in_blocks
#' @noRd
first_early_line <- function(table, start, end, dropped) {
  if (!any(c("time", "end") %in% table$plan$keyed)) {
    early <- which(end < start & !dropped)
    return(if (length(early) > 0L) row_line(table, early[1L]))
  }
  named <- which(!table$held$nameless)
  values <- key_values(table, list(from = named, to = named, time = start[named], end = end[named]))
  line <- NULL
  map_contacts(table, values, "Checking", function(contacts, line_of) {
    early <- which(contacts$end < contacts$time)
    if (length(early) > 0L) line <<- line_of(early[1L])
    is.null(line)
  })
  line
}
