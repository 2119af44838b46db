test_that("a dynamic GEXF file is known by its content, packed or not", {
  path <- test_path("cases", "dynamic.gexf")
  expected <- data.frame(time = 1, from = "ka", to = "lo", end = 2)
  expect_identical(read_contacts(path), expected)
  expect_identical(read_contacts(local_file_of(file_bytes(path), connect = gzfile)), expected)
  expect_equal(temporal_tensor(path), temporal_tensor(expected))
  expect_file_error(contacts_from(file_bytes(path)[1:100]), "cannot be read as XML")
})

test_that("each way in which GEXF writes times is read", {
  spells <- "<spells><spell start='1' end='2'/><spell startopen='4' endopen='6'/></spells>"
  expect_identical(spans_of(gexf_edge("start='0'", spells)), c("1 2", "4 6"))
  expect_identical(spans_of(gexf_edge("intervals='&lt;[1.0, 2.0]; [4, 6]&gt;'")), c("1 2", "4 6"))
  stamps <- gexf_edge(c("timestamps='&lt;[1, 3]&gt;'", "timestamp='2'"))
  expect_identical(spans_of(stamps), c("1", "3", "2"))
  expect_identical(spans_of(gexf_edge(c("start='3'", "end='5'", "", "start='1' end='INF'"))),
                   c("3 5", "1 5", "1 5", "1 5"))
  expect_identical(spans_of(gexf_edge("start='3'"), "start='0' end='9'"), "3 9")
  expect_identical(spans_of(gexf_edge(), "mode='slice' timestamp='7'"), "7")
  lives <- "<nodes><node id='a' start='1' end='5'/><node id='b' start='3' end='8'/></nodes>"
  expect_identical(spans_of(gexf_edge(), head = lives), "3 5")
  dated <- gexf_edge("start='2024-03-01' end='2024-03-01T12:00:00+01:00'")
  contacts <- read_quietly(gexf_of(dated, "timeformat='dateTime' timezone='Asia/Tokyo'"))
  expect_identical(format(c(contacts$time, contacts$end), "%d %H", "UTC"), c("29 15", "01 11"))
  expect_file_error(spans_of(gexf_edge("start='soon'")), "soon")
  expect_file_error(spans_of(gexf_edge("start='2024-02-30'")), "calendar")
  expect_file_error(spans_of(gexf_edge("start='2' end='1'")), "before it starts")
  expect_error(spans_of(gexf_edge()), "time", class = "ntfnet_error_file")
})

test_that("GEXF gives weights that vary, labels, groups and directions", {
  head <- "<attributes class='edge'><attribute id='0' title='Weight'/></attributes>
    <attributes class='node'><attribute id='0' title='class'><default>x</default></attribute>
    </attributes><nodes><node id='a' label='Ann'/><node id='c' label='Cy'/>
    <node id='b' label='Bo'><attvalues><attvalue for='0' value='y'/></attvalues></node></nodes>"
  values <- "<attvalues><attvalue for='0' value='2' start='1' end='3'/>
    <attvalue for='0' value='5' start='4' end='6'/></attvalues>"
  expect_identical(spans_of(gexf_edge("", values), head = head), c("1 3 2", "4 6 5"))
  expect_identical(spans_of(gexf_edge("start='2' end='5' weight='9'", values), head = head),
                   c("2 3 2", "3 4 1", "4 5 5"))
  edges <- gexf_edge(c("timestamp='1'", "timestamp='2' type='mutual'"))
  path <- gexf_of(edges, "defaultedgetype='directed'", head)
  cells <- as.array(quiet_tensor(path))
  expect_identical(rownames(cells), c("Ann", "Bo", "Cy"))
  expect_equal(unname(c(cells["Ann", "Bo", ], cells["Bo", "Ann", ])), c(1, 1, 0, 1))
  expect_false(quiet_tensor(gexf_of(edges))$directed)
  expected <- data.frame(node = c("Ann", "Cy", "Bo"), group = c("x", "x", "y"))
  expect_identical(suppressMessages(read_nodes(path)), expected)
  static <- c("1" = gexf_of(gexf_edge()), "2" = gexf_of(gexf_edge(pair = c("b", "c"))))
  expected <- data.frame(time = c(1, 2), from = c("a", "b"), to = c("b", "c"))
  expect_identical(read_quietly(static), expected)
})

test_that("spells are cut as a look at every half step says", {
  withr::local_seed(1)
  for (trial in 1:20) {
    bounds <- matrix(replicate(3L, sort(sample(0:12, 4L))), 2L)
    others <- data.frame(key = rep(1:3, each = 2L), time = bounds[1L, ], end = bounds[2L, ])
    spells <- data.frame(id = 1:6, time = sample(0:8, 6L), key = sample(4L, 6L, TRUE))
    spells$end <- spells$time + sample(0:5, 6L)
    pieces <- cut_spells(spells, spells$key, others)
    steps <- function(x) {
      at <- Map(seq, x$time, pmax(x$time, x$end - 0.5), 0.5)
      data.frame(x[rep(seq_along(at), lengths(at)), ], at = unlist(at), row.names = NULL)
    }
    all <- steps(spells)
    holds <- function(key, at) which(others$key == key & others$time <= at & at < others$end)[1L]
    within <- mapply(holds, all$key, all$at)
    expect_equal(steps(pieces)[c("id", "at", "within")], data.frame(all[c("id", "at")], within))
  }
})

