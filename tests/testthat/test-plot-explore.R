skip_if_not_installed("htmlwidgets")

odd_ids <- c(
  "<b>x</b>", "</script>", "<!--<script>", "<img src=x onerror=alert(1)>", "a&amp;\"\u00e9"
)
odd_contacts <- planted_variants()$plain$contacts
odd_contacts[c("from", "to")] <- lapply(odd_contacts[c("from", "to")], function(id) {
  c(odd_ids, paste0("n", 6:60))[as.integer(id)]
})
odd_fit <- ntf_communities(odd_contacts, 3, starts = 2, seed = 1)
odd_timeline <- community_timeline(odd_fit, seed = 1)

# The links of a page, with vertices and frames counted from 1.
page_links <- function(page) {
  links <- lapply(page$links, as.vector)
  data.frame(
    from = links$from + 1L, to = links$to + 1L,
    frame = rep(seq_along(page$frames$label), diff(links$start)),
    community = links$community, count = links$count %||% 1L
  )
}

small_page <- function(fit, ...) {
  most <- utils::modifyList(explorer_limits, list(...))
  explorer_page(fit$tensor, fit_story(new_view(fit)), new_timeline(fit$tensor, TRUE, NULL), most)
}

test_that("the page holds each link with its community, in the plots' colours", {
  for (fit in variant_fits()[c(FALSE, TRUE)]) {
    page <- ntf_explore(fit)$x
    links <- page_links(page)
    rows <- cbind(as.data.frame(fit$tensor), community = augment(fit)$community)
    ids <- page$vertices$label
    expect_setequal(
      paste(ids[links$from], ids[links$to], links$frame, links$community),
      paste(rows$from, rows$to, rows$slice, rows$community)
    )
    expect_identical(vapply(page$communities, `[[`, "", "colour"), community_colour(1:3))
    expect_setequal(page$communities[[2]]$members + 1L, which(community_members(fit)[, 2]))
    expect_identical(which(is.na(page$frames$links)), as.integer(fit$tensor$unobserved$slices))
  }
  expect_identical(ntf_explore(fit)$x$vertices, page$vertices)
  for (x in list(fit, odd_timeline)) {
    expect_identical(ntf_explore(x, names = c("2" = "Lunch"))$x$communities[[2]]$title, "2: Lunch")
  }
  expect_refusal(ntf_explore(fit$tensor), "argument", "result of ntf_communities")
  expect_refusal(ntf_explore(fit, colour = "red"), "argument", "colour")
})

test_that("a timeline's link has the community that both its nodes are in at the time", {
  page <- ntf_explore(odd_timeline)$x
  links <- page_links(page)
  where <- as.matrix(odd_timeline)
  ends <- lapply(links[c("from", "to")], function(node) where[cbind(node, links$frame)])
  numbers <- c(0L, vapply(page$communities, `[[`, 0L, "number"))
  expect_identical(numbers[links$community + 1L], or_else(ends$from * (ends$from == ends$to), 0L))
})

test_that("large data are shown as communities and in joined slices, and the page says so", {
  fit <- variant_fits()$directed2
  page <- small_page(fit, nodes = 59, frames = 20)
  expect_match(page$notes[1], "communities, not nodes, as there are over 59 nodes")
  expect_match(page$notes[2], "joins 3 slices")
  expect_length(page$vertices$x, 3L)
  expect_identical(sum(page$frames$links), length(fit$tensor$slice))
  mixing <- subset(tidy(fit, "mixing"), from != to)
  expect_equal(c(xtabs(count ~ from + to, page_links(page))), c(xtabs(links ~ from + to, mixing)))
  expect_true(small_page(fit, links = 100)$coarse)
  expect_false(small_page(fit, nodes = 60)$coarse)
  page <- small_page(fit, nodes = 10, named = 59, listed = 2)
  expect_match(page$notes[2], "Only 2 members of each community")
  heaviest <- unique(subset(tidy(fit)[order(-tidy(fit)$weight), ], community == 2)$node)[1:2]
  expect_identical(c(page$nodes$label[page$communities[[2]]$members + 1L]), heaviest)
})

