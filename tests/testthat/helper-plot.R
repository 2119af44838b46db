# Two groups on two days, in seconds: a meets in the mornings, b in the afternoons.
two_day_contacts <- function() {
  meet <- function(ids, hours) {
    pairs <- utils::combn(ids, 2L)
    time <- 3600 * c(hours, hours + 24)
    data.frame(time = rep(time, each = ncol(pairs)), from = pairs[1L, ], to = pairs[2L, ])
  }
  # Interleaved, so that the order of the ids shows no blocks.
  rbind(meet(c(1, 3, 5, 7, 9), 9:11), meet(c(2, 4, 6, 8), 12:14))
}

two_day_fit <- function(contacts = two_day_contacts(), rank = 2, ...) {
  ntf_communities(contacts, rank = rank, ..., starts = 3, seed = 1)
}

two_day_groups <- stats::setNames(rep_len(c("a", "b"), 9L), 1:9)

# What the nth layer with this geom draws.
drawn <- function(figure, geom, nth = 1L) {
  matching <- vapply(figure$layers, function(layer) inherits(layer$geom, geom), NA)
  ggplot2::layer_data(figure, which(matching)[nth])
}

panel_titles <- function(figure, column) {
  as.character(ggplot2::ggplot_build(figure)$layout$layout[[column]])
}

y_labels <- function(figure, panel = 1L) x_labels(figure, panel, "y")

x_labels <- function(figure, panel = 1L, axis = "x") {
  axis <- ggplot2::ggplot_build(figure)$layout$panel_params[[panel]][[axis]]
  unname(unlist(axis$get_labels())[!is.na(axis$get_breaks())])
}

expect_draws <- function(figure) {
  withr::local_pdf(NULL)
  testthat::expect_true(inherits(figure, "ggplot"))
  testthat::expect_silent(ggplot2::ggplotGrob(figure))
}

plot_types <- c(
  "overview", "members", "activity", "histogram", "ranked", "scores", "network", "mixing"
)

# Every string on a page, from the PDF itself: its box, its size, and whether any of it is cut off.
page_text <- function(figure, width = 89, height = 100, draw = print) {
  path <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(
    path, draw(figure), width / 25.4, height / 25.4, compress = FALSE, useKerning = FALSE
  )
  lines <- readLines(path, warn = FALSE, encoding = "latin1")
  numbers <- function(x, n) matrix(as.numeric(unlist(strsplit(x, " "))), ncol = n, byrow = TRUE)
  shown <- grep(" Tm [(].*[)] Tj$", lines)
  at <- numbers(sub(".* Tf (.*) Tm [(].*", "\\1", lines[shown]), 6L)
  label <- gsub("\\\\(.)", "\\1", sub(".*? Tm [(](.*)[)] Tj$", "\\1", lines[shown], perl = TRUE))
  size <- sqrt(at[, 1L]^2 + at[, 2L]^2)
  withr::local_pdf(NULL, useKerning = FALSE)
  graphics::plot.new()
  long <- size * 6 * ifelse(
    startsWith(lines[shown], "/F3"),
    graphics::strwidth(trimws(label), "inches", font = 2L),
    graphics::strwidth(trimws(label), "inches")
  )
  level <- at[, 2L] == 0
  text <- data.frame(
    label, size, left = at[, 5L] - ifelse(level, 0, 0.7 * size), bottom = at[, 6L],
    right = at[, 5L] + ifelse(level, long, 0), top = at[, 6L] + ifelse(level, 0.7 * size, long)
  )
  clips <- grep("^Q q", lines)
  page <- paste(0, 0, width * 72 / 25.4, height * 72 / 25.4)
  clip <- lines[clips[findInterval(shown, clips)]]
  clip <- numbers(ifelse(grepl("re W n", clip), sub("Q q (.*) re W n", "\\1", clip), page), 4L)
  text$clipped <- pmax(
    clip[, 1L] - text$left, text$right - clip[, 1L] - clip[, 3L],
    clip[, 2L] - text$bottom, text$top - clip[, 2L] - clip[, 4L]
  ) > 0.5
  text[nzchar(label), ]
}

# The strings that lie over another.
colliding <- function(text) {
  before <- function(low, high) outer(text[[low]] + 0.5, text[[high]], `<`)
  meet <- before("left", "right") & before("bottom", "top")
  meet <- meet & t(meet)
  diag(meet) <- FALSE
  text$label[rowSums(meet) > 0L]
}
