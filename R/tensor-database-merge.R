# From a database's entries to a tensor's arrays. The entries are dealt into files by runs of nodes,
# and each run is merged alone, so R holds the tensor once and never all the entries.

#' The `parts` and `tally` for `assemble_tensor()`
#' @param entries List from `fetch_entries()`.
#' @param plan List of the `ends` and `layers` that the entries' codes index, the `axis`,
#'   `directed`, `weights`, `unobserved`, the number of `rows`, and whether each weight is `listed`.
#' @inheritParams fetch_entries
#' @noRd
merge_entries <- function(entries, plan, folder) {
  types <- c(partner = "integer", pair_start = "integer", slice = "integer", value = "double")
  write <- function(name, x) with_file(file.path(folder, name), "ab", \(con) writeBin(x, con))
  row_start <- integer(length(plan$ends$nodes) + 1L)
  tally <- c(outside = 0, weightless = 0, hidden = 0, loops = 0)
  links <- 0L
  for (run in deal_entries(entries, plan, folder)) {
    part <- merge_run(read_run(run), plan)
    size <- length(part$slice)
    check_link_count(as.double(links) + size, plan$weights)
    part$pair_start <- links + utils::head(part$pair_start, -1L)
    for (name in names(Filter(length, part[names(types)]))) write(name, part[[name]])
    row_start <- row_start + part$row_start
    links <- links + size
    tally <- tally + part$tally
    rm(part)
    sweep_chunk(size)
  }
  write("pair_start", links)
  pairs <- row_start[length(row_start)]
  sizes <- c(pairs, pairs + 1L, links, if (plan$weights == "binary") 0L else links)
  if (links >= 2^20) gc()
  arrays <- Map(function(name, type, size) {
    if (size > 0L) with_file(file.path(folder, name), "rb", \(con) read_all(con, type, size))
  }, names(types), types, sizes)
  list(
    parts = c(list(row_start = row_start), arrays, list(loops = tally[["loops"]])),
    tally = lapply(c(contacts = plan$rows, tally[1:3]), as_count)
  )
}

#' @param con A connection.
#' @param type String, as for [readBin()].
#' @param size Number of values.
#' @noRd
read_all <- function(con, type, size) {
  x <- readBin(con, type, size)
  if (length(x) < size) stop("The file ends early.", call. = FALSE)
  x
}

#' Refuse a tensor that has grown too large
#' @param count Number of links so far.
#' @inheritParams temporal_tensor
#' @noRd
check_link_count <- function(count, weights) {
  hint <- "Choose wider slices, or keep a shorter period or fewer nodes."
  if (count > limits$contacts) {
    abort_ntf(c("There are more than {big(limits$contacts)} links, the limit.", i = hint), "limit")
  }
  bytes <- if (weights == "binary") 12 else 20
  check_room(bytes * count, paste("A tensor of at least", count_of(count, "link")), hint)
}

#' Deal the entries into files by the node that stores them, with positions in place of codes
#' @inheritParams merge_entries
#' @return List, in the order of the nodes, of each run's `file` and its number of `chunks`.
#' @noRd
deal_entries <- function(entries, plan, folder) {
  count <- min(64, ceiling(plan$rows / fetch_size()))
  files <- file.path(folder, paste0("run", seq_len(count)))
  chunks <- integer(count)
  nodes_each <- as.integer(ceiling(max(plan$ends$from) / count))
  con <- withr::local_connection(file(entries$file, "rb"))
  for (chunk in seq_len(entries$chunks)) {
    rows <- unserialize(con)
    rows$from <- plan$ends$from[rows$from]
    rows$to <- plan$ends$to[rows$to]
    if (!is.null(plan$layers)) rows$slice <- plan$layers[rows$slice]
    run <- ((if (plan$directed) rows$from else pmin(rows$from, rows$to)) - 1L) %/% nodes_each + 1L
    members <- split(seq_along(run), structure(run, levels = files, class = "factor"))
    for (k in which(lengths(members) > 0L)) append_chunk(lapply(rows, `[`, members[[k]]), files[k])
    chunks <- chunks + (lengths(members) > 0L)
    sweep_chunk(length(run))
  }
  Map(list, file = files, chunks = chunks)[chunks > 0L]
}

#' The entries of a run as a list of columns. Its file is deleted.
#' @param run An element of the result of `deal_entries()`.
#' @noRd
read_run <- function(run) {
  chunks <- with_file(run$file, "rb", \(con) lapply(seq_len(run$chunks), \(k) unserialize(con)))
  unlink(run$file)
  lapply(rlang::set_names(names(chunks[[1L]])), function(name) unlist(lapply(chunks, `[[`, name)))
}

#' What `cpp_build_tensor()` gives for some entries, and the `tally` of the contacts that it drops
#' @param rows List of columns.
#' @inheritParams merge_entries
#' @noRd
merge_run <- function(rows, plan) {
  n_slices <- length(plan$axis$start)
  reach <- rows[["reach"]]
  first <- if (!is.null(reach)) pmax(rows$slice, 1L)
  rows$slice[rows$slice == 0L] <- NA
  if (!is.null(reach)) {
    count <- pmin(reach, n_slices) - first + 1L
    rows <- repeat_contacts(rows[names(rows) != "reach"], first, count, reach < 0L, plan$weights)
  }
  n <- rows$n
  outside <- sum(n[is.na(rows$slice)])
  hidden <- which_unobserved(plan$unobserved, rows$from, rows$to, rows$slice, n_slices)
  rows$slice[hidden] <- NA
  kept <- function(at) sum(n[at][!is.na(rows$slice[at])])
  loop <- rows$from == rows$to
  tally <- c(outside, kept(which(rows[["weight"]] == 0 & !loop)), sum(n[hidden]), kept(which(loop)))
  if (plan$listed) {
    check_contact_count(sum(n), "sum")
    rows <- lapply(rows, rep.int, times = n)
  }
  weight <- switch(plan$weights, binary = double(), count = n, sum = rows$weight)
  part <- cpp_build_tensor(
    rows$from, rows$to, rows$slice, weight, length(plan$ends$nodes), plan$directed,
    if (plan$weights == "binary") "binary" else "sum", default_threads()
  )
  c(part, list(tally = tally))
}
