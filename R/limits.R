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
#' | Links | `r big(limits$contacts)` | widen the slices |
#' | Contacts held at once, in each slice overlapped | `r big(limits$contacts)` | the same |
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
#' | Lines in a file that is held whole | `r big(limits$contacts)` |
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
#' A tensor takes 4 bytes for each link and 8 for each pair, and 8 more for a link with a value.
#' Building one from a data frame takes 32 bytes for each contact, or up to 56 with weights, so pass
#' the path of a large file and not the result of [read_contacts()].
#'
#' Beyond the tensor, the count model takes 16 bytes for a pair with one link and 40 for a pair that
#' recurs, 12 for each slice in which a node has links, and up to about 3 GB for its search. The
#' other losses take a copy of the tensor, and grow with the rank times the nodes and slices. Fewer
#' starts run at once when memory is short, to the same result.
#'
#' @section Long files:
#' [temporal_tensor()] reads files in blocks of at most `r big(block_rows())` rows, so they may have
#' any number. It needs the memory of the tensor and up to about 2 GB more, given a million nodes
#' or so. [tempdir()] needs 8 bytes for each link of each block, or 16 with values, and then
#' about the size of the tensor in their place. Weights that are not whole numbers wait there one by
#' one, since their sum must not depend on the blocks.
#'
#' Ids are held once for each distinct text. So are times and weights, unless all of a column are
#' plain decimals or dates in digits with the clock time in the same field. One missing value, such
#' as an open end, is enough for that. These are held whole, within the memory budget:
#'
#' * all that [read_contacts()] and [update()][update.ntf_fit] read;
#' * GEXF, GraphML, Infomap's and multinet's files, and files that are read together with one;
#' * files with lists of times, with a column `to_layer`, or with ends and no times;
#' * a workbook's sheet or a Parquet table with all its parts, but only until it is written to
#'   [tempdir()] as text.
#' @name ntfnet-limits
NULL
