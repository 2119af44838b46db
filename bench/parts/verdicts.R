# Whether the plain call's verdict can be trusted, on networks with and without planted groups.
#
# The settings are spread over the ranges in bench/lib/networks.R and combined at random. Each
# network's settings and results are saved in verdicts.csv, beside the tables.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
networks <- source("bench/lib/networks.R", new.env())$value
static <- source("bench/lib/static.R", new.env())$value
methods <- c("Infomap", "Louvain")

#' The cases, each with its results. Nothing is timed here, so they may share the machine.
#' @param cases Data frame of a generator's arguments.
#' @param generator Function.
#' @param planted Flag: whether there are groups to score.
run_cases <- function(cases, generator, planted) {
  cases <- report$sized(cases, cases[order(cases$nodes * cases$degree * cases$repeats)[1:2], ])
  rows <- measure$untimed(seq_len(nrow(cases)), function(row) {
    network <- do.call(generator, cases[row, ])
    groups <- if (planted) network$groups
    run <- labelled$plain_call(network$contacts, groups, seed = 1L, threads = 1L)
    if (planted) {
      graph <- static$aggregated(network$contacts)
      run[methods] <- as.list(static$run_igraph(graph, groups, methods, 1L)$nmi)
    }
    run
  })
  cbind(cases, do.call(rbind, rows))
}

groupless <- lapply(stats::setNames(nm = networks$groupless_kinds), function(kind) {
  run_cases(networks$groupless_cases(kind), networks$groupless_network, planted = FALSE)
})
planted <- run_cases(networks$planted_cases(), networks$planted_network, planted = TRUE)

dir.create(report$folder, recursive = TRUE, showWarnings = FALSE)
data.table::fwrite(
  data.table::rbindlist(c(list(Planted = planted), groupless), fill = TRUE, idcol = "kind"),
  file.path(report$folder, "verdicts.csv")
)

counts <- do.call(rbind, lapply(groupless, labelled$count_bases))
verdicts <- c(split(planted, factor(planted$evidence, labelled$verdicts)), list(all = planted))
column <- function(field, summary) {
  vapply(verdicts, function(runs) {
    if (nrow(runs) == 0L) "" else report$decimal(summary(runs[[field]]), 3L)
  }, "")
}

report$save_part(
  "verdicts",
  data.frame(`No groups` = names(groupless), counts, check.names = FALSE),
  data.frame(
    `Planted groups, by evidence` = names(verdicts), Networks = vapply(verdicts, nrow, 0L),
    do.call(rbind, lapply(verdicts, labelled$count_bases)),
    `Lowest NMI` = column("nmi", min), `Mean NMI` = column("nmi", mean),
    lapply(stats::setNames(nm = methods), column, mean), check.names = FALSE
  ),
  details = rbind(
    do.call(rbind, Map(
      report$figure, sprintf("No groups, %s: basis is none", tolower(names(groupless))),
      100 * counts$none / rowSums(counts),
      at_least = 95, unit = "%"
    )),
    # Fewer than 1 in 20: with at most 60 verdicts, no share lies between 4.9% and 5%.
    report$figure(
      "Clear verdicts with NMI below 0.6", 100 * mean(verdicts$clear$nmi < 0.6),
      at_most = 4.9, unit = "%"
    )
  )
)
