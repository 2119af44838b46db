# Each link's shares among the communities: the terms of the model's value for it, over their sum.
# Every table that counts links comes from here, a chunk of links at a time.

# Cells of a chunk's matrix of shares: 8 MB.
share_cells <- 2^20

# The model may have no term at all for a link. Adding this to every weight gives such a link to the
# communities that lack the fewest of its two nodes and its slice, and moves no other share.
share_trace <- 1e-60

#' Fold a function over the shares of a fit's links, in the order of `tensor_links()`
#' @param fit An `ntf_fit`.
#' @param f Function of the result so far, the chunk's `links` (a list of their `row`, `from`, `to`
#'   and `slice`), and their `shares`: links by rank, with rows that add up to 1. They are a matrix,
#'   or for the count model what `member_shares()` gives.
#' @param result Any object: the result before the first chunk.
#' @param cells Number: the size of that matrix.
#' @noRd
fold_shares <- function(fit, f, result, cells = share_cells) {
  tensor <- fit$tensor
  sparse <- !is.null(fit[["counts"]])
  shares_of <- if (sparse) member_shares(fit) else weight_shares(fit)
  ends <- pair_ends(tensor)
  pair <- rep.int(seq_along(ends$to), diff(tensor$pair_start))
  for (row in row_chunks(length(pair), ceiling(cells / if (sparse) 4 else fit$rank))) {
    answer_interrupt()
    links <- c(lapply(ends, `[`, pair[row]), list(row = row, slice = tensor$slice[row] + 1L))
    result <- f(result, links, shares_of(links))
  }
  result
}

#' @inheritParams fold_shares
#' @noRd
traced_activity <- function(fit) {
  scale_columns(fit$factors$C + share_trace, fit$factors$lambda / max(fit$factors$lambda))
}

#' A function from links to their shares, for the losses that give most nodes a weight everywhere
#' @inheritParams fold_shares
#' @noRd
weight_shares <- function(fit) {
  senders <- stored_weights(fit) + share_trace
  receivers <- stored_weights(fit, "receiver") + share_trace
  activity <- traced_activity(fit)
  function(links) {
    terms <- senders[links$from, , drop = FALSE] * receivers[links$to, , drop = FALSE] *
      activity[links$slice, , drop = FALSE]
    terms / rowSums(terms)
  }
}

#' The same for the count model, in which a link goes to the communities of its two nodes
#' @inheritParams fold_shares
#' @return A function that gives cells, in no order. The links whose nodes are in no community have
#'   none, and are listed as `loose`. Their shares are those of `slice_shares()`.
#' @noRd
member_shares <- function(fit) {
  senders <- as_cells(stored_weights(fit))
  receivers <- as_cells(stored_weights(fit, "receiver"))
  activity <- traced_activity(fit)
  function(links) {
    n <- length(links$row)
    sent <- match_all(links$from, senders$row)
    other <- values_at(receivers, links$to[sent$of], senders$column[sent$at])
    open <- tabulate(sent$of[other > 0], n) == 0L
    kept <- other > 0 | open[sent$of]
    received <- match_all(replace(links$to, !open, NA), receivers$row)
    row <- c(sent$of[kept], received$of)
    column <- c(senders$column[sent$at[kept]], receivers$column[received$at])
    weights <- senders$value[sent$at] * (other + share_trace)
    terms <- c(weights[kept], share_trace * receivers$value[received$at]) *
      activity[cbind(links$slice[row], column)]
    total <- sum_by(terms, row, n)
    list(
      row = row, column = column, value = terms / total[row], dim = c(n, fit$rank),
      loose = which(total == 0)
    )
  }
}

#' The shares of a link whose nodes have no weights, as a matrix of slices by rank
#' @inheritParams fold_shares
#' @noRd
slice_shares <- function(fit) {
  activity <- traced_activity(fit)
  activity / rowSums(activity)
}

#' The shares of such links, added up by their places
#' @param loose List of cells, places by slices: what the links there count for.
#' @param usual Numeric matrix from `slice_shares()`.
#' @return Numeric matrix, places by the columns of `usual`.
#' @noRd
sum_loose <- function(loose, usual) {
  sums <- matrix(0, loose$dim[1L], ncol(usual))
  for (at in row_chunks(length(loose$row), ceiling(share_cells / ncol(usual)))) {
    answer_interrupt()
    rows <- unique(loose$row[at])
    shares <- loose$value[at] * usual[loose$column[at], , drop = FALSE]
    sums[rows, ] <- sums[rows, , drop = FALSE] + rowsum(shares, loose$row[at], reorder = FALSE)
  }
  sums
}

