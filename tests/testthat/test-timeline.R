mean_nmi <- function(timeline, truth) mean(slice_nmi(timeline, truth))

# Whether each assignment is right, once communities and groups are matched one to one.
rightly_placed <- function(timeline, truth) {
  found <- as.matrix(timeline)[rownames(truth), , drop = FALSE]
  shared <- unclass(table(truth, factor(found, seq_len(max(found, na.rm = TRUE)))))
  group <- match_labels(shared / max(shared))[found]
  !is.na(group) & group == truth
}

test_that("drifting nodes are followed with honest probabilities", {
  sim <- changing(drift = 0.08)
  timeline <- follow(sim$contacts)
  right <- rightly_placed(timeline, sim$truth$timeline)
  chance <- as.matrix(timeline, "probability")
  expect_gt(mean_nmi(timeline, sim$truth$timeline), 0.93)
  expect_equal(mean(right), mean(chance), tolerance = 0.01)
  doubtful <- chance < 0.97
  expect_equal(mean(right[doubtful]), mean(chance[doubtful]), tolerance = 0.05)
  expect_length(unique(tidy(timeline)$community), 4)
  expect_equal(c(timeline$stray, timeline$mobility), c(0.3, 0.06), tolerance = 0.15)
})

test_that("moves of probability p are right about p of the time", {
  moves <- do.call(rbind, Map(function(noise, drift, seed) {
    sim <- changing(drift = drift, noise = noise, seed = seed)
    timeline <- follow(sim$contacts)
    right <- rightly_placed(timeline, sim$truth$timeline)
    spells <- tidy(timeline)
    spells <- spells[duplicated(spells$node), ]
    spells$right <- unlist(Map(function(node, start, end) {
      mean(right[node, start:(end - 1)])
    }, spells$node, spells$start, spells$end))
    spells
  }, c(0.3, 0.5, 0.6, 0.6), c(0.15, 0.1, 0.05, 0.1), 1:4))
  bin <- cut(moves$probability, c(0, 0.7, 0.9, 1))
  expect_gt(min(table(bin)), 50)
  expect_lt(max(abs(tapply(moves$right - moves$probability, bin, mean))), 0.1)
})

test_that("a rank is honoured, or a message says why not", {
  sim <- changing(drift = 0.05)
  for (rank in c(1, 3, 4, 6)) {
    timeline <- suppressWarnings(follow(sim$contacts, rank = rank))
    expect_setequal(tidy(timeline)$community, seq_len(rank))
    if (rank == 4) expect_gt(mean_nmi(timeline, sim$truth$timeline), 0.95)
  }
  few <- data.frame(time = 1:6, from = c(1, 2, 3), to = c(2, 3, 4))
  expect_message(suppressWarnings(follow(few, rank = 3)), "has 1 community, and `rank` is 3")
})

test_that("leagues are followed, whether outside opponents recur or not", {
  for (case in list(c(14, 5), c(14, 20), c(32, 5))) {
    for (fresh in c(TRUE, FALSE)) {
      played <- league(case[1], case[2], fresh, seed = 1)
      timeline <- follow(played$contacts)
      expect_gt(mean_nmi(timeline, played$truth), 0.98)
      expect_identical(glance(timeline)$rank, as.integer(case[1]))
    }
  }
})

test_that("recurring pairs have no groups and no events, even if nodes come and go", {
  for (seed in 1:10) {
    summary <- glance(follow(recurring_pairs(seed)))
    expect_equal(
      summary[c("rank", "events", "basis")], data.frame(rank = 1, events = 0, basis = "none")
    )
  }
  contacts <- recurring_pairs(1, pairs = 2000, chance = 0.1)
  timeline <- follow(subset(contacts, time <= 15 | pmin(from, to) > 10))
  expect_identical(glance(timeline)$basis, "none")
  expect_setequal(tidy(timeline, "events")$node, as.character(1:10))
})

