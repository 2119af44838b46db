# Each link's shares among the communities: the terms of the model's value for it, over their sum.
# Every table that counts links comes from here, a chunk of links at a time.

# Cells of a chunk's matrix of shares: 8 MB.
share_cells <- 2^20

#' Fold a function over the shares of a fit's links, in the order of `tensor_links()`
#'
#' Least squares leaves exact zeros, so the model may have no term at all for a link. Adding a trace
#' to every weight gives such a link to the communities that lack the fewest of its two nodes and
#' its slice, and moves no other share.
#' @param fit An `ntf_fit`.
#' @param f Function of the result so far, the chunk's `links` (a list of their `row`, `from`, `to`
#'   and `slice`), and their `shares` (a matrix, links by rank, whose rows add up to 1).
#' @param result Any object: the result before the first chunk.
#' @param cells Number: the size of that matrix.
#' @noRd
fold_shares <- function(fit, f, result, cells = share_cells) {
  tensor <- fit$tensor
  trace <- 1e-60
  senders <- node_weights(fit) + trace
  receivers <- node_weights(fit, "receiver") + trace
  activity <- scale_columns(fit$factors$C + trace, fit$factors$lambda / max(fit$factors$lambda))
  ends <- pair_ends(tensor)
  pair <- rep.int(seq_along(ends$to), diff(tensor$pair_start))
  for (row in row_chunks(length(pair), ceiling(cells / fit$rank))) {
    answer_interrupt()
    links <- c(lapply(ends, `[`, pair[row]), list(row = row, slice = tensor$slice[row] + 1L))
    terms <- senders[links$from, , drop = FALSE] * receivers[links$to, , drop = FALSE] *
      activity[links$slice, , drop = FALSE]
    result <- f(result, links, terms / rowSums(terms))
  }
  result
}

#' The shares added up for each slice, or for each node over the links at either end
#' @param by Character vector: `"slice"`, or `"from"` and `"to"`.
#' @param value Numeric vector with what each link counts for, or `NULL` for 1.
#' @param ... Passed to `fold_shares()`.
#' @inheritParams fold_shares
#' @return Numeric matrix with a column for each community.
#' @noRd
sum_shares <- function(fit, by, value = NULL, ...) {
  height <- if (identical(by, "slice")) fit$tensor$n_slices else length(fit$tensor$nodes)
  # Changed in place: as the fold's result it would be copied for every chunk.
  sums <- matrix(0, height, fit$rank)
  fold_shares(fit, function(result, links, shares) {
    if (!is.null(value)) shares <- shares * value[links$row]
    for (at in links[by]) {
      rows <- unique(at)
      sums[rows, ] <<- sums[rows, , drop = FALSE] + rowsum(shares, at, reorder = FALSE)
    }
  }, NULL, ...)
  sums
}

#' The `community` with the largest share of each link, and that `share`
#' @inheritParams sum_shares
#' @noRd
likeliest_communities <- function(fit, ...) {
  chunks <- fold_shares(fit, function(chunks, links, shares) {
    community <- max.col(shares, "first")
    share <- shares[cbind(seq_along(community), community)]
    c(chunks, list(list(community = community, share = share)))
  }, list(), ...)
  as.list(data.table::setDF(data.table::rbindlist(chunks)))
}

#' A row for each node: see [tidy.ntf_fit()]
#' @inheritParams community_members
#' @noRd
node_table <- function(fit, rule = "links") {
  count <- rowSums(community_members(fit, rule))
  dominant <- unname(dominant_community(fit))
  sums <- sum_shares(fit, c("from", "to"))
  links <- as.integer(round(rowSums(sums)))
  shares <- sums / replace(rowSums(sums), links == 0L, NA)
  list2DF(Filter(Negate(is.null), list(
    node = fit$tensor$nodes, kind = node_kind(fit$tensor), community = dominant,
    share = shares[cbind(seq_along(dominant), dominant)], communities = as.integer(count),
    bridging = pmax(1 - rowSums(shares^2), 0), links = links
  )))
}

#' The links between each two dominant communities: see [tidy.ntf_fit()]
#' @inheritParams fold_shares
#' @noRd
mixing_table <- function(fit) {
  tensor <- fit$tensor
  size <- fit$rank + 1L
  home <- or_else(unname(dominant_community(fit)), size)
  ends <- lapply(pair_ends(tensor), function(node) home[node])
  if (!tensor$directed) ends <- list(from = do.call(pmin, ends), to = do.call(pmax, ends))
  cell <- (ends$from - 1L) * size + ends$to
  total <- function(x) sum_by(x, cell, size^2)
  table <- data.frame(
    from = rep(seq_len(size), each = size), to = seq_len(size),
    links = total(diff(tensor$pair_start))
  )
  if (tensor$weights != "binary") table$weight <- total(cpp_aggregate_pairs(tensor))
  possible <- pmax(table$from, table$to) < size & (tensor$directed | table$from <= table$to)
  table[1:2] <- lapply(table[1:2], function(x) replace(x, x == size, NA))
  list2DF(lapply(table, `[`, possible | table$links > 0L))
}
