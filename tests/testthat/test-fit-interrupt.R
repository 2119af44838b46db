# The second is cut into tiles, so that threads work inside one start.
tensors <- list(small = noise_tensor(), tiled = noise_tensor(2000, 2.2e5))

for (size in names(tensors)) {
  test_that(paste("Ctrl-C ends an endless fit of a", size, "tensor, and leaves no thread"), {
    skip_without_processes()
    skip_on_os("windows")
    began <- withr::local_tempfile()
    child <- local_child(function(tensor, control, began) {
      options(ntfnet.threads = 2)
      fit <- function(...) ntfnet::ntf_communities(tensor, 4, starts = 2, seed = 1, ...)
      brief <- ntfnet::ntf_control(max_iter = 3, tol = 0)
      first <- fit(control = brief)
      # cli has a timer thread, which the fit above may have started.
      idle <- ps::ps_num_threads()
      saveRDS(idle, paste0(began, "-"))
      file.rename(paste0(began, "-"), began)
      outcome <- tryCatch(fit(control = control), interrupt = function(condition) "interrupted")
      list(outcome, ps::ps_num_threads() - idle, identical(fit(control = brief), first))
    }, tensors[[size]], endless(), began)
    wait_until(function() file.exists(began))
    wait_until(function() ps::ps_num_threads(child$as_ps_handle()) >= readRDS(began) + 2)
    child$interrupt()
    expect_identical(child_result(child), list("interrupted", 0L, TRUE))
  })
}

test_that("mclapply() works after a threaded fit, with threads in its children too", {
  skip_without_processes()
  skip_on_os("windows")
  child <- local_child(function(tensors) {
    control <- ntfnet::ntf_control(max_iter = 3, tol = 0)
    fit <- function(x) ntfnet::ntf_communities(x, 4, starts = 2, seed = 1, control = control)
    first <- lapply(tensors, fit)
    identical(parallel::mclapply(tensors, fit, mc.cores = 2), first)
  }, tensors)
  expect_true(child_result(child))
})
