# make docs
source("tools/setup.R")
set_up("docs")
invisible(Rcpp::compileAttributes())
# Loading the sources, not an installed copy, works even when NAMESPACE names a function that has
# gone, and needs no compiler.
suppressPackageStartupMessages(roxygen2::roxygenise(load_code = "source"))
