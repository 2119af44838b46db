# Networks that come in slices already: a 3-way array, or a list of matrices or graphs.

#' A table of contacts and its `source`, as in tensor-graphs.R
#'
#' The source also has the time or layer of every snapshot, `frames`, and what is `NA`: the `absent`
#' nodes in each frame, and the `diagonal`.
#' @param x Array or list.
#' @inheritParams as_contacts
#' @noRd
snapshots_table <- function(x, columns, weights, bipartite = FALSE) {
  if (!is.null(columns)) {
    abort_ntf("{.arg columns} does not apply to an array or a list. Leave it out.", "argument")
  }
  stacked <- length(dim(x)) == 3L
  count <- check_slice_count(if (stacked) dim(x)[3L] else length(x), "x")
  labels <- if (stacked) dimnames(x)[[3L]] else names(x)
  frames <- snapshot_frames(labels, count)
  shots <- lapply(seq_len(count), function(k) {
    slice <- if (stacked) array(x[, , k], dim(x)[1:2], dimnames(x)[1:2]) else x[[k]]
    read_snapshot(slice, sprintf("Slice %d of `x`", k), weights, bipartite)
  })
  each <- function(name) lapply(shots, `[[`, name)
  flags <- function(name) unlist(each(name))
  check_alignment(flags("named"), lengths(each("ids")))
  if (bipartite) check_alignment(flags("named"), vapply(each("second"), sum, 1L))
  directed <- any(flags("directed"))
  links <- lapply(shots, function(shot) {
    if (directed && !shot$directed) both_ways(shot$links) else shot$links
  })
  column <- function(name) unlist(lapply(links, `[[`, name))
  sizes <- vapply(links, nrow, 1L)
  if (sum(sizes) == 0) abort_ntf("There are no links: every slice of {.arg x} is empty.", "data")
  table <- list2DF(lapply(c(from = "from", to = "to", weight = "weight"), column))
  table[[if (is.factor(frames)) "layer" else "time"]] <- rep(frames, sizes)
  list(table = table, source = list(
    nodes = if (bipartite) split_kinds(flags("ids"), flags("second")) else unique(flags("ids")),
    kinds = if (bipartite) shots[[1L]]$kinds,
    directed = directed, frames = frames, dated = !is.null(labels),
    weights = if (any(table$weight != 1)) "sum", counts = all(flags("counts")),
    absent = list(
      node = flags("absent"), second = flags("absent_second"),
      frame = rep(seq_len(count), lengths(each("absent")))
    ),
    diagonal = check_diagonal(flags("diagonal"))
  ))
}

#' @param named Logical vector: which snapshots name their nodes.
#' @param sizes Integer vector: their numbers of nodes.
#' @noRd
check_alignment <- function(named, sizes) {
  if (!all(named[sizes > 0L]) && (any(named) || length(unique(sizes[sizes > 0L])) > 1L)) {
    abort_ntf(c(
      "Slice {which(!named & sizes > 0L)[1L]} of {.arg x} has no node names, so its nodes cannot be
       matched with those of the others.",
      i = "Name the nodes of every slice. Without names, all must have the same nodes in order."
    ), "data")
  }
}

#' Whether the diagonal is unobserved
#' @param missing Logical vector: the values of `is.na()` on the diagonals of nodes that are there.
#' @noRd
check_diagonal <- function(missing) {
  if (any(missing) && !all(missing)) {
    abort_ntf("Only part of the diagonal of {.arg x} is NA. Set all of it to 0, or to NA.", "data")
  }
  any(missing)
}

