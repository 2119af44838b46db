# make demo [FILE=path] [RANK=number] [WIDTH=seconds or "13 min"]
source("tools/setup.R")

path <- setting("FILE")
if (!is.null(path) && !file.exists(path)) stop("FILE does not exist: ", path, call. = FALSE)
typed <- function(text) if (!is.null(text)) utils::type.convert(text, as.is = TRUE)
rank <- typed(setting("RANK"))
width <- typed(setting("WIDTH", if (is.null(path)) "13 min"))

set_up(quick = TRUE)
install_checkout()
library(ntfnet)
options(rlang_backtrace_on_error = "none")

# The primary school is not ours to bundle, and the demo downloads nothing.
if (!nzchar(Sys.getenv("NTFNET_DATA_DIR"))) Sys.setenv(NTFNET_DATA_DIR = "../shared/data")
school <- if (is.null(path)) {
  tryCatch(sociopatterns_data("primary_school", download = FALSE), ntfnet_error = function(e) NULL)
}
if (!is.null(school)) {
  message("Analysing the primary school: 10 classes over two days")
} else if (is.null(path)) {
  message("Analysing the bundled simulated school: 6 classes and 2 lunch gatherings")
  message("For the real primary school, first fetch it with sociopatterns_data(\"primary_school\")")
  path <- system.file("extdata", "school.tsv.gz", package = "ntfnet", mustWork = TRUE)
} else {
  message("Analysing ", path)
}
if (is.null(rank)) message("Choosing the number of communities; RANK= sets it instead")
fit <- ntf_communities(if (is.null(school)) path else school, rank = rank, width = width, seed = 1)
print(fit)
if (!is.null(school)) {
  cat("\nEach community's nearest class, and the pupils whose primary community it is:\n")
  classes <- match_groups(fit, school, ignore = "Teachers")[c("size", "nearest", "share")]
  pupils <- school$nodes$node[school$nodes$group != "Teachers"]
  primary <- tabulate(dominant_community(fit)[as.character(pupils)], fit$rank)
  peak <- format(summary(fit)$communities$peak + as.POSIXct("2009-10-01", "UTC"), "%a %H:%M")
  table <- cbind(community = seq_len(fit$rank), classes, primary, peak)
  print(table, digits = 2L, row.names = FALSE)
}

picture <- file.path("build", "demo.png")
figure <- ggplot2::autoplot(fit, groups = school$nodes, ignore = if (!is.null(school)) "Teachers")
height <- min(30, max(6, 0.6 * ncol(community_activity(fit))))
ggplot2::ggsave(picture, figure, width = 11, height = height, dpi = 120, bg = "white")
message("Saved the picture as ", picture)
