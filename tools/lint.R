# make lint-r
source("tools/setup.R")
set_up("lint")
# lintr looks the package's own functions up in the installed copy.
install_checkout()

# The linters of .lintr. Measuring complexity takes most of the time, so it passes over expressions
# with too few branches to come near the limit: none adds more than 2.
settings <- read.dcf(".lintr", "linters")[[1L]]
linters <- eval(str2lang(settings), asNamespace("lintr"))
complexity <- linters$cyclocomp_linter
branches <- c("IF", "FOR", "WHILE", "REPEAT", "AND2", "OR2", "FUNCTION", "'\\\\'", "NEXT", "BREAK")
linters$cyclocomp_linter <- lintr::Linter(name = "cyclocomp_linter", function(expression) {
  tokens <- expression$parsed_content
  count <- sum(tokens$token %in% branches | tokens$text == "return")
  if (1L + 2L * count > environment(complexity)$complexity_limit) complexity(expression) else list()
})

pattern <- "[.][Rr](|html|md|nw|rst|tex|txt)$"
folders <- setdiff(list.files(), c("build", "tests"))
files <- list.files(folders, pattern, recursive = TRUE, full.names = TRUE)
files <- c(list.files(".", pattern), files)
lints <- list()
for (file in setdiff(files, "R/RcppExports.R")) lints <- c(lints, lintr::lint(file, linters))

# Tests see their helper files. These are attached only now, so that no other code may use them.
helpers <- attach(NULL, name = "test-helpers")
for (file in Sys.glob("tests/testthat/helper-*.R")) sys.source(file, helpers)
for (file in list.files("tests", "[.]R$", recursive = TRUE, full.names = TRUE)) {
  lints <- c(lints, lintr::lint(file, linters))
}

for (lint in lints) print(lint)
message("lintr: ", length(lints), " problems")
if (length(lints) > 0L) quit(status = 1L)
