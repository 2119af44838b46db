test_that("the printed fit names its loss and its smoothing", {
  expect_match(printed(two_day_fit()), "Loss: least squares Rank")
  text <- printed(two_day_fit(loss = "poisson", smooth = 2))
  expect_match(text, "Loss: Poisson, with activity smoothed in time (smooth = 2)", fixed = TRUE)
  expect_match(text, "least-squares error, which a Poisson fit does not aim at")
})

test_that("nodes left out are noted under every loss, unless they have no links", {
  strays <- data.frame(time = 3600 * 9, from = 10:19, to = 20:29)
  contacts <- rbind(two_day_contacts(), strays)
  expect_match(printed(two_day_fit(contacts)), "Most nodes with links \\(69%\\).*\"poisson\"")
  fit <- ntf_communities(contacts, 1, width = 3600, loss = "poisson", starts = 2, seed = 1)
  out <- 100 * mean(!community_members(fit))
  expect_match(printed(fit), sprintf("links \\(%.0f%%\\) are in no community. Their", out))
  expect_false(grepl("Note", printed(two_day_fit(loss = "poisson"))))
  expect_false(grepl("Note", printed(two_day_fit(nodes = 1:100))))
})

test_that("the suggestion appears where least squares fails, and not for the primary school", {
  text <- function(rank, ...) {
    contacts <- suppressMessages(read_contacts(data_file(...)))
    printed(ntf_communities(contacts, rank, width = 780, starts = 4, seed = 1))
  }
  expect_match(text(5, "workplace_2013", "workplace_InVS_tij.dat.zip"), "Most nodes.*poisson")
  expect_match(text(9, "highschool_2013", "HighSchool2013_proximity_net.csv.gz"), "Many nodes")
  expect_false(grepl("poisson", text(13, "primary_school", "primaryschool.csv.gz")))
})

test_that("low core consistency is blamed on the rank only where it can show that", {
  text <- function(...) printed(ntf_communities(paper_contacts(), ..., starts = 4, seed = 1))
  expect_match(text(13, width = "60 min"), "no guide here.*nearly the same schedule")
  expect_match(text(20, slices = 150), "poor \\(below 50\\)")
  expect_match(text(13, slices = 150, loss = "poisson"), "a rough guide only")
})

test_that("high core consistency does not vouch for a fit that misses most of the groups", {
  fit <- ntf_communities(simulate_temporal_network(groups = 6, seed = 1)$contacts, 1, seed = 1)
  expect_gt(core_consistency(fit), 99)
  expect_match(printed(fit), "does not show that the communities are right.*Most nodes")
  expect_false(grepl("sound|distinct", sub(".*Core consistency", "", printed(fit))))
})

test_that("negative core consistency prints as below 0, and keeps its value", {
  contacts <- simulate_temporal_network(groups = 2, seed = 1)$contacts
  scan <- ntf_scan(contacts, 2:3, starts = 2, seed = 1)
  scan$starts$core_consistency <- rep(c(97.26, -240384502739), each = 2)
  expect_match(printed(summary(scan)), "97.3 97.3 .* below 0 below 0$")
  expect_identical(summary(scan)$core_consistency, c(97.26, -240384502739))
  fit <- ntf_communities(scan, rank = 3)
  expect_match(printed(fit), "Core consistency: below 0, ")
  expect_identical(core_consistency(fit), -240384502739)
})

test_that("senders and receivers are apart in prints, tables and plots", {
  contacts <- rbind(
    expand.grid(from = 1:2, to = 3:7, time = 1:3), expand.grid(from = 8:10, to = 1:2, time = 4:5)
  )
  groups <- stats::setNames(rep(c("desk", "floor", "board"), c(2, 5, 3)), 1:10)
  for (loss in c("squares", "poisson")) {
    fit <- two_day_fit(contacts, directed = TRUE, loss = loss)
    expect_match(printed(fit), "Sizes: 7, 5 Senders: 2, 3 Receivers: 5, 2")
    table <- summary(fit)$communities
    expect_identical(c(table$senders, table$receivers), c(2L, 3L, 5L, 2L))
    expect_setequal(strsplit(table$leading_senders[2], ", ")[[1]], c("8", "9", "10"))
    expect_setequal(strsplit(table$leading_receivers[2], ", ")[[1]], c("1", "2"))
    expect_identical(match_groups(fit, groups, role = "sender")$group, c("desk", "board"))
    expect_identical(match_groups(fit, groups, role = "receiver")$group, c("floor", "desk"))
    expect_identical(unname(score_matrix(fit, groups, role = "receiver")[, 1]), c(0L, 0L, 5L))
    graph <- igraph::as.igraph(fit, role = "sender")
    expect_identical(which(igraph::vertex_attr(graph, "member_1")), 1:2)
    titles <- panel_titles(autoplot(fit, "activity", groups), "title")
    expect_identical(titles, c(
      "1: desk to floor (2 senders, 5 receivers)", "2: board to desk (3 senders, 2 receivers)"
    ))
  }
  expect_refusal(match_groups(groups, groups, role = "sender"), "argument", "role.*applies only")
})

test_that("a directed, weighted fit of real e-mail gives senders, receivers and plots", {
  file <- data_file("snap_email_eu", "email-Eu-core-temporal.txt.gz")
  fit <- ntf_communities(
    file, 6,
    columns = c(from = 1, to = 2, time = 3), width = "1 week", directed = TRUE, weights = "count",
    loss = "poisson", starts = 1, seed = 1
  )
  table <- summary(fit)$communities
  expect_true(all(table$senders > 0 & table$receivers > 0 & table$size > table$senders))
  # At a Poisson optimum, the model accounts for as many messages as there are.
  expect_equal(sum(component_mass(fit)), 332334, tolerance = 1e-4)
  expect_draws(autoplot(fit))
})

test_that("an updated fit claims neither a choice of rank nor agreement among starts", {
  contacts <- simulate_temporal_network(groups = 3, seed = 1)$contacts
  fit <- ntf_communities(contacts[contacts$time <= 50, ], 3, width = 1, starts = 1, seed = 1)
  expect_match(printed(fit), "as requested.*Starts: only one")
  text <- printed(update(fit, contacts[contacts$time > 50, ]))
  expect_match(text, "Rank: 3, kept through 1 update\\..*continues the earlier fit")
  expect_false(grepl("as requested|reached the best", text))
})

test_that("the summary prints Unix times in full", {
  contacts <- expand.grid(from = 1:3, to = 4:6, time = 1385982020)
  expect_output(print(summary(ntf_communities(contacts, 1, starts = 1, seed = 1))), "1385982020")
})
