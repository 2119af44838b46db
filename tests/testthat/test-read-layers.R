# The layouts are those of Infomap's example networks, and of the help page multinet.IO.
rows_of <- function(contacts) do.call(paste, unname(contacts))

test_that("Infomap's files give their layers, names and weights", {
  path <- test_path("cases", "layers.net")
  expected <- data.frame(
    from = c("ka", "lo", "ka"), to = c("lo", "mu", "mu"), weight = c(1, 2, 1),
    layer = c("1", "1", "2")
  )
  expect_identical(read_contacts(path), expected)
  expect_identical(contacts_from(file_bytes(path)), expected)
  expect_identical(read_contacts(local_file_of(readLines(path), "\r\n", gzfile)), expected)
  expect_identical(dim(quiet_tensor(path)), c(3L, 3L, 2L))
  expect_identical(nrow(as.data.frame(quiet_tensor(path, directed = TRUE))), 3L)
  expect_identical(read_nodes(path), data.frame(node = c("ka", "lo", "mu"), group = NA_character_))
  expect_identical(rows_of(contacts_from(c("*intra", "1\t7\t8", "2 8 9"))), c("7 8 1", "8 9 2"))
  expect_identical(dim(quiet_tensor(local_file_of(c("*Vertices 4", "*Intra", "1 1 2"))))[1L], 4L)
})

test_that("Infomap's links between layers are reported", {
  start <- c("# A title", "*Vertices 3", "1 \"Zo\u00eb O'Neil\" 0.5", "2 bo", "3 \"#3\"")
  full <- c(start, "*Multilayer", "1 1 1 2 0.5", "2 2 2 3", "1 1 2 1 0.2")
  both <- c(start, "*Intra", "1 1 2 0.5", "2 2 3", "*Inter", "1 1 2 0.2")
  for (lines in list(full, both)) {
    expect_warning(contacts <- contacts_from(lines), "1 link between layers")
    expect_identical(rows_of(contacts), c("Zo\u00eb O'Neil bo 0.5 1", "bo #3 1 2"))
  }
  expect_file_error(contacts_from(c(start, "*Intra", "1 2")), "Line 7 .* too few")
  expect_error(contacts_from(c("*Vertices 1e12", "*Intra", "1 1 2")), class = "ntfnet_error_limit")
  expect_file_error(contacts_from(c(start, "*States", "1 2")), "States")
  expect_file_error(contacts_from(c(start, "4 \"a", "*Intra", "1 1 2")), "never closed")
  plain <- c("1" = local_file_of(c(start, "*Arcs", "2 3")))
  expect_identical(rows_of(read_quietly(plain)), "1 bo #3")
})

test_that("multinet's files give their layers", {
  expected <- c("ka lo work", "lo mu work", "ka mu lunch")
  expect_identical(rows_of(read_contacts(test_path("cases", "layers.mpx"))), expected)
  expect_identical(rows_of(contacts_from(file_bytes(test_path("cases", "layers.mpx")))), expected)
  # "If no section is specified, #EDGES is the default."
  path <- withr::local_tempfile(fileext = ".mpx", lines = c("-- a note", "a, b, x", "b,a,x"))
  expect_identical(rows_of(read_contacts(path)), "a b x")
  expect_identical(contacts_from(c("#EDGES", "time,from,to", "1,a,b"))$time, 1)
})

test_that("multinet's layers have directions and attributes of their own", {
  lines <- c(
    "#VERSION", "3.0", "#TYPE", "multiplex", "#LAYERS", "x,DIRECTED,LOOPS", "y,UNDIRECTED",
    "#ACTOR ATTRIBUTES", "role,STRING", "#EDGE ATTRIBUTES", "x,note,STRING", "Weight,NUMERIC",
    "#ACTORS", "a,chef", "\"d, jr\",cook", "#VERTICES", "e,x", "#EDGES", "a,b,x,hi,2", "b,c,y,3"
  )
  expect_identical(rows_of(contacts_from(lines)), c("a b 2 x", "b c 3 y", "c b 3 y"))
  expect_identical(quiet_tensor(local_file_of(lines))$nodes, c("a", "b", "c", "d, jr", "e"))
  expect_identical(nodes_from(lines)$group, c("chef", "cook", NA, NA, NA))
  expect_warning(contacts_from(c(lines, "c,b,y,4")), "other values")
  expect_warning(contacts_from(c(lines, "c,a,y,4,5")), "no attribute")
  timed <- c("#EDGE ATTRIBUTES", "time,NUMERIC", "#EDGES", "a,b,x,1", "b,a,x,1", "a,b,x,2")
  expect_identical(contacts_from(timed)$time, c(1, 2))
  lines <- c("#TYPE multilayer", "#LAYERS", "x,x,DIRECTED", "#EDGES", "a,x,b,x", "a,x,a,y")
  expect_warning(tensor <- temporal_tensor(local_file_of(lines)), "1 link between layers")
  expect_true(tensor$directed)
})

test_that("the AUCS network has its published size", {
  path <- data_file("aucs", "aucs.mpx")
  skip_if_not(file.exists(path))
  expect_identical(nrow(read_contacts(path)), 620L)
  tensor <- temporal_tensor(path, weights = "count")
  expect_identical(dim(tensor), c(61L, 61L, 5L))
  expect_identical(as.data.frame(tensor)$value, rep(1, 620L))
  expect_named(read_nodes(path), c("node", "group", "role"))
})