test_that("a GraphML file gives the tensor of its graph", {
  contacts <- data.frame(from = c("007", "b"), to = c("b", "c"), time = c(3, 5), weight = c(2, 0.5))
  nodes <- data.frame(name = c("007", "b", "c", "d"), class = c("x", "x", "y", "y"))
  path <- withr::local_tempfile()
  for (directed in c(FALSE, TRUE)) {
    graph <- igraph::graph_from_data_frame(contacts, directed, nodes)
    written <- try(igraph::write_graph(graph, path, "graphml"), silent = TRUE)
    skip_if(inherits(written, "try-error"), "this igraph lacks GraphML")
    expect_equal(quiet_tensor(path, weights = "sum"), temporal_tensor(graph, weights = "sum"))
  }
  expect_identical(suppressMessages(read_nodes(path)), setNames(nodes, c("node", "group")))
  expect_identical(read_quietly(path, c(time = "weight"))$time, c(2, 0.5))
  expect_file_error(contacts_from(file_bytes(path)[1:700]), "cannot be read as XML")
})

test_that("a Parquet file gives its table", {
  skip_if_not_installed("nanoparquet")
  path <- withr::local_tempfile()
  time <- as.POSIXct("2024-03-14 13:05:20", tz = "UTC") + c(0, 0.25)
  contacts <- data.frame(
    time, from = c("#007", "Zo\u00eb \"Z\""), to = c("NA", "a\tb"), weight = c(1e-3, 1e5)
  )
  nanoparquet::write_parquet(contacts, path)
  expect_identical(suppressWarnings(read_quietly(path)), contacts)
  expect_file_error(contacts_from(file_bytes(path)[1:100]), "cannot be read as Parquet")
  numbered <- data.frame(t = 1:2, i = c(1e5, 2^52 + 1), j = factor(c(100001, 8)))
  nanoparquet::write_parquet(numbered, path)
  expect_identical(quiet_tensor(path)$nodes, c("8", "100000", "100001", "4503599627370497"))
  nanoparquet::write_parquet(data.frame(id = 1:2, class = c("a", NA)), path)
  expect_identical(read_nodes(path), data.frame(node = c("1", "2"), group = c("a", NA)))
  expect_file_error(format_package("noSuchPackage", "a Parquet file", path), "install.packages")
})

test_that("a workbook's durations may pass a day, and its dates may count from 1904", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  read_days <- function(days, format, from_1904) {
    book <- openxlsx::buildWorkbook(data.frame(time = days, from = "a", to = "b"))
    openxlsx::addStyle(book, 1L, openxlsx::createStyle(numFmt = format), 1L + seq_along(days), 1L)
    book$workbook$workbookPr <- sprintf("<workbookPr date1904=\"%d\"/>", from_1904)
    path <- withr::local_tempfile(fileext = ".xlsx")
    openxlsx::saveWorkbook(book, path)
    read_quietly(path)$time
  }
  for (from_1904 in c(FALSE, TRUE)) {
    for (days in list(c(0.5, 1.0625, 60.25, 200), c(1, 2))) {
      expect_identical(read_days(days, "[h]:mm:ss", from_1904), 86400 * days)
    }
    expect_identical(read_days(c(0, 0.375), "hh:mm", from_1904), c(0, 32400))
    expected <- as.Date(if (from_1904) "1904-01-01" else "1899-12-30") + c(400, 500)
    expect_identical(as.Date(read_days(c(400, 500), "yyyy-mm-dd", from_1904)), expected)
  }
})

test_that("a networkDynamic's weights may vary", {
  skip_if_not_installed("networkDynamic")
  net <- network::network.initialize(3, directed = FALSE)
  net <- network::add.edges(net, c(1, 1, 2), c(3, 2, 3))
  net <- network::delete.edges(net, 1)
  net <- networkDynamic::activate.edges(net, 0, 4, e = 2:3)
  plain <- temporal_tensor(net)
  net <- networkDynamic::activate.edge.attribute(net, "weight", 2, onset = 0, terminus = 1, e = 2)
  net <- networkDynamic::activate.edge.attribute(net, "weight", 7, onset = 1, terminus = 9, e = 2)
  expect_message(expect_equal(temporal_tensor(net), plain), "weights")
  expect_error(temporal_tensor(net, weights = "sum"), "no weight", class = "ntfnet_error_data")
  net <- networkDynamic::activate.edge.attribute(net, "weight", 3, onset = 0, terminus = 4, e = 3)
  cells <- unname(as.array(temporal_tensor(net, width = 1, weights = "sum")))
  expect_equal(rbind(cells[1L, 2L, ], cells[2L, 3L, ]), rbind(c(2, 7, 7, 7), 3))
})

test_that("errors about an archive's entries name the archive", {
  withr::local_dir(withr::local_tempdir())
  dir.create("in")
  writeBin(as.raw(c(0x1f, 0x8b, 8, 0, 1:40)), "in/a.csv.gz")
  utils::tar("all.tar", "in", tar = "internal")
  expect_error(read_contacts("all.tar"), "all[.]tar.*damaged", class = "ntfnet_error_file")
})

test_that("GraphML keeps the kinds of its vertices", {
  graph <- igraph::make_bipartite_graph(c(TRUE, FALSE, FALSE, TRUE, TRUE), c(1, 2, 3, 1, 3, 4))
  igraph::E(graph)$time <- 1:3
  igraph::V(graph)$name <- letters[1:5]
  file <- withr::local_tempfile()
  igraph::write_graph(graph, file, "graphml")
  expect_identical(
    as.array(temporal_tensor(file, bipartite = TRUE)),
    as.array(temporal_tensor(graph, bipartite = TRUE))
  )
})
