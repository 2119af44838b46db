# Records what the installed release promises, in tests/testthat/fixtures: its calls and answers in
# release-<version>.rds, and its checkpoints in checkpoints-<version>.rds. Run it from the root of
# the checkout:
#
#   Rscript tools/make-promises.R
#
# A record is never replaced. One further record of a release takes the calls that its first lacks.
library(ntfnet)
source("tests/testthat/helper-saved.R")
source("tests/testthat/helper-promises.R")

version <- utils::packageVersion("ntfnet")
fixtures <- file.path("tests", "testthat", "fixtures")
path <- function(kind, suffix = "") file.path(fixtures, paste0(kind, "-", version, suffix, ".rds"))
write <- function(x, path) {
  if (file.exists(path)) stop(path, " exists, and a record is never replaced.", call. = FALSE)
  saveRDS(x, path, compress = "xz", version = 3L)
}

if (!file.exists(path("checkpoints"))) {
  write(lapply(checkpointed_calls(fixtures), function(call) {
    folder <- tempfile()
    answers <- saved_answers(call(folder))
    files <- list.files(folder, full.names = TRUE)
    bytes <- lapply(files, function(file) readBin(file, "raw", file.size(file)))
    list(files = stats::setNames(bytes, basename(files)), answers = answers)
  }), path("checkpoints"))
}

simulate <- function(...) {
  simulate_temporal_network(nodes = 24, groups = 3, slices = 12, contacts = 800, ...)$contacts
}
contacts <- list(plain = simulate(seed = 1), directed = simulate(directed = TRUE, seed = 2))
record <- list(
  arguments = promised_arguments(), shapes = promised_shapes(), contacts = contacts,
  results = lapply(promised_fits(contacts), saved_answers)
)
if (!file.exists(path("release"))) {
  write(record, path("release"))
} else {
  first <- readRDS(path("release"))
  parts <- c("shapes", "results")
  record[parts] <- Map(function(x, old) x[!names(x) %in% names(old)], record[parts], first[parts])
  if (sum(lengths(record[parts])) > 0L) write(record, path("release", "-2"))
}
