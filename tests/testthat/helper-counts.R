# The count model as `vignette("methods")` states it, worked out for every pair in every slice,
# linked or not. A `model` and its `record` are those of `fit_counts(trace = TRUE)`.

# Every pair of vertices that could meet, in the tensor's order, with its counts `x` and whether it
# was `seen`, each as a matrix of pairs by slices.
oracle_pairs <- function(tensor) {
  x <- as.array(tensor)
  nodes <- length(tensor$nodes)
  sides <- lapply(dimnames(x)[1:2], match, tensor$nodes)
  grid <- expand.grid(column = seq_len(ncol(x)), row = seq_len(nrow(x)))
  from <- sides[[1]][grid$row]
  to <- sides[[2]][grid$column]
  cells <- matrix(aperm(x, c(2, 1, 3)), nrow(grid))
  seen <- !is.na(cells)
  cells[!seen] <- 0
  weights <- cells[cells > 0]
  unit <- max(min(weights), stats::median(weights) / 16, max(weights) / 2^24)
  cells <- ifelse(cells > 0, pmax(1, cells / unit), 0)
  possible <- if (tensor$directed) from != to else from < to
  if (tensor$directed) to <- to + nodes
  linked <- possible & rowSums(cells) > 0
  vertices <- sort(unique(c(from[linked], to[linked])))
  kept <- possible & from %in% vertices & to %in% vertices
  list(
    v = from[kept], w = to[kept], vertices = vertices, linked = linked[kept],
    x = cells[kept, , drop = FALSE], seen = seen[kept, , drop = FALSE]
  )
}

# Activity times affinity, by vertex and community. The background is the first column.
oracle_loadings <- function(model) {
  affinity <- matrix(0, length(model$activity), length(model$rate))
  affinity[, 1] <- 1
  for (r in seq_along(model$members)) affinity[model$members[[r]], r + 1] <- model$affinities[[r]]
  model$activity * affinity
}

# For each community, the product of a pair's loadings in the slices in which it was observed.
oracle_exposures <- function(pairs, model) {
  loadings <- oracle_loadings(model)
  lapply(seq_along(model$rate), function(r) {
    loadings[pairs$v, r] * loadings[pairs$w, r] * pairs$seen
  })
}

# For each community, its part of the shape of every pair in every slice.
oracle_shapes <- function(pairs, model, exposures = oracle_exposures(pairs, model)) {
  lapply(seq_along(exposures), function(r) {
    exposures[[r]] * rep(model$rate[r] * model$profile[, r], each = length(pairs$v))
  })
}

oracle_weighted_links <- function(pairs, record) {
  replace(numeric(length(pairs$v)), pairs$linked, record$weight) * pairs$x
}

oracle_log_likelihood <- function(pairs, model, record, shapes = oracle_shapes(pairs, model)) {
  shape <- Reduce(`+`, shapes)
  s <- rowSums(shape)
  y <- rowSums(pairs$x)
  p <- 1 - exp(-model$recurrence)
  totals <- lgamma(s + y) - lgamma(s) - lgamma(y + 1) + y * log(p) + s * log(1 - p)
  times <- oracle_weighted_links(pairs, record) * log(shape / s)
  # Two vertices that were never observed together have a total of 0 for certain.
  sum(totals[s > 0 | y > 0]) + sum(times[pairs$x > 0])
}

oracle_members_length <- function(members, vertices) {
  prior <- function(m) 1 / ((m + 1) * (m + 2))
  rank <- length(members)
  if (rank == 0) {
    return(-log(prior(0)))
  }
  held <- vapply(vertices, function(v) sum(unlist(members) == v), 0)
  m <- 0:max(held)
  with_m <- vapply(m, function(each) sum(held == each), 0)
  how_many <- lfactorial(length(vertices)) - sum(lgamma(with_m + prior(m)) - lgamma(prior(m)))
  sizes <- lchoose(sum(held) - 1, rank - 1)
  who <- lfactorial(sum(held)) - sum(lfactorial(held)) - sum(lfactorial(lengths(members)))
  -log(prior(rank)) + how_many + sizes + who - lfactorial(rank)
}

oracle_loadings_length <- function(model, record, vertices) {
  misfit <- function(x) x - 1 - log(x)
  kappa <- model$evenness
  volume <- record$volume[unlist(model$members)]
  sum(misfit(model$activity[vertices] / record$usual_activity[vertices])) +
    sum(kappa * misfit(as.numeric(unlist(model$affinities))) + log(1 + volume / (4 * kappa)) / 2)
}

