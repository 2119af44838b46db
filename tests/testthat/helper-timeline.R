# Networks whose groups change, or do not, with their truth as nodes by slices.

# A league: a round robin in each group every season, and outside games, most of them against the
# two neighbouring groups. Each year two teams change group.
league <- function(groups, seasons, fresh, seed, size = 9L, outside = 4L, movers = 2L) {
  withr::local_seed(seed)
  group <- rep(seq_len(groups), each = size)
  n <- length(group)
  opponents <- function() {
    from <- rep(seq_len(n), outside / 2L)
    to <- vapply(from, function(i) {
      near <- (group - group[i]) %% groups %in% c(1L, groups - 1L)
      sample(which(if (stats::runif(1) < 0.7) near else group != group[i]), 1L)
    }, 0L)
    cbind(from, to)
  }
  games <- opponents()
  truth <- matrix(0L, n, seasons, dimnames = list(seq_len(n), NULL))
  contacts <- vector("list", seasons)
  for (season in seq_len(seasons)) {
    for (i in sample(n, movers * (season > 1L))) {
      group[i] <- sample(setdiff(seq_len(groups), group[i]), 1L)
    }
    if (fresh) games <- opponents()
    inside <- which(outer(group, group, `==`) & upper.tri(diag(n)), arr.ind = TRUE)
    truth[, season] <- group
    pairs <- rbind(games, inside)
    contacts[[season]] <- data.frame(time = season, from = pairs[, 1L], to = pairs[, 2L])
  }
  list(contacts = do.call(rbind, contacts), truth = truth)
}

# Random pairs, each of which meets in many slices.
recurring_pairs <- function(seed, nodes = 100L, pairs = 400L, slices = 30L, chance = 0.3) {
  withr::local_seed(seed)
  ends <- t(replicate(pairs, sample(nodes, 2L)))
  met <- which(matrix(stats::runif(pairs * slices) < chance, pairs), arr.ind = TRUE)
  data.frame(time = met[, 2L], from = ends[met[, 1L], 1L], to = ends[met[, 1L], 2L])
}

# The NMI with the truth in each slice. A node with no community is a group of its own.
slice_nmi <- function(timeline, truth) {
  found <- as.matrix(timeline)[rownames(truth), , drop = FALSE]
  found[is.na(found)] <- max(found, na.rm = TRUE) + row(found)[is.na(found)]
  vapply(seq_len(ncol(truth)), function(k) igraph::compare(found[, k], truth[, k], "nmi"), 0)
}

changing <- function(..., groups = 4, noise = 0.3, seed = 1) {
  simulate_temporal_network(120, groups, 40, contacts = 12000, noise = noise, seed = seed, ...)
}

follow <- function(x, ..., seed = 1) community_timeline(x, ..., starts = 5, seed = seed)

turns <- data.frame(time = c(14, 27), event = c("merge", "split"), from = 2:3, to = c(1, NA))

# Links in each slice between random nodes, and between random members of each group. `groups` is a
# list of logical matrices of nodes by slices.
links_among <- function(groups, within = 3, between = 1) {
  nodes <- nrow(groups[[1L]])
  do.call(rbind, lapply(seq_len(ncol(groups[[1L]])), function(time) {
    draw <- function(members, degree) {
      count <- round(length(members) * degree / 2)
      matrix(members[sample.int(length(members), 2 * count, TRUE)], count, 2L)
    }
    inner <- lapply(groups, function(group) draw(which(group[, time]), within))
    pairs <- do.call(rbind, c(inner, list(draw(seq_len(nodes), between))))
    data.frame(time, from = pairs[, 1L], to = pairs[, 2L])[pairs[, 1L] != pairs[, 2L], ]
  }))
}