test_that("where nothing changes the timeline is the fit, overlaps and all", {
  for (seed in 1:5) {
    sim <- simulate_temporal_network(overlap = 0.2, seed = seed)
    fit <- ntf_communities(sim$contacts, seed = 1)
    timeline <- community_timeline(fit, seed = 1)
    shared <- c("rank", "evidence", "basis", "description_length", "width")
    expect_identical(glance(timeline)[shared], glance(fit)[shared])
    expect_identical(as.matrix(timeline)[, 1], dominant_community(fit))
    spells <- tidy(timeline)
    members <- table(factor(spells$node, fit$tensor$nodes), spells$community) > 0
    expect_equal(c(members), c(community_members(fit)))
    expect_gte(sum(spells$membership == "second"), 14)
    expect_equal(nrow(tidy(timeline, "events")) + nrow(tidy(timeline, "transitions")), 0)
  }
})

test_that("nodes are followed even if they move so fast that the fit finds no groups", {
  sim <- changing(drift = 0.3, noise = 0.2, seed = 8)
  timeline <- follow(sim$contacts)
  expect_identical(c(glance(timeline$fit)$basis, glance(timeline)$basis), c("none", "partners"))
  expect_gt(mean_nmi(timeline, sim$truth$timeline), 0.9)
})

test_that("a group that disperses over the others dies, and one drawn from them is born", {
  withr::local_seed(1)
  truth <- matrix(rep(1:5, each = 10), 50, 20, dimnames = list(1:50, NULL))
  truth[41:50, 10:20] <- rep_len(1:4, 10)
  contacts <- links_among(lapply(1:5, `==`, truth), within = 12, between = 3)
  for (reversed in c(FALSE, TRUE)) {
    timeline <- follow(transform(contacts, time = if (reversed) 21 - time else time))
    expect_equal(mean_nmi(timeline, truth[, if (reversed) 20:1 else 1:20]), 1)
    expect_identical(tidy(timeline, "events")$event, if (reversed) "birth" else "death")
  }
})

test_that("a node keeps a second membership while its first changes", {
  withr::local_seed(1)
  truth <- matrix(rep(1:4, each = 20), 80, 30, dimnames = list(1:80, NULL))
  truth[1:4, 16:30] <- 2L
  both <- c(1:4, 21:24)
  groups <- lapply(1:4, function(g) truth == g | (g == 4 & row(truth) %in% both))
  timeline <- follow(links_among(groups))
  expect_gt(mean_nmi(timeline, truth[-(21:24), ]), 0.99)
  spells <- tidy(timeline)
  seconds <- spells[spells$membership == "second", ]
  expect_setequal(seconds$node, as.character(both))
  expect_equal(seconds$community[1:4], rep(as.matrix(timeline)[["80", 1]], 4))
  expect_equal(tidy(timeline, "transitions"), data.frame(
    from = as.matrix(timeline)[["5", 1]], to = as.matrix(timeline)[["30", 1]], nodes = 4,
    rate = 4 / (16 * 29 + 4 * 15)
  ), tolerance = 0.05)
})

test_that("a short-lived group is born and dies, whatever else its members do", {
  played <- league(4, 20, fresh = TRUE, seed = 1, movers = 0L)$contacts
  pairs <- utils::combn(36 + 1:6, 2)
  own <- data.frame(time = rep(9:10, each = 15), from = pairs[1, ], to = pairs[2, ])
  outside <- withr::with_seed(
    1, data.frame(time = rep(1:20, each = 12), from = 36 + 1:6, to = sample(36, 240, TRUE))
  )
  for (more in list(NULL, outside[outside$time %in% 9:10, ], outside)) {
    events <- tidy(follow(rbind(played, own, more)), "events")
    expect_equal(events[c("time", "event", "before", "after")], data.frame(
      time = c(9, 11), event = c("birth", "death"), before = c(0, 6), after = c(6, 0)
    ))
  }
})

