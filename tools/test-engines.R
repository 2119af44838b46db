# make test-engines [ENGINES=regex]: the tests of lazy tables, on real engines in place of SQLite.
source("tools/setup.R")
engines <- source("tools/engines.R", new.env())$value
set_up("test")
chosen <- engines$chosen_engines()
engines$install_engines(chosen)
install_checkout()

Sys.setenv(NOT_CRAN = "true")
test_on <- function(name) {
  engine <- engines$start_engine(name, small = TRUE)
  message("\n== ", name, " ", engine$version, ", with dbplyr ", utils::packageVersion("dbplyr"))
  withr::local_options(ntfnet.test_engine = engine)
  results <- as.data.frame(testthat::test_dir(
    file.path("tests", "testthat"),
    filter = "^tensor-database$", package = "ntfnet", load_package = "installed",
    reporter = testthat::SummaryReporter$new(show_praise = FALSE), stop_on_failure = FALSE
  ))
  failed <- results$failed > 0L | results$error
  skipped <- results$skipped & !failed
  passed <- !failed & !skipped
  cat(sprintf("%d passed, %d failed, %d skipped\n", sum(passed), sum(failed), sum(skipped)))
  any(passed) && !any(failed)
}
if (!all(vapply(chosen, test_on, NA))) quit(status = 1L)
