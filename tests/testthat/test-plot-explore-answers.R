# What the page says, in a real browser, against the tables.
skip_if_not_installed("htmlwidgets")
browser <- local_browser()

find <- function(text) {
  browser$click(".ntf-search")
  browser$press("Escape")
  browser$type(text)
  browser$text(".ntf-subject")
}
slide <- function(...) {
  browser$click(".ntf-slider")
  for (key in c(...)) browser$press(key)
}
two_places <- function(x) sprintf("%.2f", x)
expect_quiet <- function() expect_identical(browser$complaints(), list())

# Three groups of 12. Node 1 moves at time 13, node 2 leaves after 15, and nodes 3 to 6 and 27 to 30
# also meet each other, in every third slice. Some contacts are at random.
ward <- withr::with_seed(1, do.call(rbind, lapply(1:24, function(time) {
  group <- replace(rep(1:3, each = 12), 1:2, c(if (time < 13) 1 else 2, if (time <= 15) 1 else NA))
  sets <- c(split(1:36, group), list(c(3:6, 27:30), which(!is.na(group))))
  counts <- c(25, 25, 25, if (time %% 3 == 0) 30 else 1, 10)
  ends <- do.call(cbind, Map(function(set, n) replicate(n, sample(set, 2)), sets, counts))
  data.frame(time, from = ends[1, ], to = ends[2, ])
})))
ids <- c("Zo\u00eb  M\u00f8ller", "<i>gone</i>", paste0("n", 3:36))
ward[c("from", "to")] <- list(ids[ward$from], ids[ward$to])
known <- stats::setNames(rep(c("<b>A</b>", "Caf\u00e9", "C"), c(15, 9, 12)), ids)
fit <- ntf_communities(ward, seed = 1)
timeline <- community_timeline(fit, seed = 1)

test_that("times show in the unit and at the precision that they were given", {
  shown <- function(time, ...) {
    contacts <- replace(ward, "time", list(time))
    browser$open(ntf_explore(ntf_communities(contacts, ..., seed = 1)))
    slide("Home", "ArrowRight")
    browser$text(".ntf-time, .ntf-ticks span")
  }
  days <- shown(7000 + 555 * ward$time, slices = 10)
  expect_identical(days[1], "Time 8832")
  expect_false(any(grepl(":|day", days)))
  dates <- shown(as.Date("2020-01-01") + 7 * ward$time, slices = 10)
  expect_identical(dates[1], "2020-01-25")
  expect_match(dates, "^2020-\\d\\d-\\d\\d$")
  expect_match(shown(as.Date("2020-01-01") + ward$time %% 3), "^2020-01-0\\d$")
})

test_that("the verdict and its basis come first, and no evidence looks different", {
  colour <- "getComputedStyle(document.querySelector('.ntf-verdict')).backgroundColor"
  colours <- vapply(list(fit, ntf_communities(recurring_pairs(1), seed = 1)), function(x) {
    browser$open(ntf_explore(x))
    said <- with(glance(x), sprintf("Evidence: %s. Basis: %s.", evidence, basis))
    expect_identical(browser$text(".ntf-verdict strong"), said)
    expect_lt(browser$box(".ntf-verdict")$y, browser$box(".ntf-controls")$y)
    browser$run(colour)
  }, "")
  expect_match(browser$text(".ntf-verdict"), "Evidence: none.*No groups were found")
  expect_false(colours[1] == colours[2])
})

test_that("a node shows its known group, its main community and its probabilities", {
  browser$open(ntf_explore(fit, known, ignore = "C"))
  members <- tidy(fit)
  own <- members[members$node == "n3", ]
  expect_match(find("n3"), sprintf(
    "^n3 .known group <b>A</b>. is in %d.*probability %s., its main community, and also in %d",
    own$community[own$dominant], two_places(own$probability[own$dominant]),
    own$community[!own$dominant]
  ))
  expect_match(find("n36"), "known group C")
  expect_match(find("  zoe moller "), "^Zo\u00eb  M\u00f8ller \\(")
  expect_match(find("cafe"), "matches 9 nodes")
  expect_setequal(browser$text(".ntf-chip"), ids[16:24])
  expect_match(browser$text(".ntf-notes"), "\u201c(\\d+%) (.*)\u201d means that \\1 of .* in \\2")
  second <- dominant_community(fit)[["n20"]]
  browser$click(".ntf-rows button", second)
  listed <- members[members$community == second, ]
  expect_identical(browser$text(".ntf-chip"), listed$node)
  expect_identical(browser$text(".ntf-member .ntf-hint"), two_places(listed$probability))
  expect_match(browser$text(".ntf-content"), "^9 in Caf\u00e9, \\d in <b>A</b>")
  expect_identical(browser$run("document.querySelectorAll('b, i').length"), 0L)
  expect_quiet()
})

