# Bounds that sit above real use and keep a slip from exhausting the machine.
limits <- list(
  nodes = 1e8, slices = 1e7, contacts = 2^31 - 1, rank = 250L, jobs = 100L, starts = 1e6,
  array_cells = 2^31 - 1
)

# The reader's bounds. XML must fit in one R string. Contact files pack to a twentieth or so of
# their size, so past `unpacked_bytes` a far higher ratio is refused before the disk fills.
limits <- c(limits, list(
  line_bytes = 2^20, quote_bytes = 2^28, columns = 20000L, unpacked_bytes = 2^26,
  unpacked_ratio = 200L, xml_bytes = 2^31 - 1, sheet_cells = 5e7
))

#' Limits on size
#'
#' The limits sit above real use, and keep a slip from exhausting the machine. Past one, an error
#' comes before the large allocation, and says what to change.
#'
#' @section Tensors and fits:
#' | What | At most | Past it |
#' |---|---|---|
#' | Nodes | `r big(limits$nodes)` | keep fewer |
#' | Slices or layers | `r big(limits$slices)` | widen them; check the times' unit |
#' | Contacts, counted in each slice overlapped | `r big(limits$contacts)` | widen the slices |
#' | Rank, with least squares or the Poisson loss | `r limits$rank` | use the count model |
#' | Starts at each rank, or resamples | `r big(limits$starts)` | ask for fewer |
#' | Cells from `as.array()` | `r big(limits$array_cells)` | use `as.data.frame()` |
#'
#' These errors have the class `ntfnet_error_limit`. A `width` such as `"1 s"` takes numeric times
#' to be seconds, so divide nanoseconds by `1e9` first. A future plan with no bound on its workers
#' gets `r limits$jobs` jobs.
#'
#' @section Files:
#' | What | At most |
#' |---|---|
#' | Lines in one file | `r big(limits$contacts)` |
#' | A line | `r big(limits$line_bytes)` bytes |
#' | A quoted field, or the lines above the rows | `r big(limits$quote_bytes)` bytes |
#' | Columns | `r big(limits$columns)` |
#' | XML in a workbook or a graph's file | `r big(limits$xml_bytes)` bytes |
#' | Cells in a workbook's sheet | `r big(limits$sheet_cells)` |
#'
#' A text may have any size, since it is read in chunks and never held in memory. One that is
#' packed, or has to be recoded, is first written out in [tempdir()], which needs the room. Beyond
#' `r big(limits$unpacked_bytes)` bytes, a packed file may unpack to at most
#' `r limits$unpacked_ratio` times its size; unpack it yourself to read more.
#'
#' @section Memory:
#' The readers, [temporal_tensor()], [simulate_temporal_network()], `as.array()` and the fitting
#' functions estimate what they will allocate, and
#' refuse to start if it is more than 90% of the memory available. On Linux that is the least that
#' the system, a container or `ulimit` leaves. Elsewhere it is the machine's total memory, if the
#' package ps is installed. `options(ntfnet.memory = "64 GB")` sets the budget in its place, and
#' `Inf` removes it.
#'
#' Building a tensor takes 32 bytes for each contact, or up to 56 with weights. For a file of times
#' and pairs that is all, so pass the path of a large one and not the result of [read_contacts()].
#' A fit grows with the links, and with the rank times the nodes and slices. It runs
#' fewer starts at once when memory is short, to the same result.
#' @name ntfnet-limits
NULL
