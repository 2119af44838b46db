long_groups <- function(sim) {
  stats::setNames(paste(sim$nodes[[2L]], "Department of Internal Medicine"), sim$nodes[[1L]])
}

sim <- simulate_temporal_network(nodes = 36, groups = 3, slices = 12, drift = 0.02, seed = 1)
groups <- long_groups(sim)
scan <- ntf_scan(sim$contacts, ranks = 2:3, starts = 2, seed = 1)
fit <- ntf_communities(sim$contacts, rank = 3, starts = 2, seed = 1)
timeline <- community_timeline(sim$contacts, starts = 1, seed = 1)
stability <- community_stability(fit, resamples = 2, seed = 1)
figures <- c(
  lapply(rlang::set_names(plot_types), function(type) autoplot(fit, type, groups)),
  lapply(c(hours = "hours", weekdays = "weekdays"), autoplot, object = two_day_fit(width = 3600)),
  list(
    check = autoplot(fit, "check"), tensor = autoplot(fit$tensor), curve = autoplot(scan),
    ranks = autoplot(scan, "members", groups), fits = plot_members(list(fit, fit), groups),
    flows = autoplot(timeline, groups = groups), nodes = autoplot(timeline, "nodes", groups),
    stable = autoplot(stability), recurring = autoplot(stability, "members"),
    hierarchy = autoplot(community_hierarchy(scan, groups)),
    colocation = autoplot(colocation(fit, sim$locations)),
    comparison = autoplot(compare_static(fit, groups, "louvain"))
  )
)

add <- function(figure, ...) suppressMessages(figure + list(...))

test_that("every figure takes labels, a colour scale and a theme, and fits one journal column", {
  methods <- sub("autoplot.", "", ls(asNamespace("ntfnet"), pattern = "^autoplot[.]"))
  expect_setequal(methods, paste0("ntf_", c(
    "fit", "tensor", "scan", "timeline", "stability", "hierarchy", "colocation", "comparison"
  )))
  caption <- paste(rep("A caption that is much too long for one line.", 3L), collapse = " ")
  labels <- ggplot2::labs(x = "Across", y = "Up", title = "Heading", caption = caption)
  keys <- list(
    network = list(fill = "Key", shape = "Kind"), nodes = list(colour = "Key"),
    mixing = list(fill = "Key"), check = list(colour = "Key"), curve = list(colour = "Key"),
    hierarchy = list(size = "Key", linetype = "Kind")
  )
  mine <- c("1" = "#111111", "2" = "#222222", "3" = "#333333")
  for (name in names(figures)) {
    # One scale, of either aesthetic, recolours the communities throughout.
    by_colour <- name == "mixing" || match(name, names(figures)) %% 2L == 0L
    scale <- if (!name %in% c("check", "tensor", "curve")) {
      ggplot2::scale_discrete_manual(if (by_colour) "colour" else "fill", values = mine)
    }
    key <- do.call(ggplot2::labs, as.list(keys[[name]]))
    built <- ggplot2::ggplot_build(add(figures[[name]], labels, key, scale, ggplot2::theme_bw()))
    if (!is.null(scale)) {
      used <- substr(unlist(lapply(built$data, function(x) c(x$fill, x$colour))), 1L, 7L)
      expect_true(all(mine[1:2] %in% used) && !any(community_palette %in% used), info = name)
    }
    text <- page_text(ggplot2::ggplot_gtable(built), draw = grid::grid.draw)
    for (label in c("Across", "Up", "Heading", unlist(keys[[name]]))) {
      expect_equal(sum(text$label == label), 1L, info = paste(name, label))
    }
    expect_match(paste(text$label, collapse = " "), caption, fixed = TRUE, info = name)
    expect_equal(text$label[text$clipped], character(), info = name)
    if (!name %in% c("network", "flows")) expect_equal(colliding(text), character(), info = name)
  }
})

test_that("another scale keeps the nodes in no community, the titles and legible counts", {
  bars <- drawn(add(figures$histogram, ggplot2::scale_fill_viridis_d()), "GeomRect")
  expect_setequal(substr(bars$fill, 1L, 7L), c("#440154", "#21908C", "#FDE725", neutral_colour))
  text <- page_text(add(figures$network, ggplot2::scale_fill_viridis_d()), 180)
  expect_length(grep("^[1-3]: .*Depart", text$label), 3L)
  cells <- drawn(add(figures$mixing, ggplot2::scale_fill_viridis_c()), "GeomText")
  expect_identical(cells$colour[order(as.numeric(cells$label))[c(1L, 9L)]], c("white", "black"))
})

test_that("many communities with long names fit one column, and keep their numbers", {
  many <- simulate_temporal_network(nodes = 96, groups = 16, slices = 8, seed = 1)
  crowd <- ntf_communities(many$contacts, rank = 16, starts = 1, seed = 1)
  for (type in c("overview", "members", "network")) {
    text <- page_text(autoplot(crowd, type, long_groups(many)))
    expect_equal(text$label[text$clipped], character(), info = type)
    expect_true(all(1:16 %in% sub(":.*", "", text$label)), info = type)
    if (type != "network") expect_equal(colliding(text), character(), info = type)
  }
})

test_that("a figure is fitted to where it is drawn, not to where it was built", {
  table <- withr::with_pdf(NULL, ggplot2::ggplotGrob(figures$nodes), width = 20)
  expect_false(any(page_text(table, draw = grid::grid.draw)$clipped))
  formula <- add(figures$activity, ggplot2::labs(x = quote(t[0]), caption = NULL))
  expect_false(any(page_text(formula)$clipped))
})
