# About 1 GB of result.
colocation_rows <- 4e7

#' Were a community's members in the same place?
#'
#' Checks communities against independent records of where the nodes were. A community that is a
#' real gathering is active just when its members are in one place, which `plot()` of the result
#' shows. The location data behind the paper's figure are not public, so the example is simulated.
#'
#' A node's count at a place in a slice is the sum over its records there. The paper's index,
#' `"product"`, multiplies the members' counts, so one absent member makes it zero. `"share"` is the
#' share of members with a count above zero, and tolerates absentees and lost readings. A community
#' with no members has zero throughout. In a directed fit, senders and receivers both count.
#'
#' Products are computed in logarithms. If a community's are beyond the range of a double, they are
#' all divided by its largest, with a warning.
#'
#' @inheritParams ntf_factors
#' @param locations Data frame with the columns `time`, `node`, `place` and optionally `count` (1 if
#'   absent), or the path of a file with such a header. Times are on the clock of the contacts:
#'   a file's dates are read in the fit's time zone, and numbers count from its `origin`, if any.
#'   Records of unknown nodes, or outside the slices, are dropped with a warning.
#' @param method String: `"product"` or `"share"`.
#' @inheritParams match_groups
#' @return A data frame of class `ntf_colocation`, with a row for every `community`, `place` and
#'   `slice`, and the index as `value`.
#' @seealso [plot.ntf_colocation()]
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, rank = 8, width = "13 min", starts = 4, seed = 1)
#' locations <- system.file("extdata", "school_locations.csv.gz", package = "ntfnet")
#' together <- colocation(fit, locations, method = "share")
#' together
#' plot(together, communities = 7:8, places = c("canteen", "playground"))
#' @export
colocation <- function(fit, locations, method = "product", rule = "links") {
  tensor <- check_fit(fit)$tensor
  check_choice(method, c("product", "share"))
  if (tensor$axis$rule == "layers") {
    abort_ntf("Co-location needs a fit over time, and this one is over layers.", "argument")
  }
  members <- memberships(fit, rule)
  seen <- count_sightings(as_locations(locations, axis_zone(tensor$axis)), tensor)
  cells <- length(seen$places) * as.double(tensor$n_slices)
  if (cells * fit$rank > colocation_rows) {
    abort_ntf(c(
      "The result would have {big(cells * fit$rank)} rows; the limit is
       {big(colocation_rows)}.",
      i = "Keep fewer places in {.arg locations}, or fit wider slices."
    ), "limit")
  }
  warn_unseen(tensor$nodes[sort(setdiff(members$row, seen$node))], method)
  sizes <- as.double(tabulate(members$column, fit$rank))
  values <- colocation_index(seen, members, sizes, cells, method)
  structure(
    data.frame(
      community = rep(seq_len(fit$rank), each = cells),
      place = rep(seen$places, each = tensor$n_slices), slice = seq_len(tensor$n_slices),
      value = c(values)
    ),
    context = list(
      method = method, axis = tensor$axis, busy = links_per_slice(tensor) > 0L,
      activity = unname(community_activity(fit)), sizes = sizes
    ),
    format_version = 1L, class = c("ntf_colocation", "data.frame")
  )
}

#' Each node's total count in each cell (a place and a slice) where it is above zero
#' @param locations List from `as_locations()`.
#' @param tensor An `ntf_tensor`.
#' @return List of the `places`, and vectors `node`, `cell` and `count`.
#' @noRd
count_sightings <- function(locations, tensor) {
  node <- match(id_text(locations$node, tensor$nodes), tensor$nodes)
  slice <- slice_holding(tensor$axis, on_axis(locations$time, tensor$axis))
  report_strays(locations, node, slice, tensor)
  place <- code_labels(locations$place)
  kept <- which(!is.na(node) & !is.na(slice) & locations$count > 0)
  cell <- (place$code - 1) * tensor$n_slices + slice
  kept <- kept[order(cell[kept], node[kept])]
  first <- (c(1, diff(cell[kept])) != 0 | c(1L, diff(node[kept])) != 0L)[seq_along(kept)]
  list(
    places = place$levels, node = node[kept][first], cell = cell[kept][first],
    count = c(rowsum(locations$count[kept], cumsum(first), reorder = FALSE))
  )
}

