test_that("the contact matrix is the dense count for each person and time observed", {
  withr::local_seed(1)
  network <- gamma_network(30)
  for (tensor in tensor_kinds(network$contacts)[-3]) {
    fit <- ntf_communities(tensor, seed = 1)
    table <- tidy(fit, "mixing", groups = network$group, conf.int = TRUE, per = 5)
    x <- as.array(tensor)
    group <- network$group[rownames(x)]
    block <- function(x) c(rowsum(t(rowsum(rowSums(x, TRUE, 2), group)), group))
    time <- rowsum(rowSums(apply(!is.na(x), c(1, 3), any)), group)[as.integer(table$from)]
    twice <- 1 + (!tensor$directed & table$from == table$to)
    expect_equal(table$estimate, block(x) / (time / 5))
    expect_equal(table$links, block(0 + (x > 0)) / twice)
    expect_equal(table$weight, block(x) / twice)
    expect_true(all(table$conf.low <= table$estimate & table$estimate < table$conf.high))
  }
})

test_that("the contact matrix has its columns, units and refusals", {
  withr::local_seed(1)
  fit <- ntf_communities(class_days(0:1), breaks = "day", seed = 1)
  class <- stats::setNames(rep(c("am", "pm"), each = 15), 1:30)
  table <- tidy(fit, "mixing", groups = class, conf.int = TRUE)
  expect_named(table, c("from", "to", "links", "estimate", "conf.low", "conf.high"))
  expect_equal(table$estimate, 2 * table$links / 15 / 2)
  expect_identical(table$conf.low[2], 0)
  expect_gt(table$conf.high[2], 0)
  expect_equal(tidy(fit, "mixing", groups = class, per = "1 week")$estimate, 7 * table$estimate)
  expect_identical(tidy(fit, "mixing", groups = class, ignore = "pm"), table[1, 1:4])
  narrow <- tidy(fit, "mixing", groups = class, conf.int = TRUE, conf.level = 0.5)
  expect_true(all(narrow$conf.high < table$conf.high))
  expect_setequal(tidy(fit, "mixing", conf.int = TRUE)$estimate, table$estimate)
  expect_named(tidy(fit, "mixing"), c("from", "to", "links"))
  expect_warning(tidy(fit, "mixing", groups = class[-1]), class = "ntfnet_warning_labels")
  expect_refusal(tidy(fit, groups = class), "argument", "`groups` applies only to mixing")
  expect_refusal(tidy(fit, "mixing", conf.level = 95), "argument", "between 0 and 1")
  expect_refusal(tidy(fit, "mixing", per = "often"), "argument", "`per` must be")
})

test_that("95% intervals cover the planted rates, where Poisson intervals do not", {
  withr::local_seed(1)
  covered <- do.call(rbind, lapply(rep(c(1, 3, 8), 25), function(odds) {
    network <- gamma_network(odds = odds)
    fit <- ntf_communities(network$contacts, width = 1, weights = "count", nodes = 1:60, seed = 1)
    table <- tidy(fit, "mixing", groups = network$group, conf.int = TRUE)
    truth <- c(rowsum(t(rowsum(network$mean, network$group)), network$group)) / 20 / 20
    poisson <- abs(table$estimate - truth) < 2 * table$estimate / sqrt(table$weight)
    cbind(table$conf.low < truth & truth < table$conf.high, poisson)[table$from <= table$to, ]
  }))
  expect_gt(mean(covered[, 1]), 0.9)
  expect_lt(mean(covered[, 1]), 0.98)
  expect_lt(mean(covered[, 2], na.rm = TRUE), 0.8)
})

test_that("memberships of probability p are right about p of the time", {
  withr::local_seed(1)
  members <- do.call(rbind, lapply(seq(0.16, 0.3, length.out = 40), function(within) {
    network <- gamma_network(120, within = within, between = 0.025, odds = 1)
    table <- tidy(ntf_communities(network$contacts, width = 1, seed = 1))
    truth <- network$group[table$node]
    group <- apply(table(table$community, truth), 1, which.max)
    right <- group[table$community] == truth
    if (length(group) == 3) data.frame(p = table$probability, right)
  }))
  bins <- split(members, cut(members$p, c(0, 0.6, 0.9, 1)))
  expect_gt(min(vapply(bins, nrow, 0)), 80)
  for (bin in bins) expect_lt(abs(mean(bin$p) - mean(bin$right)), 0.1)
})

test_that("a member that is torn has half a chance, a misplaced one none, and no group gives NA", {
  cliques <- rbind(t(utils::combn(1:10, 2)), t(utils::combn(11:20, 2)), cbind(21, c(1, 2, 11, 12)))
  contacts <- data.frame(time = 1, from = cliques[, 1], to = cliques[, 2])
  given <- stats::setNames(c(rep(1:2, each = 10), 1), 1:21)
  chance <- function(given, ...) {
    table <- tidy(ntf_communities(contacts, members = given, ...))
    tapply(table$probability, table$node, mean)[as.character(1:21)]
  }
  expect_gt(min(chance(given)[1:20]), 0.99)
  expect_lt(chance(given)[["21"]], 0.7)
  expect_gt(chance(given)[["21"]], 0.2)
  expect_lt(chance(replace(given, 5, 2))[["5"]], 0.01)
  expect_true(all(is.na(chance(given * 0))))
})

test_that("every fit's members have a probability, whatever the threads", {
  withr::local_seed(1)
  for (tensor in tensor_kinds(gamma_network(within = 0.4)$contacts)) {
    fit <- ntf_communities(tensor, rank = 3, loss = "poisson", starts = 2, seed = 1)
    table <- tidy(fit)
    expect_true(all(table$probability >= 0 & table$probability <= 1))
    expect_gt(mean(table$probability), 0.8)
    expect_identical(withr::with_options(list(ntfnet.threads = 1), tidy(fit)), table)
  }
})

test_that("the slices have their links, and what the model expects of the observed cells", {
  withr::local_seed(1)
  for (tensor in tensor_kinds(gamma_network(30)$contacts)) {
    fit <- ntf_communities(tensor, seed = 1)
    table <- tidy(fit, "slices")
    expect_named(table, c("slice", "time", "links", "weight", "expected", "surprise"))
    total <- function(x) {
      sums <- unname(apply(x, 3, sum, na.rm = TRUE)) / if (tensor$directed) 1 else 2
      replace(sums, apply(is.na(x), 3, all), NA)
    }
    expect_equal(table$links, total(as.array(tensor) > 0))
    expect_equal(table$weight, total(as.array(tensor)))
    expect_equal(table$expected, total(mean_array(fit)))
    expect_identical(is.na(table$surprise), is.na(table$links))
  }
})

test_that("a slice that mixes at random is the most surprising, as is a crowded one", {
  withr::local_seed(1)
  tops <- replicate(20, {
    contacts <- gamma_network(within = 1)$contacts
    odd <- which(contacts$time == 7)
    mixed <- contacts
    mixed[odd, c("from", "to")] <- t(replicate(length(odd), sample(60, 2)))
    crowded <- transform(contacts, time = replace(time, sample(length(time), 200), 7))
    surprise <- function(x) tidy(ntf_communities(x, width = 1, seed = 1), "slices")$surprise
    c(which.max(surprise(mixed)), which.max(surprise(crowded)), mean(surprise(contacts) > log(100)))
  })
  expect_gte(sum(tops[1, ] == 7), 19)
  expect_gte(sum(tops[2, ] == 7), 19)
  expect_lt(mean(tops[3, ]), 0.025)
})