test_that("the description length is that of the methods article", {
  played <- league(6, 12, fresh = TRUE, seed = 1)$contacts
  pairs <- utils::combn(54 + 1:6, 2)
  played <- rbind(
    played, data.frame(time = rep(5:7, each = 15), from = pairs[1, ], to = pairs[2, ])
  )
  merge <- data.frame(time = 10, event = "merge", from = 2, to = 1)
  simulate <- function(...) {
    contacts <- simulate_temporal_network(
      60, 4, 20, contacts = 5000, noise = 0.2, seed = 1, drift = 0.01, events = merge, ...
    )$contacts
    subset(
      contacts, !((from == 50 | to == 50) & time %in% 6:15) & !(pmax(from, to) == 60 & time > 10)
    )
  }
  sets <- rep(1:3, each = 15)
  overlapping <- lapply(
    1:3, function(g) outer(sets == g | (g == 3 & seq_along(sets) %in% c(1:3, 16:18)), 1:20 > 0)
  )
  overlapping[[1]][10, 11:20] <- 0
  overlapping[[2]][10, 11:20] <- 1
  tensors <- list(
    temporal_tensor(played), temporal_tensor(simulate(), weights = "count"),
    temporal_tensor(simulate(directed = TRUE), directed = TRUE),
    temporal_tensor(
      withr::with_seed(1, links_among(lapply(overlapping, `>`, 0), within = 4, between = 2))
    )
  )
  founds <- lapply(tensors, function(tensor) {
    found <- follow_fit(ntf_communities(tensor, seed = 1), NULL, 1L, 2L)
    expect_equal(
      found$model$description_length, oracle_timeline_length(tensor, found), tolerance = 1e-7
    )
    found
  })
  # Together they use every part of the code.
  expect_gt(min(nrow(founds[[1]]$bridges), sum(!is.na(founds[[1]]$lives))), 0)
  expect_gt(min(length(founds[[2]]$absences$node), length(founds[[4]]$seconds$node)), 0)
})

test_that("drift alone makes no merge or split, though the fit cuts each group into periods", {
  for (seed in 1:3) {
    contacts <- simulate_temporal_network(
      160, 5, 60,
      contacts = 19200, noise = 0.1, unevenness = 0.5, drift = 0.05, seed = seed
    )$contacts
    events <- tidy(community_timeline(contacts, seed = 1), "events")$event
    expect_length(setdiff(events, c("growth", "shrinkage")), 0)
  }
})

test_that("merges and splits are found where they were planted", {
  for (seed in 1:3) {
    sim <- changing(events = turns, seed = seed)
    timeline <- follow(sim$contacts)
    events <- tidy(timeline, "events")
    expect_identical(events$event, turns$event)
    expect_lte(max(abs(events$time - turns$time)), 2)
    first <- as.matrix(timeline)[match(1:3, sim$truth$timeline[, 1]), 1]
    expect_setequal(c(events$from[1], events$to[1]), first[1:2])
    expect_gt(mean_nmi(timeline, sim$truth$timeline), 0.99)
  }
  story <- "1 merge, 1 split. At 14, community . merges into ., with 30 members"
  expect_match(printed(timeline), story)
})

test_that("growth has its shrinkage, and a group of newcomers is born and dies", {
  grown <- changing(events = data.frame(time = 12, event = "growth", from = 1, to = 2, share = 0.6))
  events <- tidy(follow(grown$contacts), "events")
  expect_setequal(events$event, c("growth", "shrinkage"))
  expect_equal(sort(events$after), c(12, 48), tolerance = 0.1)

  contacts <- changing(drift = 1e-9)$contacts
  guests <- contacts$from <= 30 | contacts$to <= 30
  timeline <- follow(contacts[!guests | contacts$time %in% 11:25, ])
  expect_equal(tidy(timeline, "events")[c("time", "event")], data.frame(
    time = c(11, 26), event = c("birth", "death")
  ))
  expect_true(all(is.na(as.matrix(timeline)[1:30, -(11:25)])))
})

