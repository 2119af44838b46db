library(testthat)
library(ntfnet)

test_check("ntfnet")
