# The tests of lazy tables run on SQLite. `make test-engines` runs them again on other engines, each
# given in the option `ntfnet.test_engine` as a list like this one (see tools/engines.R).
local_engine <- function(frame = parent.frame()) {
  for (package in c("DBI", "dbplyr", "dplyr", "bit64")) testthat::skip_if_not_installed(package)
  # A slow engine's progress is no part of what a call says.
  withr::local_options(cli.progress_show_after = Inf, .local_envir = frame)
  engine <- getOption("ntfnet.test_engine")
  if (!is.null(engine)) {
    return(engine)
  }
  testthat::skip_if_not_installed("RSQLite")
  connect <- function() DBI::dbConnect(RSQLite::SQLite(), ":memory:", extended_types = TRUE)
  con <- withr::local_db_connection(connect(), .local_envir = frame)
  # SQLite has no link to lose, and would finish an open query. Another query ends it.
  drop <- function(con) {
    DBI::dbGetQuery(con, "SELECT 1")
    DBI::dbDisconnect(con)
  }
  list(name = "SQLite", con = con, connect = connect, drop = drop)
}

# Copies a data frame to a table of its own.
lazy_copy <- function(engine, rows, con = engine$con) {
  name <- basename(tempfile("contacts"))
  if (is.null(engine$copy)) DBI::dbWriteTable(con, name, rows) else engine$copy(con, name, rows)
  dplyr::tbl(con, name)
}

# Rows out of order, with repeats, both directions, self-loops and weights of zero.
database_contacts <- function(rows = 600L, times = 0:999) {
  withr::with_seed(1L, data.frame(
    time = times[sample.int(length(times), rows, TRUE)], from = sample.int(12L, rows, TRUE),
    to = sample.int(12L, rows, TRUE), weight = sample(0:3, rows, TRUE)
  ))
}

# The tensor or the error, and what was said on the way. A database's rows have no order, so
# messages name no row, and may pick other ids as their example.
tensor_outcome <- function(x, ...) {
  said <- character()
  words <- function(condition) {
    text <- gsub("\\s+", " ", conditionMessage(condition))
    sub(", first in row [0-9]+|^The ids .* differ only", "", text)
  }
  note <- function(condition) {
    said <<- c(said, words(condition))
    tryInvokeRestart(if (inherits(condition, "warning")) "muffleWarning" else "muffleMessage")
  }
  tryCatch(
    list(tensor = withCallingHandlers(temporal_tensor(x, ...), warning = note, message = note),
         said = sort(grep("^Each distinct weight", said, value = TRUE, invert = TRUE))),
    ntfnet_error = function(error) list(class = class(error), error = words(error))
  )
}

# The oracle is the data frame of the same rows.
expect_as_collected <- function(table, ..., error = NULL, rows = dplyr::collect(table)) {
  expected <- tensor_outcome(rows, ...)
  found <- tensor_outcome(table, ...)
  if (is.null(error)) {
    testthat::expect_null(expected$error)
  } else {
    testthat::expect_match(expected$error, error)
  }
  testthat::expect_identical(found, expected)
  testthat::expect_true(identical(found$tensor, expected$tensor))
}
