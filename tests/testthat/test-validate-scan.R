sim <- simulate_temporal_network(groups = 3, seed = 1)
scan <- ntf_scan(sim$contacts, ranks = c(1, 3, 5), starts = 4, seed = 1)

test_that("a scan's summary has a row for each rank's best fit", {
  table <- summary(scan)
  expect_named(table, c("rank", "relative_error", "core_consistency", "selected_consistency"))
  expect_equal(table$rank, c(1L, 3L, 5L))
  expect_equal(table$core_consistency[2L], core_consistency(ntf_communities(scan, rank = 3)))
  starts <- as.data.frame(scan)
  expect_equal(table$relative_error, as.vector(tapply(starts$relative_error, starts$rank, min)))
  selected <- starts$core_consistency[starts$selected & starts$rank == 5L]
  expect_equal(table$selected_consistency[3L], stats::median(selected))
})

test_that("groups add the matches, and their faults are reported once", {
  warnings <- capture_warnings(table <- summary(scan, groups = sim$nodes[-1L, ]))
  expect_length(warnings, 1L)
  expect_equal(
    unlist(table[2L, -(1:4)]), c(matched = 3, group_nodes = 59, covered = 59, recall = 1)
  )
  expect_equal(summary(scan, sim$nodes, ignore = sim$nodes$group[1L])$group_nodes[2L], 40L)
  expect_error(summary(scan, ignore = "x"), "need", class = "ntfnet_error_argument")
  expect_error(summary(scan, gruops = sim$nodes), "groups", class = "ntfnet_error_argument")
})