test_that("fixed groups keep their members and the fit's numbers, through rests and nights", {
  for (seed in 1:6) {
    contacts <- simulate_temporal_network(groups = 2 + seed, seed = seed)$contacts
    contacts$time <- contacts$time + 20 * (contacts$time > 30)
    fit <- ntf_communities(contacts, width = 1, starts = 5, seed = 1)
    timeline <- community_timeline(fit, seed = 1)
    expect_equal(nrow(tidy(timeline, "events")), 0)
    expect_gt(mean(as.matrix(timeline) == dominant_community(fit), na.rm = TRUE), 0.99)
    expect_false(anyNA(as.matrix(timeline)[, 31:50]))
  }
  groupless <- follow(changing(drift = 0.1, noise = 1)$contacts)
  expect_match(printed(groupless), "1 community.*No groups were found")
})

test_that("a group that rests at first, among many stray links, does not split off as it wakes", {
  for (seed in c(11, 41, 53)) {
    sim <- simulate_temporal_network(groups = 2 + seed %% 7, noise = 0.4, seed = seed)
    expect_equal(nrow(tidy(follow(sim$contacts), "events")), 0)
  }
})

test_that("groups that take turns stay apart, though all partners are in the one on duty", {
  withr::local_seed(1)
  group <- rep(1:3, 30)
  time <- rep(1:36, each = 90)
  for (visitors in c(0, 0.1)) {
    for (shift in c(1, 4)) {
      duty <- (time - 1) %/% shift %% 3
      member <- function() 3 * sample(0:29, length(time), TRUE) + duty + 1
      anyone <- sample(90, length(time), TRUE)
      to <- ifelse(stats::runif(length(time)) < visitors, anyone, member())
      contacts <- subset(data.frame(time, from = member(), to), from != to)
      timeline <- follow(contacts)
      spells <- tidy(timeline, "spells")
      expect_equal(nrow(spells), 90)
      expect_equal(igraph::compare(spells$community, group[as.integer(spells$node)], "nmi"), 1)
      expect_equal(nrow(tidy(timeline, "events")), 0)
    }
  }
})

test_that("a quiet node keeps its community, and an absent one has none", {
  contacts <- changing(drift = 0.02, unevenness = 0)$contacts
  lacks <- function(node, times) with(contacts, (from == node | to == node) & time %in% times)
  silent <- lacks(1, 11:30) | lacks(2, 1:15) | lacks(3, 26:40) | lacks(4, 5:9) | lacks(5, 40)
  contacts <- contacts[!silent & contacts$time != 20, ]
  away <- data.frame(node = c(4, NA), start = c(5, 20), end = c(10, 21))
  timeline <- follow(contacts, width = 1, unobserved = away)
  absent <- unname(is.na(as.matrix(timeline)))
  expected <- list(11:30, c(1:15, 20L), c(20L, 26:40), c(5:9, 20L), 20L)
  expect_identical(apply(absent[1:5, ], 1, which), expected)
  events <- tidy(timeline, "events")
  expect_equal(events[!is.na(events$node), c("time", "event", "node")], data.frame(
    time = c(11, 16, 26, 31), event = c("departure", "arrival"), node = c("1", "2", "3", "1")
  ), ignore_attr = TRUE)

  # The spells say the same as the matrix.
  spells <- tidy(timeline, "spells")
  rebuilt <- matrix(NA_integer_, 120, 40)
  for (i in seq_len(nrow(spells))) {
    rebuilt[as.integer(spells$node[i]), spells$start[i]:(spells$end[i] - 1)] <- spells$community[i]
  }
  expect_identical(rebuilt, unname(as.matrix(timeline)))
})

test_that("ties that merely last move nobody", {
  withr::local_seed(1)
  ties <- changing(drift = 1e-9)$contacts[sample(12000, 1500), ]
  lasting <- follow(data.frame(ties, end = ties$time + 1 + stats::rgeom(1500, 0.1)), breaks = 1:41)
  expect_lt(sum(duplicated(tidy(lasting)$node)), 2)
})

