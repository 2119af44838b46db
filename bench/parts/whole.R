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
  networkrepository = "ia-enron-employees.edges.gz", school_2014 = "school.csv.gz",
  aucs = "aucs.mpx", baboons = "baboons_obs_data.txt.gz",
  konect_ucsocial = "out.opsahl-ucsocial.gz", opsahl_datetime = "OCnodeslinks_chars.txt.gz"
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

nodes <- report$sized(1e5, 4000)
links <- report$sized(1e7, 2e5)
planted <- inputs$planted(nodes, links)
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
large <- race("ten million links", planted$contacts, "Leiden", leiden, groups, seeds)

# Runs in another process, and so loads what it uses.
plain_cost <- function(contacts, threads) {
  measure <- source("bench/lib/measure.R", new.env())$value
  ntfnet::ntf_communities(utils::head(contacts, 1000L), seed = 1) # Loads all the code.
  gc()
  measure$forget_peak()
  before <- measure$peak_memory()
  options(ntfnet.threads = threads)
  run <- measure$timed(ntfnet::ntf_communities(contacts, seed = 1))
  c(seconds = run$seconds, bytes = measure$peak_memory() - before)
}

# A tenth of the links are among as many nodes, or among a tenth of them.
variants <- list(
  base = planted, fewer_links = inputs$planted(nodes, links / 10),
  fewer_nodes = inputs$planted(nodes / 10, links / 10),
  more_groups = inputs$planted(nodes, links, groups = 320L), alone = planted
)
costs <- replicate(length(seeds), vapply(names(variants), function(name) {
  measure$apart(plain_cost, variants[[name]]$contacts, if (name == "alone") 1L else 2L)$value
}, c(seconds = 0, bytes = 0)))
costs <- apply(costs, 1:2, stats::median)
seconds <- costs["seconds", ]
tenfold <- apply(costs[, "base"] / costs[, c("fewer_links", "fewer_nodes")], 1L, max)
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
    report$figure("One thread over two", seconds[["alone"]] / seconds[["base"]], 1.6, unit = "×"),
    report$figure("Ten times the links: time", tenfold[["seconds"]], at_most = 12, unit = "×"),
    report$figure("Ten times the links: memory", tenfold[["bytes"]], at_most = 12, unit = "×"),
    report$figure(
      "Ten times the groups: time", seconds[["more_groups"]] / seconds[["base"]],
      at_most = 2, unit = "×"
    )
  ),
  details = list(
    report$figure("Ten million links: NMI less Leiden's", round(large$nmi - large$peer_nmi, 6L), 0),
    data.frame(
      Network = names(seconds), Time = durations(seconds),
      Memory = vapply(costs["bytes", ], report$memory, "")
    )
  )
)
