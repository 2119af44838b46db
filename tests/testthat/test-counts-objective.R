# The count model's running figures against the dense formulas of `helper-counts.R`.

# One tensor of each kind, all from the same counts `x`. Its last node has no link.
count_tensors <- function(x) {
  nodes <- nrow(x)
  slices <- dim(x)[3]
  build <- function(contacts, weights = "sum", ids = seq_len(nodes + 1), ...) {
    temporal_tensor(contacts, breaks = 0:slices + 0.5, weights = weights, nodes = ids, ...)
  }
  one_way <- array_contacts(x, directed = TRUE)
  both_ways <- array_contacts(x)
  away <- unique(data.frame(
    node = c(NA, sample(nodes, nodes, TRUE)), slice = c(6, sample(slices, nodes, TRUE))
  ))
  # The first two nodes are never observed together.
  away <- rbind(away, data.frame(node = rep(1:2, length.out = slices), slice = seq_len(slices)))
  observed <- function(contacts) {
    absent <- function(node) paste(node, contacts$time) %in% paste(away$node, away$slice)
    contacts[contacts$time != 6 & !absent(contacts$from) & !absent(contacts$to), ]
  }
  fractions <- both_ways
  fractions$weight <- both_ways$weight * stats::runif(nrow(both_ways), 0.3, 0.9)
  layers <- data.frame(layer = letters[both_ways$time], both_ways[c("from", "to")])
  across <- one_way[one_way$from %% 2 == 1 & one_way$to %% 2 == 0, ]
  list(
    binary = build(both_ways, "binary"),
    counts = build(both_ways),
    fractions = build(fractions),
    directed = build(one_way, directed = TRUE),
    bipartite = build(across, ids = NULL, bipartite = c("odd", "even")),
    layers = temporal_tensor(layers),
    unobserved = build(observed(both_ways), unobserved = away),
    directed_unobserved = build(
      observed(one_way),
      directed = TRUE, unobserved = away, diagonal = "unobserved"
    )
  )
}

trace_counts <- function(tensor, ...) {
  fit_counts(tensor, trace = TRUE, test = FALSE, threads = 1L, ...)
}

# In nats. The core's log-gamma is exact to 3e-10, and it holds counts in single precision.
expect_oracle_lengths <- function(models, pairs, record, label) {
  errors <- vapply(models, function(model) {
    expected <- oracle_lengths(pairs, model, record)
    max(abs(unlist(model[names(expected)]) - expected))
  }, 0)
  label <- sprintf("%s: the error of model %d", label, which.max(errors))
  testthat::expect_lt(max(errors), 1e-4, label = label)
}

# A search that has lost all its communities hands back the baseline itself, although EM may since
# have gained a little on that: less than the least gain that counts.
expect_never_rises <- function(result, label) {
  steps <- diff(vapply(result$trace, `[[`, 0, "description_length"))
  empty <- vapply(result$trace, function(model) length(model$members) == 0, NA)
  handed_back <- empty[seq_along(steps)] & vapply(result$trace[-1], identical, NA, result$baseline)
  testthat::expect_lte(max(0, steps - 0.1 * handed_back), 0, label = label)
}

# The kinds of change that were kept on a local gain. Such a change leaves the recurrence exactly as
# it was, and so the rate of each community that it does not replace.
local_changes <- function(trace) {
  kind <- function(before, after) {
    gone <- min(2, length(setdiff(before$rate, after$rate)))
    new <- min(2, length(setdiff(after$rate, before$rate)))
    if (before$recurrence != after$recurrence || before$rate[1] != after$rate[1]) {
      return(NULL)
    }
    switch(paste(gone, "to", new),
      "2 to 1" = "merge",
      "1 to 2" = "split",
      "1 to 0" = "removal",
      "0 to 1" = ,
      "0 to 2" = "addition"
    )
  }
  unlist(Map(kind, utils::head(trace, -1), trace[-1]))
}

# Sets of nodes, as vertices in both roles.
as_vertices <- function(sets, tensor) {
  lapply(sets, function(ids) {
    nodes <- which(tensor$nodes %in% ids)
    c(nodes, if (tensor$directed) nodes + length(tensor$nodes))
  })
}

gathering <- c(15:20, 29:34, 43:48)
small <- withr::with_seed(1, count_tensors(recurring_array(4, 14, gatherings = list(gathering))))
small_results <- lapply(small, function(tensor) {
  trace_counts(tensor, as_vertices(list(1:14, 15:28, 29:42, 43:56, gathering), tensor))
})

