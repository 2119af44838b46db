# A matrix of node weights, in either of its stored forms. A large one of the count model is mostly
# zeros, and is kept as its *cells*: a list of the `row`, `column` and `value` of each positive
# weight, in order of column and then of row, and of the matrix's `dim`.

# Up to this many cells, which take 8 MB, the matrix itself is kept.
most_dense_cells <- 2^20

#' The stored form of a matrix with these cells
#' @param row,column Integer vectors.
#' @param value Numeric vector.
#' @param dim Two integers.
#' @noRd
new_cells <- function(row, column, value, dim) {
  at <- order(column, row)
  cells <- list(row = row[at], column = column[at], value = value[at], dim = dim)
  if (prod(dim) > most_dense_cells) cells else as_dense(cells)
}

#' @param x Numeric or logical matrix, list of cells, or `NULL`.
#' @noRd
as_dense <- function(x) {
  if (!is.list(x)) {
    return(x)
  }
  check_room(
    12 * prod(x$dim), "A matrix of all nodes by all communities",
    "{.fn tidy} and {.fn dominant_community} list the members without one."
  )
  dense <- matrix(0, x$dim[1L], x$dim[2L])
  dense[cbind(x$row, x$column)] <- x$value
  dense
}

#' @inheritParams as_dense
#' @noRd
as_cells <- function(x) {
  if (!is.matrix(x)) {
    return(x)
  }
  at <- which(x > 0, arr.ind = TRUE, useNames = FALSE)
  list(row = at[, 1L], column = at[, 2L], value = x[at], dim = dim(x))
}

#' Numbers added up by their place among `1:size`
#' @param x Numeric vector.
#' @param place Vector of whole numbers.
#' @param size Number.
#' @noRd
sum_by <- function(x, place, size) {
  replace(vector(typeof(x), size), unique(place), rowsum(x, place, reorder = FALSE))
}

#' @inheritParams as_dense
#' @noRd
column_sums <- function(x) if (is.list(x)) sum_by(x$value, x$column, x$dim[2L]) else colSums(x)

#' @param columns Integer vector of distinct columns.
#' @inheritParams as_dense
#' @noRd
select_columns <- function(x, columns) {
  if (!is.list(x)) {
    return(x[, columns, drop = FALSE])
  }
  column <- match(x$column, columns)
  kept <- !is.na(column)
  new_cells(x$row[kept], column[kept], x$value[kept], c(x$dim[1L], length(columns)))
}

#' A function that gives one column as a vector
#' @inheritParams as_dense
#' @noRd
column_reader <- function(x) {
  if (!is.list(x)) {
    return(function(r) x[, r])
  }
  places <- split(seq_along(x$row), factor(x$column, seq_len(x$dim[2L])))
  function(r) replace(numeric(x$dim[1L]), x$row[places[[r]]], x$value[places[[r]]])
}
