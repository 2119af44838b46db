# make bench ONLY=regex QUICK=1 SPLATT=path OSLOM=path INFOMAP=path PYTHON=path
# Runs each script of bench/parts/ in a process of its own, and puts its tables in the article.
source("tools/setup.R")
report <- source("bench/lib/report.R", new.env())$value

# These are held to their targets like the others, but have no place in the article.
unpublished <- c(
  "rewired", "many-groups", "optimum", "passes", "poisson", "update", "read", "timeline-events",
  "timeline-leagues", "groupings"
)
parts <- c(
  "whole", "suite", "verdicts", "widths", "calibration", "growth", "stopping", "school", "large",
  "recovery", "timeline-peers", "timeline-ants", "timeline-speed", "forecast", "simulation",
  unpublished
)
# This part takes 30 GB of disk and a quarter of an hour, so it runs only when asked for by name.
if (identical(setting("ONLY"), "huge")) parts <- "huge"
# So does this one, which installs PostgreSQL and Spark.
if (identical(setting("ONLY"), "engines")) parts <- "engines"
chosen <- grep(setting("ONLY", "."), parts, value = TRUE)
if (length(chosen) == 0L) stop("ONLY matches none of: ", toString(parts), call. = FALSE)
for (variable in c("SPLATT", "OSLOM", "INFOMAP", "NTFNET_DATA_DIR")) {
  path <- setting(variable)
  if (!is.null(path) && !file.exists(path)) {
    stop(variable, " names ", path, ", which does not exist. Correct or unset it.", call. = FALSE)
  }
}

# The peers lean on the BLAS and ntfnet does not, so a slow one would flatter ntfnet.
if (!report$quick && !grepl("openblas", report$blas(), ignore.case = TRUE)) {
  stop(
    "The peers are measured with OpenBLAS, and this R uses ", report$blas(), ". On Debian or ",
    "Ubuntu, install libopenblas0-pthread. QUICK=1 tries the code with any BLAS.",
    call. = FALSE
  )
}

set_up()
peers <- c(
  if ("stopping" %in% chosen) c(callr = "3.0"),
  if ("school" %in% chosen) c(multiway = "1.0"),
  if (any(c("school", "poisson") %in% chosen)) c(nnTensor = "1.1"),
  if ("timeline-peers" %in% chosen) c(dynsbm = "0.7")
)
absent <- if (length(peers) > 0L) install_lacking(peers)
if (length(absent) > 0L) message("Could not install ", toString(absent), ", which is left out.")
install_checkout()

# Each side gets the threads that its table states, whatever the BLAS would take.
Sys.setenv(OMP_NUM_THREADS = 1, OPENBLAS_NUM_THREADS = 1, MKL_NUM_THREADS = 1, NTFNET_THREADS = 2)
dir.create(report$folder, recursive = TRUE, showWarnings = FALSE)
article <- "vignettes/performance.Rmd"
if (report$quick) {
  stopifnot(file.copy(article, report$folder, overwrite = TRUE))
  article <- file.path(report$folder, basename(article))
}

problems <- character()
for (part in chosen) {
  message("\n== ", part)
  unlink(report$saved(part))
  took <- system.time(
    status <- system2(file.path(R.home("bin"), "Rscript"), sprintf("bench/parts/%s.R", part))
  )
  if (status != 0L) {
    problems <- c(problems, paste0(part, ": failed"))
  } else if (file.exists(report$saved(part))) {
    if (!part %in% unpublished) report$publish(article, part)
    problems <- c(problems, sprintf("%s: %s", part, report$missed(part)))
  }
  message(sprintf("(%.0f s)", took[["elapsed"]]))
}

message("\nThe article is ", article, ", and all tables are in ", report$folder)
if (length(problems) > 0L) {
  writeLines(problems, stderr())
  quit(status = 1L)
}
