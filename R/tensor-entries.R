# A tensor from chunks of entries, which come from a database or from long files. An entry is a pair
# in a slice. Each batch of entries is merged and sorted by node, and waits on disk in pieces. Those
# of all batches are then merged in the order of their nodes, so R holds the tensor once and never
# all the entries.

#' @param plan List of the `ends` (for their `nodes` and `kinds`), the `axis`, `directed`,
#'   `weights`, `unobserved`, the number of `rows`, the `size` of a batch, and whether weights are
#'   `listed` one by one, since their sums could round.
#' @param fill Function that calls its argument with each chunk. A chunk is a list of the positions
#'   `from` and `to`, the `slice` (`NA` outside the axis), and perhaps a `weight`, the number `n` of
#'   rows behind each entry, and the parts of a `contact_reach()`.
#' @noRd
entries_tensor <- function(plan, fill) {
  folder <- withr::local_tempdir(pattern = "ntfnet")
  tally <- c(outside = 0, weightless = 0, hidden = 0, loops = 0)
  firsts <- sizes <- double()
  waiting <- list()
  held <- 0
  write_batch <- function() {
    parts <- merge_batch(join_chunks(waiting), plan, last = FALSE)
    waiting <<- list()
    held <<- 0
    for (nodes in cut_pieces(parts, plan$size)) {
      piece <- cpp_links_of_nodes(parts, nodes[1L], nodes[2L])
      firsts <<- c(firsts, piece$first)
      sizes <<- c(sizes, length(piece$to))
      append_chunk(piece, file.path(folder, length(firsts)))
      answer_interrupt()
    }
  }
  fill(function(chunk) {
    spread_in_parts(chunk, plan, function(rows) {
      sifted <- sift_entries(rows, plan)
      tally <<- tally + sifted$tally
      waiting[[length(waiting) + 1L]] <<- sifted$rows
      held <<- held + length(sifted$rows$from)
      if (held >= plan$size / 2) write_batch()
    })
  })
  if (held > 0) write_batch()
  merged <- merge_pieces(firsts, sizes, plan, folder)
  parts <- c(merged$parts, list(loops = tally[["loops"]]))
  tally <- lapply(c(contacts = plan$rows, tally[1:3]), as_count)
  warn_dropped(tally$outside, tally$hidden)
  assemble_tensor(
    parts, tally, plan$ends, plan$axis, plan$directed, plan$weights, plan$unobserved, merged$largest
  )
}

#' Pass a chunk through a function, with contacts that last repeated for each of their slices
#' @param chunk List of columns.
#' @param f Function of such a list, which is about a batch at most.
#' @inheritParams entries_tensor
#' @noRd
spread_in_parts <- function(chunk, plan, f) {
  reach <- c("first", "count", "instant")
  if (is.null(chunk[["count"]])) {
    return(f(chunk))
  }
  chunk[reach[1:2]] <- settle_reach(chunk, chunk[reach])
  total <- cumsum(as.double(chunk$count))
  # A far-off end would fill the disk.
  if (max(total) > limits$contacts) check_contact_count(max(total), plan$weights, spread = TRUE)
  lasts <- findInterval(plan$size * seq_len(ceiling(max(total) / plan$size)), total)
  lasts <- setdiff(lasts, 0L)
  for (k in seq_along(lasts)) {
    rows <- pick_rows(chunk, (c(0L, lasts)[k] + 1L):lasts[k])
    f(repeat_contacts(rows[!names(rows) %in% reach], rows$first, rows$count, plan$weights))
  }
}

#' The `rows` to merge, and the `tally` of the contacts that are dropped
#' @param rows List of columns.
#' @inheritParams entries_tensor
#' @noRd
sift_entries <- function(rows, plan) {
  n <- rows[["n"]]
  total <- function(at) if (is.null(n)) length(at) else sum(n[at])
  kept <- function(at) total(at[!is.na(rows$slice[at])])
  outside <- if (anyNA(rows$slice)) total(which(is.na(rows$slice))) else 0
  n_slices <- length(plan$axis$start)
  hidden <- which_unobserved(plan$unobserved, rows$from, rows$to, rows$slice, n_slices)
  if (length(hidden) > 0L) rows$slice[hidden] <- NA
  loops <- which(rows$from == rows$to)
  zeros <- which(rows[["weight"]] == 0)
  weightless <- kept(zeros[rows$from[zeros] != rows$to[zeros]])
  tally <- c(outside, weightless, total(hidden), kept(loops))
  answer_interrupt()
  if (plan$weights == "count") rows$weight <- n
  rows <- rows[intersect(c("from", "to", "slice", "weight"), names(rows))]
  if (plan$listed && !is.null(n)) {
    check_contact_count(sum(n), "sum")
    rows <- lapply(rows, rep.int, times = n)
  }
  list(rows = rows, tally = tally)
}

