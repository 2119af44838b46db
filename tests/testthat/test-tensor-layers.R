layered <- function() {
  contacts <- two_day_contacts()
  data.frame(layer = ifelse(contacts$from %% 2 == 1, "work", "lunch"), contacts[c("from", "to")])
}

test_that("each layer is a slice, in the order of the names or of a factor's levels", {
  withr::local_seed(1)
  for_each_kind(function(directed, weighted) {
    x <- random_array(7, 3, 0.6, directed, weighted)
    contacts <- array_contacts(x, directed)
    contacts <- data.frame(layer = c("2", "10", "30")[contacts$time], contacts[-1])
    build <- function() temporal_tensor(contacts, directed = directed, weights = "sum", nodes = 1:7)
    expect_equal(unname(as.array(build())), x)
    expect_identical(dimnames(build())[[3]], c("2", "10", "30"))
    contacts$layer <- factor(contacts$layer, c("30", "10", "2"))
    expect_equal(unname(as.array(build())), x[, , 3:1])
  })
})

test_that("layers are named as such in every output", {
  tensor <- temporal_tensor(layered())
  expect_match(printed(tensor), "9 nodes, 2 layers.*Layers: \"lunch\", \"work\"")
  expect_identical(unique(as.data.frame(tensor)[c("slice", "layer")])$layer, c("work", "lunch"))
  fit <- two_day_fit(tensor)
  expect_identical(rownames(community_activity(fit)), c("lunch", "work"))
  table <- summary(fit)$communities
  expect_identical(table$peak, c("work", "lunch"))
  expect_identical(table$active_layers, c(1L, 1L))
  expect_false(grepl("slice", printed(summary(fit))))
  expect_identical(x_labels(autoplot(fit, "activity")), c("lunch", "work"))
  for (type in plot_types) expect_draws(autoplot(fit, type, two_day_groups))
})

test_that("layers are unobserved by name or by number", {
  hide <- function(what) suppressWarnings(temporal_tensor(layered(), unobserved = what))
  expect_identical(hide("work"), hide(2))
  expect_identical(hide(data.frame(layer = "work")), hide(2))
  expect_true(all(is.na(as.array(hide(data.frame(node = 3, layer = "work")))["3", , "work"])))
  expect_refusal(hide("gym"), "argument", "not a layer.*lunch")
  expect_refusal(hide(data.frame(start = 1, end = 2)), "argument", "either layer or slice")
})

test_that("with both times and layers the user chooses, in a data frame or a file", {
  both <- data.frame(layered(), time = two_day_contacts()$time)
  file <- withr::local_tempfile()
  write.csv(both, file, row.names = FALSE)
  for (x in list(both, file)) {
    expect_refusal(temporal_tensor(x), "unsupported", "both times and layers")
    expect_identical(temporal_tensor(x, columns = c(layer = "layer")), temporal_tensor(layered()))
    expect_equal(temporal_tensor(x, columns = c(time = 4)), temporal_tensor(both[-1]))
  }
  work <- both[both$layer == "work", ]
  expect_identical(temporal_tensor(work), temporal_tensor(work[-1]))
})

test_that("layers cannot be cut like time, nor be missing", {
  expect_refusal(temporal_tensor(layered(), width = 2), "unsupported", "width.*layers")
  expect_refusal(temporal_tensor(layered(), slices = 2), "unsupported", "slices.*layers")
  expect_refusal(temporal_tensor(layered(), breaks = 1:3), "unsupported", "breaks.*layers")
  expect_refusal(temporal_tensor(data.frame(layer = NA, from = 1, to = 2)), "data", "layer")
})

test_that("the Aarhus multiplex has a community that exists on Facebook alone", {
  file <- data_file("aucs", "CS-Aarhus_multiplex.edges")
  tensor <- temporal_tensor(file, columns = c(layer = 1, from = 2, to = 3))
  expect_identical(dim(tensor), c(61L, 61L, 5L))
  fit <- ntf_communities(tensor, 8, loss = "poisson", seed = 1)
  activity <- community_activity(fit)
  expect_gt(max(activity["2", ] / colSums(activity)), 0.9)
  expect_match(printed(fit), "no guide here: it needs as many layers")
  expect_draws(autoplot(fit))
})