#' One slice's `ids`, its `links`, and whether it is `directed`
#' @param x An igraph, a network, a matrix or a Matrix.
#' @inheritParams object_ids
#' @inheritParams as_contacts
#' @noRd
read_snapshot <- function(x, what, weights, bipartite) {
  if (inherits(x, "igraph")) {
    shot <- graph_edges(x, what)
    shot$weight <- igraph::edge_attr(x, "weight") %||% rep(1, length(shot$from))
    # An empty graph is directed by default, which says nothing about the others.
    shot$directed <- igraph::is_directed(x) && length(shot$from) > 0L
  } else if (inherits(x, "network")) {
    shot <- network_edges(x, what, bipartite)
  } else if (inherits(x, "Matrix") || (is.matrix(x) && (is.numeric(x) || is.logical(x)))) {
    shot <- if (bipartite) incidence_edges(x, what) else matrix_edges(x, what)
  } else {
    abort_ntf(c(
      "{what} must be an igraph, a network or a numeric matrix, not {describe_value(x)}.",
      i = if (is.data.frame(x)) "A list may hold data frames, but then nothing else."
    ), "argument")
  }
  if (bipartite && inherits(x, c("igraph", "network"))) {
    shot$second <- graph_kinds(x, what)
    shot[c("from", "to", "directed")] <- c(orient_ends(shot$from, shot$to, shot$second), TRUE)
  }
  check_cells(shot$weight, what, weights, isTRUE(shot$counts))
  shot$links <- list2DF(list(
    from = shot$ids[shot$from], to = shot$ids[shot$to], weight = as.double(shot$weight)
  ))
  shot$counts <- isTRUE(shot$counts)
  shot[setdiff(names(shot), c("from", "to", "weight"))]
}

#' @param value Vector: a slice's weights.
#' @param counts Logical: does a value stand for that many contacts, if they are to be counted?
#' @inheritParams read_snapshot
#' @noRd
check_cells <- function(value, what, weights, counts) {
  if (!is.numeric(value) || !all(is.finite(value))) {
    abort_ntf("{what} has a weight that is not a finite number. Mend or remove it.", "data")
  }
  if (any(value < 0) && !identical(weights, "binary")) {
    abort_ntf(c(
      "{what} has a negative weight, and the model is non-negative.",
      i = "Set those to 0, or use {.code weights = \"binary\"} to take them as links."
    ), "data")
  }
  if (counts && identical(weights, "count") && any(value != round(value))) {
    abort_ntf("{what} has values that are not counts. Use {.code weights = \"sum\"}.", "data")
  }
}

#' The cells of an adjacency matrix: all if it is asymmetric, else the upper triangle
#' @inheritParams read_snapshot
#' @noRd
matrix_edges <- function(x, what) {
  names <- rownames(x) %||% colnames(x)
  if (nrow(x) != ncol(x) || !setequal(names, colnames(x) %||% names)) {
    abort_ntf(c(
      "{what} must have the same nodes in its rows and its columns.",
      i = "It is {nrow(x)} by {ncol(x)}. An array is nodes by nodes by slices: see {.fn aperm}.",
      i = if (nrow(x) == ncol(x)) "Its rows are {few(names)}, and its columns {few(colnames(x))}.",
      i = "If the rows and columns are two kinds of node, pass {.code bipartite = TRUE}."
    ), "data")
  }
  ids <- object_ids(names, nrow(x), what)
  cells <- filled_cells(x)
  value <- cells$value
  from <- cells$from
  to <- if (is.null(colnames(x))) cells$to else match(colnames(x), names)[cells$to]
  blank <- is.na(value)
  directed <- !is_symmetric(from[!blank], to[!blank], value[!blank])
  kept <- !blank & (directed | from <= to)
  c(blank_cells(from[blank], to[blank], ids, what), list(
    ids = ids, named = !is.null(names), from = from[kept], to = to[kept], weight = value[kept],
    directed = directed, counts = TRUE
  ))
}

#' The row `from`, the column `to` and the `value` of each cell that is not zero
#' @inheritParams read_snapshot
#' @noRd
filled_cells <- function(x) {
  find <- if (is.matrix(x)) which else Matrix::which
  cells <- find(is.na(x) | x != 0, arr.ind = TRUE, useNames = FALSE)
  value <- if (nrow(cells) > 0L) as.double(x[cells]) else double()
  list(from = cells[, 1L], to = cells[, 2L], value = value)
}

