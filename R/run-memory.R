# What a run will allocate, and so how many of its starts may be in flight. The sizes follow the
# arrays of src/core, and lean high.

#' The number of components that a start carries while it searches
#' @param rank Integer vector.
#' @noRd
search_width <- function(rank) rank + pmin(pmax(rank %/% 4L, 5L), 32L)

#' The bytes of a tensor's links, which its layout in the core takes once more
#' @param tensor An `ntf_tensor`.
#' @noRd
link_bytes <- function(tensor) {
  8 * length(tensor$partner) + 4 * length(tensor$slice) + 8 * length(tensor$value) +
    8 * length(tensor$nodes)
}

#' What `estimate_memory()` gives for the count model, which holds only the memberships
#' @inheritParams link_bytes
#' @noRd
estimate_count_memory <- function(tensor) {
  pairs <- length(tensor$partner)
  vertices <- length(tensor$nodes) * (1 + tensor$directed)
  links <- length(tensor$slice)
  valued <- !is.null(tensor$value)
  recurring <- if (valued) 32 * pairs + 4 * links else 24 * min(pairs, links - pairs)
  # The test for partners holds each vertex's degree in each slice, and a search a sample of links.
  degrees <- 12 * min(2 * links, as.double(vertices) * tensor$n_slices)
  sample <- min(links, 2^26) * (32 + 24 * pairs / links)
  list(
    common = 16 * pairs + recurring + degrees + 200 * vertices,
    start = sample + 600 * vertices
  )
}

#' The bytes that a run needs beyond its tensor
#' @param job List from `new_job()`.
#' @param ranks Integer vector.
#' @return List of the bytes that all starts have in `common`, and those of each `start` in flight.
#' @noRd
estimate_memory <- function(job, ranks) {
  tensor <- job$tensor
  if (job$loss == "negbin") {
    return(estimate_count_memory(tensor))
  }
  links <- length(tensor$slice)
  rank <- max(ranks)
  width <- search_width(rank)
  padded <- function(bytes) 64 * ceiling(bytes / 64)

  node_rows <- length(tensor$nodes) * if (tensor$directed) 2 else 1
  slices <- if (job$smooth > 0) tensor$n_slices else min(tensor$n_slices, links)
  copies <- if (job$loss == "poisson") 4 else 3
  # Threads sum into copies of the slice factor.
  rows <- copies * (node_rows + slices) + min(32 * slices, links)
  searching <- (rows + node_rows + slices) * padded(4 * width)
  finishing <- (rows + tensor$n_slices) * padded(8 * rank)
  # An epoch is a run of slices in which the same nodes are absent.
  epochs <- min(slices, 1 + length(unique(c(tensor$unobserved$first, tensor$unobserved$last + 1))))
  core <- rank^2 * padded(8 * rank)
  cores <- core + max(core, min(if (links < 2e5) core else 32 * core, 2^28))

  # The best factors of every rank are kept, and one rank's twice while they are handed to R.
  best <- (node_rows + tensor$n_slices) * sum(padded(8 * c(unique(ranks), rank)))
  list(
    common = link_bytes(tensor) + best,
    start = max(searching, finishing + cores) + 6 * 8 * width^2 * epochs
  )
}

#' How many starts may run at once. Refuses a run in which not even one fits.
#' @inheritParams estimate_memory
#' @param crowd Number of processes that share this machine's memory.
#' @noRd
count_in_flight <- function(job, ranks, crowd = 1L) {
  need <- estimate_memory(job, ranks)
  # Up to eight threads work as well inside one large fit, which spares the memory of the others.
  large <- need$start > 2^28 && length(job$tensor$slice) > 2^23
  wanted <- if (large) ceiling(job$threads / 8) else job$threads
  budget <- memory_budget(need$common + wanted * need$start)
  if (need$common + need$start > budget) abort_memory(job, ranks, budget)
  as.integer(max(1, min(wanted, (budget / crowd - need$common) / need$start)))
}

#' Refuse a run that does not fit, and say what would
#' @inheritParams estimate_memory
#' @param budget Number of bytes.
#' @noRd
abort_memory <- function(job, ranks, budget) {
  needed <- function(ranks) sum(unlist(estimate_memory(job, ranks)))
  ranks <- unique(ranks)
  highest <- Find(function(top) needed(c(ranks[ranks < top], top)) <= budget,
    seq_len(max(ranks)),
    right = TRUE
  )
  abort_ntf(c(
    "Fitting {if (job$loss == 'negbin') 'the count model' else describe_ranks(sort(ranks))}
     {describe_shortage(needed(ranks), budget)}",
    i = if (!is.null(highest)) "Go no higher than rank {highest}.",
    i = if (length(ranks) > 1L) "Scan fewer ranks at a time: the factors of each are kept.",
    i = "Fewer nodes or wider slices need less.",
    i = "To allow more, set for example {.code options(ntfnet.memory = \"64 GB\")}."
  ), "limit")
}

#' The work of one start, in arbitrary units
#' @param rank Integer vector.
#' @inheritParams run_tasks
#' @noRd
start_cost <- function(job, rank) {
  width <- as.double(search_width(rank))
  width * (length(job$tensor$slice) + width * length(job$tensor$nodes) + width^2)
}
