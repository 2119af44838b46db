# What `make paper` and `make hospital` share. Their vignettes hold results and no live code, so
# that building the package needs neither the data nor a network.

#' Knit tools/<name>.Rmd into vignettes/<name>.Rmd and vignettes/<name>-figures/
#' @param name String.
#' @param sources Character vector: the files in tools/ that it reads.
knit_vignette <- function(name, sources = NULL) {
  options(rlang_backtrace_on_error = "none")
  data <- Sys.getenv("NTFNET_DATA_DIR")
  if (nzchar(data)) Sys.setenv(NTFNET_DATA_DIR = normalizePath(data, mustWork = TRUE))
  page <- paste0(name, ".Rmd")
  figures <- paste0(name, "-figures")

  # Knitted apart, so that a failure leaves the vignette as it was.
  staging <- file.path("build", name)
  unlink(staging, recursive = TRUE)
  dir.create(staging, recursive = TRUE)
  stopifnot(file.copy(file.path("tools", c(page, sources)), staging))
  withr::with_dir(staging, knitr::knit(page, "knitted.md", quiet = TRUE, envir = new.env()))

  dir.create("vignettes", showWarnings = FALSE)
  unlink(file.path("vignettes", figures), recursive = TRUE)
  stopifnot(
    file.copy(file.path(staging, figures), "vignettes", recursive = TRUE),
    file.copy(file.path(staging, "knitted.md"), file.path("vignettes", page), overwrite = TRUE)
  )
  message("Wrote vignettes/", page, " and vignettes/", figures, "/")
}
