# make site
source("tools/setup.R")
set_up("site")
install_checkout()
# Otherwise pkgdown asks the registries for links, and fails where it cannot reach one.
options(pkgdown.internet = FALSE)
pkgdown::check_pkgdown()
pkgdown::build_site(install = FALSE, preview = FALSE)

# The README and CONTRIBUTING link to the vignettes' sources, which the site has as articles.
for (page in Sys.glob("build/site/*.html")) {
  text <- readLines(page, encoding = "UTF-8", warn = FALSE)
  text <- gsub('href="vignettes/([a-z]+)[.]Rmd', 'href="articles/\\1.html', text)
  writeLines(text, page, useBytes = TRUE)
}
