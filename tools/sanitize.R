# make sanitize
source("tools/setup.R")
set_up("sanitize")
headers <- system.file("include", package = "RcppArmadillo", mustWork = TRUE)
# RcppArmadillo 15 moved the headers into a folder of their own.
armadillo <- Find(function(path) file.exists(file.path(path, "armadillo")), c(
  file.path(headers, "current"), headers
))
run("make", "-f", "tools/sanitize/Makefile", paste0("ARMADILLO=", armadillo))
