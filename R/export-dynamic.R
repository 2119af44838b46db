#' A tensor as a networkDynamic
#'
#' Hands the links to statnet's packages, such as tsna for paths in time and ndtv for films.
#'
#' A link says only that two nodes met in a slice, and by default its edge is active throughout.
#' With slices of 15 minutes, a contact of 20 seconds then lasts 45 times as long as it did. That
#' suits paths that take a step in each slice. For a model of spreading by the time in contact, give
#' a `duration`: that of one contact if `weights = "count"`, and for binary links their mean, which
#' is the total time in contact over the number of links.
#'
#' @param object An `ntf_tensor`, or an `ntf_fit`.
#' @param ... Must be empty.
#' @param duration How long a weight of 1 lasts: a number in the units of the times, a difftime, or
#'   text such as `"20 s"`. Each link is then active for its weight times that, or for its whole
#'   slice if that is shorter. The tensor does not say when within the slice, so the links are
#'   spread evenly over it. `NULL` makes every link last its whole slice.
#' @return A networkDynamic, directed or bipartite if the tensor is, with the ids as vertex names.
#'   An edge is active from the start to the end of each run of slices in which its pair has a link.
#'   Date-times become seconds since 1970, and layer \eqn{k} lasts from \eqn{k} to \eqn{k + 1}.
#'   Unless the tensor is binary, the edges have the dynamic attribute `weight`. A vertex is
#'   inactive while it was unobserved, and `net.obs.period` has the observed slices. A fit adds the
#'   vertex attribute `community`, from [dominant_community()].
#' @seealso `vignette("spreading", package = "ntfnet")`
#' @examplesIf requireNamespace("networkDynamic", quietly = TRUE)
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' network <- networkDynamic::as.networkDynamic(temporal_tensor(sim$contacts))
#' head(as.data.frame(network))
#' @exportS3Method networkDynamic::as.networkDynamic ntf_tensor
as.networkDynamic.ntf_tensor <- function(object, ..., # nolint: object_name_linter.
                                        duration = NULL) {
  check_dots(...)
  axis <- check_format(object)$axis
  ends <- pair_ends(object)
  pair <- rep.int(seq_along(ends$to), diff(object$pair_start))
  slice <- object$slice + 1L
  net <- network::network.initialize(
    length(object$nodes),
    directed = is_one_way(object), bipartite = object[["kinds"]]$sizes[1L] %||% FALSE
  )
  net <- network::set.vertex.attribute(net, "vertex.names", object$nodes)
  net <- network::add.edges(net, ends$from, ends$to)
  spans <- link_spans(object, duration)
  net <- network::set.edge.attribute(net, "active", slice_spells(spans, seq_along(pair), pair))
  if (object$weights != "binary") {
    weights <- lapply(unname(split(seq_along(pair), pair)), function(rows) {
      list(as.list(object$value[rows]), cbind(axis$start[slice[rows]], axis$end[slice[rows]]))
    })
    net <- network::set.edge.attribute(net, "weight.active", weights)
  }
  mask <- object$unobserved
  # One call keeps only the last spell of a vertex, so each takes at most one.
  for (rows in split(seq_along(mask$node), sequence(rle(as.integer(mask$node))$lengths))) {
    net <- networkDynamic::deactivate.vertices(
      net, axis$start[mask$first[rows]], axis$end[mask$last[rows]], v = mask$node[rows]
    )
  }
  observed <- setdiff(seq_len(object$n_slices), mask$slices)
  periods <- slice_spells(axis, observed, rep(1L, length(observed)))[[1L]]
  net <- network::set.network.attribute(net, "net.obs.period", list(
    observations = unname(split(periods, row(periods))), mode = "continuous", time.increment = NA,
    time.unit = if (is_layered(axis)) "layer" else if (is.null(axis$tz)) "unknown" else "second"
  ))
  networkDynamic::as.networkDynamic(net)
}

#' @rdname as.networkDynamic.ntf_tensor
#' @exportS3Method networkDynamic::as.networkDynamic ntf_fit
as.networkDynamic.ntf_fit <- function(object, ..., duration = NULL) { # nolint: object_name_linter.
  net <- as.networkDynamic.ntf_tensor(check_fit(object)$tensor, ..., duration = duration)
  net <- network::set.vertex.attribute(net, "community", unname(dominant_community(object)))
  net
}

#' The `start` and `end` of each link
#' @param tensor An `ntf_tensor`.
#' @inheritParams as.networkDynamic.ntf_tensor
#' @noRd
link_spans <- function(tensor, duration) {
  spans <- lapply(tensor$axis[c("start", "end")], `[`, tensor$slice + 1L)
  if (is.null(duration)) {
    return(spans)
  }
  lasts <- (tensor$value %||% 1) * time_unit(duration, tensor$axis, "duration")
  spare <- pmax(spans$end - spans$start - lasts, 0)
  # Multiples of the golden ratio fill an interval evenly, and need no seed.
  before <- spare * (seq_along(spare) * (sqrt(5) - 1) / 2) %% 1
  list(start = spans$start + before, end = spans$end - (spare - before))
}

#' For each owner, a matrix with the start and end of each run of its slices that touch
#' @param axis List of each slice's `start` and `end`.
#' @param slice,owner Integer vectors, in order of owner and then of slice.
#' @noRd
slice_spells <- function(axis, slice, owner) {
  start <- axis$start[slice]
  end <- axis$end[slice]
  opens <- c(TRUE, diff(owner) != 0L | start[-1L] > end[-length(end)])
  spells <- cbind(start[opens], end[c(opens[-1L], TRUE)])
  owned <- unname(split(seq_len(nrow(spells)), owner[opens]))
  lapply(owned, function(rows) spells[rows, , drop = FALSE])
}
