# Writes objects that every later version must open, with what this version answers about them, to
# tests/testthat/fixtures/<name>. Run it from the root of the checkout, after `make install`:
#
#   Rscript tools/make-saved.R format-4
#
# The files stand for users' own, so only those that the folder lacks are written. A new format
# gets a new name. To add to an earlier one, install the release that wrote it.
library(ntfnet)
source("tests/testthat/helper-saved.R")

name <- commandArgs(trailingOnly = TRUE)
if (length(name) != 1L) stop("Name the new folder, such as format-2.", call. = FALSE)
folder <- file.path("tests", "testthat", "fixtures", name)

simulate <- function(...) simulate_temporal_network(nodes = 24, groups = 3, slices = 12, ...)
sim <- simulate(seed = 1)
plain <- temporal_tensor(sim$contacts, slices = 12)

contacts <- simulate(directed = TRUE, seed = 2)$contacts
slice_of <- function(time) pmin(12, floor(12 * (time - min(time)) / diff(range(time))) + 1)
slice <- slice_of(as.numeric(contacts$time))
away <- as.character(contacts$from[1L])
hidden <- slice == 5 | (slice == 8 & (contacts$from == away | contacts$to == away))
masked <- temporal_tensor(
  contacts[!hidden, ],
  slices = 12, directed = TRUE, weights = "count", diagonal = "unobserved",
  unobserved = data.frame(node = c(NA, away), slice = c(5, 8))
)

fit <- ntf_communities(plain, rank = 3, starts = 4, seed = 1)
chosen <- ntf_communities(plain, seed = 1)
scan <- ntf_scan(plain, ranks = 2:4, starts = 4, seed = 1)
comparison <- compare_static(chosen, sim$nodes, methods = c("walktrap", "louvain"))
merging <- simulate_temporal_network(
  nodes = 45, groups = 3, slices = 16, seed = 1,
  events = data.frame(time = 9, event = "merge", from = 2, to = 1)
)
objects <- list(
  tensor = plain, fit = fit, `chosen-fit` = chosen, scan = scan,
  `masked-tensor` = masked, `masked-chosen-fit` = ntf_communities(masked, seed = 1),
  `masked-fit` = ntf_communities(masked, rank = 3, loss = "poisson", starts = 4, seed = 1),
  `masked-scan` = ntf_scan(masked, ranks = 2:4, loss = "poisson", starts = 4, seed = 1),
  `calendar-fit` = ntf_communities(
    sim$contacts, 3, breaks = "2 s", origin = "2024-03-11 Europe/Paris", starts = 4, seed = 1
  ),
  `two-kind-fit` = ntf_communities(
    contacts, 3, bipartite = c("user", "item"), slices = 12, starts = 4, seed = 1
  ),
  links = augment(chosen), `tensor-summary` = summary(masked),
  control = ntf_control(max_iter = 500, solver = "bpp"),
  timeline = community_timeline(merging$contacts, seed = 1),
  hierarchy = community_hierarchy(scan, sim$nodes),
  stability = community_stability(chosen, resamples = 4, seed = 1),
  colocation = colocation(chosen, sim$locations, method = "share"),
  comparison = comparison, `comparison-summary` = summary(comparison),
  `fit-summary` = summary(chosen), `scan-summary` = summary(scan, sim$nodes)
)
if (utils::packageVersion("ntfnet") >= "0.3.0") {
  objects$`given-fit` <- ntf_communities(plain, members = sim$nodes)
  # As a large fit stores its weights.
  objects$`sparse-fit` <- replace(chosen, "format_version", 4L)
  objects$`sparse-fit`$factors$A <- asNamespace("ntfnet")$as_cells(chosen$factors$A)
}

dir.create(folder, recursive = TRUE, showWarnings = FALSE)
path <- function(kind) file.path(folder, paste0(kind, ".rds"))
write <- function(x, kind) saveRDS(x, path(kind), compress = "xz", version = 3L)
new <- names(objects)[!file.exists(path(names(objects)))]
if (length(new) == 0L) stop(folder, " has every object already.", call. = FALSE)
answers <- lapply(objects[new], saved_answers)
# Each run has a file of answers of its own.
runs <- length(Sys.glob(path("answers*")))
write(answers, if (runs == 0L) "answers" else paste0("answers-", runs + 1L))
for (kind in new) write(objects[[kind]], kind)
message("Wrote ", toString(new))