#' @param chunks List of lists of the same columns.
#' @noRd
join_chunks <- function(chunks) {
  if (length(chunks) == 1L) {
    return(chunks[[1L]])
  }
  lapply(rlang::set_names(names(chunks[[1L]])), gather, parts = chunks)
}

#' What `cpp_build_tensor()` gives for some entries
#' @param last Logical: are these all the entries of their nodes?
#' @inheritParams sift_entries
#' @noRd
merge_batch <- function(rows, plan, last) {
  weight <- rows[["weight"]] %||% double()
  how <- if (length(weight) == 0L) plan$weights else if (plan$listed && !last) "listed" else "sum"
  cpp_build_tensor(
    rows$from, rows$to, rows$slice, weight, length(plan$ends$nodes), plan$directed, how,
    default_threads()
  )
}

#' The first and last node of each piece of a merged batch
#'
#' The last merge holds about a piece of every batch beyond the nodes that it is at.
#' @param parts List from `cpp_build_tensor()`.
#' @param size Number of entries in a batch.
#' @noRd
cut_pieces <- function(parts, size) {
  before <- parts$pair_start[parts$row_start + 1L]
  nodes <- which(diff(before) > 0L)
  piece <- before[nodes] %/% max(size / 128, min(size / 4, 2^15))
  lasts <- which(piece != c(piece[-1L], -1))
  Map(c, nodes[utils::head(c(0L, lasts), -1L) + 1L], nodes[lasts])
}

#' A tensor's `parts` and `largest` value, from pieces that are deleted once they are read
#' @param firsts,sizes Numeric vectors: each piece's first node, and its number of entries.
#' @param folder String: where the pieces are, named by their numbers.
#' @inheritParams entries_tensor
#' @noRd
merge_pieces <- function(firsts, sizes, plan, folder) {
  arrays <- rlang::set_names(c("partner", "pair_start", "slice", "value"))
  write <- function(name, x) with_file(file.path(folder, name), "ab", \(con) writeBin(x, con))
  ranked <- order(firsts)
  runs <- split(ranked, cumsum(sizes[ranked]) %/% (plan$size / 2))
  # A node is complete once no unread piece starts at or before it.
  bounds <- c(vapply(runs, function(run) firsts[run[1L]], 0)[-1L], Inf)
  bar <- cli::cli_progress_bar("Merging links", total = length(runs))
  row_start <- integer(length(plan$ends$nodes) + 1L)
  links <- largest <- 0L
  pieces <- list()
  for (k in seq_along(runs)) {
    files <- file.path(folder, runs[[k]])
    pieces <- c(pieces, lapply(files, with_file, "rb", unserialize))
    unlink(files)
    check_contact_count(sum(lengths(lapply(pieces, `[[`, "to"))), plan$weights, read = TRUE)
    halves <- lapply(pieces, cut_piece, bounds[k])
    pieces <- Filter(length, lapply(halves, `[[`, "later"))
    done <- Filter(length, lapply(halves, `[[`, "done"))
    rm(halves)
    if (length(done) == 0L) next
    done <- join_chunks(done)
    part <- merge_batch(done, plan, last = TRUE)
    size <- length(part$slice)
    check_link_count(as.double(links) + size)
    part$pair_start <- links + part$pair_start[seq_along(part$partner)]
    for (name in names(Filter(length, part[arrays]))) write(name, part[[name]])
    row_start <- row_start + part$row_start
    links <- links + size
    largest <- max(largest, part$value)
    rm(done, part)
    cli::cli_progress_update(id = bar, set = k - 1L)
  }
  write("pair_start", links)
  pairs <- row_start[length(row_start)]
  if (links >= 2^20) gc()
  check_link_room(pairs, links, plan$weights)
  sizes <- c(pairs, pairs + 1, links, if (plan$weights == "binary") 0L else links)
  parts <- Map(function(name, size) {
    file <- file.path(folder, name)
    on.exit(unlink(file))
    if (size > 0L) or_no_room(cpp_read_values(enc2native(file), size, name == "value"), file)
  }, arrays, sizes)
  list(parts = c(list(row_start = row_start), parts), largest = largest)
}

#' A piece's entries that are `done`, as columns, and the piece that is left for `later`
#' @param piece List from `cpp_links_of_nodes()`.
#' @param bound Number: the first node that is not done.
#' @noRd
cut_piece <- function(piece, bound) {
  answer_interrupt()
  if (piece$first >= bound) {
    return(list(later = piece))
  }
  nodes <- piece$first - 1L + seq_along(piece$sizes)
  early <- nodes < bound
  from <- rep.int(nodes[early], piece$sizes[early])
  columns <- Filter(length, piece[-(1:2)])
  if (all(early)) {
    return(list(done = c(list(from = from), columns)))
  }
  later <- pick_rows(columns, (length(from) + 1L):length(piece$to))
  list(
    done = if (length(from) > 0L) c(list(from = from), pick_rows(columns, seq_along(from))),
    later = c(list(first = as.integer(bound), sizes = piece$sizes[!early]), later)
  )
}
