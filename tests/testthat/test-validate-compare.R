planted <- planted_fit()
compare <- function(...) compare_static(planted$fit, planted$groups, ...)

test_that("every method finds clear planted groups, directed or not", {
  for (case in list(planted, planted_fit(directed = TRUE))) {
    result <- expect_silent(compare_static(case$fit, case$groups))
    expect_named(result, c("method", "communities", "matched", "recall", "nmi", "f1"))
    expect_equal(result$method, c("ntf", "infomap", "walktrap", "louvain", "leiden"))
    expect_equal(c(result$communities, result$matched), rep(3L, 10))
    expect_equal(c(result$recall, result$nmi, result$f1), rep(1, 15))
    expect_named(attr(result, "scores"), result$method)
    expect_identical(attr(result, "scores")$ntf, score_matrix(case$fit, case$groups))
  }
})

test_that("NMI agrees with igraph's, and F1 with a dense calculation", {
  withr::local_seed(1)
  truth <- as.integer(factor(planted$groups$group))
  for (trial in 1:5) {
    guess <- ifelse(stats::runif(60) < 0.6, truth, sample(5L, 60, replace = TRUE))
    result <- compare(function(graph) guess)
    expect_equal(result$nmi[2L], igraph::compare(truth, guess, "nmi"))
    counts <- table(truth, guess)
    f1 <- 2 * counts / outer(rowSums(counts), colSums(counts), "+")
    expect_equal(result$f1[2L], (mean(apply(f1, 1L, max)) + mean(apply(f1, 2L, max))) / 2)
  }
  nothing <- compare(function(graph) rep(NA, 60))
  expect_equal(unlist(nothing[2L, -1L], use.names = FALSE), c(0, 0, NA, 0, 0))
})

test_that("for NMI, a node in several communities goes where it has most weight", {
  members <- outer(planted$groups$group, unique(planted$groups$group), "==")
  members[c(1, 25, 60), ] <- TRUE
  result <- compare(list(overlapping = function(graph) members))
  expect_equal(result$nmi[2L], 1)
  expect_equal(result$matched[2L], 0L)
})

test_that("a function's result is aligned by name", {
  reversed <- rev(stats::setNames(planted$groups$group, planted$groups$node))[-1L]
  result <- compare(list("Louvain", mine = function(graph) reversed))
  expect_equal(result$method, c("ntf", "louvain", "mine"))
  expect_equal(result$recall[3L], 59 / 60)
})

test_that("a comparison repeats, whatever else is compared, and leaves R's generator alone", {
  random <- function(graph) sample(4L, igraph::vcount(graph), replace = TRUE)
  withr::local_seed(1)
  before <- .Random.seed
  first <- compare(list(random = random))
  expect_identical(.Random.seed, before)
  expect_identical(compare(list("louvain", random = random))$nmi[3L], first$nmi[2L])
  expect_false(identical(compare(random, seed = 2)$nmi, first$nmi))
})

test_that("bad methods and bad results are refused by name", {
  refused <- function(code, pattern) expect_error(code, pattern, class = "ntfnet_error")
  refused(compare("louvian"), "louvain")
  refused(compare(character()), "methods")
  refused(compare(c("louvain", "louvain")), "Two methods")
  refused(compare(list(ntf = identity)), "Two methods")
  refused(compare("louvain", oslom = "path"), "add")
  refused(compare(list(mine = function(graph) stop("broken"))), "mine.*failed")
  refused(compare(list(mine = function(graph) 1:3)), "mine.*which node")
  refused(compare(list(mine = function(graph) c(stranger = 1))), "stranger")
  refused(compare_static(planted$contacts, planted$groups), "ntf_communities")
})

test_that("a comparison prints, summarises and keeps its scores when rows are picked", {
  result <- compare(c("louvain", "leiden"))
  expect_output(print(result), "3 methods against 3 groups")
  expect_output(print(summary(result)), "Score matrix of leiden")
  expect_named(attr(result[c(3, 1), ], "scores"), c("leiden", "ntf"))
  expect_identical(class(result[c("method", "nmi")]), "data.frame")
  expect_equal(result[, "matched"], rep(3L, 3))
})
