# make lint-r
source("tools/setup.R")
set_up("lint")
# lintr looks the package's own functions up in the installed copy.
install_checkout()

pattern <- "[.][Rr](|html|md|nw|rst|tex|txt)$"
folders <- setdiff(list.files(), c("build", "tests"))
files <- list.files(folders, pattern, recursive = TRUE, full.names = TRUE)
files <- c(list.files(".", pattern), files)
lints <- list()
for (file in setdiff(files, "R/RcppExports.R")) lints <- c(lints, lintr::lint(file))

# Tests see their helper files. These are attached only now, so that no other code may use them.
helpers <- attach(NULL, name = "test-helpers")
for (file in Sys.glob("tests/testthat/helper-*.R")) sys.source(file, helpers)
for (file in list.files("tests", "[.]R$", recursive = TRUE, full.names = TRUE)) {
  lints <- c(lints, lintr::lint(file))
}

for (lint in lints) print(lint)
message("lintr: ", length(lints), " problems")
if (length(lints) > 0L) quit(status = 1L)
