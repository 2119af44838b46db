# Ten million rows: read_contacts() against fread(), and a tensor against data.table's own.
#
# A figure is ntfnet's time over the other's, on 2 threads for each side.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value

rows <- report$sized(1e7, 1e5)
data.table::setDTthreads(2L)
options(ntfnet.threads = 2L)
set.seed(1)
from <- sample(5000L, rows, TRUE)
to <- sample(5000L, rows, TRUE)
time <- sort(1385982020L + sample(3e7, rows, TRUE))
many <- function() sample(report$sized(1e5, 5000), rows, TRUE)
forms <- list(
  "`t i j`" = function() list(time, from, to),
  "`t i j`, 100,000 nodes" = function() list(time, many(), many()),
  "`t i j`, text ids" = function() list(time, paste0("u", 1:5000)[from], paste0("u", 1:5000)[to]),
  "`t i j Ci Cj`" = function() list(time, from, to, LETTERS[from %% 9 + 1], LETTERS[to %% 9 + 1])
)

# Less than a tensor needs: the ids are not numbered, and a pair's two orders stay apart.
distinct_rows <- function(file) {
  table <- data.table::fread(file, select = 1:3)
  span <- range(table$V1)
  data.table::set(table, j = "V1", value = (table$V1 - span[1L]) %/% (diff(span) %/% 150L + 1L))
  unique(data.table::setkeyv(table, c("V2", "V3", "V1")))
}

# The sides take turns, so that a slow spell of the machine falls on all.
median_seconds <- function(sides, file) {
  seconds <- replicate(3L, vapply(sides, function(side) {
    gc()
    measure$timed(suppressMessages(side(file)))$seconds
  }, 0))
  apply(seconds, 1L, stats::median)
}

compare <- function(form) {
  file <- withr::local_tempfile()
  data.table::fwrite(forms[[form]](), file, sep = "\t", col.names = FALSE)
  median_seconds(list(
    `data.table` = distinct_rows, `temporal_tensor()` = ntfnet::temporal_tensor,
    `fread()` = data.table::fread, `read_contacts()` = ntfnet::read_contacts
  ), file)
}

seconds <- sapply(names(forms), compare, simplify = FALSE)
ratios <- function(sides, at_most) {
  do.call(rbind, lapply(names(forms), function(form) {
    pair <- seconds[[form]][sides]
    figure <- report$figure(form, pair[[2L]] / pair[[1L]], at_most = at_most, unit = "×")
    data.frame(Layout = form, lapply(pair, report$duration), figure[-1L], check.names = FALSE)
  }))
}

report$save_part("read", ratios(1:2, at_most = 1), ratios(3:4, at_most = 3))
