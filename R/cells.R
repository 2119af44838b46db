# A matrix of node weights, in either of its stored forms. A large one of the count model is mostly
# zeros, and is kept as its *cells*: a list of the `row`, `column` and `value` of each positive
# weight, in order of column and then of row, and of the matrix's `dim`. Whatever else is mostly
# zeros takes that form too: members, shares of links, and overlaps between communities.

# Up to this many cells, which take 8 MB, the matrix itself is kept.
most_dense_cells <- 2^20

#' Cells, put in order
#' @param row,column Integer vectors.
#' @param value Numeric vector, or one number for all.
#' @param dim Two integers.
#' @noRd
new_cells <- function(row, column, value, dim) {
  at <- order(column, row)
  list(row = row[at], column = column[at], value = rep_len(value, length(at))[at], dim = dim)
}

#' The same, with the values that fall in one place added up
#' @inheritParams new_cells
#' @noRd
sum_cells <- function(row, column, value, dim) {
  cells <- new_cells(row, column, value, dim)
  run <- data.table::rleidv(cells[c("row", "column")])
  last <- cumsum(tabulate(run, max(run, 0L)))
  if (length(last) == length(run)) {
    return(cells)
  }
  replace(keep_cells(cells, last), "value", list(sum_by(cells$value, run, length(last))))
}

#' The sum of matrices of one shape
#' @param matrices List of lists of cells.
#' @noRd
add_cells <- function(matrices) {
  if (length(matrices) == 1L) {
    return(matrices[[1L]])
  }
  joined <- function(name) unlist(lapply(matrices, `[[`, name), use.names = FALSE)
  sum_cells(joined("row"), joined("column"), joined("value"), matrices[[1L]]$dim)
}

#' @param cells List of cells.
#' @param kept Logical or integer vector.
#' @noRd
keep_cells <- function(cells, kept) {
  c(lapply(cells[c("row", "column", "value")], `[`, kept), cells["dim"])
}

#' The form in which a fit stores these cells
#' @inheritParams keep_cells
#' @noRd
as_stored <- function(cells) if (prod(cells$dim) > most_dense_cells) cells else as_dense(cells)

#' @param x Numeric or logical matrix, list of cells, or `NULL`.
#' @noRd
as_dense <- function(x) {
  if (!is.list(x)) {
    return(x)
  }
  check_dense(12, x$dim)
  dense <- array(vector(typeof(x$value), 1L), x$dim)
  dense[cbind(x$row, x$column)] <- x$value
  dense
}

#' @param bytes Number: what each cell takes.
#' @inheritParams new_cells
#' @noRd
check_dense <- function(bytes, dim) {
  check_room(
    bytes * prod(dim), "A matrix of all nodes by all communities",
    "{.fn tidy} and {.fn dominant_community} list the members without one."
  )
}

#' The same cells, each with the value 1
#' @inheritParams keep_cells
#' @noRd
as_ones <- function(cells) replace(cells, "value", list(rep(1, length(cells$row))))

#' The logical matrix that says where there are cells
#' @inheritParams keep_cells
#' @noRd
as_pattern <- function(cells) as_dense(replace(cells, "value", list(TRUE)))

#' @inheritParams as_dense
#' @noRd
as_cells <- function(x) {
  if (!is.matrix(x)) {
    return(x)
  }
  at <- which(x > 0, arr.ind = TRUE, useNames = FALSE)
  list(row = at[, 1L], column = at[, 2L], value = x[at], dim = dim(x))
}

#' The values at some places, which are 0 where there is no cell
#' @inheritParams as_dense
#' @inheritParams new_cells
#' @noRd
values_at <- function(x, row, column) {
  if (is.matrix(x)) {
    return(x[cbind(row, column)])
  }
  place <- function(row, column) row + as.double(x$dim[1L]) * (column - 1L)
  c(x$value, 0L)[match(place(row, column), place(x$row, x$column), length(x$value) + 1L)]
}

#' For each of some keys, the places in a table that have it
#' @param keys,table Vectors of whole numbers. A key may be `NA`.
#' @return List with an element for each match: which key it is `of`, and where in the table it is
#'   `at`.
#' @noRd
match_all <- function(keys, table) {
  ranked <- order(table)
  size <- max(table, 0L)
  count <- tabulate(table, size)
  matches <- or_else(count[keys], 0L)
  first <- or_else((cumsum(count) - count + 1L)[keys], 1L)
  list(of = rep.int(seq_along(keys), matches), at = ranked[sequence(matches, first)])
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

#' Some columns, in the form that they have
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

#' @param rows Integer vector of distinct rows.
#' @inheritParams keep_cells
#' @noRd
keep_rows <- function(cells, rows) {
  cells$row <- match(cells$row, rows)
  cells <- keep_cells(cells, !is.na(cells$row))
  new_cells(cells$row, cells$column, cells$value, c(length(rows), cells$dim[2L]))
}

#' A list with a vector for each column
#' @param x Vector with an element for each cell.
#' @inheritParams keep_cells
#' @noRd
by_column <- function(cells, x = cells$row) {
  count <- tabulate(cells$column, cells$dim[2L])
  Map(function(last, count) x[last - count + seq_len(count)], cumsum(count), count)
}

#' The place among the cells of each row's largest value, the first of equals, or `NA` for none
#' @inheritParams keep_cells
#' @noRd
row_peaks <- function(cells) {
  ranked <- order(-cells$value, cells$column)
  ranked[match(seq_len(cells$dim[1L]), cells$row[ranked])]
}

#' @inheritParams keep_cells
#' @noRd
transpose_cells <- function(cells) new_cells(cells$column, cells$row, cells$value, rev(cells$dim))

#' `crossprod()`, as cells
#' @param x,y Numeric matrices or lists of cells, with the same rows.
#' @noRd
cross_cells <- function(x, y) {
  if (is.matrix(x) && is.matrix(y)) {
    return(as_cells(crossprod(x, y)))
  }
  x <- as_cells(x)
  y <- as_cells(y)
  both <- match_all(x$row, y$row)
  sum_cells(
    x$column[both$of], y$column[both$at], x$value[both$of] * y$value[both$at],
    c(x$dim[2L], y$dim[2L])
  )
}
