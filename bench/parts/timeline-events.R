# The timeline's events and probabilities against planted truth.
#
# Every birth, death, merge and split counts as reported. A node's assignment in a slice is right if
# its group is the commonest one in its community. A move's probability is that of the spell which
# it begins.
report <- source("bench/lib/report.R", new.env())$value
moving <- source("bench/lib/moving.R", new.env())$value

# Each found community stands for the group that most of its members in that slice have.
stands_for <- function(found, truth) {
  counts <- table(found, truth)
  as.integer(colnames(counts))[max.col(counts, "first")][match(found, rownames(counts))]
}

# A found event is right if it is of the planted kind, is within 2 slices, and involves its groups.
is_planted <- function(event, planted, found, truth) {
  apart <- planted$time + if (planted$event == "merge") -3L else 3L
  members <- match(c(event$from, event$to), found[, apart])
  groups <- stands_for(found[, apart], truth[, apart])[members]
  event$event == planted$event && abs(event$time - planted$time) <= 2 &&
    setequal(groups, c(planted$from, planted$to))
}

judge <- function(kind, stray, seed) {
  network <- moving$network(kind, stray, seed)
  timeline <- moving$follow(network$contacts)
  found <- as.matrix(timeline)
  truth <- network$truth[rownames(found), ]
  read <- vapply(seq_len(ncol(found)), function(k) stands_for(found[, k], truth[, k]), truth[, 1L])
  given <- as.matrix(timeline, "probability")
  events <- generics::tidy(timeline, "events")
  turns <- events[events$event %in% c("birth", "death", "merge", "split"), ]
  planted <- network$events[network$events$event != "growth", ]
  hits <- vapply(seq_len(nrow(planted)), function(i) {
    matches <- function(j) is_planted(turns[j, ], planted[i, ], found, truth)
    any(vapply(seq_len(nrow(turns)), matches, NA))
  }, NA)
  list(
    counts = data.frame(
      kind, planted = nrow(planted), found = nrow(turns), hits = sum(hits), events = nrow(events),
      movers = mean(apply(found, 1L, function(own) length(unique(stats::na.omit(own))) > 1L))
    ),
    chances = stats::na.omit(data.frame(given = c(given), right = c(read == truth)))
  )
}

cases <- merge(moving$cases, data.frame(seed = seq_len(report$sized(3L, 1L))))
runs <- Map(judge, cases$kind, cases$stray, cases$seed)
counts <- do.call(rbind, lapply(runs, `[[`, "counts"))
chances <- data.table::rbindlist(lapply(runs, `[[`, "chances"))
fixed <- counts[counts$kind == "fixed", ]
by_kind <- rowsum(counts[c("planted", "found", "hits")], counts$kind, reorder = FALSE)
edges <- c(0, 0.55, 0.7, 0.85, 0.95, 0.99, 1)
band <- cut(chances$given, edges, paste(edges[-length(edges)], "to", edges[-1L]))
right <- tapply(chances$right, band, mean)

# Each move's spell, with the share of its slices that are right. Communities and groups are matched
# one to one over the whole record.
judge_moves <- function(stray, drift, seed) {
  network <- moving$network("drift", stray, seed, drift = drift)
  timeline <- moving$follow(network$contacts)
  found <- as.matrix(timeline)
  truth <- network$truth[rownames(found), ]
  shared <- unclass(table(truth, factor(found, seq_len(max(found, na.rm = TRUE)))))
  right <- asNamespace("ntfnet")$match_labels(shared / max(shared))[found] == truth
  spells <- generics::tidy(timeline)
  spells <- spells[spells$membership == "first", ]
  spells <- spells[duplicated(spells$node), ]
  data.frame(given = spells$probability, right = unlist(Map(function(node, start, end) {
    mean(right[node, start:(end - 1)] %in% TRUE)
  }, spells$node, spells$start, spells$end)))
}

mixed <- expand.grid(stray = c(0.3, 0.5, 0.6), drift = c(0.02, 0.05, 0.1))[report$sized(TRUE, 5L), ]
moves <- do.call(rbind, Map(judge_moves, mixed$stray, mixed$drift, seq_len(nrow(mixed))))
bin <- cut(moves$given, c(0, 0.7, 0.9, 1), c("0 to 0.7", "0.7 to 0.9", "0.9 to 1"))
by_bin <- lapply(moves, tapply, bin, mean)

report$save_part(
  "timeline-events",
  data.frame(
    Kind = rownames(by_kind), `Planted events` = by_kind$planted, Reported = by_kind$found,
    Right = by_kind$hits, check.names = FALSE
  ),
  data.frame(
    Probability = levels(band), Assignments = format(tabulate(band), big.mark = ",", trim = TRUE),
    `Mean given` = report$decimal(tapply(chances$given, band, mean), 3L),
    `Share right` = report$decimal(right, 3L), check.names = FALSE
  ),
  data.frame(
    Probability = levels(bin), Moves = format(tabulate(bin, 3L), big.mark = ",", trim = TRUE),
    `Mean given` = report$decimal(
      by_bin$given, 3L
    ), `Share right` = report$decimal(by_bin$right, 3L),
    check.names = FALSE
  ),
  rbind(
    report$figure("Precision of events", sum(counts$hits) / sum(counts$found), at_least = 0.9),
    report$figure("Recall of events", sum(counts$hits) / sum(counts$planted), at_least = 0.9),
    report$figure("Fixed groups: events of any kind", sum(fixed$events), at_most = 0),
    report$figure(
      "Fixed groups: nodes that ever move, in the worst network", 100 * max(fixed$movers),
      at_most = 1, unit = "%"
    ),
    report$figure(
      "Right, of assignments given 0.85 to 0.95", 100 * right[["0.85 to 0.95"]],
      at_least = 85, at_most = 95, unit = "%"
    ),
    report$figure(
      "Moves: largest gap between given and right", max(
        abs(by_bin$given - by_bin$right), na.rm = TRUE
      ),
      at_most = 0.1
    )
  )
)
