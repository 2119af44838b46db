scan <- ntf_scan(
  simulate_temporal_network(groups = 3, seed = 1)$contacts,
  ranks = 2:4, starts = 4, seed = 1
)

test_that("the curve shows every start, the selected ones apart, and the chosen rank", {
  figure <- autoplot(scan)
  expect_draws(figure)
  points <- drawn(figure, "GeomPoint")
  starts <- as.data.frame(scan)
  expect_setequal(points$y[points$PANEL == 2L], starts$relative_error)
  chosen <- points$y[points$PANEL == 1L & points$shape == 4L]
  expect_setequal(chosen, pmax(starts$core_consistency[starts$selected], 0))
  expect_equal(unique(drawn(figure, "GeomVline")$xintercept), scan$choice$rank)
  expect_draws(autoplot(scan, ranks = 2))

  scan$loss <- "poisson"
  points <- drawn(autoplot(scan), "GeomPoint")
  expect_setequal(points$y[points$PANEL == 2L], starts$loss)
})

test_that("a scan has a matrix for each rank", {
  expect_equal(panel_titles(autoplot(scan, "members"), "panel"), paste("Rank", 2:4))
  expect_error(plot(scan, "members", ranks = 9), "2 to 4", class = "ntfnet_error_argument")
  expect_error(plot(scan, groups = two_day_groups), "members", class = "ntfnet_error_argument")
})

test_that("a community keeps its colour and place in a fit that numbers it otherwise", {
  fit <- two_day_fit(width = 3600)
  swapped <- fit
  swapped$factors[c("A", "C")] <- lapply(fit$factors[c("A", "C")], function(x) x[, 2:1])
  swapped$factors$lambda <- rev(fit$factors$lambda)
  figure <- plot_members(list(fit, other = swapped))
  expect_equal(panel_titles(figure, "panel"), c("Rank 2, 30 slices of 60 min", "other"))
  blocks <- drawn(figure, "GeomRect")[c("ymin", "ymax", "fill")]
  expect_equal(blocks[1:2, ], blocks[3:4, ], ignore_attr = TRUE)
  expect_equal(x_labels(figure, 2L), c("2", "1"))

  refused <- function(code, text) expect_error(code, text, class = "ntfnet_error_argument")
  refused(plot_members(list(fit, ntf_communities(scan))), "different nodes")
  refused(plot_members(list(fit, 1)), "fits\\[\\[2")
  refused(plot_members(scan), "list")
})

test_that("a comparison has a score matrix for each method", {
  together <- function(graph) rep(1L, 9L)
  comparison <- compare_static(two_day_fit(), two_day_groups, list("louvain", one = together))
  figure <- autoplot(comparison)
  expect_draws(figure)
  expect_equal(panel_titles(figure, "panel"), c("ntf", "louvain", "one"))
  expect_equal(drawn(figure, "GeomText")$label, rep(c(5, 4), 3L))
  expect_equal(panel_titles(autoplot(comparison[3L, ]), "panel"), "one")
})
