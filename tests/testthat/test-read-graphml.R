# The quotations are from the documentation of the GraphML 1.0 schema.
graphml_of <- function(..., keys = "<key id='t' attr.name='time'/>", env = parent.frame()) {
  local_file_of(c("<graphml>", keys, ..., "</graphml>"), env = env)
}
graph_of <- function(..., attributes = "edgedefault='undirected'") {
  c(sprintf("<graph %s>", attributes), ..., "</graph>")
}
tie <- function(from, to, attributes = "", data = "<data key='t'>1</data>") {
  sprintf("<edge source='%s' target='%s' %s>%s</edge>", from, to, attributes, data)
}
pairs_of <- function(...) with(read_quietly(...), paste(from, to))

test_that("an edge may have a direction of its own", {
  # <graph>: edgedefault holds "unless specified by the attribute directed of <edge>".
  path <- graphml_of(graph_of(tie("a", "b", "directed='true'"), tie("b", "c")))
  expect_identical(pairs_of(path), c("a b", "b c", "c b"))
  expect_true(temporal_tensor(path)$directed)
  edges <- c(tie("a", "b", "directed='false'"), tie("b", "c"))
  path <- graphml_of(graph_of(edges, attributes = "edgedefault='directed'"))
  expect_identical(pairs_of(path), c("b c", "a b", "b a"))
})

test_that("nested and further graphs are read, and hyperedges reported", {
  # <graph> occurs in "<graphml>, <node>, <edge>, <hyperedge>".
  inner <- graph_of("<node id='x'/><node id='z'/>", tie("x", "y"))
  path <- graphml_of(graph_of("<node id='a'>", inner, "</node>", tie("a", "x")))
  expect_identical(pairs_of(path), c("x y", "a x"))
  expect_identical(temporal_tensor(path)$nodes, c("a", "x", "y", "z"))
  expect_message(two <- read_contacts(graphml_of(inner, graph_of(tie("a", "x")))), "Joined")
  expect_identical(two$from, c("x", "a"))

  named <- function(id, names) {
    nodes <- sprintf("<node id='n%d'><data key='name'>%s</data></node>", 0:1, names)
    graph_of(nodes, tie("n0", "n1", data = ""), attributes = sprintf("id='%s'", id))
  }
  path <- graphml_of(named("work", c("a", "b")), named("lunch", c("b", "c")), keys = "")
  expected <- data.frame(from = c("a", "b"), to = c("b", "c"), layer = c("work", "lunch"))
  expect_identical(read_quietly(path), expected)
  expect_identical(read_nodes(path)$node, c("a", "b", "c"))
  path <- graphml_of(named("2021", c("a", "b")), named("2020", c("b", "c")), keys = "")
  expect_identical(read_quietly(path)$time, c(2021, 2020))

  hyper <- "<hyperedge><endpoint node='a'/><endpoint node='b'/><endpoint node='c'/></hyperedge>"
  path <- graphml_of(graph_of(tie("a", "b"), hyper))
  expect_warning(expect_identical(pairs_of(path), "a b"), "1 hyperedge")
  path <- graphml_of(graph_of(tie("a", "b"), "<node id='c'><locator/></node>"))
  expect_warning(read_contacts(path), "stored outside", class = "ntfnet_warning_dropped")
})

test_that("the ends of an undirected edge stay as written, and do not decide the kinds", {
  nodes <- sprintf("<node id='%s'/>", c("ann", "bo", "cafe", "gym"))
  path <- graphml_of(graph_of(nodes, tie(c("cafe", "bo", "gym"), c("ann", "cafe", "bo"))))
  expect_identical(pairs_of(path), c("cafe ann", "bo cafe", "gym bo"))
  sides <- function(path) unname(dimnames(temporal_tensor(path, bipartite = TRUE))[1:2])
  expected <- list(c("ann", "bo"), c("cafe", "gym"))
  expect_identical(sides(path), expected)
  path <- graphml_of(graph_of(nodes, tie(c("ann", "bo"), c("cafe", "gym"))))
  expect_warning(expect_identical(sides(path), expected), "guess", class = "ntfnet_warning_kinds")
  path <- graphml_of(graph_of(tie(c("a", "b", "c"), c("b", "c", "a"))))
  expect_error(sides(path), "two kinds", class = "ntfnet_error_data")
})

test_that("keys may share a name, lack a domain and have defaults", {
  # <key>: `for` is optional, with the default "all". networkx writes a key for each name and type.
  keys <- c(
    "<key id='a' for='edge' attr.name='weight' attr.type='long'><default>7</default></key>",
    "<key id='b' for='edge' attr.name='weight' attr.type='double'/>",
    "<key id='t' attr.name='time' attr.type='long'/>",
    "<key id='y' for='node' yfiles.type='nodegraphics'/>",
    "<key id='a' for='node' attr.name='class' attr.type='string'/>"
  )
  data <- sprintf("<data key='t'>%d</data>%s", 1:3, c(
    "<data key='a'>2</data>", "<data key='b'> 0.5 </data>", ""
  ))
  node <- "<node id='a'><data key='a'><![CDATA[<&>]]>s</data><data key='y'><y:node/></data></node>"
  path <- graphml_of(graph_of(node, tie("a", "b", data = data)), keys = keys)
  expected <- data.frame(time = c(1, 2, 3), from = "a", to = "b", weight = c(2, 0.5, 7))
  expect_identical(read_contacts(path), expected)
  expect_identical(read_nodes(path)[1:2], data.frame(node = c("a", "b"), group = c("<&>s", NA)))
})