test_that("directed, weighted and two-kind tensors work, and layers are refused", {
  sim <- changing(drift = 0.03, directed = TRUE)
  truth <- sim$truth$timeline
  expect_gt(mean_nmi(follow(sim$contacts, directed = TRUE), truth), 0.95)

  # Everybody meets everybody, and only the weights tell the groups.
  all <- expand.grid(from = 1:120, to = 1:120, time = 1:10)
  all <- all[all$from < all$to, ]
  together <- truth[cbind(all$from, all$time)] == truth[cbind(all$to, all$time)]
  all$weight <- withr::with_seed(1, stats::rexp(nrow(all), ifelse(together, 0.2, 1)))
  expect_gt(mean_nmi(follow(all, weights = "sum"), truth[, 1:10]), 0.95)

  across <- sim$contacts[sim$contacts$from %% 2 == 0 & sim$contacts$to %% 2 == 1, ]
  timeline <- follow(across, bipartite = c("even", "odd"))
  expect_gt(mean_nmi(timeline, truth), 0.7)
  expect_identical(tidy(timeline)$kind == "odd", as.integer(tidy(timeline)$node) %% 2 == 1)

  names(across)[1] <- "layer"
  expect_refusal(follow(across, bipartite = TRUE), "unsupported", "layers have no order")
  expect_refusal(community_timeline(timeline$fit, width = 2), "argument", "fitted already")
})

test_that("a timeline depends on its seed alone, and not on threads or the order of the rows", {
  contacts <- changing(drift = 0.05, events = turns)$contacts
  withr::local_seed(1)
  shuffled <- contacts[sample(nrow(contacts)), ]
  state <- .Random.seed
  expect_identical(follow(contacts, threads = 1), follow(shuffled, threads = 2))
  expect_identical(.Random.seed, state)
  withr::local_options(ntfnet.memory = 1e6)
  expect_refusal(follow(contacts), "limit", "memory")
})

test_that("the paper's pupils are with their class all day, and in a gathering too", {
  data_file("school_2014")
  school <- suppressMessages(sociopatterns_data("school_2014"))
  timeline <- follow(school, width = "13 min")
  pupils <- school$nodes[!grepl("^teacher", school$nodes$group, ignore.case = TRUE), ]
  agreement <- apply(as.matrix(timeline)[pupils$node, ], 2, function(found) {
    igraph::compare(found[!is.na(found)], factor(pupils$group[!is.na(found)]), "nmi")
  })
  axis <- timeline$fit$tensor$axis
  hour <- (axis$start %% 86400) / 3600
  expect_gt(min(agreement[hour > 11 & hour < 11.6 | hour > 14.3 & hour < 15]), 0.95)
  spells <- tidy(timeline)
  expect_gt(mean(pupils$node %in% spells$node[spells$membership == "second"]), 0.8)
})

test_that("no ant moves outside its contacts, and sure events do not depend on the seed", {
  contacts <- utils::read.csv(data_file("ants", "contacts.csv.gz"))
  ants <- c(contacts$from, contacts$to)
  last <- tapply(rep(contacts$time, 2), ants, max)
  events <- lapply(c(1, 5), function(seed) {
    timeline <- suppressMessages(community_timeline(contacts, seed = seed))
    spells <- tidy(timeline)
    expect_true(all(spells$start <= last[spells$node]))
    expect_true(all(is.na(as.matrix(timeline)[names(which(last <= 31)), 32:41])))
    with(tidy(timeline, "events"), stats::setNames(probability, paste(event, time, node)))
  })
  expect_gt(length(events[[1]]), 50)
  for (i in 1:2) expect_length(setdiff(names(which(events[[i]] >= 0.9)), names(events[[3 - i]])), 0)
})

