# The accuracy and the time of the plain call and of static methods, on networks with known groups.
#
# A pair's weight is the number of slices in which it met, which on most sets serves the static
# methods better than the number of contacts. Leiden's objective is modularity. Python's start-up
# and imports are not timed, nor are the tables that graph-tool fills once in a process.
report <- source("bench/lib/report.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
static <- source("bench/lib/static.R", new.env())$value
python <- source("bench/lib/python.R", new.env())$value

sets <- report$sized(names(labelled$files), c("workplace_2013", "kenya"))
labelled$skip_without(sets)
seeds <- seq_len(report$sized(3L, 1L))
graph_tool <- python$version("graph_tool")
if (is.null(graph_tool)) {
  message("Left out: ", python$path, " lacks graph-tool. On Debian, install python3-graph-tool.")
}

results <- lapply(sets, function(name) {
  message(name)
  network <- labelled$network(name)
  ours <- do.call(rbind, lapply(seeds, function(seed) {
    labelled$plain_call(network$file, network$groups, seed)
  }))
  graph <- static$aggregated(network$file)
  blockmodels <- if (!is.null(graph_tool)) static$best_blockmodels(graph, network$groups, 1L)
  list(
    about = data.frame(
      Rank = labelled$rank_range(ours$rank), Basis = toString(unique(ours$basis)),
      Evidence = toString(intersect(labelled$verdicts, ours$evidence))
    ),
    runs = rbind(
      data.frame(method = "ntfnet", nmi = mean(ours$nmi), seconds = stats::median(ours$seconds)),
      static$run_igraph(
        graph, network$groups, c("Infomap", "Louvain", "Walktrap", "Leiden"), seeds
      ),
      blockmodels[c("method", "nmi", "seconds")]
    ),
    multigraph = blockmodels$method[blockmodels$input == "multigraph"]
  )
})

#' A matrix of sets by methods
#' @param field String: a column of the runs.
by_method <- function(field) {
  do.call(rbind, lapply(results, function(x) stats::setNames(x$runs[[field]], x$runs$method)))
}
nmi <- by_method("nmi")
seconds <- by_method("seconds")
best <- apply(nmi[, -1L], 1L, max)
scores <- cbind(nmi, `Best static` = best)

#' @param method String: one of graph-tool's.
describe_input <- function(method) {
  on <- sets[vapply(results, function(x) method %in% x$multigraph, NA)]
  sprintf("%s has the multigraph on %s.", method, if (length(on) > 0L) toString(on) else "no set")
}

about <- data.frame(Data = sets, do.call(rbind, lapply(results, `[[`, "about")))
report$save_part(
  "suite",
  data.frame(
    NMI = c(sets, "Mean", "Total time"), `ntfnet's rank` = c(about$Rank, "", ""),
    rbind(
      report$decimal(rbind(scores, colMeans(scores)), 3L),
      c(vapply(colSums(seconds), report$duration, ""), "")
    ),
    check.names = FALSE
  ),
  if (!is.null(graph_tool)) sprintf("The block models are from %s.", graph_tool),
  details = list(
    about, data.frame(Time = sets, apply(seconds, 1:2, report$duration), check.names = FALSE),
    if (!is.null(graph_tool)) vapply(static$blockmodels, describe_input, ""),
    rbind(
      report$figure("Mean NMI", mean(nmi[, "ntfnet"]), at_least = 0.914),
      report$figure(
        "Most that a set falls below its best static method", max(best - nmi[, "ntfnet"], 0),
        at_most = 0.03
      )
    )
  )
)
