case <- function(name) test_path("cases", name)
pair_text <- function(contacts) paste(contacts$from, contacts$to, sep = ">")
mails <- function(to, from = "ka", header = "From,To,Time") {
  c(header, sprintf("%s,\"%s\",%d", from, gsub("\"", "\"\"", to), seq_along(to)))
}

test_that("a sender has a contact with each recipient, and a plain read names that call", {
  file <- case("recipients.csv")
  warning <- expect_warning(read_contacts(file), class = "ntfnet_warning_lists")
  expect_identical(advised_code(warning), "read_contacts(file, split = \",\")")
  expect_silent(contacts <- eval(str2lang(advised_code(warning))))
  expect_identical(
    gsub("@x.example", "", pair_text(contacts)),
    c("ka>lo", "ka>mu", "lo>ka", "mu>ka", "mu>lo", "mu>nu", "nu>lo", "nu>mu")
  )
  expect_identical(format(contacts$time, "%H"), rep(c("09", "10", "11", "08"), c(2, 1, 3, 2)))
  expect_warning(quiet_tensor(file), class = "ntfnet_warning_lists")
  expect_warning(quiet_tensor(utils::read.csv(file)), class = "ntfnet_warning_lists")
})

test_that("lists are seen whatever separates them, and wherever they stand", {
  for (mark in c(";", "; ", "|", ",", ", ", " ")) {
    for (ids in list(c("ka", "lo", "mu"), c("11", "12", "13"), paste0(c("k", "l", "m"), "@x"))) {
      lines <- mails(c(paste(ids[2:3], collapse = mark), ids[3L], ids[1L]), ids[c(1, 2, 3)])
      expect_warning(contacts_from(lines), class = "ntfnet_warning_lists")
      contacts <- contacts_from(lines, split = substr(mark, 1L, 1L))
      expect_identical(contacts$to, ids[c(2, 3, 3, 1)])
    }
  }
  late <- mails(c(rep(c("lo", "mu"), 9000L), "lo; mu", rep("lo", 5000L)))
  expect_warning(contacts_from(late), class = "ntfnet_warning_lists")
  unknown <- mails(c("lo; mu", "ka", "ka; lo"), c("ka", "lo", "mu"), "Absender,Empfaenger,Time")
  expect_warning(contacts_from(unknown), class = "ntfnet_warning_lists")
  expect_identical(contacts_from(unknown, split = ";")$to, c("lo", "mu", "ka", "ka", "lo"))
})

test_that("names with commas, blanks or bars are not lists", {
  kinds <- list(
    c("Smith, J.", "Smith, A.", "Lee, J.", "Smith", "Lee, A., Jr."),
    c("Thomas, James", "James, Henry", "Henry, Thomas"),
    c("Li Wei", "Wei Li", "Wang Wei", "Li Wang"),
    c("Serbia and Montenegro", "Serbia", "Montenegro"),
    c("Paris, Texas", "Paris", "Austin, Texas", "Korea, Republic of"),
    c("gi|1|ref", "gi|2|ref", "gi|3|ref"),
    c("Lee, Ann <a@x.org>", "Ek, Bo <b@x.org>")
  )
  for (ids in kinds) {
    quoted <- sprintf("\"%s\"", ids)
    for (header in c("From,To,Time", "author1,author2,Time")) {
      expect_no_warning(contacts <- contacts_from(mails(ids, c(quoted[-1L], quoted[1L]), header)))
      expect_identical(contacts$to, ids)
    }
  }
})

test_that("a split keeps names whole, and drops blanks, repeats and `na_ids`", {
  to <- c("\"Lee, Ann\" <a@x>, b@x (Ek, Bo)", "Smith, J., Lee, K.-A.", "lo, lo,, none,")
  expect_identical(
    contacts_from(mails(to), split = ",", na_ids = "none")$to,
    c("\"Lee, Ann\" <a@x>", "b@x (Ek, Bo)", "Smith, J.", "Lee, K.-A.", "lo")
  )
  both <- contacts_from(c("from,to,time,weight", "a;b,c;d,1,2.5"), split = ";")
  expect_identical(pair_text(both), c("a>c", "a>d", "b>c", "b>d"))
  expect_identical(both$weight, rep(2.5, 4L))
  expect_refusal(contacts_from(mails("a"), split = ""), "argument", "split")
})

