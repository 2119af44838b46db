# The sections cited are those of the GEXF 1.3 primer, unless they say 1.2.
days_of <- function(...) gsub("2022-03-0", "", spans_of(...))

test_that("a date as an end includes its day", {
  # Unique interval or timestamp: "start and end values are inclusive".
  links <- as.data.frame(temporal_tensor(test_path("cases", "inclusive-end.gexf"), breaks = "day"))
  expect_identical(paste(links$from, links$slice)[order(links$from, links$slice)],
                   c("ka 1", "ka 2", "ka 3", "lo 3", "lo 4"))
  expect_identical(days_of(gexf_edge("start='2022-03-02' end='2022-03-02'")), "2 3")
  expect_identical(days_of(gexf_edge("intervals='[2022-03-01, 2022-03-02]'")), "1 3")
  expect_identical(days_of(gexf_edge("timestamp='2022-03-02'")), "2")
  expect_identical(days_of(gexf_edge("start='2022-03-01' end='2022-03-02T00:00:00'")), "1 2")
  expect_file_error(days_of(gexf_edge("start='2022-03-02' end='2022-03-01'")), "before it starts")
  expect_message(read_contacts(gexf_of(gexf_edge("start='1' end='2'"), "timeformat='integer'")),
                 "last\\s+step")
})

test_that("open bounds leave their day out, and a spell with no end lasts throughout", {
  # 1.2, Dynamics: startopen and endopen give "non-inclusive intervals".
  expect_identical(days_of(gexf_edge("startopen='2022-03-01' endopen='2022-03-04'")), "2 4")
  expect_identical(days_of(gexf_edge("intervals='(2022-03-01, 2022-03-04)'")), "2 4")
  # Spells: "If no end is provided, the spell ends with the network."
  expect_identical(days_of(gexf_edge(c("start='2022-03-01'", "start='2022-03-04'"))),
                   c("1 5", "4 5"))
  path <- gexf_of(c(gexf_edge("start='1'"), gexf_edge("start='5'", pair = c("b", "c"))))
  expect_equal(unname(as.array(quiet_tensor(path, width = 1))["a", "b", ]), rep(1, 5L))
  # Spells: two that cover the same period are "a unique spell".
  spells <- "<spells><spell start='3' end='6'/><spell start='1' end='4'/><spell start='6' end='7'/>
    </spells>"
  expect_identical(spans_of(gexf_edge("", spells)), c("1 6", "6 7"))
  lives <- "<nodes><node id='a' start='1' end='5'/></nodes>"
  expect_warning(spans_of(gexf_edge(c("start='2'", "start='7'")), head = lives), "1 edge")
})

test_that("a file's timezone places its dates, and its days", {
  # Time format: "The timezone can also set globally for the entire graph".
  edge <- gexf_edge("start='2022-03-26' end='2022-03-27'")
  tensor <- quiet_tensor(gexf_of(edge, "timezone='Europe/Paris'"), breaks = "day")
  expect_identical((tensor$axis$end - tensor$axis$start) / 3600, c(24, 23))
  start <- function(zone) {
    format(read_quietly(gexf_of(edge, sprintf("timezone='%s'", zone)))$time, "%d %H:%M")
  }
  expect_identical(
    vapply(c("+02:00", "GMT-3", "UTC+05:30", "Z"), start, "", USE.NAMES = FALSE),
    c("25 22:00", "26 03:00", "25 18:30", "26 00:00")
  )
  expect_file_error(start("Mars/Olympus"), "unknown timezone")
})

test_that("any attribute of edges may vary, and a static weight fills no gap", {
  head <- "<attributes class='edge'><attribute id='0' title='calls'><default>8</default></attribute>
    <attribute id='1' title='weight'><default>3</default></attribute></attributes>"
  values <- "<attvalues><attvalue for='%d' value='2' start='0' end='2'/></attvalues>"
  path <- gexf_of(gexf_edge("start='1' end='4'", sprintf(values, 0L)), head = head)
  expect_message(expect_identical(read_contacts(path)$end, 4), "calls")
  contacts <- read_quietly(path, c(weight = "calls"))
  expect_identical(do.call(paste, contacts[c("time", "end", "weight")]), c("1 2 2", "2 4 8"))
  # Alternative to spells: the static weight "should be ignored if the dynamic one is provided".
  edges <- gexf_edge("start='1' end='4' weight='9'", c(sprintf(values, 1L), ""))
  expect_identical(spans_of(edges, head = head), c("1 2 2", "2 4 3", "1 4 9"))
  path <- gexf_of(gexf_edge("", sprintf(values, 0L)), head = head)
  expect_identical(read_quietly(path, c(weight = "calls"))$weight, 2)
})

test_that("the kinds of parallel edges are layers", {
  # Parallel edges: they "must include the additional kind attribute".
  kinds <- c("kind='friend'", "kind='neighbor'")
  static <- gexf_of(gexf_edge(kinds))
  expect_identical(read_quietly(static)$layer, c("friend", "neighbor"))
  expect_identical(read_quietly(c("1" = static, "2" = gexf_of(gexf_edge())))$time, c(1, 1, 2))
  path <- gexf_of(gexf_edge(paste(kinds, "start='1' end='2'")))
  expect_message(read_contacts(path), "kind")
  tensor <- quiet_tensor(path, columns = c(layer = "kind"))
  expect_identical(dimnames(tensor)[[3L]], c("friend", "neighbor"))
})

test_that("an attribute called name is no id, and one called type gives the kinds", {
  # Declaring a Node: the identifier "is defined by the XML-attribute id".
  node <- "<node id='%s'><attvalues><attvalue for='0' value='%s'/><attvalue for='1' value='%s'/>
    </attvalues></node>"
  head <- c(
    "<attributes class='node'><attribute id='0' title='name'/><attribute id='1' title='type'/>",
    "</attributes><nodes>", sprintf(node, c("a", "b"), c("Ann", "Bo"), c("true", "false")),
    "</nodes>"
  )
  path <- gexf_of(gexf_edge("timestamp='1'"), head = head)
  expected <- data.frame(node = c("a", "b"), group = c("true", "false"), name = c("Ann", "Bo"))
  expect_identical(read_nodes(path), expected)
  expect_identical(rownames(as.array(temporal_tensor(path, bipartite = TRUE))), "b")
})
