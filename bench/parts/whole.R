# The time of the whole plain call, against igraph.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value

#' Both sides in turn, as a row of their median times and mean scores
#' @param name,peer Strings.
#' @param x What the plain call is given.
#' @param static Function that gives igraph's communities.
#' @param groups Vector of known groups, named by id.
#' @param seeds Integer vector.
race <- function(name, x, peer, static, groups, seeds) {
  runs <- do.call(rbind, lapply(seeds, function(seed) {
    ours <- labelled$plain_call(x, groups, seed)
    theirs <- withr::with_seed(seed, measure$timed(static()))
    found <- c(igraph::membership(theirs$value))
    peer_nmi <- if (is.null(groups)) NA else labelled$nmi(found, groups)
    data.frame(ours, peer_seconds = theirs$seconds, peer_nmi)
  }))
  data.frame(
    name, peer, rank = stats::median(runs$rank), nmi = mean(runs$nmi),
    peer_nmi = mean(runs$peer_nmi), seconds = stats::median(runs$seconds),
    peer_seconds = stats::median(runs$peer_seconds)
  )
}

#' @inheritParams race
race_infomap <- function(name, x, groups, seeds) {
  graph <- igraph::as.igraph(labelled$quietly(ntfnet::temporal_tensor(x)))
  race(name, x, "Infomap", function() igraph::cluster_infomap(graph), groups, seeds)
}

seeds <- seq_len(report$sized(3L, 1L))
scored <- c(labelled$files, patents = "contacts.csv.gz")
files <- c(
  scored, labelled$unlabelled, snap_collegemsg = "CollegeMsg.txt.gz", copenhagen = "sms.csv.gz",
  snap_bitcoin_alpha = "soc-sign-bitcoinalpha.csv.gz",
  networkrepository = "ia-enron-employees.edges.gz"
)
files <- files[file.exists(labelled$data_path(names(files), files))]
real <- lapply(report$sized(names(files), utils::head(names(files), 1L)), function(name) {
  groups <- if (name %in% names(scored)) labelled$network(name, files[[name]])$groups
  race_infomap(name, labelled$contacts_file(name, files[[name]]), groups, seeds)
})
real <- Filter(function(row) max(row$seconds, row$peer_seconds) > 1, real)

#' Groups of 20 nodes with 12 contacts each, of which a fifth ignore the groups
#' @param count Whole number of groups.
small_groups <- function(count) {
  withr::local_seed(1L)
  group <- stats::setNames(rep(seq_len(count), each = 20L), seq_len(20L * count))
  draw <- function(n) sample.int(n, 120L * count, replace = TRUE)
  from <- draw(length(group))
  to <- ifelse(draw(5L) == 1L, draw(length(group)), 20L * (group[from] - 1L) + draw(20L))
  contacts <- data.frame(time = draw(60L), from, to)
  race_infomap(paste(report$number(count, 4L), "planted groups"), contacts, group, 1L)
}
sparse <- lapply(report$sized(c(200L, 2000L), c(20L, 200L)), small_groups)

planted <- inputs$planted(report$sized(1e5, 2000), report$sized(1e7, 2e5))
contacts <- data.table::as.data.table(planted$contacts)
leiden <- function() {
  pairs <- contacts[, list(weight = .N), by = c("from", "to")] # nolint: object_usage_linter.
  graph <- igraph::make_graph(rbind(pairs$from, pairs$to), directed = FALSE)
  found <- igraph::cluster_leiden(graph, "modularity", weights = pairs$weight, n_iterations = -1L)
  found$names <- as.character(seq_len(igraph::vcount(graph)))
  found
}
data.table::setDTthreads(2L)
groups <- stats::setNames(planted$nodes$group, planted$nodes$node)
large <- race("ten million links", planted$contacts, "Leiden", leiden, groups, 1L)
alone <- withr::with_options(list(ntfnet.threads = 1L), {
  labelled$plain_call(planted$contacts, groups, 1L)
})
tenth <- inputs$planted(report$sized(1e4, 200), report$sized(1e6, 2e4))
smaller <- labelled$plain_call(tenth$contacts, NULL, 1L)
rows <- do.call(rbind, c(real, sparse, list(large)))

durations <- function(seconds) vapply(seconds, report$duration, "")
score <- function(nmi) ifelse(is.na(nmi), "", report$decimal(nmi, 3L))
report$save_part(
  "whole",
  data.frame(
    Data = rows$name, Rank = rows$rank, NMI = score(rows$nmi), Time = durations(rows$seconds),
    Peer = rows$peer, `Its NMI` = score(rows$peer_nmi), `Its time` = durations(rows$peer_seconds),
    check.names = FALSE
  ),
  rbind(
    do.call(rbind, Map(
      report$figure, sprintf("Time on %s: ntfnet over %s", rows$name, rows$peer),
      rows$seconds / rows$peer_seconds,
      at_most = ifelse(rows$peer == "Leiden", 0.5, 1), unit = "×"
    )),
    report$figure(
      "Ten million links: one thread over two", alone$seconds / large$seconds,
      at_least = 1.6, unit = "×"
    ),
    report$figure(
      "Ten million links over one million, on a tenth of the nodes",
      large$seconds / smaller$seconds,
      at_most = 12, unit = "×"
    )
  )
)
