merged <- community_timeline(simulate_temporal_network(
  nodes = 45, groups = 3, slices = 16, drift = 0.01, seed = 1,
  events = data.frame(time = 9, event = "merge", from = 2, to = 1)
)$contacts, starts = 5, seed = 1)

test_that("bands and ribbons are as thick as the members that they hold", {
  where <- as.matrix(merged)
  figure <- autoplot(merged)
  expect_draws(figure)
  bars <- drawn(figure, "GeomRect")
  sizes <- as.data.frame(table(community = where, slice = col(where)), stringsAsFactors = FALSE)
  sizes <- sizes[sizes$Freq > 0L, ]
  expect_equal(abs(bars$ymax - bars$ymin), sizes$Freq)
  expect_identical(bars$fill, community_colour(as.integer(sizes$community)))
  ribbons <- drawn(figure, "GeomPolygon")
  thickness <- tapply(ribbons$y, ribbons$group, function(y) y[1L] - y[length(y)])
  steps <- na.omit(data.frame(c(col(where[, -1L])), c(where[, -16L]), c(where[, -1L])))
  expect_equal(sort(as.vector(thickness)), sort(as.vector(table(do.call(paste, steps)))))
  expect_setequal(drawn(figure, "GeomLabel")$label, sizes$community)
})

test_that("each node's row has its communities' colours, and `communities` picks nodes", {
  where <- as.matrix(merged)
  figure <- autoplot(merged, "nodes")
  expect_draws(figure)
  ids <- unlist(ggplot2::ggplot_build(figure)$layout$panel_params[[1L]]$y$get_labels())
  rows <- drawn(figure, "GeomRect")
  axis <- merged$fit$tensor$axis
  for (slice in c(1L, 16L)) {
    middle <- (axis$start[slice] + axis$end[slice]) / 2
    now <- rows[rows$xmin < middle & middle < rows$xmax, ]
    expected <- where[ids[-pmin(now$ymin, now$ymax)], slice]
    expect_identical(now$fill, community_colour(unname(expected)))
  }
  one <- drawn(autoplot(merged, "nodes", communities = where[1L]), "GeomRect")
  expect_length(unique(one$ymin), sum(rowSums(where == where[1L], na.rm = TRUE) > 0))
  expect_error(autoplot(merged, communities = 99), class = "ntfnet_error_argument")
  expect_error(autoplot(merged, "members"), class = "ntfnet_error_argument")
})

test_that("a large timeline makes a small figure, and a single community draws", {
  large <- merged
  n <- 20000L
  large$fit$tensor$nodes <- as.character(seq_len(n))
  turn <- rep_len(2:15, n)
  large$stays <- data.frame(
    node = rep(seq_len(n), each = 2L), first = c(rbind(1L, turn + 1L)), last = c(rbind(turn, 16L)),
    community = withr::with_seed(1, sample(40L, 2L * n, TRUE)), probability = 1
  )
  expect_lte(nrow(drawn(autoplot(large, "nodes"), "GeomRect")), 1000L)
  expect_lte(max(drawn(autoplot(large), "GeomPolygon")$group), 1500L + 40L * 15L)
  single <- merged
  single$stays$community <- 1L
  for (type in c("flows", "nodes")) expect_draws(autoplot(single, type))
})

test_that("events are told at the times that the plots show", {
  axis <- function(...) temporal_tensor(two_day_contacts(), width = 3600, ...)$axis
  expect_identical(tell_times(axis(), c(1L, 26L), "clock"), c("09:00 on day 1", "10:00 on day 2"))
  dated <- axis(origin = "2024-03-11 Europe/Paris")
  expect_identical(tell_times(dated, 2L, "dates"), "10:00 on 2024-03-11")
})

test_that("a timeline's communities take names, or the group that spends longest in them", {
  where <- as.matrix(merged)
  groups <- stats::setNames(rep_len(c("a", "b", "b"), 45L), rownames(where))
  share <- max(prop.table(table(groups[row(where)[where %in% where[1L]]])))
  labels <- function(...) drawn(autoplot(merged, ...), "GeomLabel")$label
  expect_true(sprintf("%d: %.0f%% b", where[1L], 100 * share) %in% labels(groups = groups))
  expect_true(paste0(where[1L], ": Lab") %in% labels(names = stats::setNames("Lab", where[1L])))
})

test_that("names for the fit's communities serve a timeline that lacks some of them", {
  timeline <- follow(changing(drift = 0.05, groups = 3)$contacts)
  numbers <- sort(unique(timeline$stays$community))
  expect_length(numbers, 3L)
  expect_match(printed(timeline), "None here corresponds to the fit's [0-9]")
  names <- setNames(letters[seq_len(timeline$fit$rank)], seq_len(timeline$fit$rank))
  expect_setequal(
    drawn(autoplot(timeline, names = names), "GeomLabel")$label,
    paste0(numbers, ": ", names[numbers])
  )
  expect_draws(autoplot(timeline, names = names[-numbers]))
  expect_refusal(autoplot(timeline, names = c("99" = "Lunch")), "argument", "The numbers are")
})

test_that("chosen nodes get named rows, or named lines through their communities' bands", {
  where <- as.matrix(merged)
  movers <- utils::head(rownames(where)[which(where[, 1L] != where[, 16L])], 3L)
  rows <- autoplot(merged, "nodes", nodes = as.numeric(movers))
  expect_setequal(y_labels(rows), movers)
  expect_setequal(drawn(rows, "GeomRect")$fill, community_colour(na.omit(c(where[movers, ]))))

  figure <- autoplot(merged, nodes = movers)
  bars <- drawn(figure, "GeomRect")
  expect_identical(bars, drawn(autoplot(merged), "GeomRect"))
  lines <- drawn(figure, "GeomPath")
  names <- drawn(figure, "GeomLabel")
  expect_setequal(names$label, movers)
  for (i in 1:3) {
    own <- lines$group[which.min(abs(lines$x - names$x[i]) + abs(lines$y - names$y[i]))]
    line <- lines[lines$group == own, ]
    y <- stats::approx(line$x, line$y, (bars$xmin + bars$xmax) / 2, rule = 2L, ties = mean)$y
    passed <- bars$fill[bars$ymin < y & y < bars$ymax]
    expect_identical(passed, community_colour(unname(where[names$label[i], ])))
  }
  expect_draws(figure)

  expect_refusal(autoplot(merged, nodes = c(movers, "Ada")), "argument", "lacks: \"Ada\"")
  for (nodes in list(character(), NA, TRUE, list("1"))) {
    expect_refusal(autoplot(merged, nodes = nodes), "argument", "vector of node ids")
  }
  outside <- rownames(where)[rowSums(where == where[1L], na.rm = TRUE) == 0L][1L]
  expect_refusal(autoplot(merged, nodes = outside, communities = where[1L]), "argument", "never in")
})

test_that("the flows count a chosen node's short stay, on an axis in nodes", {
  stays <- data.frame(first = c(1L, 12L, 13L), last = c(11L, 12L, 30L))
  expect_identical(cover_stays(c(1L, 15L, 30L), 1:30, stays), c(1L, 12L, 15L, 30L))
  figure <- autoplot(merged)
  axis <- ggplot2::ggplot_build(figure)$layout$panel_params[[1L]]$y
  expect_equal(axis$get_breaks(), 10 * 0:4)
  expect_equal(y_labels(figure), paste(10 * 0:4))
  expect_equal(min(drawn(figure, "GeomRect")$ymin), 0)
})