test_that("an unusual moment is marked with its surprise, and the mark leads there", {
  mixed <- ward
  odd <- which(mixed$time == 9)
  mixed$to[odd] <- withr::with_seed(1, sample(mixed$to[odd]))
  mixed <- ntf_communities(subset(mixed, from != to), seed = 1)
  browser$open(ntf_explore(mixed))
  expect_length(browser$text(".ntf-mark"), 1L)
  browser$click(".ntf-mark")
  expect_identical(browser$text(".ntf-time"), "Time 9")
  slice <- tidy(mixed, "slices")[9, ]
  told <- sprintf("%d links, unusual, surprise %.1f", slice$links, slice$surprise)
  expect_identical(browser$text(".ntf-tally"), told)
})

test_that("a timeline lists its moves, shows its overlaps, and has absent nodes in no community", {
  browser$open(ntf_explore(timeline))
  spells <- tidy(timeline)
  mover <- spells[spells$node == ids[1], ]
  expect_identical(browser$text("button.ntf-move span"), c(
    ids[1], mover$community, paste("Time", mover$start[2]), two_places(mover$probability[2])
  ))
  browser$click("button.ntf-move")
  expect_identical(browser$text(".ntf-time"), "Time 13")
  expect_match(browser$text(".ntf-subject"), paste(ids[1], "is now in", mover$community[2]))
  expect_match(find("gone"), "matches 1 node")
  browser$press("Enter")
  expect_match(browser$text(".ntf-subject"), "<i>gone</i> is now in")
  slide("End")
  expect_match(browser$text(".ntf-subject"), "<i>gone</i> is absent since Time 16")
  both <- spells[spells$node == "n3", ]
  expect_match(find("n3"), sprintf("now in %d .* also in %d", both$community[1], both$community[2]))
  club <- match(both$community[2], sort(unique(spells$community)))
  browser$click(".ntf-rows button", club)
  expect_setequal(browser$text(".ntf-chip"), ids[c(3:6, 27:30)])
  expect_gt(as.numeric(browser$text(".ntf-rows .ntf-value")[club]), 3)
  browser$click(".ntf-lister")
  expect_match(browser$text(".ntf-subject"), "^1 move by 1 node")
  expect_quiet()
})

test_that("an unobserved node is called so", {
  away <- data.frame(node = ids[2], start = 16, end = Inf)
  browser$open(ntf_explore(ntf_communities(ward, unobserved = away, seed = 1)))
  expect_match(find(ids[2]), "^<i>gone</i> is in")
  slide("End")
  expect_match(browser$text(".ntf-subject"), "is not observed now, and is in")
})

test_that("the keyboard alone reaches a move, a node, a community and its members", {
  browser$open(ntf_explore(timeline))
  tab_to <- function(selector) {
    there <- function() browser$run(sprintf("document.activeElement.matches('%s')", selector))
    for (i in 1:20) if (!there()) browser$press("Tab")
    expect_true(there(), label = selector)
    browser$press("Enter")
  }
  tab_to("button.ntf-move")
  expect_identical(browser$text(".ntf-subject strong"), ids[1])
  tab_to(".ntf-details .ntf-community")
  expect_match(browser$text(".ntf-subject strong"), "^Community")
  first <- browser$text(".ntf-chip")[1]
  tab_to(".ntf-chip")
  expect_identical(browser$text(".ntf-subject strong"), first)
  browser$press("Escape")
  expect_null(browser$text(".ntf-subject strong"))
})

test_that("directed and two-kind fits show each role and kind", {
  directed <- ntf_communities(ward, directed = TRUE, seed = 1)
  browser$open(ntf_explore(directed))
  own <- subset(tidy(directed), node == "n20")
  for (told in sprintf("%s as %s", two_places(own$probability), own$role)) {
    expect_match(find("n20"), told, fixed = TRUE)
  }
  kinds <- ntf_communities(ward, bipartite = c("<u>bee</u>", "plant"), seed = 1)
  browser$open(ntf_explore(kinds))
  expect_match(find("n20"), "matches 2 nodes")
  own <- subset(tidy(kinds), node == "plant:n20")
  expect_match(find("plant:n20"), sprintf("[(]plant[)] is in %d [(]probability", own$community))
  expect_match(browser$text(".ntf-notes"), "Circles: <u>bee</u>. Squares: plant.", fixed = TRUE)
  expect_quiet()
})

