# make hospital
# Knits tools/hospital.Rmd into vignettes/hospital.Rmd.
source("tools/setup.R")
source("tools/knit.R")

set_up()
failed <- install_lacking(declared("Suggests")[c("knitr", "network", "networkDynamic", "tsna")])
if (length(failed) > 0L) {
  stop("Could not install ", toString(failed), ". The cause is printed above.", call. = FALSE)
}
install_checkout()
knit_vignette("hospital")
