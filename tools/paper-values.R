# What Gauvin, Panisson and Cattuto (2014) report, for tools/paper.Rmd to set beside our results.
paper <- list(
  table_1 = data.frame(
    rank = 2:20,
    core_consistency = c(
      99.966, 99.885, 97.363, 96.984, 98.134, 96.604, 95.451, 95.408, 94.815, 92.639, 92.526,
      93.472, 78.326, 76.683, 73.5, 65.185, 60.981, 56.218, 51.709
    ),
    matched = c(1, 1, 1, 2, 4, 4, 7, 8, 9, 9, rep(10, 9)),
    group_nodes = c(25, 25, 25, 46, 94, 94, 163, 185, 208, 208, rep(231, 9)),
    covered = c(25, 25, 25, 46, 91, 91, 162, 184, 207, 207, rep(230, 9))
  ),
  table_2 = data.frame(
    group = c("1A", "1B", "2A", "2B", "3A", "3B", "4A", "4B", "5A", "5B"),
    size = c(24, 26, 23, 27, 24, 23, 22, 24, 22, 25),
    group_size = c(23, 25, 22, 26, 23, 22, 21, 23, 22, 24),
    missing = c(0, 0, 0, 0, 0, 0, 0, 0, 1, 0)
  ),
  mixed_sizes = c(89, 61, 46),
  in_a_community = 234,
  # The diagonals of the supplement's score matrices, summed.
  covered_by_width = c(`5 min` = 222, `15 min` = 226, `30 min` = 226, `60 min` = 227),
  # Read from the score matrices, by the rule of match_groups().
  methods = data.frame(
    method = c("ntf", "infomap", "walktrap", "oslom", "louvain"),
    communities = c(13, 10, 10, 8, 6),
    matched = c(10, 10, 10, 6, 2)
  )
)