test_that("every event's sizes and sentence are those of the spells", {
  grow <- data.frame(
    time = c(5, 25), event = c("growth", "merge"), from = c(1, 3), to = c(2, 4), share = c(0.6, 1)
  )
  contacts <- changing(drift = 0.01, events = grow)$contacts
  timeline <- follow(subset(contacts, time < 33 | pmin(from, to) > 6))
  spells <- tidy(timeline)
  events <- tidy(timeline, "events")
  expect_setequal(events$event, c("growth", "shrinkage", "merge", "departure"))
  size <- function(r, time) sum(spells$community == r & spells$start <= time & time < spells$end)
  expect_identical(events$before, unlist(Map(size, events$community, events$since)))
  expect_identical(events$after, unlist(Map(size, events$community, events$until)))
  expect_match(printed(timeline), with(events[events$event == "shrinkage", ][1, ], sprintf(
    "Between %d and %d, community %d shrinks from %d to %d", since, until, community, before, after
  )))
})

test_that("the simulation's contacts follow its timeline, and its events are checked", {
  sim <- changing(drift = 0.1, events = turns, noise = 0)
  truth <- sim$truth$timeline
  with(sim$contacts, expect_identical(truth[cbind(from, time)], truth[cbind(to, time)]))
  expect_equal(mean(truth[, 2:13] != truth[, 1:12]), 0.1 * 3 / 4, tolerance = 0.2)
  groups <- apply(truth, 2, function(x) length(unique(x)))
  expect_identical(groups, rep(c(4L, 3L, 4L), c(13, 13, 14)))
  expect_identical(sim$truth$events$to, c(1L, 5L))
  with(sim$locations, expect_identical(place, paste0("place_g", truth[cbind(node, time)])))
  expect_refusal(changing(events = replace(turns, "to", 9)), "argument", "two different groups")
  expect_refusal(changing(events = replace(turns, "time", 99)), "argument", "from 2 to 40")
  expect_refusal(changing(drift = 0.1, overlap = 0.2), "argument", "overlap")
})

test_that("a merge of everybody holds, and three groups that merge and part keep their numbers", {
  back <- data.frame(time = c(14, 27), event = c("merge", "split"), from = 2:1, to = 1:2)
  events <- tidy(follow(changing(groups = 2, events = back)$contacts), "events")
  expect_identical(events$event, back$event)
  expect_lte(max(abs(events$time - back$time)), 2)

  sim <- changing(drift = 1e-9, groups = 5)
  merged <- changing(groups = 5, events = data.frame(time = 2, event = "merge", from = 2:3, to = 1))
  during <- function(x) x$time %in% 14:26
  timeline <- follow(rbind(
    sim$contacts[!during(sim$contacts), ], merged$contacts[during(merged$contacts), ]
  ))
  expect_identical(tidy(timeline, "events")$event, rep(c("merge", "split"), each = 2))
  expect_identical(as.matrix(timeline)[, 5], as.matrix(timeline)[, 35])
})

test_that("a community that drifts is not replaced by a copy of itself", {
  sim <- simulate_temporal_network(
    160, 5, 60,
    contacts = 19200, noise = 0.5, unevenness = 0.5, drift = 0.05, seed = 4
  )
  timeline <- community_timeline(sim$contacts, starts = 3, seed = 1)
  expect_length(unique(tidy(timeline)$community), 5)
})

test_that("one link, one slice and weights of any size have a timeline", {
  single <- follow(data.frame(time = 1, from = "a", to = "b"))
  expect_identical(c(as.matrix(single)), c(1L, 1L))
  expect_identical(single$mobility, 0)
  expect_match(printed(single), "> 1 community Data")
  sim <- changing(drift = 1e-9)
  whole <- follow(transform(sim$contacts, time = 1), weights = "count")
  expect_equal(slice_nmi(whole, sim$truth$timeline[, 1, drop = FALSE]), 1)
  for (type in c("flows", "nodes")) expect_warning(expect_draws(autoplot(whole, type)), NA)
  faint <- follow(transform(sim$contacts, weight = ifelse(time == 5, 1e-20, 1)), weights = "sum")
  expect_gt(mean_nmi(faint, sim$truth$timeline), 0.99)
})

test_that("a gathering that leaves some members behind is a community of its own", {
  file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
  timeline <- suppressMessages(follow(file, width = "13 min"))
  expect_setequal(tidy(timeline)$community, 1:8)
})