test_that("a column of authors gives the pairs within each list", {
  file <- case("author-lists.csv")
  expect_file_error(read_quietly(file), "split = \";\"")
  expect_file_error(quiet_tensor(file), "split = \";\"")
  contacts <- read_quietly(file, split = ";")
  pairs <- c("Ka A.>Lo B.", "Ka A.>Mu C.", "Lo B.>Mu C.", "Ka A.>Nu D.", "Lo B.>Mu C.")
  expect_identical(pair_text(contacts), pairs)
  expect_identical(contacts$time, rep(c(2019, 2020), c(3L, 2L)))
  expect_match(capture_messages(read_contacts(file, split = ";")), "out\\s+1\\s+row", all = FALSE)
  expect_refusal(read_quietly(file, c(from = 1, to = 1)), "argument", "split")
  expect_file_error(read_quietly(file, c(from = 1, to = 1), split = "|"), "lists two nodes")
  papers <- read_quietly(file, c(from = "Authors", to = "Title"), split = ";", bipartite = TRUE)
  expect_identical(papers$to, rep(c("First", "Second", "Third", "Fourth"), c(3, 2, 2, 1)))
})

test_that("exports of bibliographies and meetings give their pairs", {
  withr::local_seed(1)
  for (rows in c(5L, 60L)) {
    draw <- function(values) sample(values, rows, TRUE)
    lists <- function(ids) replicate(rows, sample(ids, sample(4L, 1L)), simplify = FALSE)
    joined <- function(lists, mark) vapply(lists, paste, "", collapse = mark)
    surnames <- paste0(rep(c("Ka", "Lo", "Mu"), 3L), rep(c("n", "r", "s"), each = 3L))
    year <- draw(2015:2020)
    title <- paste("On ties, part", seq_len(rows))
    page <- draw(300L)
    exports <- list(
      list("%s A.", "; ", function(x) {
        list(
          Authors = x, Title = title, Year = year, "Source title" = draw(c("J Net", "Soc Net")),
          Volume = draw(9L), Issue = draw(6L), "Page start" = page, "Page end" = page + 9L,
          "Author Keywords" = joined(lists(c("ties", "time", "trust", "space")), "; ")
        )
      }),
      list("%s, A", "; ", \(x) list(PT = "J", AU = x, TI = title, "Publication Year" = year)),
      list("%s AB", ", ", \(x) list(PMID = 3e7 + page, Title = title, Authors = x, Year = year)),
      list("%s, A.", ", ", \(x) list(Authors = x, Title = title, Year = year)),
      list("%s, Ann", " and ", \(x) list(title = title, author = x, year = year)),
      list("%s", "|", \(x) list(year = year, participants = x)),
      list("%s", ";", \(x) list(year = year, anwesend = x))
    )
    for (export in exports) {
      members <- lists(sprintf(export[[1L]], surnames))
      file <- withr::local_tempfile()
      table <- data.frame(export[[3L]](joined(members, export[[2L]])), check.names = FALSE)
      utils::write.csv(table, file, row.names = FALSE)
      expected <- lapply(members[lengths(members) > 1L], utils::combn, 2L, paste, collapse = ">")
      refusal <- expect_file_error(read_quietly(file), "split")
      advised <- suppressMessages(eval(str2lang(refusal$suggestions[1L])))
      expect_identical(pair_text(advised), unlist(expected))
      expect_identical(advised$time, rep(as.double(year), choose(lengths(members), 2L)))
      expect_identical(read_quietly(file, split = export[[2L]]), advised)
    }
  }
})

test_that("a list beside a named pair is left alone", {
  lines <- c("date,home,away,players", "2024-01-01,ka,lo,a;b", "2024-01-02,lo,mu,b;c")
  expect_identical(pair_text(contacts_from(lines)), c("ka>lo", "lo>mu"))
})
