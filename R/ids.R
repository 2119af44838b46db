# Ids and labels, which are text wherever they came from.

#' Ids as the text that a person would write: 100000, never 1e+05, and accents composed
#' @param x Atomic vector or factor.
#' @param known Character vector or `NULL`: a stored object's ids. It may be older than these rules,
#'   so an id that it has takes its spelling.
#' @noRd
id_text <- function(x, known = NULL) {
  text <- written_text(x)
  usual <- usual_ids(text)
  if (length(cpp_unusual_ids(as.character(known))) == 0L) {
    return(usual)
  }
  at <- match(text, known)
  at[is.na(at)] <- match(usual[is.na(at)], usual_ids(known))
  replace(usual, !is.na(at), known[at[!is.na(at)]])
}

#' Values as text in UTF-8, with whole numbers in full and text as it is
#' @inheritParams id_text
#' @noRd
written_text <- function(x) {
  # A table that was saved may come back without the package whose methods print its numbers.
  if (inherits(x, "integer64")) rlang::check_installed("bit64", "to read 64-bit ids.")
  text <- as.character(x)
  if (is.double(x) && all(oldClass(x) == "AsIs")) {
    whole <- is.finite(x) & x == round(x)
    text[whole] <- sprintf("%.0f", x[whole] + 0)
  }
  enc2utf8(text)
}

#' One spelling for each id: Unicode's composed form, and whole numbers in full
#'
#' Only R's own exponents count, so `1e5` and `12E3` stay codes. Colons part the pieces of an id.
#' @param text Character vector in UTF-8.
#' @noRd
usual_ids <- function(text) {
  at <- cpp_unusual_ids(text)
  at <- at[validUTF8(text[at])]
  if (length(at) == 0L) {
    return(text)
  }
  distinct <- unique(text[at])
  usual <- utf8::utf8_normalize(`Encoding<-`(distinct, "UTF-8"))
  raised <- grep("e+", usual, fixed = TRUE)
  pattern <- "(?<![^:])-?[1-9]([.,][0-9]+)?e[+][01][0-9](?![^:])"
  found <- gregexpr(pattern, usual[raised], perl = TRUE)
  regmatches(usual[raised], found) <- lapply(regmatches(usual[raised], found), function(short) {
    value <- as.double(chartr(",", ".", short))
    as.character(ifelse(value == round(value) & abs(value) < 2^53, sprintf("%.0f", value), short))
  })
  replace(text, at, usual[match(text[at], distinct)])
}

#' Whether a vector has numbers so long that a double skips some of their neighbours
#' @param x Any object.
#' @noRd
is_rounded <- function(x) {
  is.double(x) && all(oldClass(x) == "AsIs") && any(abs(x) >= 2^53 & is.finite(x))
}

#' Warn of ids that were rounded before they came here
#' @param ... Vectors of ids.
#' @noRd
warn_rounded <- function(...) {
  for (ids in utils::head(Filter(is_rounded, list(...)), 1L)) {
    warn_ntf(c(
      "Ids such as {id_text(ids[which.max(abs(ids))])} are too long for a double: from 2^53 on,
       different nodes may have become one, and cannot be told apart any more.",
      i = "Read them from their source again, as text or as {.cls integer64}."
    ), "ids")
  }
}

#' `id_text()` for the nodes that a user names
#' @inheritParams id_text
#' @noRd
node_text <- function(x, known = NULL) {
  warn_rounded(x)
  id_text(x, known)
}

#' Sort ids alike in every locale: by value if all are numbers, else by their bytes
#' @param ids Character vector.
#' @noRd
sort_ids <- function(ids) {
  value <- suppressWarnings(as.numeric(ids))
  if (anyNA(value)) sort(ids, method = "radix") else ids[order(value, ids, method = "radix")]
}

#' Two sets of ids as one, either of which may be `NULL`
#' @param x,y Vectors of ids.
#' @inheritParams id_text
#' @noRd
join_ids <- function(x, y, known = NULL) {
  if (is.null(x) || is.null(y)) x %||% y else c(node_text(x, known), node_text(y, known))
}

#' Number the labels that occur, in a factor's order or else alike in every locale
#' @param x Atomic vector or factor. `NA` and the empty string are no label.
#' @return List of `levels` (character) and `code` (integer).
#' @noRd
code_labels <- function(x) {
  if (!is.object(x)) x <- as.vector(x)
  seen <- if (is.factor(x)) distinct_ids(x) else unique(x)
  seen <- seen[!is.na(seen)]
  text <- id_text(seen)
  levels <- setdiff(if (is.factor(x)) text else sort_ids(text), "")
  list(levels = levels, code = match(text, levels)[match(x, seen)])
}

#' `anyNA()`, which for a factor would allocate a flag for each row
#' @param x Atomic vector or factor.
#' @noRd
has_missing <- function(x) anyNA(if (is.factor(x)) unclass(x) else x)

#' The distinct values of an id column
#' @param x Atomic vector or factor.
#' @noRd
distinct_ids <- function(x) {
  if (is.factor(x)) {
    return(levels(x)[tabulate(x, nlevels(x)) > 0L])
  }
  seen <- x[0L]
  for (rows in row_chunks(length(x))) {
    answer_interrupt()
    seen <- unique(c(seen, x[rows]))
  }
  seen
}

#' Refuse ids of which the network has none
#' @param matched Integer vector: the result of matching the two, either way round.
#' @param ids,nodes Character vectors: the ids that were given, and the network's.
#' @param arg String: the argument's name.
#' @noRd
check_common_ids <- function(matched, ids, nodes, arg) {
  if (all(is.na(matched))) {
    abort_ntf(c(
      "{.arg {arg}} has no id in common with the network.",
      i = "Its ids are like {few(unique(ids))}, and the network's like {few(nodes)}."
    ), "labels")
  }
}

#' A line for each case that has ids, with their number and the first few
#' @param cases List of character vectors of ids, named by what befell them.
#' @param one,many Strings: what the ids are of.
#' @noRd
case_lines <- function(cases, one = "node", many = "nodes") {
  cases <- Filter(length, cases)
  counts <- vapply(lengths(cases), count_of, "", one, many)
  sprintf("%s %s: %s.", counts, names(cases) %||% character(), vapply(cases, few, ""))
}

#' The `ids` so far with a chunk's new ones, the `first` row of each of those, and the `codes`
#' @param known Vector of distinct ids, or `NULL`.
#' @inheritParams distinct_ids
#' @noRd
extend_codes <- function(known, x) {
  coded <- cpp_code_ids(x)
  distinct <- x[coded$first]
  # match() cannot compare 64-bit numbers, and SQLite gives them only in chunks that need them.
  as_text <- inherits(x, c("integer64", "factor")) || is.character(known)
  if (as_text) distinct <- written_text(distinct)
  known <- known %||% distinct[0L]
  if (is.character(distinct) && !is.character(known)) known <- written_text(known)
  at <- match(distinct, known)
  new <- which(is.na(at))
  at[new] <- length(known) + seq_along(new)
  ids <- if (length(new) > 0L) c(known, distinct[new]) else known
  list(ids = ids, first = coded$first[new], codes = at[coded$codes])
}