#' Warn of records that do not fit the network, and refuse them if none does
#' @param node,slice Integer vectors: each record's place in the tensor, or `NA`.
#' @inheritParams count_sightings
#' @noRd
report_strays <- function(locations, node, slice, tensor) {
  if (all(is.na(node))) {
    abort_ntf(c(
      "{.arg locations} has no node in common with the network.",
      i = "Its ids are like {few(unique(locations$node))}, and the network's like
           {few(tensor$nodes)}."
    ), "data")
  }
  if (all(is.na(node) | is.na(slice))) {
    abort_ntf(c(
      "No time in {.arg locations} falls within the fit's slices.",
      i = "Put them on the clock of the contacts. The slices are {describe_axis(tensor$axis)}."
    ), "data")
  }
  if (anyNA(node)) {
    warn_ntf(
      "Dropped {sum(is.na(node))} location{?s} of nodes that the network lacks:
       {few(unique(locations$node[is.na(node)]))}.", "dropped"
    )
  }
  if (anyNA(slice)) {
    warn_ntf("Dropped {sum(is.na(slice))} location{?s} outside the fit's slices.", "dropped")
  }
}

#' @param unseen Character vector: the ids of the members that were seen nowhere.
#' @inheritParams colocation
#' @noRd
warn_unseen <- function(unseen, method) {
  if (length(unseen) > 0L) {
    warn_ntf(c(
      "{length(unseen)} member{?s} {?has/have} no location, and count{?s/} as absent:
       {few(unseen)}.",
      i = if (method == "product") {
        "That makes a product zero throughout. Try {.code method = \"share\"}."
      }
    ), "unseen")
  }
}

#' The index of each community in each cell
#' @param seen List from `count_sightings()`.
#' @param members List of cells from `memberships()`.
#' @param sizes Numeric vector: the members of each community.
#' @param cells Number of cells.
#' @inheritParams colocation
#' @noRd
colocation_index <- function(seen, members, sizes, cells, method) {
  own <- match_all(seen$node, members$row)
  place <- seen$cell[own$of] + cells * (members$column[own$at] - 1L)
  present <- tabulate(place, cells * length(sizes))
  share <- present / rep(pmax(sizes, 1), each = cells)
  if (method == "share") {
    return(share)
  }
  logs <- sum_by(log(seen$count[own$of]), place, length(share))
  exp_within_range(matrix(replace(logs, share < 1, -Inf), cells))
}

#' Undo logarithms, first rescaling any column that a double cannot hold
#' @param logs Numeric matrix, cells by communities.
#' @noRd
exp_within_range <- function(logs) {
  top <- apply(logs, 2L, max)
  beyond <- which(is.finite(top) & abs(top) > 700)
  if (length(beyond) > 0L) {
    warn_ntf(
      "The products of {cli::qty(length(beyond))}communit{?y/ies} {toString(beyond)} are beyond the
       range of a double, and are given relative to the community's largest.", "rescaled"
    )
    logs[, beyond] <- logs[, beyond] - rep(top[beyond], each = nrow(logs))
  }
  exp(logs)
}

#' @export
`[.ntf_colocation` <- function(x, ...) {
  result <- NextMethod()
  if (!is.data.frame(result)) {
    return(result)
  }
  kept <- if (all(c("community", "place", "slice", "value") %in% names(result))) attributes(x)
  structure(
    result,
    context = kept$context, format_version = kept$format_version,
    class = kept$class %||% "data.frame"
  )
}

#' @export
print.ntf_colocation <- function(x, ..., n = 10L) {
  forms <- c(product = "product of the members' counts", share = "share of members present")
  cat(
    "<ntf_colocation> ", forms[attr(x, "context")$method], ": ",
    count_of(length(unique(x$community)), "community", "communities"), ", ",
    count_of(length(unique(x$place)), "place"), ", ", count_of(length(unique(x$slice)), "slice"),
    "\n",
    sep = ""
  )
  print(as.data.frame(utils::head(x, n)), ...)
  if (nrow(x) > n) cat("... and ", count_of(nrow(x) - n, "more row"), "\n", sep = "")
  invisible(x)
}