#' The cells of an incidence matrix, whose rows and columns are two kinds of node
#' @inheritParams read_snapshot
#' @noRd
incidence_edges <- function(x, what) {
  ids <- c(object_ids(rownames(x), nrow(x), what), object_ids(colnames(x), ncol(x), what))
  second <- rep(c(FALSE, TRUE), dim(x))
  cells <- filled_cells(x)
  from <- cells$from
  to <- nrow(x) + cells$to
  blank <- is.na(cells$value)
  absent <- tabulate(c(from[blank], to[blank]), length(ids)) == rep(pmax(rev(dim(x)), 1L), dim(x))
  refuse_blanks(from[blank], to[blank], absent, ids, what)
  everyone <- length(ids) > 0L && all(absent)
  kinds <- names(dimnames(x))
  list(
    ids = ids, second = second, kinds = if (are_kinds(kinds)) kinds else c("row", "column"),
    named = !is.null(rownames(x)) && !is.null(colnames(x)), from = from[!blank], to = to[!blank],
    weight = cells$value[!blank], directed = TRUE, counts = TRUE,
    absent = if (everyone) NA else ids[absent],
    absent_second = if (everyone) FALSE else second[absent]
  )
}

#' @param from,to Integer vectors: the rows and columns of distinct cells.
#' @param value Double vector.
#' @noRd
is_symmetric <- function(from, to, value) {
  by_row <- order(from, to)
  by_column <- order(to, from)
  all(from[by_row] == to[by_column] & to[by_row] == from[by_column]) &&
    isTRUE(all(abs(value[by_row] - value[by_column]) <= 1e-12 * abs(value[by_row])))
}

#' A matrix's `NA` cells as `absent` nodes, and the distinct values of `is.na()` on its `diagonal`
#' @param ids Vector: the matrix's nodes.
#' @inheritParams is_symmetric
#' @inheritParams object_ids
#' @noRd
blank_cells <- function(from, to, ids, what) {
  n <- length(ids)
  off <- from != to
  absent <- n > 1L & tabulate(c(from[off], to[off]), n) == 2 * (n - 1)
  refuse_blanks(from[off], to[off], absent, ids, what)
  list(
    absent = if (n > 0L && all(absent)) NA else ids[absent],
    diagonal = unique(tabulate(from[!off], n)[!absent] > 0L)
  )
}

#' Refuse `NA` cells between nodes that are both present
#' @param absent Logical vector, with a value for each node.
#' @inheritParams blank_cells
#' @noRd
refuse_blanks <- function(from, to, absent, ids, what) {
  stray <- which(!absent[from] & !absent[to])[1L]
  if (!is.na(stray)) {
    abort_ntf(c(
      "{what} is NA from {.val {ids[from[stray]]}} to {.val {ids[to[stray]]}}, and single unobserved
       cells are not supported.",
      i = "NA may fill a slice, a node's row and column, or the diagonal. Set other cells to 0."
    ), "unsupported")
  }
}

#' The cells that an object marks as unobserved, as spells for `new_unobserved()`
#' @param source List from `snapshots_table()` or `dynamic_table()`, or `NULL`.
#' @inheritParams as_unobserved
#' @noRd
absent_spells <- function(source, nodes, axis) {
  if (!is.null(source$absent[["time"]])) {
    return(slices_within(source$absent, nodes, axis))
  }
  frames <- source$frames[source$absent$frame]
  if (is_layered(axis)) frames <- id_text(frames, axis$names)
  slice <- if (is_layered(axis)) match(frames, axis$names) else locate_slices(axis, frames)
  if (identical(axis, source[["axis"]])) slice <- source$absent$frame
  inside <- !is.na(slice)
  node <- match(id_text(source$absent$node, nodes), nodes)[inside]
  list(node = node, first = slice[inside], last = slice[inside])
}
