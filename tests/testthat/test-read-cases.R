case <- function(name) test_path("cases", name)
case_frame <- function(name) utils::read.csv(case(name))
quiet_tensor <- function(...) suppressMessages(temporal_tensor(...))
links <- function(...) nrow(as.data.frame(quiet_tensor(...)))
size <- function(contacts) c(nrow(contacts), length(union(contacts$from, contacts$to)))
in_utc <- function(...) as.POSIXct(c(...), tz = "UTC")

test_that("unknown headers are read by their values, in files and data frames alike", {
  expect_identical(links(case("time-stop.csv"), width = 10), 5L)
  expect_message(teams <- read_contacts(case("teams.csv")), "Left\\s+out.*season.*score2")
  expect_identical(size(teams), c(4L, 3L))
  expect_identical(teams$time, in_utc(case_frame("teams.csv")$date))
  addresses <- read_quietly(case("addresses.csv"))
  expect_identical(size(addresses), c(3L, 5L))
  expect_identical(addresses$time, 1.6e9 + c(0, 0, 15))
  constant <- read_quietly(case("constant-weight.edges"))
  expected <- utils::read.table(case("constant-weight.edges"))
  expect_equal(unname(as.list(constant[c("weight", "time")])), unname(as.list(expected[3:4])))
  expect_identical(quiet_tensor(expected), quiet_tensor(constant))
  for (name in c("time-stop.csv", "teams.csv", "iso-times.csv", "open-end.csv", "timeset.csv")) {
    expect_equal(quiet_tensor(case_frame(name)), quiet_tensor(case(name)), info = name)
  }
  expect_identical(quiet_tensor(case_frame("iso-times.csv"))$n_slices, 4L)
  dated <- contacts_from(c("source,target,from,to", "a,b,2024-01-01,2024-01-05"))
  expect_identical(c(dated$from, format(dated$end)), c("a", "2024-01-05"))
})

test_that("an extended edge list has layers, and no links between them", {
  contacts <- read_contacts(case("extended-edge-list.csv"))
  expect_identical(size(contacts), c(3L, 4L))
  expect_identical(contacts$layer, c("1", "1", "2"))
  lines <- c(readLines(case("extended-edge-list.csv")), "1,11,2,11,1")
  expect_error(contacts_from(lines), "between\\s+layers", class = "ntfnet_error_unsupported")
})

test_that("two kinds of node get a warning, or their names with `bipartite`", {
  expect_warning(temporal_tensor(case("user-item.csv")), "bipartite", class = "ntfnet_warning_ids")
  expect_warning(temporal_tensor(case_frame("user-item.csv")), "bipartite")
  expect_warning(
    seen <- read_quietly(case("detections.csv")), "share\\s+no\\s+id.*bipartite.*from_sightings"
  )
  expect_named(seen, c("time", "from", "to"))
  for (x in list(case("user-item.csv"), case_frame("user-item.csv"))) {
    expect_silent(tensor <- temporal_tensor(x, bipartite = TRUE))
    expect_output(print(tensor), "5 nodes .user_id: 3, item_id: 2., 5 slices, 5 links")
  }
  expect_silent(seen <- read_quietly(case("detections.csv"), bipartite = TRUE))
  expect_identical(attr(seen, "kinds"), c("Station", "Animal"))
  konect <- c("% bip unweighted", "1 1 1 5")
  expect_warning(contacts_from(konect), "bipartite")
  expect_null(attr(contacts_from(konect, bipartite = TRUE), "kinds"))
  withr::local_seed(1)
  rated <- data.frame(wer = sample(20L, 400L, TRUE), was = sample(90L, 400L, TRUE), t = 1:400)
  expect_warning(quiet_tensor(rated), "numbered\\s+alike")
  sparse <- data.frame(time = 1:300, from = sample(1e7, 300L), to = sample(1e7, 300L))
  expect_silent(temporal_tensor(sparse))
  expect_silent(temporal_tensor(data.frame(time = 1:2, from = c("a", "b"), to = c("c", "d"))))
})

test_that("a header's last field may name a list", {
  contacts <- read_quietly(case("short-header.csv"), bipartite = TRUE)
  expect_identical(contacts$time, c(0, 40, 90, 130))
})

test_that("files of nodes give the ids that edges use, or an error", {
  nodes <- read_nodes(case("indexed-nodes.csv"))
  expect_identical(nodes$node, as.character(0:5))
  expect_identical(nodes$group, rep(c("red", "blue"), each = 3L))
  expect_setequal(unlist(read_contacts(case("indexed-edges.csv"))[c("from", "to")]), nodes$node)
  expect_file_error(read_nodes(case("nodes-without-id.csv")), "no column of ids")
})