test_that("a large fit opens on a busy moment, finds its nodes, and numbers its discs", {
  many <- withr::with_seed(1, do.call(rbind, lapply(0:23, function(group) {
    ends <- function() 70 * group + sample(70, 400, TRUE)
    data.frame(time = 3:6, from = ends(), to = ends())
  })))
  many <- rbind(data.frame(time = 1, from = 1, to = 2), subset(many, from != to))
  given <- stats::setNames(0:1679 %/% 70 + 1, 1:1680)
  large <- ntf_communities(many, members = given)
  browser$open(ntf_explore(large))
  expect_identical(browser$text(".ntf-time"), "Time 3")
  browser$run("window.written = new Set();
    CanvasRenderingContext2D.prototype.fillText = (text) => written.add(String(text));")
  expect_match(find("501"), "^501 is in 8 \\(probability 1.00\\)")
  expect_setequal(browser$run("[...written]"), as.character(1:24))

  # Where nodes are drawn, the 21st community has the first one's colour and another shape.
  few <- suppressMessages(ntf_communities(large$tensor[1:1500, 1:1500, ], members = given))
  browser$open(ntf_explore(few))
  marks <- browser$run("[...document.querySelectorAll('.ntf-rows .ntf-swatch path')]
    .map((path) => [path.getAttribute('fill'), path.getAttribute('d')])")
  expect_identical(marks[21, 1], marks[1, 1])
  expect_identical(anyDuplicated(marks), 0L)
})

test_that("the slider has no step in a skipped night, and play waits while it is held", {
  nights <- ntf_communities(transform(ward, time = time + 50 * (time > 12)), width = 1, seed = 1)
  browser$open(ntf_explore(nights))
  expect_identical(browser$run("document.querySelector('.ntf-slider').max"), "23")
  slide("Home", rep("ArrowRight", 12))
  expect_identical(browser$text(".ntf-time"), "Time 63")
  # The page's timer is stepped by hand, so that nothing here waits.
  browser$run("window.setInterval = (step) => { window.step = step; return 1; }; null")
  browser$click(".ntf-play")
  box <- browser$box(".ntf-slider")
  mouse <- function(type) {
    browser$send(
      "Input.dispatchMouseEvent", type = type, x = box$x + box$width / 4,
      y = box$y + box$height / 2, button = "left", clickCount = 1L
    )
  }
  after_step <- function() {
    browser$run("step()")
    browser$text(".ntf-time")
  }
  mouse("mousePressed")
  held <- browser$text(".ntf-time")
  expect_identical(after_step(), held)
  mouse("mouseReleased")
  expect_false(after_step() == held)
})

test_that("two explorers in R Markdown keep apart, and fit narrow pages with nothing hidden", {
  skip_if_not_installed("knitr")
  page <- withr::local_tempfile(fileext = ".Rmd", lines = c(
    "---", "title: Two", "---", "```{r, echo = FALSE}", "ntf_explore(fit, known, id = 'one')",
    "ntf_explore(timeline, id = 'two', height = 500)", "```"
  ))
  html <- rmarkdown::render(page, rmarkdown::html_document(mathjax = NULL), quiet = TRUE)
  withr::defer(unlink(html))
  withr::defer(browser$resize(1100L, 620L))
  browser$resize(1100L, 1400L)
  browser$open(html)
  browser$click("#one .ntf-rows button")
  browser$click("#two .ntf-rows button", 2L)
  browser$press("Escape")
  expect_match(browser$text("#one .ntf-subject strong"), "^Community 1")
  expect_null(browser$text("#two .ntf-subject strong"))
  for (width in c(640L, 500L)) {
    browser$resize(width, 1400L)
    for (id in c("#one", "#two")) {
      host <- browser$box(id)
      for (view in c(".ntf-network", ".ntf-activity", ".ntf-details")) {
        box <- browser$box(paste(id, view))
        expect_true(box$height > 140 && box$width > 200, label = paste(width, id, view))
        expect_true(box$bottom <= host$bottom && box$right <= host$right + 1)
      }
    }
  }
  expect_quiet()
})
