stable_sim <- simulate_temporal_network(groups = 3, seed = 1)
stable_fit <- ntf_communities(stable_sim$contacts, 4, loss = "poisson", starts = 2, seed = 1)

test_that("the assignment has the greatest total of all permutations", {
  withr::local_seed(1)
  all <- as.matrix(expand.grid(rep(list(1:5), 5)))
  all <- all[apply(all, 1, anyDuplicated) == 0, ]
  for (trial in 1:20) {
    x <- matrix(stats::runif(25) * (stats::runif(25) < trial / 20), 5)
    total <- function(rows) sum(x[cbind(rows, 1:5)])
    expect_setequal(match_labels(x), 1:5)
    best <- max(apply(all, 1, total))
    expect_equal(total(match_labels(x)), best, tolerance = 1e-5)
    rows <- match_overlaps(as_cells(x))
    expect_equal(sum(x[cbind(rows, 1:5)], na.rm = TRUE), best, tolerance = 1e-5)
  }
  expect_identical(match_labels(matrix(0)), 1L)
})

test_that("among very many, those that overlap are assigned, and the others take what is left", {
  similarity <- new_cells(c(1L, 1L, 2L), c(5L, 6L, 5L), c(0.9, 0.8, 0.7), c(300L, 301L))
  rows <- match_labels(similarity)
  expect_identical(rows[5:6], 2:1)
  expect_identical(sort(rows, na.last = TRUE), c(1:300, NA))
  expect_identical(match_labels(keep_cells(similarity, 0L)), c(1:300, NA))
})

test_that("a fit with no groups has nothing to resample", {
  noise <- simulate_temporal_network(noise = 1, contacts = 1000, unevenness = 0, seed = 1)$contacts
  fit <- ntf_communities(noise, seed = 1)
  for (x in list(fit, community_timeline(fit, seed = 1))) {
    expect_message(stability <- community_stability(x), "nothing to resample")
    expect_identical(
      tidy(stability)[-2L],
      data.frame(community = 1L, recurrence = NA_real_, jaccard = NA_real_, stable = FALSE)
    )
    expect_named(tidy(stability, "members"), c("node", "community", "member", "recurrence"))
    expect_match(printed(stability), "No groups were found")
  }
  expect_draws(autoplot(stability))
})

test_that("two halves add up to the tensor", {
  withr::local_seed(1)
  for (variant in planted_variants()) {
    tensor <- variant_tensor(variant)
    keep <- stats::runif(length(tensor$slice)) < 0.5
    halves <- lapply(list(keep, !keep), function(keep) as.array(keep_links(tensor, keep)))
    expect_identical(halves[[1]] + halves[[2]], as.array(tensor))
    expect_identical(sum(halves[[1]] * halves[[2]], na.rm = TRUE), 0)
  }
})

test_that("planted groups are stable, and surplus components are not", {
  sizes <- data.frame(nodes = c(60, 120, 100), groups = c(3, 3, 5), surplus = c(1, 2, 2))
  for (loss in both_losses) {
    for (case in seq_len(nrow(sizes))) {
      sim <- simulate_temporal_network(sizes$nodes[case], sizes$groups[case], seed = case)
      rank <- sizes$groups[case] + sizes$surplus[case]
      fit <- ntf_communities(sim$contacts, rank, loss = loss, starts = 4, seed = case)
      table <- as.data.frame(community_stability(fit, 10, seed = case))
      # Of the pieces of one group, the heaviest stands for it.
      alike <- planted_jaccard(fit, sim$truth$members) > 0.5
      planted <- apply(alike * component_mass(fit), 2, which.max)
      expect_setequal(which(table$stable), planted)
      expect_lt(max(table$recurrence[-planted]), 0.5)
    }
  }
})

test_that("in pure noise only the background can recur, even after a warm start", {
  noise <- simulate_temporal_network(noise = 1, contacts = 4000, unevenness = 0, seed = 1)$contacts
  for (loss in both_losses) {
    fit <- ntf_communities(noise, 4, loss = loss, starts = 2, seed = 1)
    warm <- ntf_communities(noise, 4, loss = loss, control = ntf_control(init = fit))
    table <- as.data.frame(community_stability(warm, 5, seed = 1))
    expect_identical(table$recurrence[-which.max(component_mass(warm))], rep(0, 3))
    expect_true(all(table$size[table$stable] > 40))
  }
})

