# The plain call on many planted groups: some that only time separates, and a thousand small ones.
#
# In the first, nodes are dealt into groups at random, again and again, so that the aggregated
# network shows none. In the second, all groups are active throughout. In both, a tenth of the
# contacts ignore the groups. Times are of single calls from a data frame, on 2 threads.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
networks <- source("bench/lib/networks.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value

periods <- report$sized(20L, 4L)
regrouped <- do.call(rbind, lapply(seq_len(report$sized(5L, 1L)), function(seed) {
  network <- networks$regrouping_network(periods = periods, seed = seed)
  run <- measure$timed(labelled$quietly(ntfnet::ntf_communities(network$contacts, seed = seed)))
  data.frame(
    seed, planted = ncol(network$members), generics::glance(run$value)[c("rank", "basis")],
    f1 = score$best_match_f1(ntfnet::community_members(run$value), network$members),
    seconds = run$seconds
  )
}))

groups <- report$sized(1000L, 50L)
network <- networks$equal_groups_network(groups)
small <- labelled$plain_call(network$contacts, network$groups, seed = 1L)

report$save_part(
  "many-groups",
  data.frame(
    Network = c(paste("Regrouping, seed", regrouped$seed), "Small groups"),
    Groups = report$number(c(regrouped$planted, groups), 4L),
    Rank = report$number(c(regrouped$rank, small$rank), 4L),
    Basis = c(regrouped$basis, small$basis),
    Score = paste(
      c(rep("F1", nrow(regrouped)), "NMI"), report$decimal(c(regrouped$f1, small$nmi), 3L)
    ),
    Time = vapply(c(regrouped$seconds, small$seconds), report$duration, "")
  ),
  rbind(
    report$figure(
      "Regrouping: largest error in the rank",
      max(100 * abs(regrouped$rank - regrouped$planted) / regrouped$planted),
      at_most = 10, unit = "%"
    ),
    report$figure("Small groups: NMI", small$nmi, at_least = 0.95)
  )
)
