#' Cut contacts into a sparse tensor of time slices
#'
#' The tensor is nodes by nodes by slices, and stores only its links. [ntf_communities()] builds it
#' for you; build it yourself to inspect it, or to fit it more than once.
#'
#' @section Slices:
#' Give at most one of `slices`, `width` and `breaks`. With none, there is one slice for each
#' distinct time if there are at most 150, and otherwise 150 slices. A slice holds its start and
#' not its end, except that the last holds both. Empty slices stay, so that the time axis is true,
#' and cost nothing.
#'
#' @section Nodes:
#' Ids are text. They are sorted by value if all are numbers, and otherwise by their bytes, so that
#' neither the order of the rows nor the locale matters. Self-loops are dropped and counted.
#'
#' @param x A file's path (see [read_contacts()]), or a data frame with the columns `time`, `from`
#'   and `to`, or their usual other names.
#' @param slices Whole number: how many equal slices lie between the first time and the last.
#' @param width Number, difftime or string such as `"13 min"`: the length of a slice, counted from
#'   the first time. A number is in the units of the times. The other two take numeric times to be
#'   seconds.
#' @param breaks Increasing vector of times: the edges of the slices. Contacts outside them are
#'   dropped with a warning.
#' @param directed Logical: does a contact go one way, from `from` to `to`?
#' @param weights String: the value of a link. `"binary"` is 1 when the pair met in the slice,
#'   `"count"` is its number of contacts there, and `"sum"` adds up their `weight` column.
#' @param columns Named vector of positions or names, such as `c(from = 1, to = 2, time = 3)`, for
#'   columns whose role is not recognised.
#' @param nodes Vector of ids, or the result of [read_nodes()]: nodes to include even if they have
#'   no contact.
#' @return An `ntf_tensor`, with methods for [dim()], [dimnames()], [as.array()] (dense),
#'   [as.data.frame()] (a row for each link) and [print()].
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' tensor <- temporal_tensor(file, width = "13 min")
#' tensor
#' head(as.data.frame(tensor))
#' @export
temporal_tensor <- function(x, slices = NULL, width = NULL, breaks = NULL, directed = FALSE,
                            weights = "binary", columns = NULL, nodes = NULL) {
  check_flag(directed)
  check_choice(weights, c("binary", "count", "sum"))
  if (length(Filter(Negate(is.null), list(slices, width, breaks))) > 1L) {
    abort_ntf("Give only one of {.arg slices}, {.arg width} and {.arg breaks}.", "argument")
  }
  if (is.data.frame(nodes)) nodes <- nodes[["node"]] %||% nodes
  if (!is.null(nodes) && (!is.atomic(nodes) || anyNA(nodes))) {
    abort_argument(nodes, "a vector of ids with none missing", "nodes")
  }
  contacts <- as_contacts(x, columns, weights)
  axis <- time_axis(contacts$time, slices, width, breaks)
  new_tensor(
    index_nodes(contacts$from, contacts$to, nodes), locate_slices(axis, contacts$time),
    contacts$weight, axis, directed, weights
  )
}

#' How many contacts are dropped for no other reason than a weight of zero
#' @inheritParams new_tensor
#' @noRd
count_weightless <- function(ends, slice, weight) {
  rows <- if (!is.null(weight) && min(weight) == 0) which(weight == 0)
  sum(ends$from[rows] != ends$to[rows] & !is.na(slice[rows]))
}

#' Merge numbered contacts into a tensor
#'
#' `row_start`, `partner`, `pair_start` and `slice` are laid out as src/core/tensor.h describes,
#' and count from 0.
#' @param ends List from `index_nodes()`.
#' @param slice Integer vector, `NA` for a contact outside the axis.
#' @param weight Double vector, or `NULL` unless `weights` is `"sum"`.
#' @param axis List: the third axis.
#' @inheritParams temporal_tensor
#' @noRd
new_tensor <- function(ends, slice, weight, axis, directed, weights) {
  outside <- if (anyNA(slice)) sum(is.na(slice)) else 0L
  if (outside > 0L) {
    warn_ntf("{outside} contact{?s} outside {.arg breaks} {?was/were} dropped.", "dropped")
  }
  parts <- cpp_build_tensor(
    ends$from, ends$to, slice, weight %||% double(), length(ends$nodes), directed, weights,
    default_threads()
  )
  if (length(parts$slice) == 0L) {
    abort_ntf(
      "There are no links: every contact is a self-loop, has zero weight or is outside the slices.",
      "data"
    )
  }
  if (!is.null(parts$value) && is.infinite(max(parts$value))) {
    abort_ntf("The weights are too large to be summed. Divide them by a constant.", "data")
  }
  header <- list(
    format_version = 1L, nodes = ends$nodes, n_slices = length(axis$start), axis = axis,
    directed = directed, weights = weights, contacts = length(slice), outside = outside,
    weightless = count_weightless(ends, slice, weight)
  )
  structure(c(header, parts), class = "ntf_tensor")
}
