# make paper OSLOM=path
# Knits tools/paper.Rmd into vignettes/paper.Rmd, which holds results and no live code, so that
# building the package needs neither the data nor a network.
source("tools/setup.R")

oslom <- setting("OSLOM", setting("NTFNET_OSLOM", unname(Sys.which("oslom_undir"))))
if (!file.exists(oslom)) {
  stop("The vignette runs OSLOM. Pass OSLOM=<path of oslom_undir> to make.", call. = FALSE)
}
options(ntfnet.oslom = normalizePath(oslom), rlang_backtrace_on_error = "none")
if (!is.null(setting("NTFNET_DATA_DIR"))) {
  Sys.setenv(NTFNET_DATA_DIR = normalizePath(setting("NTFNET_DATA_DIR"), mustWork = TRUE))
}

set_up()
if (length(install_lacking(declared("Suggests")["knitr"])) > 0L) {
  stop("Could not install knitr. The cause is printed above.", call. = FALSE)
}
install_checkout()

# Knitted apart, so that a failure leaves the vignette as it was.
staging <- file.path("build", "paper")
unlink(staging, recursive = TRUE)
dir.create(staging)
stopifnot(file.copy(c("tools/paper.Rmd", "tools/paper-values.R"), staging))
invisible(withr::with_dir(
  staging, knitr::knit("paper.Rmd", "knitted.md", quiet = TRUE, envir = new.env())
))

dir.create("vignettes", showWarnings = FALSE)
unlink(file.path("vignettes", "paper-figures"), recursive = TRUE)
stopifnot(
  file.copy(file.path(staging, "paper-figures"), "vignettes", recursive = TRUE),
  file.copy(file.path(staging, "knitted.md"), "vignettes/paper.Rmd", overwrite = TRUE)
)
message("Wrote vignettes/paper.Rmd and vignettes/paper-figures/")
