# Intervals, members' probabilities and surprises against planted truth.
#
# For intervals and probabilities, a pair's contacts are Poisson with a gamma rate, as the model
# assumes. The shape is the product of two log-normal activities and a value for within or between
# groups. A larger scale makes pairs recur more. A fit that finds no groups gives no probabilities.
#
# For surprise, every slice has the same number of links, of which about a tenth ignore the groups.
# In one slice, all do.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
networks <- source("bench/lib/networks.R", new.env())$value

#' @param network List from a generator of `networks`.
#' @param seed Whole number.
#' @param ... Passed to `ntf_communities()`.
fit_network <- function(network, seed, ...) {
  labelled$quietly(
    ntfnet::ntf_communities(network$contacts, width = 1, ..., seed = seed, threads = 1L)
  )
}

settings <- data.frame(
  nodes = c(90L, 120L, 60L, 40L, 60L, 60L), groups = c(3L, 4L, 3L, 4L, 3L, 3L),
  within = c(2, 1, 0.5, 0.5, 0.3, 0.3), between = c(0.3, 0.1, 0.05, 0.02, 0.01, 0.05),
  scale = c(0.2, 1, 3, 5, 10, 30), slices = 40L
)

#' Where the true rate lies against each interval of a network's contact matrix
#' @param seed Whole number.
#' @param setting A row of `settings`.
cover <- function(seed, setting) {
  network <- do.call(networks$gamma_poisson_network, c(setting, seed = seed))
  groups <- network$groups
  fit <- fit_network(network, seed, weights = "count", nodes = names(groups))
  cells <- generics::tidy(fit, "mixing", groups = groups, conf.int = TRUE)
  # The groups are of one size, so the matrix is symmetric.
  cells <- cells[cells$from <= cells$to, ]
  rates <- rowsum(t(rowsum(network$expected, groups)), groups) / tabulate(groups) / setting$slices
  truth <- rates[cbind(as.character(cells$from), as.character(cells$to))]
  data.frame(below = truth < cells$conf.low, above = truth > cells$conf.high)
}

repeats <- report$sized(100L, 2L)
coverage <- do.call(rbind, measure$untimed(seq_len(nrow(settings)), function(row) {
  cells <- do.call(rbind, lapply(repeats * row + seq_len(repeats), cover, settings[row, ]))
  data.frame(intervals = nrow(cells), t(100 * colMeans(cells)))
}))
covered <- 100 - coverage$below - coverage$above

#' A sparse network's memberships, each `right` if its group is the commonest in its community
#' @param groups,seed Whole numbers.
#' @param degree,stray Numbers: about how many contacts a node has, and their share between groups.
judge_members <- function(groups, degree, stray, seed) {
  nodes <- 40L * groups
  network <- networks$gamma_poisson_network(
    nodes, groups, degree * (1 - stray) / 40, degree * stray / (nodes - 40), 1, 20L, seed
  )
  fit <- fit_network(network, seed)
  members <- generics::tidy(fit)
  truth <- network$groups[members$node]
  commonest <- stats::ave(truth, members$community, FUN = function(own) which.max(tabulate(own)))
  stats::na.omit(data.frame(
    given = members$probability, right = truth == commonest,
    seed = rep(seed, length(truth)), planted = rep(fit$rank == groups, length(truth))
  ))
}

count <- report$sized(300L, 10L)
cases <- withr::with_seed(1L, data.frame(
  groups = sample(2:6, count, replace = TRUE), degree = stats::runif(count, 4, 13),
  stray = stats::runif(count, 0.1, 0.4), seed = seq_len(count)
))
members <- do.call(rbind, measure$untimed(split(cases, cases$groups), function(own) {
  do.call(rbind, do.call(Map, c(judge_members, own)))
}))
edges <- c(0, 0.5, 0.7, 0.8, 0.9, 0.99, 1)
bands <- paste(edges[-length(edges)], "to", edges[-1L])

#' The `table` of some memberships by their probability, and its largest `gap`
#' @param rows Data frame: some of `members`.
#' @param title String, with a place for the number of fits.
calibrate <- function(rows, title) {
  band <- droplevels(cut(rows$given, edges, bands, include.lowest = TRUE))
  means <- lapply(rows[c("given", "right")], tapply, band, mean)
  table <- data.frame(
    levels(band), report$number(tabulate(band), 7L), lapply(means, report$decimal, 3L)
  )
  title <- sprintf(title, length(unique(rows$seed)))
  names(table) <- c(title, "Memberships", "Mean given", "Share right")
  list(table = table, gap = max(abs(means$given - means$right)))
}

all_fits <- calibrate(members, "All %d fits with groups")
planted_rank <- calibrate(members[members$planted, ], "The %d with the planted number")

#' Whether the slice that ignores the groups is more surprising than every other
#' @param seed Whole number.
is_noticed <- function(seed) {
  odd <- 2L * seed
  links <- c(100L, 300L, 800L)[seed %% 3L + 1L]
  network <- networks$odd_slice_network(100L, 4L, links, 0.1, 40L, odd, seed)
  surprise <- generics::tidy(fit_network(network, seed), "slices")$surprise
  surprise[odd] > max(surprise[-odd])
}

noticed <- unlist(measure$untimed(seq_len(report$sized(20L, 2L)), is_noticed))

percent <- function(x) paste0(report$decimal(x, 1L), "%")
report$save_part(
  "calibration",
  rbind(
    report$figure("Lowest coverage", min(covered), at_least = 90, unit = "%"),
    report$figure("Highest coverage", max(covered), at_most = 98, unit = "%"),
    report$figure("Largest gap between given and right: all fits", all_fits$gap, digits = 2L),
    report$figure(
      "The same, with the planted number of groups", planted_rank$gap,
      at_most = 0.1, digits = 2L
    )
  ),
  details = list(
    data.frame(
      Nodes = settings$nodes, Groups = settings$groups,
      `Shape within, between` = paste0(settings$within, ", ", settings$between),
      Scale = settings$scale, Intervals = report$number(coverage$intervals, 7L),
      Covered = percent(covered), `Truth below` = percent(coverage$below),
      `Truth above` = percent(coverage$above), check.names = FALSE
    ),
    all_fits$table, planted_rank$table,
    report$figure(
      sprintf("Of %d networks, those whose random slice is the most surprising", length(noticed)),
      sum(noticed),
      at_least = 0.95 * length(noticed)
    )
  )
)
