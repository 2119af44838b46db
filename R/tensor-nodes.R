#' Number the nodes in an order that does not depend on the order of the rows
#' @param from,to Vectors of ids, with none missing.
#' @param extra Vector of further ids, or `NULL`.
#' @inheritParams id_text
#' @return List of the ids, `nodes`, and the positions in it of `from` and `to`.
#' @noRd
index_nodes <- function(from, to, extra = NULL, known = NULL) {
  ends <- lapply(list(from = from, to = to), code_ids)
  check_node_count(max(length(ends$from$used), length(ends$to$used), length(extra)))
  warn_rounded(ends$from$ids, ends$to$ids, extra)
  text <- lapply(ends, function(end) id_text(end$ids, known))
  extra <- id_text(extra, known)
  nodes <- sort_ids(unique(c(text$from[ends$from$used], text$to[ends$to$used], extra)))
  if (length(nodes) > limits$nodes) check_node_count(length(nodes))
  position <- function(end, text) cpp_recode(end$codes, match(text, nodes), NULL, default_threads())
  c(list(nodes = nodes), Map(position, ends, text))
}

#' A column of ids as `codes` into its `ids`, which may repeat, and the codes that are `used`
#' @param x Atomic vector or factor.
#' @noRd
code_ids <- function(x) {
  # Small whole numbers are their own codes, as a factor's are.
  small <- rlang::is_bare_integer(x) && isTRUE(min(x, 1L) == 1L && max(x, 1L) < length(x) / 8)
  if (small || is.factor(x)) {
    ids <- levels(x) %||% seq_len(max(x))
    return(list(codes = x, ids = ids, used = which(tabulate(x, length(ids)) > 0L)))
  }
  coded <- cpp_code_ids(x %||% character())
  list(codes = coded$codes, ids = x[coded$first], used = seq_along(coded$first))
}
