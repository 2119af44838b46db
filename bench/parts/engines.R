# 100 million rows in PostgreSQL and in Spark, against the same rows in a file. ROWS sets another
# size, REPEATS the rows of each meeting, and ENGINES picks an engine.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
engines <- source("tools/engines.R", new.env())$value

rows <- as.numeric(Sys.getenv("ROWS", report$sized(1e8, 1e6)))
repeats <- as.integer(Sys.getenv("REPEATS", 10L))
groups <- 32L
nodes <- groups * ceiling(rows / 4000 / groups)
chosen <- engines$chosen_engines()
engines$install_engines(chosen)

# Runs in another process, and so loads what it uses.
from_engine <- function(name, file, expected) {
  measure <- source("bench/lib/measure.R", new.env())$value
  engine <- source("tools/engines.R", new.env())$value$start_engine(name)
  path <- DBI::dbQuoteString(engine$con, file)
  statements <- if (name == "Spark") {
    c(
      paste("CREATE TEMPORARY VIEW raw (t BIGINT, i INT, j INT) USING csv OPTIONS (sep '\t', path",
            path, ")"),
      "CREATE TABLE contacts USING parquet AS SELECT * FROM raw"
    )
  } else {
    c(
      "BEGIN", "CREATE UNLOGGED TABLE contacts (t BIGINT, i INT, j INT)",
      paste("COPY contacts FROM", path, "WITH (FREEZE)"), "COMMIT", "ANALYZE contacts"
    )
  }
  for (statement in statements) DBI::dbExecute(engine$con, statement)
  table <- dplyr::tbl(engine$con, "contacts")
  build <- function(x) suppressMessages(ntfnet::temporal_tensor(x, weights = "count"))
  # R's own memory is what it holds once all the code has been loaded.
  build(utils::head(table, 1000L))
  step <- function(expression) {
    gc()
    measure$forget_peak()
    own <- measure$peak_memory()
    run <- measure$timed(expression)
    peak <- measure$peak_memory() - own
    same <- identical(run$value, readRDS(expected))
    list(seconds = run$seconds, own = own, peak = peak, same = same)
  }
  steps <- list(step(build(table)))
  names(steps) <- paste(name, sub(" .*", "", engine$version))
  if (name == "PostgreSQL") {
    steps[["PostgreSQL, collected first"]] <- step(build(dplyr::collect(table)))
  }
  steps
}

run <- local({
  # PostgreSQL's server may be another user, who cannot enter R's own temporary folder.
  file <- withr::local_tempfile(tmpdir = dirname(tempdir()))
  expected <- withr::local_tempfile()
  Rcpp::sourceCpp("bench/lib/write-contacts.cpp", env = writer <- new.env())
  writer$write_contacts(file, rows, nodes, groups, repeats)
  tensor <- suppressMessages(ntfnet::temporal_tensor(file, weights = "count"))
  saveRDS(tensor, expected, compress = FALSE)
  steps <- lapply(chosen, function(name) measure$apart(from_engine, name, file, expected)$value)
  size <- as.numeric(utils::object.size(tensor))
  list(steps = do.call(c, steps), links = length(tensor$slice), size = size)
})

each <- function(field) vapply(run$steps, `[[`, 0, field)
lazy <- !endsWith(names(run$steps), "first")
report$save_part(
  "engines",
  sprintf(
    "%s rows, %d for each meeting, among %s nodes make %s links with counts: a tensor of %s.",
    report$number(rows), repeats, report$number(nodes), report$number(run$links),
    report$memory(run$size)
  ),
  data.frame(
    Source = names(run$steps), Time = vapply(each("seconds"), report$duration, ""),
    `R before` = vapply(each("own"), report$memory, ""),
    `R's peak beyond that` = vapply(each("peak"), report$memory, ""), check.names = FALSE
  ),
  rbind(
    report$figure("Share of the tensors that are identical to the file's", mean(each("same")), 1),
    report$figure("R's peak over the tensor's size", max(each("peak")[lazy]) / run$size, NULL, 2),
    if (!all(lazy)) {
      ratio <- each("seconds")[[1L]] / each("seconds")[[2L]]
      report$figure("Time on PostgreSQL, over that of collecting first", ratio, at_most = 1)
    }
  )
)