# `links` and `exposure` are a community's, by slice.
oracle_profile_length <- function(links, exposure, profile, common, alpha) {
  k <- links > 0
  fitted <- (profile * exposure / sum(profile * exposure))[k]
  prior <- alpha * (common * exposure / sum(common * exposure))[k]
  marginal <- lgamma(alpha) - lgamma(alpha + sum(links)) +
    sum(lgamma(prior + links[k]) - lgamma(prior))
  log(16) + sum(links[k] * log(fitted)) - marginal
}

# A timeline has `exposures` and a length of `members` of its own.
oracle_lengths <- function(pairs, model, record, exposures = oracle_exposures(pairs, model),
                           members = NULL) {
  shapes <- oracle_shapes(pairs, model, exposures)
  per_shape <- ifelse(pairs$x > 0, oracle_weighted_links(pairs, record) / Reduce(`+`, shapes), 0)
  layer <- function(second) {
    oracle_members_length(model$members[model$secondary == second], pairs$vertices)
  }
  nats <- (members %||% (layer(FALSE) + layer(TRUE))) +
    oracle_loadings_length(model, record, pairs$vertices)
  for (r in seq_along(shapes)) {
    links <- colSums(shapes[[r]] * per_shape)
    if (r > 1) nats <- nats + log(1 + sum(links)) / 2 + 1 + log(2)
    if (is.infinite(model$concentration[r])) next
    nats <- nats + oracle_profile_length(
      links, colSums(exposures[[r]]), model$profile[, r], record$common, model$concentration[r]
    )
  }
  likelihood <- oracle_log_likelihood(pairs, model, record, shapes)
  c(log_likelihood = likelihood, description_length = nats - likelihood)
}

# What the description length takes as given, from a model with no communities.
oracle_record <- function(pairs, baseline) {
  exposure <- oracle_exposures(pairs, baseline)[[1]]
  s <- rowSums(oracle_shapes(pairs, baseline)[[1]])[pairs$linked]
  y <- rowSums(pairs$x)[pairs$linked]
  episodes <- s * (digamma(s + y) - digamma(s))
  effective <- y^2 / rowSums(pairs$x^2)[pairs$linked]
  episodes <- episodes * sum(pmin(episodes, effective)) / sum(episodes)
  weight <- pmax(episodes, 1) / y
  links <- colSums(oracle_weighted_links(pairs, list(weight = weight)))
  common <- ifelse(links > 0, links / colSums(exposure), 0)
  volume <- vapply(seq_along(baseline$activity), function(v) {
    sum(episodes[pairs$v[pairs$linked] == v | pairs$w[pairs$linked] == v])
  }, 0)
  list(
    weight = weight, common = common / sum(common), volume = volume,
    usual_activity = baseline$activity
  )
}

# The mean of every cell of `as.array(tensor)`, observed or not, in the units of the weights.
oracle_count_mean <- function(tensor, model) {
  sides <- lapply(dimnames(tensor)[1:2], match, tensor$nodes)
  if (tensor$directed) sides[[2]] <- sides[[2]] + length(tensor$nodes)
  loadings <- oracle_loadings(model)
  shape <- 0
  for (r in seq_along(model$rate)) {
    shape <- shape +
      model$rate[r] * loadings[sides[[1]], r] %o% loadings[sides[[2]], r] %o% model$profile[, r]
  }
  p <- 1 - exp(-model$recurrence)
  model$unit * p / (1 - p) * shape
}

# Counts among `groups` of `size` nodes of uneven activity, whose pairs recur. The first group meets
# early and the others at all times. Each of the `gatherings`, a set of nodes, meets in the last two
# slices. The third slice is empty.
recurring_array <- function(groups, size, slices = 10, gatherings = list(), between = 0.03,
                            within = 1.5) {
  nodes <- groups * size
  group <- rep(seq_len(groups), each = size)
  activity <- stats::runif(nodes, 0.6, 1.4)
  meet <- function(members, shape, when) {
    inside <- seq_len(nodes) %in% members * activity
    rate <- stats::rgamma(nodes^2, shape * inside %o% inside) %o% (when / sum(when))
    array(stats::rpois(length(rate), 2 * rate), c(nodes, nodes, slices))
  }
  always <- replace(rep(1, slices), 3, 0)
  x <- meet(seq_len(nodes), between, always)
  for (g in seq_len(groups)) {
    x <- x + meet(which(group == g), within, always * (g > 1 | seq_len(slices) <= slices / 2))
  }
  for (members in gatherings) x <- x + meet(members, within, seq_len(slices) > slices - 2)
  x * c(1 - diag(nodes))
}
