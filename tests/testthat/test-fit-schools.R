test_that("the oracle counts only communities that lie within one class", {
  labels <- c(a = "x", b = "x", c = "x", d = "y", e = "y", f = "staff")
  members <- sapply(list(c("a", "f"), c("a", "b"), c("c", "d"), "f"), `%in%`, x = names(labels))
  rownames(members) <- names(labels)
  expect_equal(oracle_match(members, labels, "staff"), list(classes = 1, covered = 2, nodes = 3))
})

test_that("each of 10 seeds gives the paper's result on the paper's data", {
  tensor <- temporal_tensor(paper_contacts(), slices = 150)
  labels <- labels_in(data_file("school_2014", "classes.csv"), sep = ",", header = TRUE)
  links <- as.data.frame(tensor)
  expect_equal(nrow(links), 46446)
  expect_equal(nrow(unique(links[c("from", "to")])), 8870)
  expect_length(unique(links$slice), 80)

  for (seed in 1:10) {
    fit <- expect_silent(ntf_communities(tensor, rank = 13, seed = seed))
    found <- oracle_match(community_members(fit), labels, "teachers")
    expect_lt(fit$relative_error, 0.87370)
    expect_lte(abs(core_consistency(fit) - 92.8), 0.1)
    expect_equal(found[c("classes", "nodes")], list(classes = 10, nodes = 231))
    expect_gte(found$covered, 230)
  }
  expect_equal(oracle_match(community_members(fit, "kmeans"), labels, "teachers")$covered, 225)
  x <- as.array(tensor)
  expect_equal(fit$relative_error, oracle_error(x, plain_factors(fit)))
  expect_equal(core_consistency(fit), oracle_consistency(x, plain_factors(fit)))
})

test_that("each of 10 seeds finds the classes of the primary school, straight from its file", {
  path <- data_file("primary_school", "primaryschool.csv.gz")
  labels <- labels_in(data_file("primary_school", "primaryschool_metadata.txt"))
  for (seed in 1:10) {
    fit <- suppressMessages(ntf_communities(path, width = 780, rank = 13, seed = seed))
    found <- oracle_match(community_members(fit), labels, "Teachers")
    expect_equal(found[c("classes", "nodes")], list(classes = 10, nodes = 232))
    expect_gte(found$covered, 230)
  }
})

test_that("the bundled school gives its six classes, and two gatherings at lunch", {
  path <- function(name) system.file("extdata", name, package = "ntfnet", mustWork = TRUE)
  fit <- suppressMessages(ntf_communities(path("school.tsv.gz"), 8, width = "13 min", seed = 1))
  members <- community_members(fit)
  expect_equal(
    oracle_match(members, labels_in(path("school_nodes.txt")), "Teachers"),
    list(classes = 6, covered = 120, nodes = 120)
  )
  peak_hour <- (summary(fit)$communities$peak / 3600) %% 24
  expect_equal(unname(colSums(members)[peak_hour >= 12 & peak_hour < 14]), c(36, 36))
})

test_that("the plain call finds the paper's classes and lunches, and the bundled school's", {
  tensor <- temporal_tensor(paper_contacts())
  labels <- labels_in(data_file("school_2014", "classes.csv"), sep = ",", header = TRUE)
  for (seed in 1:3) {
    fit <- ntf_communities(tensor, seed = seed)
    # A pupil who visits another class in lessons can be a secondary member of it.
    primary <- outer(dominant_community(fit), seq_len(fit$rank), `==`)
    found <- oracle_match(primary & community_members(fit), labels, "teachers")
    expect_equal(found$classes, 10)
    expect_gte(found$covered, 229)
    table <- summary(fit)$communities
    hour <- ((table$peak + 31220) / 3600) %% 24
    expect_gte(sum(table$size > 40 & hour > 11.5 & hour < 14), 2)
  }
  file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
  expect_equal(suppressMessages(ntf_communities(file, seed = 1))$rank, 8)
})
