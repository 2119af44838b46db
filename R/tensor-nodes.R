#' Ids as the text that a person would write: 100000, never 1e+05
#' @param x Atomic vector or factor.
#' @noRd
id_text <- function(x) {
  text <- as.character(x)
  if (is.double(x) && !is.object(x)) {
    whole <- is.finite(x) & x == round(x)
    text[whole] <- sprintf("%.0f", x[whole] + 0)
  }
  enc2utf8(text)
}

#' Sort ids alike in every locale: by value if all are numbers, else by their bytes
#' @param ids Character vector.
#' @noRd
sort_ids <- function(ids) {
  value <- suppressWarnings(as.numeric(ids))
  if (anyNA(value)) sort(ids, method = "radix") else ids[order(value, ids, method = "radix")]
}

#' Consecutive ranges of rows, so that work on long columns needs little further memory
#' @param n Number of rows.
#' @noRd
row_chunks <- function(n) {
  size <- 2^22
  firsts <- seq(1, by = size, length.out = ceiling(n / size))
  lapply(firsts, function(first) first:min(n, first + size - 1))
}

#' Answer a Ctrl-C now. R itself looks only every thousand steps, however long each one takes.
#' @noRd
answer_interrupt <- function() Sys.sleep(0)

#' Fill an integer vector chunk by chunk
#' @param x Vector.
#' @param f Function from a piece of `x` to as many whole numbers.
#' @noRd
map_chunks <- function(x, f) {
  result <- integer(length(x))
  for (rows in row_chunks(length(x))) {
    answer_interrupt()
    result[rows] <- as.integer(f(x[rows]))
  }
  result
}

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

#' Two sets of ids as one, either of which may be `NULL`
#' @param x,y Vectors of ids.
#' @noRd
join_ids <- function(x, y) if (is.null(y)) x else if (is.null(x)) y else c(id_text(x), id_text(y))

#' Number the nodes in an order that does not depend on the order of the rows
#' @param from,to Vectors of ids, with none missing.
#' @param extra Vector of further ids, or `NULL`.
#' @return List of the ids, `nodes`, and the positions in it of `from` and `to`.
#' @noRd
index_nodes <- function(from, to, extra = NULL) {
  ends <- list(from = from, to = to)
  seen <- lapply(ends, distinct_ids)
  check_node_count(max(lengths(seen), length(extra)))
  text <- lapply(seen, id_text)
  nodes <- sort_ids(unique(c(text$from, text$to, id_text(extra))))
  if (length(nodes) > limits$nodes) check_node_count(length(nodes))
  position <- function(x, seen, text) {
    if (is.factor(x)) {
      return(match(levels(x), nodes)[x])
    }
    code <- match(text, nodes)
    find <- if (is.character(x)) data.table::chmatch else match
    map_chunks(x, function(piece) code[find(piece, seen)])
  }
  c(list(nodes = nodes), Map(position, ends, seen, text))
}
