# Static methods on the aggregated network. Each run gives a row of `method`, `nmi` and `seconds`.
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
python <- source("bench/lib/python.R", new.env())$value

#' The aggregated network, in which a pair's weight is the number of slices in which it met
#' @param x A path, or a data frame of contacts.
aggregated <- function(x) igraph::as.igraph(labelled$quietly(ntfnet::temporal_tensor(x)))

#' igraph's methods as `compare_static()` runs them, with the mean NMI and the median time
#' @param graph An igraph graph from `aggregated()`.
#' @param groups Vector of known groups, named by id.
#' @param methods Character vector.
#' @param seeds Integer vector.
run_igraph <- function(graph, groups, methods, seeds) {
  methods <- asNamespace("ntfnet")$static_methods(stats::setNames(nm = methods), NULL)
  do.call(rbind, lapply(names(methods), function(method) {
    runs <- lapply(seeds, function(seed) {
      withr::with_seed(seed, measure$timed(methods[[method]](graph)))
    })
    nmi <- vapply(runs, function(run) labelled$nmi(c(igraph::membership(run$value)), groups), 0)
    data.frame(method, nmi = mean(nmi), seconds = measure$median_of(runs, "seconds"))
  }))
}

blockmodels <- c("PP multilevel", "PP merge-split", "SBM")

#' One run of each of graph-tool's block models
#' @param input String: `"simple"` for one edge a pair, or `"multigraph"` for as many as its weight.
#' @param seed Whole number.
#' @inheritParams run_igraph
run_blockmodels <- function(input, graph, groups, seed) {
  files <- c(withr::local_tempfile(), withr::local_tempfile())
  ends <- igraph::as_edgelist(graph, names = FALSE)
  copies <- if (input == "simple") 1L else igraph::edge_attr(graph, "weight")
  edges <- ends[rep(seq_len(nrow(ends)), copies), ]
  data.table::fwrite(as.data.frame(edges), files[1L], sep = " ", col.names = FALSE, scipen = 10L)
  arguments <- shQuote(c(files[1L], as.integer(igraph::vcount(graph)), seed, blockmodels))
  lines <- suppressWarnings(system2(
    python$path, c("bench/lib/blockmodels.py", arguments),
    stdout = TRUE, stderr = files[2L]
  ))
  if (!is.null(attr(lines, "status"))) {
    stop("graph-tool failed: ", toString(readLines(files[2L])), call. = FALSE)
  }
  runs <- lapply(strsplit(lines, " ", fixed = TRUE), as.numeric)
  nodes <- igraph::vertex_attr(graph, "name")
  nmi <- vapply(runs, function(run) labelled$nmi(stats::setNames(run[-1L], nodes), groups), 0)
  data.frame(method = blockmodels, nmi, seconds = vapply(runs, `[[`, 0, 1L), input)
}

#' Each block model on the `input` with which it scores higher, or of equal scores is faster
#'
#' Neither input suits all networks: the simple graph loses all of a network in which most pairs
#' meet, and the multigraph takes a pair's repeats for independent edges.
#' @inheritParams run_blockmodels
best_blockmodels <- function(graph, groups, seed) {
  runs <- do.call(rbind, lapply(c("simple", "multigraph"), run_blockmodels, graph, groups, seed))
  runs <- runs[order(-round(runs$nmi, 6L), runs$seconds), ]
  runs[match(blockmodels, runs$method), ]
}

environment()
