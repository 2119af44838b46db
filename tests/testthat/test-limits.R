# Runs each call in one child process with about 1 GB to spare, and gives its error's message.
capped_refusals <- function(calls) {
  files <- file.path(withr::local_tempdir(), c("calls", "script", "result"))
  saveRDS(calls, files[1L])
  writeLines(deparse(bquote({
    .libPaths(.(.libPaths()))
    library(ntfnet)
    saveRDS(lapply(readRDS(.(files[1L])), function(call) {
      tryCatch(class(eval(call, globalenv())), ntfnet_error_limit = conditionMessage)
    }), .(files[3L]))
  })), files[2L])
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  command <- paste("ulimit -v 1300000 && exec", rscript, "--vanilla", shQuote(files[2L]))
  withr::local_envvar(OPENBLAS_NUM_THREADS = 1, OMP_NUM_THREADS = 1, R_TESTS = "")
  testthat::expect_equal(system2("sh", c("-c", shQuote(command)), timeout = 60), 0L)
  lapply(readRDS(files[3L]), gsub, pattern = "\\s+", replacement = " ")
}

test_that("each limit refuses under a cap on memory and time, and says what to change", {
  skip_without_processes()
  skip_if_not(file.exists("/proc/self/status"))
  calls <- alist(
    "nanoseconds by 1e9" = temporal_tensor(transform(x, time = 1.7e18 + time * 1e12), width = "1s"),
    "`slices` asks for 10,000,001" = temporal_tensor(x, slices = 1e7 + 1),
    "`slices` asks for 1,000,000,000,000" = temporal_tensor(x, slices = 1e12),
    "100,000,001 nodes; the limit.*fewer" = temporal_tensor(x, nodes = seq_len(1e8 + 1)),
    "50,000,000 nodes needs about" = temporal_tensor(x, nodes = seq_len(5e7)),
    "overlapped.; the limit.*wider" = temporal_tensor(data.frame(long, end = 1e6), width = 1),
    "overlapped. needs about.*wider" = temporal_tensor(data.frame(long, end = 1e5), width = 1),
    "100,000,000 contacts needs.*shorter" = temporal_tensor(list2DF(huge)),
    "251; the limit is 250" = ntf_communities(x, 251),
    "251; the limit is 250" = ntf_scan(x, 2:251),
    "of memory.*no higher than rank" = ntf_communities(x, 250, nodes = 1:1e5, slices = 1e6),
    "cells; the limit.*as.data.frame" = as.array(temporal_tensor(x, nodes = 1:1e5)),
    "dense array needs.*as.data.frame" = as.array(temporal_tensor(x, nodes = 1:1e4)),
    "`newdata` asks" = update(ntf_communities(x, 1, width = 1), transform(x, time = 1e18)),
    "^ntf_fit$" = ntf_communities(x, 1), "^ntf_fit$" = ntf_communities(x, threads = 1000),
    "^ntf_scan$" = ntf_scan(x, 1:2, starts = 200, threads = 1000)
  )
  # The long sequences take no memory.
  setup <- quote({
    x <- data.frame(time = 1:3, from = 1, to = 2:4)
    long <- data.frame(time = 0, from = 0, to = 1:3000)
    huge <- list(time = seq_len(1e8), from = seq_len(1e8), to = seq_len(1e8))
  })
  messages <- capped_refusals(c(setup, calls))[-1L]
  for (i in seq_along(calls)) expect_match(messages[[i]], names(calls)[i])
})

test_that("Ctrl-C is answered before the next chunk of rows", {
  skip_without_processes()
  skip_on_os("windows")
  child <- local_child(function() {
    # Chunks of one row cause no garbage collection, after which R would look for itself.
    utils::assignInNamespace("row_chunks", function(n) as.list(seq_len(n)), "ntfnet")
    done <- 0
    tryCatch(
      ntfnet:::map_chunks(seq_len(1000), function(piece) {
        done <<- done + 1
        if (piece == 1L) tools::pskill(Sys.getpid(), tools::SIGINT)
        piece
      }),
      interrupt = function(condition) done
    )
  })
  expect_identical(child_result(child), 1)
})

test_that("absurd sizes are refused before anything is allocated", {
  withr::local_options(ntfnet.memory = "8 GB")
  contacts <- data.frame(time = 1:3, from = 1:3, to = 2:4)
  expect_refusal(simulate_temporal_network(nodes = 2e8), "limit", "nodes")
  expect_refusal(simulate_temporal_network(nodes = 9e7), "limit", "fewer nodes")
  expect_refusal(simulate_temporal_network(groups = 1e6), "limit", "fewer nodes or groups")
  expect_refusal(simulate_temporal_network(groups = list(c(1, 2e9))), "limit", "nodes")
  expect_refusal(simulate_temporal_network(slices = 2e9), "limit", "slices")
  expect_refusal(simulate_temporal_network(contacts = 1e9), "limit", "fewer contacts")
  expect_refusal(temporal_tensor(contacts, breaks = 1:2e9), "limit", "breaks")
  expect_refusal(ntf_communities(contacts, 1, starts = 2e9), "limit", "starts")
  expect_refusal(ntf_scan(contacts, 1:2e9), "limit", "ranks")
})

test_that("a refusal's figures can be read and told apart, and its advice applies", {
  contacts <- simulate_temporal_network(seed = 1)$contacts
  expect_refusal(temporal_tensor(contacts, slices = 1e300), "limit", "asks for 1e\\+300 slices")
  expect_match(describe_shortage(3.94e9, 3.91e9), "3.94 GB of memory, and 3.91 GB is")
  tensor <- temporal_tensor(contacts)
  withr::local_options(ntfnet.memory = "100 KB")
  error <- expect_error(community_timeline(tensor), class = "ntfnet_error_limit")
  expect_false(grepl("rank", conditionMessage(error)))
})
