# Times read_contacts() against a bare fread() on ten million rows, one thread each.
# Usage: Rscript bench/read.R [rows]
rows <- as.numeric(c(commandArgs(TRUE), 1e7)[1L])
data.table::setDTthreads(1L)
set.seed(1)
from <- sample(5000L, rows, TRUE)
to <- sample(5000L, rows, TRUE)
time <- sort(1385982020L + sample(3e7, rows, TRUE))
forms <- list(
  "t i j" = function() list(time, from, to),
  "t i j, text ids" = function() list(time, paste0("u", 1:5000)[from], paste0("u", 1:5000)[to]),
  "t i j Ci Cj" = function() list(time, from, to, LETTERS[from %% 9 + 1], LETTERS[to %% 9 + 1])
)
best_of_three <- function(read, file) {
  min(replicate(3L, system.time(suppressMessages(read(file = file)))[["elapsed"]]))
}

file <- tempfile()
ratios <- vapply(names(forms), function(form) {
  data.table::fwrite(forms[[form]](), file, sep = "\t", col.names = FALSE)
  bare <- best_of_three(data.table::fread, file)
  ours <- best_of_three(ntfnet::read_contacts, file)
  cat(sprintf("%-16s fread %.2f s, read_contacts %.2f s: %.1f x\n", form, bare, ours, ours / bare))
  ours / bare
}, numeric(1L))
unlink(file)
if (any(ratios > 3)) stop("Reading takes more than 3 times as long as fread().")
