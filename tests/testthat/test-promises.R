# Each fixtures/release-*.rds was written by that release. When a test here fails, mend the package:
# never write the record again.

# Every default that has changed since a release, with the reason why that breaks no program.
changed_defaults <- list(
  `0.1.0` = c(
    `ntf_communities: loss has another default, NULL in place of "squares"` = paste(
      "NULL leaves the loss to the package only where the rank is left to it too. With a rank it",
      "is still least squares, and the results of such calls are held below. NEWS.md says so."
    )
  )
)

# What would break a call written for the arguments `then`, as text. Names may be added at the end,
# or anywhere after the dots, where position means nothing.
broken_arguments <- function(now, then) {
  by_position <- function(x) utils::head(names(x), match("...", names(x), length(x) + 1L))
  before <- by_position(then)
  kept <- intersect(names(then), names(now))
  changed <- kept[nzchar(then[kept]) & now[kept] != then[kept]]
  added <- setdiff(names(now), c(names(then), "..."))
  c(
    sprintf("%s is gone", setdiff(names(then), kept)),
    sprintf("%s has another default, %s in place of %s", changed, now[changed], then[changed]),
    sprintf("%s is new and has no default", added[!nzchar(now[added])]),
    if (!identical(utils::head(names(now), length(before)), before)) "positions have changed"
  )
}

# The classes and parts of the shape `then` that `now` has lost, as text.
broken_shape <- function(now, then, label) {
  if (is.null(now)) {
    return(paste(label, "is gone"))
  }
  parts <- names(then$parts)
  c(
    sprintf("%s is no longer a %s", label, setdiff(then$class, now$class)),
    if (is.unsorted(match(parts, names(now$parts)), na.rm = TRUE)) paste(label, "is reordered"),
    unlist(lapply(parts, function(part) {
      broken_shape(now$parts[[part]], then$parts[[part]], paste(label, part))
    }))
  )
}

test_that("an addition is allowed, and any other change is noticed", {
  then <- c(x = "", n = "1", ... = "", by = "2")
  expect_length(broken_arguments(c(then[1:3], new = "0", then[4L]), then), 0L)
  expect_match(broken_arguments(then[-4L], then), "by is gone")
  expect_match(broken_arguments(replace(then, "n", "2"), then), "n has another default")
  expect_match(broken_arguments(c(then, new = ""), then), "no default")
  expect_match(broken_arguments(c(then[1L], new = "0", then[-1L]), then), "positions")

  shape <- shape_of(data.frame(a = 1, b = 2))
  table <- function(...) broken_shape(shape_of(data.frame(...)), shape, "")
  expect_length(table(a = 1L, b = 2, c = 3), 0L)
  expect_match(table(a = 1), "b is gone")
  expect_match(table(a = "1", b = 2), "a is no longer a numeric")
  expect_match(table(b = 2, a = 1), "reordered")
})

test_that("both releases are on record", {
  expect_true(all(file.exists(test_path("fixtures", sprintf("release-0.%d.0.rds", 1:2)))))
})

# Every record asks for the same shapes.
shapes_now <- local({
  shapes <- NULL
  function() shapes <<- shapes %||% promised_shapes()
})

for (path in Sys.glob(test_path("fixtures", "release-*.rds"))) {
  record <- readRDS(path)
  record$release <- gsub("^release-|(-2)?[.]rds$", "", basename(path))

  test_that(paste(basename(path), "keeps its exports, methods and arguments"), {
    now <- promised_arguments()
    then <- record$arguments
    expect_identical(setdiff(names(then), names(now)), character())
    changes <- unlist(lapply(intersect(names(then), names(now)), function(name) {
      sprintf("%s: %s", name, broken_arguments(now[[name]], then[[name]]))
    }))
    expect_identical(changes, as.character(names(changed_defaults[[record$release]])))
  })

  test_that(paste(basename(path), "keeps the classes and columns of its results"), {
    now <- shapes_now()
    for (name in names(record$shapes)) {
      expect_identical(broken_shape(now[[name]], record$shapes[[name]], name), character())
    }
  })

  test_that(paste(basename(path), "keeps the results of calls with a given rank"), {
    # Processors round differently, and so stop at slightly different points near one optimum.
    now <- lapply(promised_fits(record$contacts), saved_answers)
    expect_keeps(now, record$results, "fit", tolerance = 1e-3)
  })
}
