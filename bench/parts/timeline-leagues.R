# The plain timeline where ties recur: in leagues, among random pairs and in fixed groups.
#
# A league has groups of 9 teams, which play a round robin every season. Each team also has about 4
# outside games, 70% of them against the two neighbouring groups, and two teams change group each
# year. The score is the mean NMI over seasons.
report <- source("bench/lib/report.R", new.env())$value
moving <- source("bench/lib/moving.R", new.env())$value
planted <- new.env()
source("tests/testthat/helper-timeline.R", planted)

play <- function(groups, seasons, fresh, seed) {
  league <- planted$league(groups, seasons, fresh, seed)
  summed <- igraph::simplify(igraph::graph_from_data_frame(
    data.frame(league$contacts[c("from", "to")], weight = 1), FALSE
  ))
  infomap <- withr::with_seed(1, igraph::membership(igraph::cluster_infomap(summed)))
  c(
    moving$mean_nmi(as.matrix(moving$follow(league$contacts)), league$truth),
    moving$mean_nmi(replicate(seasons, c(infomap)), league$truth)
  )
}

cases <- expand.grid(fresh = c(FALSE, TRUE), seasons = c(5, 20, 50), groups = c(14, 32))
cases <- cases[report$sized(TRUE, 1L), ]
scores <- Map(function(groups, seasons, fresh) {
  vapply(
    seq_len(report$sized(3L, 1L)), play, c(0, 0), groups = groups, seasons = seasons, fresh = fresh
  )
}, cases$groups, cases$seasons, cases$fresh)
over_seeds <- function(row, f) vapply(scores, function(x) f(x[row, ]), 0)

seeds <- seq_len(report$sized(20L, 2L))
groupless <- vapply(seeds, function(seed) {
  summary <- generics::glance(moving$follow(planted$recurring_pairs(seed)))
  summary$basis == "none" && summary$events == 0L
}, NA)
overlapping <- vapply(seeds, function(seed) {
  sim <- ntfnet::simulate_temporal_network(overlap = 0.2, seed = seed)
  timeline <- moving$follow(sim$contacts)
  spells <- generics::tidy(timeline)
  shared <- rownames(sim$truth$members)[rowSums(sim$truth$members) > 1]
  c(nrow(timeline$events) == 0L, mean(shared %in% spells$node[spells$membership == "second"]))
}, c(0, 0))

report$save_part(
  "timeline-leagues",
  data.frame(
    Groups = cases$groups, Seasons = cases$seasons,
    `Outside opponents` = ifelse(cases$fresh, "drawn afresh", "stay"),
    ntfnet = report$decimal(
      over_seeds(1L, mean), 3L
    ), Lowest = report$decimal(over_seeds(1L, min), 3L),
    `Infomap on the sum` = report$decimal(over_seeds(2L, mean), 3L), check.names = FALSE
  ),
  rbind(
    report$figure("Lowest NMI in a league", min(over_seeds(1L, min)), at_least = 0.95),
    report$figure(
      "Recurring pairs: no groups and no event", 100 * mean(groupless), at_least = 95, unit = "%"
    ),
    report$figure(
      "Fixed overlapping groups: no event", 100 * mean(overlapping[1L, ]), at_least = 95, unit = "%"
    ),
    report$figure(
      "Nodes in two groups that have a second membership", 100 * mean(overlapping[2L, ]), unit = "%"
    )
  )
)
