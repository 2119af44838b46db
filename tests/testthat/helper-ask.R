# Groups whose pairs each have a gamma rate, written without the package's simulators. It gives the
# `contacts`, each node's `group`, and every pair's `mean` total as a matrix.
gamma_network <- function(nodes = 60, groups = 3, slices = 20, within = 0.6, between = 0.04,
                          odds = 3) {
  group <- stats::setNames(rep_len(seq_len(groups), nodes), seq_len(nodes))
  activity <- exp(stats::rnorm(nodes, sd = 0.3))
  shape <- activity %o% activity * ifelse(outer(group, group, `==`), within, between)
  diag(shape) <- 0
  pairs <- which(upper.tri(shape), arr.ind = TRUE, useNames = FALSE)
  total <- stats::rpois(nrow(pairs), odds * stats::rgamma(nrow(pairs), shape[pairs]))
  row <- rep(seq_along(total), total)
  contacts <- data.frame(
    time = sample(slices, length(row), TRUE), from = pairs[row, 1], to = pairs[row, 2]
  )
  list(contacts = contacts, group = group, mean = odds * shape)
}

# One tensor of each kind from the same contacts, all with counts.
tensor_kinds <- function(contacts) {
  build <- function(x, ...) temporal_tensor(x, width = 1, weights = "count", ...)
  both <- contacts
  turned <- seq_len(nrow(both)) %% 2 == 0
  both[turned, c("from", "to")] <- both[turned, c("to", "from")]
  away <- data.frame(node = c(1, 1, 2, 4, NA), start = c(1, 15, 3, 2, 9), end = c(7, 21, 12, 5, 10))
  list(
    undirected = build(contacts), directed = build(both, directed = TRUE),
    two_kinds = build(both, bipartite = c("user", "item")),
    masked = suppressWarnings(build(contacts, unobserved = away))
  )
}

# A row for each cell of `as.array(tensor)`.
all_cells <- function(tensor) {
  expand.grid(
    from = rownames(tensor), to = colnames(tensor), slice = seq_len(dim(tensor)[3]),
    stringsAsFactors = FALSE
  )
}

# The model's mean as an array like the tensor's, with 0 for a node and itself.
mean_array <- function(fit, ...) {
  cells <- all_cells(fit$tensor)
  mean <- predict(fit, cells, ...) * (cells$from != cells$to)
  array(mean, dim(fit$tensor)) + 0 * as.array(fit$tensor)
}

# Two classes that meet from 9 to 12 and from 13 to 17 on each of some days after a Monday.
class_days <- function(days, tz = "UTC", monday = "2024-03-04") {
  dates <- format(rep(as.Date(monday) + days, each = 600))
  class <- rep_len(0:1, length(dates))
  hour <- ifelse(class == 0, sample(9:11, length(dates), TRUE), sample(13:16, length(dates), TRUE))
  ends <- replicate(length(dates), sample(15, 2)) + rep(15 * class, each = 2)
  data.frame(
    time = as.POSIXct(sprintf("%s %d:30", dates, hour), tz), from = ends[1, ], to = ends[2, ]
  )
}

# The contacts of the shared sets that the forecast and the simulation are held to.
asked_sets <- function() {
  paths <- list(
    c("primary_school", "primaryschool.csv.gz"), c("workplace_2013", "workplace_InVS_tij.dat.zip"),
    c("highschool_2013", "HighSchool2013_proximity_net.csv.gz"), c("nations", "contacts.csv.gz"),
    c("snap_email_eu", "email-Eu-core-temporal.txt.gz"),
    c("hospital", "hospital_lyon_contacts.dat.gz")
  )
  files <- vapply(paths, function(path) data_file(path[1], path[2]), "")
  sets <- lapply(files, function(file) suppressMessages(read_contacts(file)))
  stats::setNames(sets, vapply(paths, `[`, "", 1))
}
