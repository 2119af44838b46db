nats <- function(fit) glance(fit)$description_length

test_that("members are held, in each of their forms", {
  withr::local_seed(1)
  network <- gamma_network()
  tensor <- temporal_tensor(network$contacts)
  given <- stats::setNames(c("b", "c", "a")[network$group], 1:60)
  given[1:2] <- given[2:1]
  fit <- ntf_communities(tensor, members = given)
  expect_equal(dominant_community(fit), stats::setNames(match(given, letters), 1:60))
  expect_match(printed(fit), "3, with members as given: a, b, c.", fixed = TRUE)
  expect_identical(new_view(fit)$title, c("1: a", "2: b", "3: c"))
  file <- withr::local_tempfile(lines = paste(1:60, given))
  forms <- list(
    data.frame(node = 60:1, community = rev(given)), data.frame(node = 1:60, group = given), file,
    fit, tidy(fit), community_members(fit)
  )
  for (form in forms) {
    again <- suppressMessages(ntf_communities(tensor, members = form))
    expect_identical(ntf_factors(again), ntf_factors(fit))
  }
  overlap <- rbind(forms[[1]], data.frame(node = 1:30, community = "lunch"))
  members <- community_members(ntf_communities(tensor, members = overlap))
  expect_equal(colSums(members), c(20, 20, 20, 30))
})

test_that("the length is the dense one, the free fit's with its members, and longer with others", {
  withr::local_seed(1)
  network <- gamma_network(45, within = 1)
  for (tensor in tensor_kinds(network$contacts)) {
    free <- ntf_communities(tensor, seed = 1)
    held <- ntf_communities(tensor, members = free)
    expect_identical(tidy(held)[c("community", "dominant")], tidy(free)[c("community", "dominant")])
    expect_identical(community_members(held), community_members(free))
    expect_lt(abs(nats(held) - nats(free)), 3)
    dense <- fit_counts(tensor, member_vertices(free), "none", trace = TRUE)
    expected <- oracle_lengths(oracle_pairs(tensor), dense$model, dense$record)
    expect_equal(nats(held), expected[["description_length"]], tolerance = 1e-6)
    label <- function(x) ntf_communities(tensor, members = stats::setNames(x, tensor$nodes))
    shuffled <- label(sample(3, length(tensor$nodes), TRUE))
    one <- label(rep("all", length(tensor$nodes)))
    expect_gt(nats(shuffled), nats(one))
    expect_gt(nats(one), nats(held) + 50)
    expect_identical(c(glance(shuffled)$basis, glance(one)$basis), c("none", "none"))
    expect_match(printed(shuffled), "no better than none")
    expect_identical(nats(ntf_communities(tensor, members = one)), nats(one))
  }
})

test_that("last year's groups are tried on this year's nodes, with a word on those that differ", {
  withr::local_seed(1)
  before <- ntf_communities(subset(gamma_network()$contacts, from > 3), seed = 1)
  contacts <- subset(gamma_network()$contacts, to < 59)
  expect_message(
    fit <- ntf_communities(contacts, members = before),
    "2 nodes in `members` but not in the network.*\"59\".*3 nodes missing from `members`"
  )
  kept <- as.character(4:58)
  expect_identical(dominant_community(fit)[kept], dominant_community(before)[kept])
  expect_true(all(is.na(dominant_community(fit)[1:3])))
  expect_identical(glance(fit)$basis, "partners")
  later <- update(fit, transform(gamma_network()$contacts, time = time + 20))
  expect_identical(dominant_community(later)[1:58], dominant_community(fit))
  expect_match(printed(later), "members as given")
})

test_that("members that cannot be used are named", {
  withr::local_seed(1)
  network <- gamma_network()
  given <- function(members, ...) ntf_communities(network$contacts, members = members, ...)
  expect_message(fit <- given(replace(network$group, 1, 0)), "1 community with no two.*\"0\"")
  expect_identical(fit$rank, 3L)
  expect_refusal(given(unname(network$group)), "argument", "`members` must be a vector named")
  expect_refusal(given(c(x = 1, y = 1)), "labels", "no id in common")
  expect_refusal(given(stats::setNames(1:60, 1:60)), "labels", "two nodes that could link")
  expect_refusal(given(network$group, rank = 3), "argument", "`rank` cannot apply")
  expect_refusal(given(network$group, loss = "squares"), "argument", "`loss` cannot apply")
})

test_that("in the primary school, classes explain the contacts and gender does not", {
  tensor <- suppressMessages(temporal_tensor(data_file("primary_school", "primaryschool.csv.gz")))
  pupils <- utils::read.table(data_file("primary_school", "primaryschool_metadata.txt"))
  length_of <- function(x) nats(ntf_communities(tensor, members = stats::setNames(x, pupils[[1]])))
  expect_lt(length_of(pupils[[2]]), length_of(pupils[[3]]) - 5000)
  expect_gt(length_of(withr::with_seed(1, sample(pupils[[2]]))), length_of(rep(1, 242)))
})
