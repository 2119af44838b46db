# Random contacts, which no start fits quickly or twice alike.
noise_tensor <- function(nodes = 40, contacts = 2000, slices = 10, seed = 1, ...) {
  draw <- function(n) sample.int(n, contacts, replace = TRUE)
  withr::local_seed(seed)
  temporal_tensor(data.frame(time = draw(slices), from = draw(nodes), to = draw(nodes)), ...)
}

# Other processes load the installed package, which under pkgload is not the one being tested.
skip_without_processes <- function() {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("callr")
  installed <- dir.exists(file.path(getNamespaceInfo("ntfnet", "path"), "Meta"))
  testthat::skip_if_not(installed, "ntfnet is not installed")
}

# Calls `f` in a child process, which ends with the test, and its own children too.
local_child <- function(f, ..., .envir = parent.frame()) {
  child <- callr::r_bg(f, list(...), stdout = NULL, stderr = NULL)
  withr::defer(child$kill_tree(), .envir)
  child
}

# The limit only keeps a hang from stopping the suite.
wait_until <- function(ready) {
  deadline <- Sys.time() + 60
  while (!ready()) {
    if (Sys.time() > deadline) stop("Gave up waiting.")
    Sys.sleep(0.01)
  }
}

child_result <- function(child) {
  wait_until(function() !child$is_alive())
  child$get_result()
}

local_plan <- function(..., .envir = parent.frame()) {
  skip_without_processes()
  testthat::skip_if_not_installed("future")
  old <- future::plan(...)
  withr::defer(future::plan(old), .envir)
}

# A scan that runs until it is stopped.
endless <- function() ntf_control(max_iter = 1e9, tol = 0)
