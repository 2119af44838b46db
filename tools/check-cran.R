# make check-cran [CRAN_LIBRARY=folder]: the tests and the check, with the newest version of each
# package that CRAN has for this R. Only R's own packages come from elsewhere.
source("tools/setup.R")
options(warn = 1L, timeout = max(600, getOption("timeout")))
folder <- setting("CRAN_LIBRARY", file.path("build", "cran-library"))
dir.create(folder, recursive = TRUE, showWarnings = FALSE)
folder <- normalizePath(folder)
.libPaths(folder, include.site = FALSE)
Sys.setenv(R_LIBS = folder, R_LIBS_USER = folder, R_LIBS_SITE = folder)
Sys.setenv(MAKEFLAGS = paste0("-j", build_jobs()))

choose_mirror()
available <- utils::available.packages()
if (nrow(available) == 0L) stop("CRAN cannot be reached.", call. = FALSE)
direct <- names(declared(c("Depends", "Imports", "LinkingTo", "Suggests")))
own <- rownames(utils::installed.packages(.Library, priority = "high"))
wanted <- setdiff(intersect(with_dependencies(direct, available), rownames(available)), own)
failed <- install_lacking(available[wanted, "Version"])
if (length(failed) > 0L) stop("Could not update ", toString(failed), ".", call. = FALSE)
shown <- intersect(direct, wanted)
message("From CRAN: ", toString(paste(shown, available[shown, "Version"])))

# testthat turns every deprecation into a warning, however soft, and here a warning fails its test.
Sys.setenv(WARNINGS = "fail", SUGGESTS = "keep")
rscript <- file.path(R.home("bin"), "Rscript")
run(rscript, "tools/test.R")
run(rscript, "tools/check.R")

# Examples and vignettes go on after a warning, so their output is searched.
outputs <- file.path("build", "ntfnet.Rcheck", c("ntfnet-Ex.Rout", "ntfnet/doc/*.html"))
lines <- unlist(lapply(Sys.glob(outputs), readLines, warn = FALSE))
found <- grep("(is|was|been) deprecated", lines, value = TRUE)
if (length(found) > 0L) stop("Deprecated:\n", paste(found, collapse = "\n"), call. = FALSE)
message("No deprecation warnings with the current CRAN versions")
