# Networks whose groups change, the programs that follow them, and their scores.
report <- source("bench/lib/report.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
python <- source("bench/lib/python.R", new.env())$value

cases <- expand.grid(
  stray = c(0.1, 0.3, 0.5), kind = c("drift", "grow", "merge", "fixed"), stringsAsFactors = FALSE
)

planted_events <- list(
  grow = data.frame(
    time = rep(c(2, 16, 46), each = 2), end = rep(c(15, 45, 60), each = 2), event = "growth",
    from = c(1, 3, 2, 4, 1, 3), to = c(2, 4, 1, 3, 2, 4), share = rep(c(3, 4, 2) / 6, each = 2)
  ),
  merge = data.frame(time = c(20, 40), event = c("merge", "split"), from = 2:3, to = c(1, NA))
)

#' A test network's `contacts`, its `truth` as nodes by slices, and its `events`
#' @param kind String: one of `cases$kind`.
#' @param stray Number: the share of links that ignore the groups.
#' @param seed,nodes,slices,groups Whole numbers.
#' @param degree Number: a node's mean links in a slice.
#' @param drift Number: a node's chance of drawing its group afresh, in the kind that has any.
network <- function(kind, stray, seed, nodes = 160, slices = 60, degree = 4,
                    groups = 4 + (kind == "drift"), drift = 0.05) {
  events <- planted_events[[kind]]
  sim <- ntfnet::simulate_temporal_network(
    nodes, groups, slices,
    contacts = nodes * slices * degree / 2, noise = stray, unevenness = 0.5, seed = seed,
    drift = drift * (kind == "drift"),
    events = if (is.null(events)) planted_events$merge[0L, ] else events
  )
  list(contacts = sim$contacts, truth = sim$truth$timeline, events = sim$truth$events)
}

#' The plain call
#' @param x Anything that `community_timeline()` takes.
#' @param ... Passed to it.
follow <- function(x, ...) suppressMessages(ntfnet::community_timeline(x, ..., seed = 1))

#' The mean over slices of the NMI with that slice's truth
#' @param found,truth Matrices of nodes by slices, with ids as row names.
mean_nmi <- function(found, truth) {
  mean(vapply(seq_len(ncol(truth)), function(k) labelled$nmi(found[, k], truth[, k]), 0))
}

#' The distinct links, as an integer matrix of slice, node and node
#' @param network List from `network()`.
links <- function(network) {
  x <- network$contacts
  as.matrix(unique(data.table::data.table(x$time, pmin(x$from, x$to), pmax(x$from, x$to))))
}

#' leidenalg's name and version, or `NULL` if Python lacks it
leiden_version <- function() python$version("leidenalg", "version")

#' One run of temporal Leiden: its `seconds`, and the communities `found` unless it hit a `limit`
#' @inheritParams links
#' @param coupling Number.
#' @param seconds,bytes Numbers: its limits.
run_leiden <- function(network, coupling, seconds = 600, bytes = 12e9) {
  files <- c(withr::local_tempfile(), withr::local_tempfile(), withr::local_tempfile())
  data.table::fwrite(as.data.frame(links(network)), files[1L], sep = " ", col.names = FALSE)
  numbers <- c(dim(network$truth), coupling, sprintf("%.0f", c(ceiling(seconds), bytes)))
  status <- system2(
    python$path, c("bench/lib/leiden.py", shQuote(files[1L]), numbers, shQuote(files[2L])),
    stderr = files[3L]
  )
  now <- as.numeric(Sys.time())
  lines <- if (file.exists(files[2L])) readLines(files[2L])
  clock <- as.numeric(sub("^\\w+ ", "", lines[1:2]))
  if (status == 0L) {
    found <- vapply(strsplit(lines[-(1:2)], " "), as.integer, integer(nrow(network$truth)))
    return(list(seconds = diff(clock), found = `rownames<-`(found, rownames(network$truth))))
  }
  errors <- readLines(files[3L])
  full <- any(grepl("MemoryError|bad_alloc|out of memory", errors, ignore.case = TRUE))
  took <- now - clock[1L]
  if (!full && !isTRUE(took >= seconds)) stop("Leiden failed: ", toString(errors), call. = FALSE)
  list(seconds = min(took, seconds), limit = if (full) "memory" else "time")
}

#' dynsbm's communities, given the most groups that any slice has
#' @inheritParams links
run_dynsbm <- function(network) {
  truth <- network$truth
  y <- array(0, c(ncol(truth), nrow(truth), nrow(truth)))
  cells <- links(network)
  y[cells] <- y[cells[, c(1L, 3L, 2L)]] <- 1
  groups <- max(apply(truth, 2L, function(slice) length(unique(slice))))
  withr::local_seed(1)
  utils::capture.output(fit <- dynsbm::select.dynsbm(
    y, array(1L, dim(truth)), groups, groups, "binary",
    nstart = 1, nb.cores = 1, plot = FALSE
  ))
  `rownames<-`(fit[[1L]]$membership, rownames(truth))
}

#' A peer's result, which is kept under build/bench/ and computed again only for other inputs
#' @param version String: the peer's.
#' @param peer Function.
#' @param ... Its arguments.
kept <- function(version, peer, ...) {
  key <- rlang::hash(list(version, deparse(peer), readLines("bench/lib/leiden.py"), ...))
  file <- file.path(report$folder, "peers", paste0(key, ".rds"))
  if (!file.exists(file)) {
    dir.create(dirname(file), recursive = TRUE, showWarnings = FALSE)
    saveRDS(peer(...), file)
  }
  readRDS(file)
}

environment()
