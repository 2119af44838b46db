school_table <- function(name, ...) {
  utils::read.table(system.file("extdata", name, package = "ntfnet", mustWork = TRUE), ...)
}

test_that("the bundled school's files agree with each other and keep school hours", {
  contacts <- school_table("school.tsv.gz", col.names = c("t", "i", "j", "ci", "cj"))
  nodes <- school_table("school_nodes.txt", col.names = c("id", "class"))
  locations <- school_table("school_locations.csv.gz", sep = ",", header = TRUE)

  expect_identical(nodes$class[match(contacts$i, nodes$id)], contacts$ci)
  expect_identical(nodes$class[match(contacts$j, nodes$id)], contacts$cj)
  expect_setequal(c(contacts$i, contacts$j), nodes$id)
  expect_setequal(locations$node, nodes$id)
  expect_equal(sum(nodes$class == "Teachers"), 6)

  expect_true(all(contacts$t %% 20 == 0))
  expect_setequal(contacts$t %/% 86400, 0:1)
  expect_equal(range(contacts$t %% 86400), c(8.5 * 3600, 16.5 * 3600 - 20))
  expect_equal(anyDuplicated(locations[c("time", "node")]), 0)
})
