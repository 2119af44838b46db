# The timeline's description length as `vignette("methods")` states it, worked out for every pair in
# every slice. `found` is from `follow_fit()`, on a tensor with links in every slice and nothing
# unobserved.

# A logical matrix of nodes by slices, from rows of `node`, `first` and `last`.
oracle_cover <- function(rows, shape, keep = TRUE) {
  x <- matrix(FALSE, shape[1], shape[2])
  for (i in which(rep_len(keep, length(rows$node)))) {
    x[rows$node[i], rows$first[i]:rows$last[i]] <- TRUE
  }
  x
}

# Each node's first community, which goes on where the node is not seen in it.
oracle_paths <- function(stays, shape) {
  path <- matrix(NA_integer_, shape[1], shape[2])
  for (r in unique(stays$community)) path[oracle_cover(stays, shape, stays$community == r)] <- r
  t(apply(path, 1, function(x) x[!is.na(x)][pmax(cumsum(!is.na(x)), 1)]))
}

oracle_choice <- function(n, m) log((m + 1) * (m + 2) / 2) + lchoose(n, m)

# A change is taken to be collective if most of a community's members make it.
oracle_moves_length <- function(path, linked, rank) {
  steps <- do.call(rbind, lapply(seq_len(nrow(path)), function(i) {
    k <- seq(min(which(linked[i, ])), max(which(linked[i, ])))[-1]
    data.frame(k, from = path[i, k - 1], to = path[i, k])
  }))
  cohort <- paste(steps$k, steps$from)
  together <- stats::ave(steps$from != steps$to, cohort, FUN = function(x) sum(x) > max(2, sum(!x)))
  dirichlet <- function(counts, weights) {
    lgamma(sum(weights) + sum(counts)) - lgamma(sum(weights)) -
      sum(lgamma(weights + counts) - lgamma(weights))
  }
  collective <- vapply(split(steps[together, ], cohort[together]), function(x) {
    weights <- replace(rep(0.5 / rank, rank + 1), x$from[1], 0.5)
    dirichlet(tabulate(x$to, rank + 1), weights)
  }, 0)
  moves <- steps[!together & steps$from != steps$to, ]
  destinations <- vapply(seq_len(rank), function(r) {
    dirichlet(tabulate(moves$to[moves$from == r], rank)[-r], rep(1, rank - 1))
  }, 0)
  oracle_choice(sum(!together), nrow(moves)) + log(1 + nrow(moves)) + sum(destinations) +
    oracle_choice((ncol(path) - 1) * (rank + 1), length(collective)) + sum(collective)
}

oracle_timeline_length <- function(tensor, found) {
  model <- found$model
  record <- found$record
  pairs <- oracle_pairs(tensor)
  shape <- c(length(tensor$nodes), tensor$n_slices)
  node <- function(v) (v - 1) %% shape[1] + 1
  rank <- nrow(found$lives)
  present <- !oracle_cover(found$absences, shape)
  inside <- lapply(seq_len(rank), function(r) {
    oracle_cover(found$stays, shape, found$stays$community == r) |
      oracle_cover(found$seconds, shape, found$seconds$community == r)
  })
  bridges <- lapply(
    seq_len(nrow(found$bridges)), function(b) Reduce(`|`, inside[found$bridges[b, ]])
  )
  size <- function(x) colSums(x[node(pairs$vertices), , drop = FALSE])
  scarcity <- length(pairs$vertices) / size(present)
  exposures <- Map(function(exposure, x, r) {
    dilution <- scarcity * if (r == 1) scarcity else 1 / pmax(size(x), 3)
    exposure * x[node(pairs$v), ] * x[node(pairs$w), ] * rep(dilution, each = length(pairs$v))
  }, oracle_exposures(pairs, model), c(list(present), inside, bridges), seq_along(model$rate))

  path <- oracle_paths(found$stays, shape)
  listed <- lapply(seq_len(rank), function(r) {
    nodes <- c(which(path[, 1] == r), found$seconds$node[found$seconds$community == r])
    pairs$vertices[node(pairs$vertices) %in% nodes]
  })
  layer <- function(second) listed[lengths(listed) > 0 & model$secondary[seq_len(rank)] == second]
  members <- oracle_members_length(layer(FALSE), pairs$vertices) +
    oracle_members_length(layer(TRUE), pairs$vertices) +
    log((sum(lengths(listed) == 0) + 1) * (sum(lengths(listed) == 0) + 2) / 2)

  linked <- matrix(FALSE, shape[1], shape[2])
  links <- tensor_links(tensor)
  linked[cbind(c(links$from, links$to), links$slice)] <- TRUE
  before <- cbind(TRUE, present[, -shape[2]])
  changes <- oracle_moves_length(path, linked, rank) +
    oracle_choice(sum(before), sum(before & !present)) +
    oracle_choice(sum(!before), sum(!before & present)) +
    sum(!is.na(found$lives[, 1])) * log(shape[2] * (shape[2] + 1)) +
    oracle_choice(choose(rank, 2), length(bridges))

  share <- drop(present %*% (record$common * scarcity))
  record$usual_activity <- record$usual_activity / share[node(seq_along(record$usual_activity))]
  oracle_lengths(pairs, model, record, exposures, members + changes)[["description_length"]]
}
