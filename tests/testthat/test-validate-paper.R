# The paper's results, on the paper's data.
paper_school <- local({
  kept <- NULL
  function() {
    if (is.null(kept)) {
      school <- published_set("school_2014")
      scan <- ntf_scan(school$contacts, ranks = c(2:13, 17), slices = 150, seed = 1)
      kept <<- c(school, list(scan = scan, fit = ntf_communities(scan, rank = 13)))
    }
    kept
  }
})

test_that("core consistency is above 90 up to rank 13, and below 80 by rank 17", {
  table <- summary(paper_school()$scan)
  expect_gt(min(table$selected_consistency[table$rank <= 13L]), 90)
  expect_lt(table$selected_consistency[table$rank == 17L], 80)
})

test_that("Table 1 has the paper's row at rank 13", {
  school <- paper_school()
  table <- summary(school$scan, groups = school$nodes, ignore = "teachers")
  expect_equal(
    unlist(table[table$rank == 13L, c("matched", "group_nodes", "covered")], use.names = FALSE),
    c(10, 231, 230)
  )
})

test_that("the three unmatched communities mix classes, and are busiest at lunch", {
  school <- paper_school()
  mixed <- which(is.na(match_groups(school$fit, school$nodes, ignore = "teachers")$group))
  expect_length(mixed, 3L)
  scores <- score_matrix(school$fit, school$nodes, ignore = "teachers")[, mixed]
  expect_gte(min(colSums(scores >= 5L)), 2L)
  activity <- community_activity(school$fit)[, mixed]
  start <- as.numeric(rownames(activity))
  middle <- (start + diff(start)[1L] / 2) %% 86400 / 3600
  lunch <- middle >= 12 & middle < 14
  expect_equal(lunch[apply(activity, 2L, which.max)], rep(TRUE, 3))
  expect_gt(min(colSums(activity[lunch, ]) / colSums(activity)), 0.5)
})

test_that("all 10 classes are matched at widths of 5, 15, 30 and 60 minutes", {
  school <- paper_school()
  for (minutes in c(5, 15, 30, 60)) {
    fit <- ntf_communities(school$contacts, rank = 13, width = 60 * minutes, seed = 1)
    expect_length(setdiff(match_groups(fit, school$nodes, ignore = "teachers")$group, NA), 10L)
  }
})

test_that("the comparison has the paper's four static methods, OSLOM from a real run", {
  skip_if(!nzchar(Sys.getenv("OSLOM")), "OSLOM is not set to the path of oslom_undir")
  school <- paper_school()
  methods <- c("infomap", "walktrap", "oslom", "louvain")
  result <- compare_static(
    school$fit, school$nodes, methods,
    ignore = "teachers", oslom = Sys.getenv("OSLOM")
  )
  expect_equal(result$method, c("ntf", methods))
  expect_equal(result$matched[1L], 10L)
  expect_gt(min(result$nmi), 0.8)
  # As in the paper, these two merge classes.
  expect_lt(max(result$communities[4:5]), 10L)
})
