# read_contacts() against a bare fread() on ten million rows, one thread each.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value

rows <- report$sized(1e7, 1e5)
data.table::setDTthreads(1L)
options(ntfnet.threads = 1L)
set.seed(1)
from <- sample(5000L, rows, TRUE)
to <- sample(5000L, rows, TRUE)
time <- sort(1385982020L + sample(3e7, rows, TRUE))
forms <- list(
  "`t i j`" = function() list(time, from, to),
  "`t i j`, text ids" = function() list(time, paste0("u", 1:5000)[from], paste0("u", 1:5000)[to]),
  "`t i j Ci Cj`" = function() list(time, from, to, LETTERS[from %% 9 + 1], LETTERS[to %% 9 + 1])
)

median_seconds <- function(read, file) {
  stats::median(replicate(3L, {
    gc()
    run <- measure$timed(suppressMessages(read(file = file)))
    stopifnot(nrow(run$value) == rows)
    run$seconds
  }))
}

compare <- function(form) {
  file <- withr::local_tempfile()
  data.table::fwrite(forms[[form]](), file, sep = "\t", col.names = FALSE)
  bare <- median_seconds(data.table::fread, file)
  ours <- median_seconds(ntfnet::read_contacts, file)
  cbind(
    Layout = form, `fread()` = report$duration(bare), `read_contacts()` = report$duration(ours),
    report$figure(form, ours / bare, at_most = 3, unit = "×")[-1L]
  )
}

report$save_part("read", do.call(rbind, lapply(names(forms), compare)))
