test_that("an unknown set is refused with the list of sets", {
  expect_error(sociopatterns_data("school", download = FALSE), "hospital", class = "ntfnet_error")
  expect_error(sociopatterns_data(download = FALSE), "hospital", class = "ntfnet_error")
})

test_that("every set has its documented size and labels", {
  expected <- data.frame(
    name = names(sociopatterns_sets), rows = c(158575, 125773, 28561, 188508, 9827, 32424),
    people = c(241, 242, 126, 327, 92, 75), groups = c(10, 10, 3, 9, 5, 4),
    ignore = c("teachers", "Teachers", "teacher", NA, NA, NA)
  )
  for (i in seq_len(nrow(expected))) {
    set <- expect_silent(published_set(expected$name[i]))
    people <- union(as.character(set$contacts$from), as.character(set$contacts$to))
    expect_equal(nrow(set$contacts), expected$rows[i])
    expect_length(people, expected$people[i])
    expect_true(all(people %in% set$nodes$node))
    expect_length(setdiff(set$nodes$group, expected$ignore[i]), expected$groups[i])
  }
})

test_that("the paper's school has its night back, on the clock of the other release", {
  contacts <- published_set("school_2014")$contacts
  expect_equal(range(contacts$time), range(published_set("primary_school")$contacts$time))
  links <- as.data.frame(temporal_tensor(contacts, slices = 150))
  expect_equal(c(nrow(links), length(unique(links$slice))), c(46446, 80))
})

test_that("a downloaded set equals the local one, and comes with its licence and citation", {
  local <- published_set("workplace_2013")
  mirror <- local_mirror(data_file())
  messages <- capture_messages(fetched <- sociopatterns_data("workplace_2013"))
  expect_identical(fetched, local)
  expect_match(messages[3L], "Licence: CC0.*Cite: .*Network")
  expect_length(mirror$cached(), 2L)
})