test_that("in a browser, the slider, a click, a search and the keys each change what they should", {
  browser <- local_browser()
  picture <- function() browser$run("document.querySelector('canvas').toDataURL()")
  expect_quiet <- function() {
    expect_identical(browser$complaints(), list())
    expect_identical(browser$requests(), character())
  }
  rows <- augment(odd_fit)
  members <- community_members(odd_fit)
  browser$open(ntf_explore(odd_fit))

  # The slider, reached from the keyboard
  first <- picture()
  for (key in c("Tab", "Tab", "End")) browser$press(key)
  expect_identical(browser$text(".ntf-time"), "Time 60")
  expect_match(browser$text(".ntf-tally"), paste0("^", sum(rows$slice == 60), " link"))
  expect_equal(
    as.numeric(browser$text(".ntf-rows .ntf-value")),
    unname(community_activity(odd_fit, "links")[60, ]), tolerance = 0.05
  )
  expect_false(identical(picture(), first))
  browser$press("Home")
  expect_identical(browser$text(".ntf-time"), "Time 1")
  browser$click(".ntf-strip")
  expect_match(browser$text(".ntf-time"), "^Time 3[01]$")

  # A community, and then one of its members
  home <- dominant_community(odd_fit)[[odd_ids[1]]]
  before <- picture()
  browser$click(".ntf-rows button", home)
  listed <- browser$text(".ntf-chip")
  expect_setequal(listed, names(which(members[, home])))
  expect_true(all(odd_ids %in% listed))
  expect_false(identical(picture(), before))
  expect_identical(browser$run("document.querySelectorAll('b, img').length"), 0L)
  browser$click(".ntf-chip", 2L)
  expect_identical(browser$text(".ntf-subject strong"), listed[2])
  browser$press("Escape")
  expect_identical(picture(), before)

  # A search
  browser$click(".ntf-search")
  browser$type("SCRIPT")
  expect_setequal(browser$text(".ntf-chip"), odd_ids[2:3])
  browser$press("Enter")
  expect_identical(browser$text(".ntf-subject strong"), "</script>")
  own <- table(rows$community[rows$from == "</script>" | rows$to == "</script>"])
  expect_equal(as.numeric(browser$text(".ntf-details .ntf-value")), sort(as.vector(own), TRUE))
  browser$press("Escape")

  # A click on the network, at the first pixel that is well inside a node
  at <- browser$run("(() => {
    const canvas = document.querySelector('canvas');
    const { width, height } = canvas, box = canvas.getBoundingClientRect();
    const pixels = canvas.getContext('2d').getImageData(0, 0, width, height).data;
    const blue = (i) => pixels[4 * i] === 0 && pixels[4 * i + 2] === 0xB2 &&
      pixels[4 * i + 3] === 255;
    const i = [...Array(width * height).keys()].find(blue);
    return [box.x + i % width, box.y + i / width + 4];
  })()")
  browser$click_at(at[1], at[2])
  expect_identical(dominant_community(odd_fit)[[browser$text(".ntf-subject strong")]], 1L)
  browser$press("Escape")
  expect_null(browser$text(".ntf-subject strong"))

  # Play runs to the end and stops.
  browser$click(".ntf-slider")
  for (key in c("End", "ArrowLeft")) browser$press(key)
  browser$click(".ntf-play")
  browser$run("new Promise((done) => setInterval(() => {
    if (document.querySelector('.ntf-play').textContent === 'Play') done();
  }, 20))")
  expect_identical(browser$text(".ntf-time"), "Time 60")
  expect_quiet()

  browser$open(ntf_explore(odd_timeline))
  browser$click(".ntf-slider")
  browser$press("Home")
  browser$click(".ntf-search")
  browser$type("<b>x</b>")
  expect_match(
    browser$text(".ntf-subject"),
    paste("<b>x</b> is now in", as.matrix(odd_timeline)["<b>x</b>", 1])
  )
  expect_quiet()

  widget <- ntf_explore(odd_fit)
  widget$x[] <- small_page(odd_fit, nodes = 10)
  browser$open(widget)
  expect_match(browser$text(".ntf-notes"), "communities, not nodes")
  browser$click(".ntf-rows button", home)
  expect_setequal(browser$text(".ntf-chip"), listed)
  expect_quiet()
})

test_that("the paper's school saves to one file of under 2 MB", {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available(), "pandoc is not installed")
  fit <- ntf_communities(paper_contacts(), 13, width = "13 min", starts = 1, seed = 1)
  path <- file.path(withr::local_tempdir(), "school.html")
  htmlwidgets::saveWidget(ntf_explore(fit), path)
  expect_lt(file.size(path), 2e6)
})