test_that("the description length and log-likelihood are those of the formulas", {
  for (kind in names(small)) {
    result <- small_results[[kind]]
    models <- c(result[c("model", "baseline")], result$trace)
    expect_oracle_lengths(models, oracle_pairs(small[[kind]]), result$record, kind)
    expect_length(result$baseline$members, 0)

    # Every term is in play: overlapping members, and profiles of a community's own.
    own <- is.finite(result$model$concentration)
    expect_true(any(own[-1]), label = paste(kind, "has an own profile"))
    expect_gt(anyDuplicated(unlist(result$model$members)), 0, label = paste(kind, "overlap"))
    expect_equal(colSums(result$model$profile), rep(1, length(own)))
    for (r in which(!own)) expect_equal(result$model$profile[, r], result$record$common)
  }
  common <- vapply(small_results, function(each) Inf %in% each$model$concentration[-1], NA)
  expect_gt(mean(common), 0.5)
})

test_that("members that are held get the length of the formulas, however ill they fit", {
  withr::local_seed(2)
  for (kind in names(small)) {
    pairs <- oracle_pairs(small[[kind]])
    members <- lapply(c(3, 12, 30, 30), function(size) sort(sample(pairs$vertices, size)))
    result <- trace_counts(small[[kind]], members, "none")
    expect_equal(result$model$members, members)
    expect_oracle_lengths(list(result$model), pairs, result$record, kind)
  }
})

test_that("the background's own profile is charged for", {
  x <- withr::with_seed(3, recurring_array(3, 12, gatherings = list(1:36)))
  for (tensor in withr::with_seed(3, count_tensors(x))[c("counts", "unobserved")]) {
    result <- trace_counts(tensor, unname(split(1:36, rep(1:3, each = 12))), "none")
    expect_true(is.finite(result$model$concentration[1]))
    expect_oracle_lengths(list(result$model), oracle_pairs(tensor), result$record, "background")
  }
})

test_that("pairs that never recur, and a single slice, follow the formulas too", {
  x <- withr::with_seed(4, recurring_array(3, 12))
  tensor <- array_tensor(array(rowSums(x, dims = 2) > 0, c(36, 36, 1)) + 0)
  result <- trace_counts(tensor)
  expect_length(result$model$members, 3)
  expect_lt(result$model$recurrence, 1e-5)
  expect_oracle_lengths(result[c("model", "baseline")], oracle_pairs(tensor), result$record, "once")
})

# The weights come from a fit that precedes the baseline, and stops short of its optimum.
test_that("what the description takes as given is near what the baseline implies", {
  for (kind in names(small)) {
    result <- small_results[[kind]]
    expected <- oracle_record(oracle_pairs(small[[kind]]), result$baseline)
    expect_equal(result$record[names(expected)], expected, tolerance = 0.02, label = kind)
    expect_identical(result$record$usual_activity, result$baseline$activity)
  }
})

test_that("local gains add up to the whole description length, which never rises", {
  group <- function(...) unlist(lapply(c(...), function(g) (g - 1) * 10 + 1:10))
  withr::local_seed(5)
  x <- array(0, c(126, 126, 8))
  x[1:120, 1:120, ] <- recurring_array(
    12, 10,
    slices = 8, gatherings = list(c(11:15, 21:25, 31:35)), between = 0.02, within = 2.5
  )
  # Three hubs are in no group. Three nodes meet only a hub, so a community of those has no other to
  # merge with, and must be removed.
  x[1:120, 124:126, -3] <- stats::rpois(120 * 3 * 7, 0.06)
  x[121:123, 124:126, 1] <- diag(3)
  large <- count_tensors(x)
  # Two groups as one, one in halves, one that is missing, and two sets that are no group.
  faulty <- c(
    lapply(c(1:6, 11:12), group), list(group(7, 8), 91:95, 96:100, c(1, 41, 51, 101), 121:123)
  )
  kept <- list()
  for (kind in c("fractions", "directed", "unobserved", "directed_unobserved")) {
    tensor <- large[[kind]]
    pairs <- oracle_pairs(tensor)
    results <- list(
      trace_counts(tensor, numbers = 1L), trace_counts(tensor, numbers = 2L),
      trace_counts(tensor, as_vertices(faulty, tensor))
    )
    for (result in results) {
      expect_oracle_lengths(result$trace, pairs, result$record, kind)
      expect_never_rises(result, kind)
      expect_identical(result$trace[[length(result$trace)]], result$model)
      kept[[kind]] <- c(kept[[kind]], local_changes(result$trace))
    }
    expect_gte(length(kept[[kind]]), 3, label = paste("local changes in", kind))
  }
  expect_setequal(unlist(kept), c("merge", "split", "addition", "removal"))
})

