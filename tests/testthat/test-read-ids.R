composed <- "Z\u00e9"
decomposed <- "Ze\u0301"

nodes_of <- function(from, to, ...) {
  suppressMessages(temporal_tensor(data.frame(time = seq_along(from), from, to), ...))$nodes
}

test_that("R's exponents are the whole numbers that they stand for", {
  path <- test_path("cases", "exponent-ids.csv")
  expect_identical(read_quietly(path)$from, c("100000", "100000", "7"))
  for (x in list(path, read.csv(path), read.csv(path, colClasses = c(from = "factor")))) {
    expect_identical(quiet_tensor(x)$nodes, c("7", "8", "100000"))
  }
  written <- c("1.2e+07", "-3e+05", "1.0e+08", "1,2e+07")
  expect_identical(id_text(written), c("12000000", "-300000", "100000000", "12000000"))
  expect_identical(nodes_of("7", "100000", nodes = "1e+05"), c("7", "100000"))
  expect_identical(nodes_from(c("id class", "1e+05 a"))$node, "100000")
  lines <- c("t i j", "1 1e+05 7", "2 7 8")
  expect_warning(expect_identical(contacts_from(lines, na_ids = 1e5)$from, "7"), "Dropped")
  halves <- list(from = 2:3, to = 4:5, time = 1)
  expect_identical(contacts_from("1 1e+05 a 7 b", columns = halves)$from, "100000:a")
})

test_that("ids that only look like numbers stay apart", {
  ids <- c("007", "7", "1e5", "1E5", "100000", "12E3", "12000", "1.5e+00", "a1e+05", "1e+5")
  lines <- c("t i j", paste(seq_along(ids), ids, "7"))
  expect_identical(suppressWarnings(contacts_from(lines))$from, ids)
  expect_setequal(suppressWarnings(nodes_of(ids, "7")), ids)
})

test_that("composed and decomposed accents are one node, and other look-alikes are not", {
  path <- test_path("cases", "accents.csv")
  expect_identical(read_quietly(path)$from, c(composed, composed, "Lo"))
  for (x in list(path, read.csv(path, encoding = "UTF-8"))) {
    expect_identical(quiet_tensor(x)$nodes, c("Lo", "Mu", composed))
  }
  expect_length(nodes_of(c(iconv(composed, "UTF-8", "latin1"), decomposed), "a"), 2L)
  expect_length(nodes_of(c("x\u00b2", "\ufb01"), c("x2", "fi")), 4L)
  both <- c(composed, decomposed)
  seen <- data.frame(time = 1, node = c(both, "a"), place = c(both, composed))
  expect_identical(nrow(contacts_from_sightings(seen)), 1L)
})

test_that("long ids stay exact as text and integer64, and doubles get a warning", {
  ids <- c("9007199254740992", "9007199254740993", "9007199254740994")
  lines <- c("t i j", paste(1:3, ids, ids[c(2L, 3L, 1L)]))
  expect_identical(quiet_tensor(local_file_of(lines))$nodes, ids)
  expect_identical(nodes_from(c("id class", paste(ids, "a")))$node, ids)
  expect_warning(nodes_of(c(2^53, 1), c(2^53 + 2, 2)), "told\\s+apart", class = "ntfnet_warning")
  expect_warning(nodes_of(1, 2, nodes = 2^60), "told\\s+apart")
  expect_warning(label_rows(data.frame(node = 2^60, group = 1), "a"), "told\\s+apart")
  expect_warning(nodes_of(2^53 - 1, 2), NA)
  expect_warning(contacts_from(c("t i j", "1 1.23456789012346e+17 7")), "rounded")
  skip_if_not_installed("bit64")
  long <- bit64::as.integer64(ids)
  expect_warning(expect_identical(nodes_of(long, long[c(2L, 3L, 1L)]), ids), NA)
})

test_that("a fit finds its nodes by any spelling, whichever it was saved with", {
  usual <- c("100000", composed, "a", "b")
  unusual <- c("1e+05", decomposed, "a", "b")
  contacts <- function(ids) data.frame(time = rep(1:4, 2L), from = ids[c(1, 3)], to = ids[c(2, 4)])
  for (stored in list(usual, unusual)) {
    tensor <- quiet_tensor(contacts(usual))
    tensor$nodes <- stored[match(tensor$nodes, usual)]
    fit <- suppressMessages(ntf_communities(tensor, 2, starts = 1, seed = 1))
    for (given in list(usual, unusual)) {
      expect_identical(predict(fit, contacts(given)), predict(fit, contacts(stored)))
      groups <- stats::setNames(c("x", "x", "y", "y"), given)
      expect_identical(align_groups(groups, tensor$nodes)$sizes, c(2L, 2L))
      expect_identical(given_rows(groups, tensor)$ids, stored)
      expect_setequal(tensor[given[1:2], given[1:2], ]$nodes, stored[1:2])
      later <- transform(contacts(given), time = time + 4)
      expect_setequal(suppressMessages(update(fit, later))$tensor$nodes, stored)
    }
  }
  # An earlier release kept both spellings as two nodes.
  expect_identical(find_nodes(c("1e+05", "100000"), c("100000", "1e+05"), "x"), 2:1)
  expect_identical(find_nodes("user:100000", c("a", "user:1e+05"), "x"), 2L)
  layers <- list(rule = "layers", start = 1:2, names = c("a", decomposed))
  expect_identical(find_slices(composed, layers, "x"), 2L)
})