test_that("what may be misread gets a warning", {
  expect_warning(read_contacts(case("unquoted-na.csv")), "na_ids")
  expect_warning(read_quietly(case("increment.csv")), class = "ntfnet_warning_closing")
  expect_warning(read_quietly(case("static-weighted.txt")), "may\\s+have\\s+no\\s+time")
  expect_warning(cased <- read_contacts(case("id-case.csv")), "Ka.*KA")
  expect_identical(size(cased), c(4L, 4L))
  expect_warning(temporal_tensor(case_frame("id-case.csv")), "only\\s+in\\s+case")
  expect_warning(nodes_from(c("1 red", "2 Red")), "groups.*case")
  expect_warning(contacts_from(c("t i j Ci Cj", "1 a b red Red")), "groups.*case")
})

test_that("a spreadsheet's day numbers become dates with `day_zero`", {
  expect_message(read_contacts(case("serial-dates.csv")), "day_zero")
  expect_message(temporal_tensor(case_frame("serial-dates.csv")), "as.Date")
  shown <- c("2024-03-11 09:00", "2024-03-11 12:00", "2024-03-12 09:00")
  for (tz in c("UTC", "Europe/Paris")) {
    contacts <- read_contacts(case("serial-dates.csv"), day_zero = "1899-12-30", tz = tz)
    expect_identical(contacts$time, as.POSIXct(shown, tz = tz))
  }
  expect_error(read_contacts("x", day_zero = 3), "day_zero", class = "ntfnet_error_argument")
})

test_that("a tie that has not ended runs to the last time", {
  expect_message(open <- read_contacts(case("open-end.csv")), "last\\s+time,\\s+5")
  expect_identical(open$end, c(3, 5, 5))
  for (never in c(NA, Inf)) {
    expect_message(tensor <- temporal_tensor(transform(open, end = c(3, never, 5))), "no\\s+end")
    expect_identical(tensor, temporal_tensor(open))
  }
  dated <- contacts_from(c("i,j,start,end", "a,b,2024-01-01,NA", "a,c,2024-01-02,2024-02-01"))
  expect_identical(dated$end, in_utc("2024-02-01", "2024-02-01"))
})

test_that("Gephi's lists give a contact for each time or interval", {
  expected <- data.frame(time = c(2010, 2011, 2011), from = c("ka", "ka", "lo"))
  expect_identical(read_quietly(case("timeset.csv"))[1:2], expected)
  spans <- contacts_from(c("Source,Target,timeset", "a,b,\"<[1, 2]; [4, 6)>\"", "a,c,\"<[2, 3]>\""))
  expect_identical(c(spans$time, spans$end), c(1, 4, 2, 2, 6, 3))
})

test_that("ids and times may take several columns", {
  columns <- list(from = c("h1", "m1"), to = c("h2", "m2"))
  contacts <- read_quietly(case("day-hour.csv"), columns)
  expect_identical(contacts$from, c("P:1", "Q:1", "P:1"))
  expect_identical(contacts$time, 3600 * c(32, 33, 56))
  tensor <- quiet_tensor(case_frame("day-hour.csv"), columns = columns)
  expect_identical(dim(tensor), c(4L, 4L, 3L))
  refusal <- expect_file_error(read_contacts(case("day-hour.csv")), "Cannot tell")
  expect_match(refusal$suggestions[1L], "from = c(\"h1\", \"m1\")", fixed = TRUE)
  joined <- function(...) contacts_from(c("i,j,p,q", ...), list(time = c("p", "q")))$time
  expect_identical(joined("a,b,2024-03-14,13"), in_utc("2024-03-14 13:00"))
  expect_identical(joined("a,b,2024-03-14,13:05"), in_utc("2024-03-14 13:05"))
  expect_identical(joined("a,b,2024,3"), in_utc("2024-03-01"))
  expect_identical(joined("a,b,2,0:01"), 2 * 86400 + 60)
  expect_file_error(joined("a,b,2024,3", "a,b,2024,13"), "Line 3 .*calendar")
})

test_that("lists as programs write them lose their brackets and quotes", {
  lists <- list(
    c("['b', 'c, d']", "['a']", "['a', 'b']"), c("{b,\"c, d\"}", "{a}", "{a,b}"),
    c("c(\"b\", \"c, d\")", "a", "c(\"a\", \"b\")")
  )
  file <- withr::local_tempfile()
  for (to in lists) {
    utils::write.csv(data.frame(time = 1:3, from = c("a", "b", "e"), to), file, row.names = FALSE)
    expect_warning(read_contacts(file), "split", class = "ntfnet_warning_lists")
    expect_identical(read_contacts(file, split = ",")$to, c("b", "c, d", "a", "a", "b"))
  }
})

test_that("seconds beside a date are not left out in silence", {
  lines <- c("date,from,to,secs", "2022-06-01,a,b,5", "2022-06-01,b,c,100", "2022-06-02,a,c,7")
  file <- withr::local_tempfile(lines = lines)
  expect_warning(suppressMessages(read_contacts(file)), "time_zero")
  times <- read_contacts(file, c(time = "secs", time_zero = "date"))$time
  expect_identical(format(times[3]), "2022-06-02 00:00:07")
})
