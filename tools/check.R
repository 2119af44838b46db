# make check
source("tools/setup.R")
set_up("check")
install_suggested(declared("Suggests"))
# Some suggested packages are never installed, and others may have failed to.
Sys.setenv(`_R_CHECK_FORCE_SUGGESTS_` = "false")
tarball <- build_tarball()

# As on CRAN, there are no real data. The checks that need the internet or LaTeX are left out.
Sys.unsetenv(c("NTFNET_DATA_DIR", "NOT_CRAN"))
Sys.setenv(`_R_CHECK_CRAN_INCOMING_REMOTE_` = "false", `_R_CHECK_SYSTEM_CLOCK_` = "false")
# R asks CRAN whether a suggested package that is not installed is orphaned. This list has none.
offline <- file.path(normalizePath("build"), "offline")
dir.create(file.path(offline, "web", "packages"), recursive = TRUE, showWarnings = FALSE)
nothing <- data.frame(Package = character(), Maintainer = character())
saveRDS(nothing, file.path(offline, "web", "packages", "packages.rds"))
Sys.setenv(R_CRAN_WEB = paste0("file://", offline))
r_cmd("check", "--as-cran", "--no-manual", tarball, wd = "build")

# R CMD check exits with 0 after a warning.
status <- grep("^Status:", readLines("build/ntfnet.Rcheck/00check.log"), value = TRUE)
if (length(status) != 1L || grepl("ERROR|WARNING", status)) {
  stop("R CMD check must end with no error and no warning.", call. = FALSE)
}
