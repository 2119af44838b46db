# The other end of apart() in measure.R: replaces the call in a file by its result.
measure <- source("bench/lib/measure.R", new.env())$value
file <- commandArgs(TRUE)
job <- readRDS(file)
value <- do.call(job$task, job$arguments, quote = TRUE)
peak <- measure$peak_memory()
saveRDS(list(value = value, peak = peak), file, compress = FALSE)