test_that("either start gives a true and falling trace on every kind of tensor, and on noise", {
  noise <- withr::with_seed(6, count_tensors(recurring_array(1, 40, between = 0.3, within = 0)))
  tensors <- c(small, noise = noise)
  for (kind in names(tensors)) {
    pairs <- oracle_pairs(tensors[[kind]])
    for (number in 1:2) {
      result <- trace_counts(tensors[[kind]], numbers = number)
      expect_oracle_lengths(result$trace, pairs, result$record, kind)
      expect_never_rises(result, kind)
    }
  }
})

test_that("no small change of a rate or of the recurrence shortens the description much", {
  for (kind in names(small)) {
    pairs <- oracle_pairs(small[[kind]])
    result <- small_results[[kind]]
    for (model in result[c("model", "baseline")]) {
      nudged <- function(rate, recurrence = 1) {
        model$rate <- model$rate * rate
        model$recurrence <- model$recurrence * recurrence
        oracle_lengths(pairs, model, result$record)[["description_length"]]
      }
      nearby <- unlist(lapply(c(0.97, 1.03, 0.9, 1.1), function(by) {
        rates <- seq_along(model$rate)
        # The likelihood is flattest where the recurrence changes and the mean does not.
        same_mean <- expm1(model$recurrence) / expm1(model$recurrence * by)
        by_rate <- vapply(rates, function(r) nudged(by^(rates == r)), 0)
        c(by_rate, nudged(1, by), nudged(same_mean, by))
      }))
      expect_lt(model$description_length - min(nearby), 0.2, label = kind)
    }
  }
})

test_that("the unit of the weights changes only the unit of the mean", {
  for (kind in c("counts", "fractions", "directed")) {
    tensor <- small[[kind]]
    expected <- fit_counts(tensor, threads = 1L)
    for (by in c(1e-9, 1 / 3, 20, 1e12)) {
      scaled <- temporal_tensor(as.array(tensor) * by, directed = tensor$directed)
      result <- fit_counts(scaled, threads = 1L)
      expect_equal(result$model$unit / by, expected$model$unit)
      result$model$unit <- result$baseline$unit <- expected$model$unit
      expect_equal(result$relative_error, expected$relative_error)
      result$relative_error <- expected$relative_error
      expect_identical(result, expected)
    }
  }
})

test_that("the relative error, predictions and logLik() are those of the dense model", {
  for (kind in names(small)) {
    tensor <- small[[kind]]
    fit <- ntf_communities(tensor, seed = 1, threads = 1)
    result <- trace_counts(tensor, numbers = which.min(fit$starts$loss), seed = fit$seed)
    x <- as.array(tensor)
    mean <- oracle_count_mean(tensor, result$model)
    error <- sqrt(sum((x - mean)^2, na.rm = TRUE) / sum(x^2, na.rm = TRUE))
    expect_equal(fit$relative_error, error, tolerance = 1e-6, label = kind)

    mean[, , tensor$unobserved$slices] <- NA
    cells <- expand.grid(
      from = rownames(x), to = colnames(x), slice = seq_len(dim(x)[3]), stringsAsFactors = FALSE
    )
    expect_equal(predict(fit, cells), c(mean), label = kind)

    expected <- oracle_lengths(oracle_pairs(tensor), result$model, result$record)
    expect_equal(as.numeric(logLik(fit)), expected[["log_likelihood"]], tolerance = 1e-7)
  }
})

test_that("sums that are cut into parts for threads give the same lengths, on any number", {
  withr::local_seed(1)
  x <- recurring_array(2, 250, slices = 4, list(200:300), between = 0.5, within = 1)
  tensor <- temporal_tensor(x, directed = TRUE, weights = "count")
  expect_gt(length(tensor$partner), 2 * 2^16)
  result <- fit_counts(tensor, trace = TRUE, threads = 2L)
  expect_gt(sum(lengths(result$model$members)), 1000)
  expect_oracle_lengths(list(result$model), oracle_pairs(tensor), result$record, "in parts")
  expect_identical(fit_counts(tensor, trace = TRUE, threads = 1L), result)
})

test_that("the unit is the least weight, unless that is far below the median or the greatest", {
  for (weight in list(c(2, 3, 90, 4), c(1, 64, 80, 3, 96), c(1, 17, 2, 48), c(1, 2, 2^30))) {
    contacts <- data.frame(time = 1, from = 0, to = seq_along(weight), weight)
    tensor <- temporal_tensor(contacts, weights = "sum")
    middle <- sort(weight)[length(weight) %/% 2 + 1]
    expect_equal(fit_counts(tensor)$model$unit, max(min(weight), middle / 16, max(weight) / 2^24))
  }
})
