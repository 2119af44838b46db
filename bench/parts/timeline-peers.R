# The plain timeline against temporal Leiden at its best coupling, and against dynsbm.
#
# Temporal Leiden is leidenalg's find_partition_temporal() with RBConfigurationVertexPartition.
# dynsbm is given the true number of groups and one start, where its default is 25. Even so it needs
# too long for these networks, and is run on a small one. The peers' partitions take some minutes,
# and are kept in build/bench/peers/.
report <- source("bench/lib/report.R", new.env())$value
sides <- source("bench/lib/sides.R", new.env())$value
moving <- source("bench/lib/moving.R", new.env())$value

leiden <- moving$leiden_version()
if (is.null(leiden)) {
  python <- moving$python$path
  message("Skipped: ", python, " lacks leidenalg. On Debian, install python3-leidenalg.")
  quit()
}
cases <- moving$cases[report$sized(TRUE, 2L), ]

# The scores at couplings 1 and 2, and on by factors of 2 until the best has a worse on each side.
climb <- function(score) {
  tried <- data.frame(coupling = c(1, 2), nmi = c(score(1), score(2)))
  repeat {
    best <- which.max(tried$nmi)
    untried <- setdiff(tried$coupling[best] * c(0.5, 2), tried$coupling)
    if (length(untried) == 0L || tried$nmi[best] > 0.9995 || report$quick) {
      return(tried)
    }
    tried <- rbind(tried, list(untried, score(untried)))
  }
}

scores <- do.call(rbind, Map(function(kind, stray) {
  message(kind, ", ", stray)
  network <- moving$network(kind, stray, seed = 1)
  nmi <- function(found) moving$mean_nmi(found, network$truth)
  tried <- climb(function(coupling) {
    nmi(moving$kept(leiden, moving$run_leiden, network, coupling)$found)
  })
  data.frame(
    ours = nmi(as.matrix(moving$follow(network$contacts))),
    leiden = max(tried$nmi), coupling = tried$coupling[which.max(tried$nmi)],
    default = tried$nmi[1L]
  )
}, cases$kind, cases$stray))

against_dynsbm <- function() {
  network <- moving$network("drift", 0.3, seed = 1, nodes = 60, slices = 15, groups = 3)
  found <- list(
    as.matrix(moving$follow(network$contacts)),
    moving$kept(sides$label("dynsbm"), moving$run_dynsbm, network)
  )
  data.frame(
    `Small network` = c("ntfnet", sides$label("dynsbm")),
    NMI = report$decimal(vapply(found, moving$mean_nmi, 0, network$truth), 3L), check.names = FALSE
  )
}

beside <- function(ours, theirs) {
  sprintf("%s (%s)", report$decimal(ours, 3L), report$decimal(theirs, 3L))
}
stray <- paste0(100 * cases$stray, "%")
kinds <- unique(cases$kind)
cells <- tapply(
  beside(scores$ours, scores$leiden), list(factor(cases$kind, kinds), paste(stray, "stray")), c
)
means <- report$decimal(colMeans(scores), 3L)
lead <- round(scores$ours - scores$leiden, 3L)
report$save_part(
  "timeline-peers", data.frame(`NMI (Leiden's)` = kinds, cells, check.names = FALSE),
  sprintf(
    "The means are %s for ntfnet, and for %s, %s at its best coupling and %s at 1.",
    means[["ours"]], leiden, means[["leiden"]], means[["default"]]
  ),
  details = list(
    data.frame(
      Kind = cases$kind, Stray = stray, `Leiden's best coupling` = scores$coupling,
      `Its NMI at coupling 1` = report$decimal(scores$default, 3L), check.names = FALSE
    ),
    if (sides$installed("dynsbm")) against_dynsbm(),
    rbind(
      report$figure("Most that a case falls below the best Leiden", max(0, -lead), at_most = 0.02),
      report$figure("Cases in which ntfnet is level or ahead", sum(lead >= 0))
    )
  )
)
