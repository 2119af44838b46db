# The path of a real data file, or a skip that says why there is none.
data_file <- function(...) {
  root <- Sys.getenv("NTFNET_DATA_DIR")
  testthat::skip_if(!nzchar(root), "NTFNET_DATA_DIR is not set, so the real data are not at hand")
  file.path(root, ...)
}
