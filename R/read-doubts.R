# Part of stage 4: what the user is told about the roles, and about data that may not be contacts.

#' Roles as the argument that gives them
#' @param roles Named integer vector.
#' @param names Character vector of column names, or `NULL`.
#' @noRd
columns_code <- function(roles, names) {
  usable <- grepl("^[A-Za-z][A-Za-z0-9_.]*$", names) & !names %in% names[duplicated(names)]
  named <- length(names) > 0L && all(usable[roles], na.rm = TRUE)
  shown <- if (named) encodeString(names[roles], quote = "\"") else roles
  parts <- split(unname(shown), factor(names(roles), unique(names(roles))))
  shown <- sprintf(ifelse(lengths(parts) > 1L, "c(%s)", "%s"), vapply(parts, toString, ""))
  form <- if (any(lengths(parts) > 1L)) "columns = list(%s)" else "columns = c(%s)"
  sprintf(form, toString(paste(names(parts), "=", shown)))
}

#' Refuse a table whose roles are in doubt, with the readings that its values support
#' @param readings List of roles, best first.
#' @inheritParams show_roles
#' @noRd
abort_roles <- function(table, readings, seen = NULL) {
  profiles <- if (length(readings) > 0L && is.null(seen$split)) open_lists(seen)$profiles
  codes <- vapply(readings, function(roles) {
    code <- columns_code(add_time_parts(table, roles), table$names)
    mark <- unlist(lapply(profiles[roles[c("from", "to")]], `[[`, "mark"))
    if (is.null(mark)) code else split_code(mark[1L], code)
  }, "")
  narrow <- table$width < 3L && length(codes) == 0L
  abort_ntf(c(
    if (narrow) {
      "{.file {table$file}} has {table$width} column{?s}, but a contact needs two nodes and a time."
    } else {
      "Cannot tell which columns of {.file {table$file}} hold the time and the nodes."
    },
    i = describe_columns(table),
    i = if (length(codes) > 0L) {
      "Say so with {.arg columns}. The values support{cli::qty(codes)}{?/ these, best first}:"
    } else if (narrow && table$width == 2L && is.null(table$frame)) {
      "If it holds the pairs of one period, name it by that period, as in
       {.code read_contacts(c(\"2024\" = file))}. Give the other periods' files beside it."
    } else {
      "No choice of them looks like two nodes and a time. If there is one, give the roles
       {.field from}, {.field to} and {.field time} (or {.field layer}) in {.arg columns}."
    },
    code_bullets(codes), i = if (any(startsWith(codes, "read_"))) frame_lists_hint(table)
  ), fault_kind(table), undecided = TRUE, suggestions = codes)
}

#' A cli bullet for each of the caller's `codes`
#' @param codes Character vector.
#' @noRd
code_bullets <- function(codes) {
  rlang::set_names(sprintf("{.code {codes[%d]}}", seq_along(codes)), "*")
}

#' Show the roles if any was guessed, or if a column is left out unasked
#' @param guessed Logical: did the evidence decide anything?
#' @inheritParams score_times
#' @inheritParams settle_roles
#' @noRd
show_roles <- function(table, roles, seen, guessed) {
  times <- roles[names(roles) %in% c("time", "end")]
  parts <- lapply(intersect(times, seen$written), time_parts, sample = table$sample)
  used <- c(roles, unlist(parts))
  if (any(vapply(seen$profiles[times], function(x) isTRUE(x$needs_day), NA))) {
    used <- c(used, first_name(c("date", "day"), simplify_names(table$names)))
  }
  left <- setdiff(seq_len(table$width), used)
  # Row numbers that R or pandas wrote have no name.
  if (identical(table$names[1L], "")) left <- setdiff(left, 1L)
  # What contacts_from_sightings() returns is meant to be passed on.
  asked <- all(c("from", "to") %in% seen$given) ||
    identical(table$names, c("time", "from", "to", "place"))
  if (guessed || (length(left) > 0L && !asked)) {
    left <- unique(if (is.null(table$names)) left else strtrim(table$names[left], 40L))
    inform_columns(paste(
      "Read {.file {basename(table$file)}} with {.code {columns_code(roles, table$names)}}.",
      if (length(left) > 0L) "Left out {cli::qty(length(left))}the column{?s} {.val {left}}."
    ))
  }
}

#' Warn if the rows may not be contacts in time between nodes of one kind
#' @inheritParams show_roles
#' @noRd
warn_doubts <- function(table, roles, seen) {
  warn_restarts(table, roles, seen)
  warn_spare_seconds(table, roles, seen)
  pair <- roles[names(roles) %in% c("from", "to")]
  if (length(pair) > 2L || !all(pair %in% seen$at)) {
    return(invisible())
  }
  if (!is.null(seen$split)) seen <- open_lists(seen)
  if (!seen$bipartite) warn_two_kinds(table, roles[c("from", "to")], seen)
  time <- setdiff(roles[names(roles) == "time"], seen$fixed)
  if (length(time) == 1L && length(roles) == 3L && !has_word(seen$names[time], time_words) &&
    looks_like_weight(seen$profiles[[time]], seen, roles)) {
    warn_ntf(c(
      "{.file {table$file}} may have no time: each pair stands once, and column
       {.val {table$names[time] %||% time}} looks like a weight.",
      i = "If it is the time, pass {.code {columns_code(roles, table$names)}}."
    ), "timeless")
  }
  first <- seq_len(min(seen$rows, head_rows / 2L))
  pairs <- pair_codes(seen, roles)[first]
  for (position in setdiff(seen$at, roles[names(roles) != "weight"])) {
    if (opens_and_closes(seen$profiles[[position]], pairs)) {
      warn_ntf(c(
        "Column {.val {table$names[position] %||% position}} of {.file {table$file}} seems to open
         and close ties, but every row counts as a contact.",
        i = "Give each tie one row with a {.field start} and an {.field end}, or drop the rows that
             close one."
      ), "closing")
    }
  }
}

#' Whether a column's two values take turns within each pair, as 1 and -1 or "up" and "down" do
#' @param pairs Numeric vector: the pair of each of the first rows.
#' @inheritParams could_be_time
#' @noRd
opens_and_closes <- function(column, pairs) {
  if (length(column$ids) != 2L || anyNA(pairs)) {
    return(FALSE)
  }
  rows <- order(pairs)
  turn <- sequence(rle(pairs[rows])$lengths)
  enough <- if (setequal(column$finite, c(1, -1))) 1L else 10L
  sum(turn == 2L) >= enough && isTRUE(mean(column$codes[rows] == 2L - turn %% 2L) > 0.95)
}

#' Whether just one of two names is that of a thing or a place
#' @param names Character vector of two column names.
#' @param other Character vector: words of which the other name must hold one, or `NULL`.
#' @noRd
has_two_kinds_words <- function(names, other = NULL) {
  thing <- has_word(names, c(item_words, place_words))
  sum(thing) == 1L && (is.null(other) || has_word(names[!thing], other))
}

#' Why a pair looks like two kinds of node, or `NULL`
#' @param names Character vector: the two columns' names.
#' @param twins Logical: do the names say that the columns are two sides of one thing?
#' @inheritParams count_loops
#' @noRd
two_kinds_sign <- function(a, b, names, twins) {
  sizes <- c(length(a$ids), length(b$ids))
  rows <- length(a$codes)
  worded <- has_two_kinds_words(names)
  if (!any(a$ids %in% b$ids)) {
    # Few rows, or rows of a vast network, share no id by chance. Then ids would not recur either.
    recur <- length(unique(a$codes + rows * b$codes)) >= max(20, 1.5 * sizes)
    shapes <- lapply(list(a, b), function(x) unique(gsub("[0-9]+", "0", id_text(x$ids))))
    unlike <- min(lengths(shapes)) == 1L && !any(shapes[[1L]] %in% shapes[[2L]])
    if (worded || (min(sizes) > 1L && (recur || (unlike && (!twins || rows >= 30L))))) "share no id"
  } else if (a$is_number && b$is_number) {
    tops <- sort(c(max(a$finite), max(b$finite)))
    numbered <- all(
      !twins, max(min(a$finite), min(b$finite)) <= 1, tops[2L] >= 2 * tops[1L], min(sizes) >= 5L,
      rows >= max(100, 5 * tops[1L]), count_loops(a, b) > 0L
    )
    if (worded || numbered) "are numbered alike"
  }
}

#' @param pair Integer vector: the positions of `from` and `to`.
#' @inheritParams show_roles
#' @noRd
warn_two_kinds <- function(table, pair, seen) {
  names <- seen$names[pair]
  sign <- if (isTRUE(grepl("^bip [a-z]+$", table$preamble)) || !is.null(table$kinds)) {
    "were declared to differ"
  } else {
    twins <- all(pair %in% c(seen$twins$a, seen$twins$b))
    two_kinds_sign(seen$profiles[[pair[1L]]], seen$profiles[[pair[2L]]], names, twins)
  }
  if (is.null(sign)) {
    return(invisible())
  }
  places <- any(has_word(names, place_words)) ||
    (sign == "share no id" && !any(has_word(names, item_words)))
  warn_ntf(c(
    "The columns {.val {table$names[pair] %||% unname(pair)}} of {.file {table$file}} {sign}. They
     look like two kinds of node, but are read as one.",
    i = "Pass {.code bipartite = TRUE} to keep the kinds apart.",
    i = if (places) "If they say who was seen where, {.fn contacts_from_sightings} gives who met."
  ), "ids")
}
