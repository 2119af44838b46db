tensor <- noise_tensor()
scan_of <- function(x = tensor, ranks = 2:4, starts = 4, seed = 1, ...) {
  ntf_scan(x, ranks, starts = starts, seed = seed, ...)
}
plain <- scan_of()

test_that("a checkpoint changes no result, and what it holds is not run again", {
  folder <- file.path(withr::local_tempdir(), "new", "folder")
  expect_identical(scan_of(checkpoint = folder), plain)
  Sys.setFileTime(piece_paths(folder), "2020-01-01")
  expect_identical(scan_of(noise_tensor(), checkpoint = folder, threads = 1), plain)
  expect_identical(scan_of(checkpoint = folder, seed = NULL), plain)
  expect_identical(format(file.mtime(piece_paths(folder)), "%Y"), rep("2020", 3))
})

test_that("a fit that chooses its rank resumes too", {
  folder <- withr::local_tempdir()
  sim <- simulate_temporal_network(groups = 3, seed = 1)
  fit_of <- function(...) ntf_communities(sim$contacts, starts = 8, seed = 1, ...)
  fit <- fit_of()
  expect_identical(fit_of(checkpoint = folder), fit)
  unlink(piece_paths(folder)[2])
  expect_identical(fit_of(checkpoint = folder), fit)
})

test_that("the plain call resumes from all that a kill can leave, and repeats no finished search", {
  contacts <- simulate_temporal_network(groups = 3, seed = 1)$contacts
  fit_of <- function(...) ntf_communities(contacts, threads = 1, ...)
  whole <- withr::with_seed(1, fit_of())
  finished <- withr::local_tempdir()
  expect_identical(withr::with_seed(1, fit_of(checkpoint = finished)), whole)
  written <- c(record_path(finished), piece_paths(finished))
  expect_length(written, 3)

  for (count in 0:3) {
    folder <- withr::local_tempdir()
    file.copy(written[seq_len(count)], folder)
    # The next file is still a draft, whole or torn.
    draft <- readBin(written[min(count + 1, 3)], "raw", 1e6)
    writeBin(draft, file.path(folder, "ntfnet-draft-1"))
    writeBin(utils::head(draft, -100), file.path(folder, "ntfnet-draft-2"))
    saved <- piece_paths(folder)
    Sys.setFileTime(saved, "2020-01-01")
    # Once there is a record, its seed replaces the one that is drawn.
    resumed <- withr::with_seed(if (count == 0) 1 else 2, fit_of(checkpoint = folder))
    expect_identical(resumed, whole)
    expect_identical(format(file.mtime(saved), "%Y"), rep("2020", length(saved)))
    expect_length(piece_paths(folder), 2)
  }
})

test_that("other data or settings are refused by name, even without the record's own file", {
  folder <- withr::local_tempdir()
  scan_of(checkpoint = folder)
  refused <- function(what, ...) {
    expect_refusal(scan_of(checkpoint = folder, ...), "checkpoint", paste("differs in", what))
  }
  refused("data", x = noise_tensor(seed = 2))
  refused("data", x = noise_tensor(weights = "count"))
  refused("ranks", ranks = 2:5)
  refused("starts", starts = 5)
  refused("loss", loss = "poisson")
  refused("smooth", smooth = 1)
  refused("control", control = ntf_control(tol = 1e-4))
  unlink(record_path(folder))
  refused("seed", seed = 2)
})

