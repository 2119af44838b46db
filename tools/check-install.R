# make check-install: the package must work away from the checkout, installed as users install it.
# The git route sees only what is committed.
source("tools/setup.R")
set_up("check-install")

libraries <- c(tarball = tempfile("tarball"), git = tempfile("git"))
for (path in libraries) dir.create(path)

tarball <- build_tarball("--no-build-vignettes")
r_cmd("INSTALL", paste0("--library=", libraries[["tarball"]]), tarball, log = "build/tarball.log")
remotes::install_git(
  paste0("file://", getwd()),
  git = "external", lib = libraries[["git"]], dependencies = FALSE, upgrade = "never", force = TRUE,
  INSTALL_opts = "--no-byte-compile" # The tarball has shown that the code compiles.
)

session <- tempfile(fileext = ".R")
writeLines(deparse(quote({
  library(ntfnet, lib.loc = commandArgs(trailingOnly = TRUE))
  school <- system.file("extdata", "school.tsv.gz", package = "ntfnet", mustWork = TRUE)
  fit <- ntf_communities(school, rank = 8, width = "13 min", seed = 1)
  print(fit)
  grDevices::pdf(NULL)
  print(plot(fit))
  stopifnot(core_consistency(fit) > 90, rowSums(community_members(fit)) > 0)
})), session)
for (route in names(libraries)) {
  run(file.path(R.home("bin"), "Rscript"), session, libraries[[route]], wd = tempdir())
  message("The package installs and runs from ", route)
}
