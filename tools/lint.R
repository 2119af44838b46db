# make lint-r
source("tools/setup.R")
set_up("lint")
# lintr looks the package's own functions up in the installed copy.
install_checkout()

lints <- lintr::lint_dir(".", exclusions = list("build", "R/RcppExports.R"))
for (lint in lints) print(lint)
message("lintr: ", length(lints), " problems")
if (length(lints) > 0L) quit(status = 1L)
