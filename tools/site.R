# make site
source("tools/setup.R")
set_up("site")
install_checkout()
pkgdown::check_pkgdown()
pkgdown::build_site(install = FALSE, preview = FALSE)
