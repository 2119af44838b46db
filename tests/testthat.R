library(testthat)
library(ntfnet)

# CRAN has time for a part of the tests: the promises, and some quick files on the way from a file
# to a table. `make test` runs them all.
quick <- c(
  "promises", "read-cases", "simulate", "tensor", "fit-solvers", "community", "export-tidy"
)
everything <- identical(Sys.getenv("NOT_CRAN"), "true")
test_check("ntfnet", filter = if (!everything) sprintf("^(%s)$", paste(quick, collapse = "|")))