test_that("planted groups and their members recur under every setting", {
  for (variant in planted_variants()) {
    for (loss in both_losses) {
      fit <- variant_fit(variant, loss)
      stability <- community_stability(fit, 3, seed = 1)
      expect_identical(as.data.frame(stability)$recurrence, rep(1, 3))
      members <- as.data.frame(stability, type = "members")
      group <- max.col(planted_jaccard(fit, variant$members))[members$community]
      planted <- variant$members[cbind(as.integer(members$node), group)]
      expect_gt(mean(members$recurrence[planted]), 0.9)
      expect_true(all(members$recurrence[!planted] <= 0.5))
      expect_identical("role" %in% names(members), fit$tensor$directed)
    }
  }
})

test_that("opposite flows are told apart, and memberships have their roles", {
  flows <- list(list(from = 1:15, to = 16:30), list(from = 16:30, to = 1:15))
  sim <- simulate_temporal_network(groups = flows, directed = TRUE, seed = 1)
  fit <- ntf_communities(sim$contacts, 2, directed = TRUE, starts = 2, seed = 1)
  members <- as.data.frame(community_stability(fit, 4, seed = 1), type = "members")
  senders <- members[members$role == "sender" & members$recurrence > 0.5, ]
  found <- lapply(split(as.integer(senders$node), senders$community), sort)
  expect_setequal(unname(found), list(1:15, 16:30))
})

test_that("a node with few links is a less certain member", {
  sim <- simulate_temporal_network(groups = 3, unevenness = 1.2, contacts = 1500, seed = 1)
  fit <- ntf_communities(sim$contacts, 3, loss = "poisson", starts = 2, seed = 1)
  members <- as.data.frame(community_stability(fit, 10, seed = 1), type = "members")
  expect_identical(sum(members$member), sum(community_members(fit)))
  members <- members[members$member, ]
  links <- table(unlist(as.data.frame(fit$tensor)[c("from", "to")]))[members$node]
  expect_lt(mean(members$recurrence[links <= 5]), mean(members$recurrence[links > 30]) - 0.1)
})

test_that("a seed fixes the result whatever the threads, and leaves R's state alone", {
  withr::local_seed(1)
  state <- .Random.seed
  one <- community_stability(stable_fit, 2, seed = 7, threads = 1)
  expect_identical(.Random.seed, state)
  expect_identical(community_stability(stable_fit, 2, seed = 7, threads = 2), one)
  drawn <- function(seed) withr::with_seed(seed, community_stability(stable_fit, 2))
  expect_identical(drawn(1), drawn(1))
  expect_false(identical(drawn(1)$members, drawn(2)$members))
})

test_that("the result prints and plots", {
  stability <- community_stability(stable_fit, 5, seed = 1)
  expect_match(printed(stability), "3 of 4 communities stable, over 5 resamples.*Unstable: 4\\.")
  bars <- drawn(autoplot(stability), "GeomCol")
  expect_equal(bars$xmax, stability$communities$recurrence)
  expect_identical(bars$fill, community_colour(1:4))
  blocks <- drawn(autoplot(stability, "members", communities = c(4, 2)), "GeomRect")
  area <- tapply((blocks$xmax - blocks$xmin) * blocks$ymax, blocks$PANEL, sum)
  totals <- tapply(stability$members$recurrence, stability$members$community, sum)
  expect_equal(as.vector(area), as.vector(totals[c(4, 2)]))
  withr::local_pdf(NULL)
  expect_draws(plot(stability))
  expect_draws(plot(stability, "members"))
})

test_that("rank 1 and empty components work, and bad input is refused", {
  pair <- data.frame(time = 1:4, from = 1, to = 2)
  for (rank in c(1, 3)) {
    fit <- suppressWarnings(ntf_communities(pair, rank, seed = 1))
    stability <- community_stability(fit, 2, seed = 1)
    expect_false(anyNA(as.data.frame(stability)))
    expect_lte(sum(as.data.frame(stability)$stable), 1)
    expect_draws(autoplot(stability, "members"))
  }
  expect_refusal(community_stability(ntf_communities(pair[1, ], 1)), "data", "one link")
  expect_refusal(community_stability(pair), "argument", "fit")
  expect_refusal(community_stability(stable_fit, 0), "argument", "resamples")
  expect_refusal(community_stability(stable_fit, strats = 1), "argument", "starts")
  expect_refusal(as.data.frame(stability, "members"), "argument", "type")
  expect_refusal(autoplot(stability, "bars"), "argument", "type")
})
