# Each fixtures/checkpoints-*.rds holds the folders that a release wrote, and what its calls gave.
calls <- checkpointed_calls(test_path("fixtures"))
plain_tensor <- function() readRDS(test_path("fixtures", "format-1", "tensor.rds"))

restore <- function(files, env = parent.frame()) {
  folder <- withr::local_tempdir(.local_envir = env)
  for (name in names(files)) writeBin(files[[name]], file.path(folder, name))
  folder
}

# The ranks at which `code` had to run starts.
ranks_run <- function(code) {
  ranks <- integer()
  note <- function(tasks) ranks <<- union(ranks, tasks$rank)
  space <- asNamespace("ntfnet")
  suppressMessages(trace("run_starts", bquote(.(note)(tasks)), print = FALSE, where = space))
  withr::defer(suppressMessages(untrace("run_starts", where = space)))
  force(code)
  ranks
}

for (release in c("0.1.0", "0.2.0")) {
  record <- readRDS(test_path("fixtures", sprintf("checkpoints-%s.rds", release)))

  test_that(paste("a finished checkpoint of", release, "gives its result, and runs nothing"), {
    for (name in c("rank", "scan", "masked")) {
      folder <- restore(record[[name]]$files)
      expect_length(ranks_run(result <- calls[[name]](folder, seed = NULL)), 0L)
      expect_keeps(saved_answers(result), record[[name]]$answers, name)
      expect_identical(calls[[name]](folder), result)
    }
  })

  test_that(paste("an unfinished checkpoint of", release, "runs what it lacks, once"), {
    folder <- restore(record$scan$files[-3])
    expect_identical(ranks_run(scan <- calls$scan(folder)), 3L)
    expect_equal(scan$starts$loss, record$scan$answers$starts$loss, tolerance = 1e-6)
    expect_length(ranks_run(calls$scan(folder)), 0L)
  })

  test_that(paste("a checkpoint of", release, "is refused for other data or settings"), {
    folder <- restore(record$rank$files)
    other <- temporal_tensor(augment(calls$rank(NULL))[-1, ])
    fit <- function(x, ...) ntf_communities(x, ..., starts = 4, checkpoint = folder)
    expect_refusal(fit(other, 3), "checkpoint", "differs in data")
    expect_refusal(fit(plain_tensor(), 2), "checkpoint", "differs in ranks")
    expect_refusal(fit(plain_tensor(), 3, seed = 2), "checkpoint", "differs in seed")
    expect_setequal(list.files(folder), names(record$rank$files))
  })

  test_that(paste("a search of", release, "begins anew, stays whole, and opens at a rank"), {
    folder <- restore(record$search$files)
    before <- tools::md5sum(list.files(folder, full.names = TRUE))
    expect_message(fit <- calls$search(folder), "begins\\s+anew", class = "ntfnet_message")
    expect_identical(fit, calls$search(NULL))
    loss <- if (release == "0.1.0") "squares" else "poisson"
    held <- ntf_communities(
      plain_tensor(), 3, loss = loss, starts = if (release == "0.1.0") 4 else 1, checkpoint = folder
    )
    expect_identical(ntf_factors(held), record$search$answers$factors)
    expect_identical(tools::md5sum(names(before)), before)
  })
}

test_that("a checkpoint of 0.1.0 resumes under another rlang, and a damaged piece is run again", {
  files <- readRDS(test_path("fixtures", "checkpoints-0.1.0.rds"))$scan$files
  rewrite <- function(paths, change) for (path in paths) saveRDS(change(readRDS(path)), path)
  folder <- restore(files)
  rewrite(file.path(folder, names(files)), function(x) replace(x, "ntfnet_checksum", "other"))
  expect_length(ranks_run(calls$scan(folder)), 0L)
  folder <- restore(files)
  rewrite(file.path(folder, names(files)[2]), function(x) replace(x, "bytes", list(x$bytes[1:50])))
  expect_identical(ranks_run(calls$scan(folder)), 2L)
})
