# The timeline of an ant colony, against labels that change and against three peers.
#
# The peers get binary links, as the plain call does. Multilayer Infomap has its default relax rate.
report <- source("bench/lib/report.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
moving <- source("bench/lib/moving.R", new.env())$value

labelled$skip_without("ants")
contacts <- utils::read.csv(labelled$data_path("ants", "contacts.csv.gz"))
labels <- utils::read.csv(labelled$data_path("ants", "labels_by_period.csv"))
ants <- sort(unique(c(contacts$from, contacts$to)))
days <- list(1:11, 12:21, 22:31, 32:41)
cells <- cbind(contacts$time, match(contacts$from, ants), match(contacts$to, ants))
blank <- matrix(NA_integer_, length(ants), max(contacts$time), dimnames = list(ants, NULL))

# By period, the NMI of each ant's commonest community.
score <- function(found) {
  commonest <- function(x) c(names(which.max(table(x))), NA)[1L]
  vapply(seq_along(days), function(period) {
    own <- labels[labels$period == period, ]
    labelled$nmi(
      apply(found[, days[[period]]], 1L, commonest), stats::setNames(own$group, own$node)
    )
  }, 0)
}

# Each run of days is clustered alone, with its links summed.
louvain <- function(runs) {
  withr::local_seed(1)
  for (run in runs) {
    links <- data.frame(contacts[contacts$time %in% run, c("from", "to")], weight = 1)
    graph <- igraph::simplify(igraph::graph_from_data_frame(links, FALSE))
    found <- igraph::membership(igraph::cluster_louvain(graph))
    # Communities are numbered by their share of foragers, so that runs can be compared.
    foragers <- names(found) %in% labels$node[labels$period == 1L & labels$group == "F"]
    blank[names(found), run] <- rank(tapply(foragers, found, mean), ties.method = "first")[found]
  }
  blank
}

leiden <- function(coupling) {
  network <- list(
    contacts = data.frame(time = cells[, 1L], from = cells[, 2L], to = cells[, 3L]), truth = blank
  )
  moving$kept(moving$leiden_version(), moving$run_leiden, network, coupling)$found
}

infomap <- function(path) {
  folder <- withr::local_tempdir()
  file <- file.path(folder, "ants.net")
  writeLines(c("*Intra", paste(cells[, 1L], cells[, 2L], cells[, 3L], 1)), file)
  system2(path, c(file, folder, "--two-level --clu --silent --seed 1"))
  states <- utils::read.table(file.path(folder, "ants_states.clu"))
  replace(blank, cbind(states[[4L]], states[[5L]]), states[[2L]])
}

timelines <- function(weights) {
  lapply(seq_len(report$sized(5L, 1L)), function(seed) {
    ntfnet::community_timeline(contacts, width = 1, weights = weights, seed = seed)
  })
}

runs <- list(binary = timelines("binary"), sum = timelines("sum"))
ours <- lapply(
  runs, function(all) rowMeans(vapply(all, function(x) score(as.matrix(x)), numeric(4L)))
)
peers <- list(
  `Louvain, each week` = score(louvain(split(1:41, 0:40 %/% 7))),
  `Louvain, each period of the labels` = score(louvain(days))
)
if (!is.null(moving$leiden_version()) && !report$quick) {
  tried <- lapply(c(0.5, 1, 2), function(coupling) score(leiden(coupling)))
  peers$`Temporal Leiden, best coupling` <- tried[[which.max(vapply(tried, mean, 0))]]
}
if (nzchar(Sys.getenv("INFOMAP"))) peers$`Multilayer Infomap` <- score(
  infomap(Sys.getenv("INFOMAP"))
)

late_moves <- function(timeline) {
  last <- tapply(rep(contacts$time, 2L), c(contacts$from, contacts$to), max)
  spells <- generics::tidy(timeline)
  sum(spells$start > last[spells$node])
}

# Of the events that are sure on some seed, those that another seed lacks.
unrepeated <- function(all) {
  events <- lapply(all, function(x) {
    events <- generics::tidy(x, "events")
    stats::setNames(events$probability, paste(events$event, events$time, events$node))
  })
  sure <- unique(names(which(unlist(events) >= 0.9)))
  length(setdiff(sure, Reduce(intersect, lapply(events, names))))
}

rows <- do.call(rbind, c(list(ntfnet = ours$binary, `ntfnet, weights summed` = ours$sum), peers))
table <- data.frame(rownames(rows), report$decimal(cbind(rows, rowMeans(rows)), 3L))
periods <- vapply(days, function(x) paste(range(x), collapse = " to "), "")
report$save_part(
  "timeline-ants", stats::setNames(table, c("NMI, days", periods, "Mean")),
  details = rbind(
    report$figure(
      "Moves after an ant's last contact", sum(vapply(unlist(runs, FALSE), late_moves, 0)),
      at_most = 0
    ),
    report$figure("Sure events that a seed lacks", unrepeated(runs$binary), at_most = 0),
    report$figure("The same, weights summed", unrepeated(runs$sum)),
    report$figure(
      "Mean NMI, less the best peer's", mean(ours$binary) - max(vapply(peers, mean, 0)),
      at_least = 0
    )
  )
)
