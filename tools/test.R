# make test [FILTER=regex]
source("tools/setup.R")
set_up("test")
unavailable <- install_lacking(suggested_in_tests())
if (length(unavailable) > 0L) message("Tests that need ", toString(unavailable), " will be skipped")
install_checkout()

Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  file.path("tests", "testthat"),
  filter = setting("FILTER"), package = "ntfnet", load_package = "installed",
  reporter = testthat::SummaryReporter$new(show_praise = FALSE), stop_on_failure = FALSE
))
failed <- results$failed > 0L | results$error
skipped <- results$skipped & !failed
passed <- !failed & !skipped
cat(sprintf("%d passed, %d failed, %d skipped\n", sum(passed), sum(failed), sum(skipped)))
if (any(failed) || !any(passed)) quit(status = 1L)
