# make paper OSLOM=path
# Knits tools/paper.Rmd into vignettes/paper.Rmd.
source("tools/setup.R")
source("tools/knit.R")

oslom <- setting("OSLOM", setting("NTFNET_OSLOM", unname(Sys.which("oslom_undir"))))
if (!file.exists(oslom)) {
  stop("The vignette runs OSLOM. Pass OSLOM=<path of oslom_undir> to make.", call. = FALSE)
}
options(ntfnet.oslom = normalizePath(oslom))

set_up()
if (length(install_lacking(declared("Suggests")["knitr"])) > 0L) {
  stop("Could not install knitr. The cause is printed above.", call. = FALSE)
}
install_checkout()
knit_vignette("paper", "paper-values.R")