test_that("torn files are computed again, and other files are left alone", {
  folder <- withr::local_tempdir()
  others <- file.path(folder, c("notes.txt", "scan.rds", "ntfnet-draft-1"))
  for (path in others) writeLines("mine", path)
  scan_of(checkpoint = folder)
  damage <- function(path, f) writeBin(f(readBin(path, "raw", file.size(path))), path)
  pieces <- piece_paths(folder)
  damage(pieces[1], function(bytes) utils::head(bytes, -200))
  damage(pieces[2], function(bytes) replace(bytes, length(bytes) - 300:600, as.raw(1)))
  damage(record_path(folder), function(bytes) raw())
  expect_identical(scan_of(checkpoint = folder, seed = NULL), plain)
  expect_identical(unname(vapply(others, readLines, "")), rep("mine", 3))

  saveRDS("mine", pieces[3])
  expect_refusal(scan_of(checkpoint = folder), "checkpoint", "is not one")
  expect_identical(readRDS(pieces[3]), "mine")
  expect_refusal(scan_of(checkpoint = others[1]), "checkpoint", "must be a folder")
  expect_refusal(scan_of(checkpoint = TRUE), "argument", "checkpoint")
})

test_that("the loss of any one piece, even that of the best start, changes nothing", {
  job <- new_job(tensor, "squares", 0, 6, 1, 1, ntf_control(init = "random"))
  job$check_all <- TRUE
  whole <- run_ranks(job, 4L)
  for (lost in 1:6) {
    kept <- open_checkpoint(job, withr::local_tempdir(), 4L, FALSE)
    run <- NULL
    for (start in 1:6) {
      part <- run_ranks(job, 4L, start)
      save_pieces(kept$checkpoint, part, run)
      run <- merge_runs(run, part)
    }
    unlink(piece_paths(kept$checkpoint$folder)[lost])
    expect_identical(run_ranks(kept, 4L), whole)
  }
})

test_that("a killed scan resumes to the same result, here and on workers", {
  skip_without_processes()
  skip_if_not_installed("future")
  long <- list(x = tensor, ranks = 2:13, starts = 2, control = ntf_control(3000, tol = 0))
  whole <- withr::with_seed(1, do.call(ntf_scan, long))
  for (workers in 1:2) {
    long$checkpoint <- folder <- withr::local_tempdir()
    child <- local_child(function(arguments, workers) {
      if (workers > 1) future::plan(future::multisession, workers = workers)
      withr::with_seed(1, do.call(ntfnet::ntf_scan, arguments))
    }, long, workers)
    wait_until(function() length(piece_paths(folder)) >= 2)
    child$kill_tree()
    expect_lt(length(piece_paths(folder)), 12 * workers)
    expect_identical(withr::with_seed(2, do.call(ntf_scan, long)), whole)
  }
})

test_that("the digest is the CRC-32 of specified bytes", {
  expect_identical(digest(charToRaw("123456789")), "3421780262") # The standard's check value.
  expect_identical(digest(1:2), digest(as.raw(c(1, 0, 0, 0, 2, 0, 0, 0))))
  expect_identical(digest(c(a = 1)), digest(as.raw(c(0, 0, 0, 0, 0, 0, 0xf0, 0x3f))))
  expect_identical(digest(iconv("\u00e9", "UTF-8", "latin1")), digest(as.raw(c(0xc3, 0xa9, 0))))
  expect_identical(digest(c(raw(2^22), charToRaw("123456789"))), "289882218 3421780262")
  expect_false(digest(list(1L, NULL)) == digest(list(NULL, 1L)))
})

test_that("a folder that cannot be resumed is refused, and left as it is", {
  refused <- function(spoil, message) {
    folder <- withr::local_tempdir()
    scan_of(checkpoint = folder)
    spoil(c(record_path(folder), piece_paths(folder)))
    state <- function() file.info(list.files(folder, full.names = TRUE))[c("size", "mtime")]
    before <- state()
    expect_refusal(scan_of(checkpoint = folder, seed = NULL), "checkpoint", message)
    expect_identical(state(), before)
  }
  refused(function(paths) file.create(paths), "is damaged")
  refused(function(paths) file.copy(paths[2], paths[3], overwrite = TRUE), "was renamed")
  refused(function(paths) {
    for (path in paths) saveRDS(replace(readRDS(path), "format_version", 1000L), path)
  }, "Another ntfnet version")
})
