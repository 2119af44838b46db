# The files under fixtures/ stand for what users have saved. When a test here fails, teach the
# package to read the old form: never write the files again.
saved <- function(folder, kind) readRDS(file.path(folder, paste0(kind, ".rds")))

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

registered <- getNamespaceInfo("ntfnet", "S3methods")
has_method <- function(generic, x) any(registered[, 1L] == generic & registered[, 2L] %in% class(x))

answers_in <- function(folder) {
  do.call(c, lapply(Sys.glob(file.path(folder, "answers*.rds")), readRDS))
}

test_that("every class that has a method is among the saved objects", {
  files <- Sys.glob(test_path("fixtures", "format-*", "*.rds"))
  classes <- unlist(lapply(files, function(file) class(readRDS(file))))
  # These are stages in drawing a ggplot, whose saved form is ggplot2's to keep.
  drawing <- c("ntf_figure", "ntf_built", "ntf_page")
  expect_identical(setdiff(unlist(registered[, 2L]), c(classes, drawing)), character())
})

test_that("the first format is among the saved objects", {
  expect_true(file.exists(test_path("fixtures", "format-1", "answers.rds")))
})

for (folder in Sys.glob(test_path("fixtures", "format-*"))) {
  answers <- answers_in(folder)

  test_that(paste(basename(folder), "objects give the answers that they gave when saved"), {
    expect_gte(length(answers), 6L)
    for (kind in names(answers)) {
      expect_keeps(saved_answers(saved(folder, kind)), answers[[kind]], kind)
    }
  })

  for (kind in names(answers)) {
    test_that(paste(basename(folder), kind, "prints, plots and converts"), {
      x <- saved(folder, kind)
      # A print method that found nothing to say would show NULL or a bare list.
      expect_warning(text <- printed(x), NA)
      expect_match(text, "[0-9]")
      expect_false(grepl("NULL|format_version", text))
      if (has_method("summary", x)) expect_output(print(summary(x)))
      if (has_method("plot", x)) expect_draws(autoplot(x))
      if (has_method("as.data.frame", x)) expect_gt(nrow(as.data.frame(x)), 0L)
      if (has_method("tidy", x)) expect_gt(nrow(tidy(x)), 0L)
      if (has_method("glance", x)) expect_identical(nrow(glance(x)), 1L)
    })
  }

  for (variant in c("", "masked-")) {
    title <- paste0(basename(folder), " ", variant)
    open_saved <- function(kind) saved(folder, paste0(variant, kind))
    then <- function(kind) answers[[paste0(variant, kind)]]

    test_that(paste0(title, "objects print their figures"), {
      size <- sprintf("24 nodes, 12 slices, %d links", nrow(then("tensor")$links))
      for (kind in c("tensor", "fit", "scan")) expect_match(printed(open_saved(kind)), size)
      text <- printed(open_saved("fit"))
      expect_match(text, "3 communities")
      expect_match(text, sprintf("%.1f%%", then("fit")$core_consistency), fixed = TRUE)
      expect_match(text, toString(colSums(then("fit")$members)))
      expect_match(printed(open_saved("scan")), "ranks 2 to 4, 4 starts")
      expect_output(print(summary(open_saved("fit"))), "3 communities")
      expect_equal(summary(open_saved("scan"))$rank, 2:4)
    })

    test_that(paste0(title, "objects plot their values"), {
      area <- drawn(autoplot(open_saved("fit"), "activity"), "GeomPolygon")
      peaks <- apply(then("fit")$activity, 2L, max, na.rm = TRUE)
      expect_equal(as.vector(tapply(area$y, area$PANEL, max)), unname(peaks))
      points <- drawn(autoplot(open_saved("scan")), "GeomPoint")
      consistency <- then("scan")$starts$core_consistency
      expect_true(all(round(consistency[consistency > 0], 6L) %in% round(points$y, 6L)))
    })

    test_that(paste0(title, "objects can be worked on"), {
      loss <- if (nzchar(variant)) "poisson" else "squares"
      refit <- ntf_communities(open_saved("tensor"), rank = 3, loss = loss, seed = 1)
      sets <- function(members) unname(sort(apply(members, 2L, function(x) toString(which(x)))))
      expect_identical(sets(community_members(refit)), sets(then("fit")$members))
      expect_equal(igraph::vcount(igraph::as.igraph(open_saved("fit"))), 24)
    })
  }
}

test_that("an object from a later format is refused", {
  folder <- test_path("fixtures", "format-1")
  later <- function(kind) {
    object <- saved(folder, kind)
    object$format_version <- 1000L
    object
  }
  expect_error(ntf_factors(later("fit")), "newer ntfnet")
  expect_error(ntf_communities(later("scan"), rank = 3), "newer ntfnet")
  expect_error(ntf_communities(later("tensor"), rank = 3), "newer ntfnet")
})