#' The shares added up by places, such as the links' slices or their nodes
#' @param places Function of a chunk's links, which gives a list of integer vectors. A link counts
#'   at its place in each.
#' @param height Integer: the number of places.
#' @param value Numeric vector with what each link counts for, or `NULL` for 1.
#' @param ... Passed to `fold_shares()`.
#' @inheritParams fold_shares
#' @return List of the cells of the `sums`, places by rank, and of the links that are `loose`, as
#'   `sum_loose()` takes them.
#' @noRd
tally_shares <- function(fit, places, height, value = NULL, ...) {
  none <- function(width) new_cells(integer(), integer(), numeric(), c(height, width))
  tally <- list(sums = none(fit$rank), loose = none(fit$tensor$n_slices))
  add <- function(cells, row, column, value) {
    sum_cells(c(cells$row, row), c(cells$column, column), c(cells$value, value), cells$dim)
  }
  # Changed in place: as the fold's result it would be copied for every chunk.
  dense <- if (is.null(fit[["counts"]])) matrix(0, height, fit$rank)
  tally <- fold_shares(fit, function(tally, links, shares) {
    weight <- value[links$row] %||% rep(1, length(links$row))
    if (is.matrix(shares) && !is.null(value)) shares <- shares * weight
    for (at in places(links)) {
      if (is.matrix(shares)) {
        rows <- unique(at)
        dense[rows, ] <<- dense[rows, , drop = FALSE] + rowsum(shares, at, reorder = FALSE)
      } else {
        loose <- shares$loose
        tally <- list(
          sums = add(tally$sums, at[shares$row], shares$column, shares$value * weight[shares$row]),
          loose = add(tally$loose, at[loose], links$slice[loose], weight[loose])
        )
      }
    }
    tally
  }, tally, ...)
  replace(tally, "sums", list(as_cells(dense %||% tally$sums)))
}

#' The same as a matrix, places by some communities
#' @param tally List from `tally_shares()`.
#' @param columns Integer vector: the communities.
#' @inheritParams fold_shares
#' @noRd
share_matrix <- function(fit, tally, columns = seq_len(fit$rank)) {
  as_dense(select_columns(tally$sums, columns)) +
    sum_loose(tally$loose, slice_shares(fit)[, columns, drop = FALSE])
}

#' Each community's links in each slice
#' @inheritParams tally_shares
#' @noRd
shares_by_slice <- function(fit, value = NULL) {
  share_matrix(fit, tally_shares(fit, function(links) links["slice"], fit$tensor$n_slices, value))
}

#' The `community` with the largest share of each link, and that `share`
#' @inheritParams tally_shares
#' @noRd
likeliest_communities <- function(fit, ...) {
  largest <- function(shares) {
    community <- max.col(shares, "first")
    list(community = community, share = shares[cbind(seq_along(community), community)])
  }
  usual <- largest(slice_shares(fit))
  chunks <- fold_shares(fit, function(chunks, links, shares) {
    if (is.matrix(shares)) {
      return(c(chunks, list(largest(shares))))
    }
    peaks <- row_peaks(shares)
    c(chunks, list(list(
      community = or_else(shares$column[peaks], usual$community[links$slice]),
      share = or_else(shares$value[peaks], usual$share[links$slice])
    )))
  }, list(), ...)
  as.list(data.table::setDF(data.table::rbindlist(chunks)))
}

#' A row for each node: see [tidy.ntf_fit()]
#' @inheritParams community_members
#' @noRd
node_table <- function(fit, rule = "links") {
  n <- length(fit$tensor$nodes)
  count <- tabulate(memberships(fit, rule)$row, n)
  dominant <- unname(dominant_community(fit))
  links <- Reduce(`+`, links_per_node(fit$tensor))
  tally <- tally_shares(fit, function(links) links[c("from", "to")], n)
  own <- values_at(tally$sums, seq_len(n), dominant)
  squares <- sum_by(tally$sums$value^2, tally$sums$row, n)
  # A loose link has a share in every community, so its nodes are taken a few at a time.
  usual <- slice_shares(fit)
  nodes <- unique(tally$loose$row)
  chunks <- row_chunks(length(nodes), ceiling(share_cells / fit$rank))
  for (rows in lapply(chunks, function(at) nodes[at])) {
    part <- lapply(tally, keep_rows, rows)
    sums <- as_dense(part$sums) + sum_loose(part$loose, usual)
    own[rows] <- sums[cbind(seq_along(rows), dominant[rows])]
    squares[rows] <- rowSums(sums^2)
  }
  total <- replace(links, links == 0L, NA)
  list2DF(Filter(Negate(is.null), list(
    node = fit$tensor$nodes, kind = node_kind(fit$tensor), community = dominant,
    share = replace(own / total, is.na(dominant), NA), communities = count,
    bridging = pmax(1 - squares / total^2, 0), links = links
  )))
}

#' The links between each two dominant communities: see [tidy.ntf_fit()]
#' @param communities Increasing integer vector. The nodes of any others count as having none.
#' @inheritParams fold_shares
#' @noRd
mixing_table <- function(fit, communities = seq_len(fit$rank)) {
  tensor <- fit$tensor
  size <- length(communities) + 1L
  check_room(60 * size^2, "The table of each two communities", "Pass {.arg groups} to pool them.")
  home <- match(dominant_community(fit), communities, nomatch = size)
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
  table[1:2] <- lapply(table[1:2], function(x) communities[x])
  list2DF(lapply(table, `[`, possible | table$links > 0L))
}
