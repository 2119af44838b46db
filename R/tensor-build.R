#' Cut contacts into a sparse tensor of time slices
#'
#' The tensor is nodes by nodes by slices, and stores only its links. [ntf_communities()] builds it
#' for you; build it yourself to inspect it, or to fit it more than once.
#'
#' @section Slices:
#' Give at most one of `slices`, `width` and `breaks`. With none, there is one slice for each
#' distinct time if there are at most 150, and otherwise 150 slices. A slice holds its start and
#' not its end, except that the last holds both. Empty slices stay, so that the time axis is true,
#' and cost nothing.
#'
#' @section Calendar time:
#' `breaks = "day"` cuts at midnight in the zone of the times, where `width = "1 day"` counts 24
#' hours from the first contact. The units are `s`, `min`, `hour`, `day`, `week` (from Monday),
#' `month`, `quarter` and `year`. A multiple such as `"15 min"` counts from the start of the first
#' contact's day, week, month or year; months that divide a year count from January.
#'
#' Slices follow clock changes, so a day may last 23 or 25 hours. An hour that comes twice is cut
#' twice if slices last at most an hour. A file's dates are in UTC unless [read_contacts()] is given
#' `tz`. Numeric times need an `origin`, unless they look like Unix time, which is cut in UTC.
#'
#' @section Contacts that last:
#' A contact with an `end` (or a `duration` named in `columns`) holds its start and not its end, and
#' counts in every slice that it overlaps, however briefly. So `"count"` is the number of a pair's
#' contacts under way in the slice, and `"sum"` adds a contact's whole weight to each of its slices.
#' The slices reach the last end; the part of a contact outside `breaks` is cut off. By default time
#' is cut at every start and end if that makes at most 150 slices.
#'
#' @section Graphs, matrices and arrays:
#' * An igraph has a contact for each edge. Its edge attributes are the columns: `time` or `layer`,
#'   and perhaps `end` and `weight`.
#' * A networkDynamic has a contact for each spell of an edge. Open spells stop at the first and
#'   last time known. A vertex is unobserved in the slices in which it is never active, and so is a
#'   slice between two periods of `net.obs.period`. With `weights = "sum"`, a spell is cut into a
#'   contact for each value of a weight that varies.
#' * A list of network objects, or a `network.list`, is read like a list of igraphs. There and in a
#'   networkDynamic, an edge marked `na` is no link. A vertex is unobserved while all its pairs are
#'   so marked, and other such edges count as zeros, with a warning.
#' * A list of data frames of pairs has a slice for each, named as below. Those that have times or
#'   layers of their own are joined.
#' * A list of igraphs or of adjacency matrices, dense or sparse, has a slice for each element, and
#'   so has an array of nodes by nodes by slices. The slices' names are times if all are numbers or
#'   ISO dates (taken as UTC), and otherwise layers. With no names, the times are 1, 2 and so on.
#'   Nodes are matched by name, and one that a slice lacks met nobody there. `NA` marks what was
#'   unobserved: a whole slice, a node's row and column, or the diagonal.
#'
#' Nodes with no link are kept. Unless you pass `directed`, a directed graph or an asymmetric matrix
#' makes the tensor directed. `directed = FALSE` merges its two directions, adding their values, and
#' `TRUE` makes an undirected link go both ways. Unless you pass `weights`, a list or an array keeps
#' its values, and a single graph is binary, as a file is. With `"count"`, a matrix holds counts.
#'
#' @section Long files:
#' Files with more than `r big(block_rows())` rows in all are read block by block, so that
#' memory follows the links and not the rows. One pass finds the nodes and the range of the times. A
#' second merges each block, whose entries wait in [tempdir()] until they are joined. The tensor,
#' messages and errors are those of reading all the rows at once. [ntfnet-limits] gives the memory
#' and disk that this takes, and the few kinds of file that are held whole.
#'
#' @section Databases and Spark:
#' A lazy table, from `dplyr::tbl()` and any of dbplyr's verbs, gives the same tensor as its
#' collected rows. The engine slices the times, orders the pairs and groups the rows. Only the
#' distinct entries come back, in chunks, and wait in [tempdir()] until they are merged. Nothing is
#' written to the database. SQLite, PostgreSQL (through RPostgres) and Spark (through sparklyr) are
#' tested; other engines get PostgreSQL's SQL.
#'
#' * The roles of the columns are judged by the first `r big(head_rows)` rows. Each role takes one
#'   column, so join a date and a clock time with `dplyr::mutate()`.
#' * Times are numbers, dates or timestamps, in the zone that the driver gives them. SQLite's may
#'   also be text such as `"2024-03-31 14:05:00"`, with no fraction or offset. sparklyr 1.9.6
#'   misreads fractions of a second, so pass such times as `as.numeric(time)`, with an `origin`.
#' * Ids are as the driver gives them. sparklyr rounds those of 64 bits, so cast them to text. Ids
#'   that the engine holds equal, as under a collation that ignores case, are one node, except in
#'   SQLite.
#' * The engine adds up weights that are whole numbers. Of other weights, each distinct one of a
#'   link comes back, with a message, since an engine's sum would depend on the order of the rows.
#' * The table is read two or more times, so store a costly query first, with `dplyr::compute()`.
#'   If the number of rows changes meanwhile, or a query fails or loses its connection, there is no
#'   tensor, and the error has the class `ntfnet_error_database`.
#'
#' @section Nodes:
#' Ids are text. They are sorted by value if all are numbers, and otherwise by their bytes, so that
#' neither the order of the rows nor the locale matters. Self-loops are dropped and counted.
#'
#' @section Two kinds of node:
#' With `bipartite`, `from` and `to` are of different kinds, such as people and places, and a
#' community has members of both. The kinds take their names from the two columns, unless you give
#' them. Their ids never merge: if the kinds share any id, every id gets its kind as a prefix, as in
#' `"user:7"` and `"item:7"`. Links have no direction, so `directed` has no effect.
#'
#' A list or array holds incidence matrices, with the first kind in the rows. An igraph needs the
#' vertex attribute `type`, which is `FALSE` for the first kind. GEXF and GraphML go by such a
#' `type` or `bipartite`; with neither, the targets of edges are the second kind, and undirected
#' edges are turned to agree. [dim()], [as.array()] and [ntf_factors()] have the two kinds apart,
#' and `role` in [community_members()] and elsewhere takes the name of a kind.
#'
#' @section Layers:
#' Contacts with a `layer` and no time are a multiplex network, and each layer is a slice. Layers
#' are sorted as ids are, or keep the order of a factor's levels. If the contacts have both, name
#' one in `columns`: `c(layer = "layer")` merges the times, and `c(time = "time")` the layers.
#'
#' @section Missing data:
#' A pair with no contact counts as a zero, which is evidence against its being in one community.
#' Where nothing was recorded, because a sensor was off or a person was away, say so in
#' `unobserved`, and the fit leaves those cells out.
#'
#' A period holds its `start` and not its `end`, and either may be infinite. A slice that it covers
#' only in part is unobserved as a whole, since the rest would look quieter than it was; choose
#' `breaks` at the period's ends to lose nothing. Contacts in unobserved cells are dropped with a
#' warning. A slice with fewer than two nodes present is unobserved.
#'
#' The observed cells may leave a weight undetermined: that of a node which was away whenever a
#' community met, or a community's activity while all its members were away. Such a weight could
#' grow without bound, so the fit is then *restrained*: unobserved cells count as zeros with 0.03 of
#' the weight of an observed cell. The printed fit says so, and a low weight in such a place means
#' unknown, not inactive.
#'
#' @param x Paths (see [read_contacts()]); a data frame, tibble or data.table with the
#'   columns `time` (or `layer`), `from` and `to`, or their usual other names (clock times are put
#'   on the days of a `date` column); a lazy table of a database or Spark with such columns; an
#'   igraph or a networkDynamic; a list of igraphs, networks, matrices or data frames; a 3-way
#'   array; the list from [sociopatterns_data()]; or rows of [augment()][augment.ntf_fit].
#' @param slices Whole number: how many equal slices lie between the first time and the last.
#' @param width Number, difftime or string such as `"13 min"`: the length of a slice, counted from
#'   the first time. A number is in the units of the times, or in seconds for dates. The other two
#'   take numeric times to be seconds, or milliseconds if they look like Unix time in that unit.
#' @param breaks Increasing vector of times: the edges of the slices. A date stands for midnight in
#'   the zone of the times. Contacts outside the edges are dropped with a warning. Or a string such
#'   as `"day"` or `"15 min"`, for slices on the calendar.
#' @param directed Logical: does a contact go one way, from `from` to `to`?
#' @param weights String: the value of a link. `"binary"` is 1 when the pair met in the slice,
#'   `"count"` is its number of contacts there, and `"sum"` adds up their `weight` column.
#' @param columns Named vector of positions or names, such as `c(from = 1, to = 2, time = 3)`, for
#'   columns whose role is not recognised.
#' @param nodes Vector of ids, or the result of [read_nodes()]: nodes to include even if they have
#'   no contact. With `bipartite`, a list of one for each kind.
#' @param unobserved Vector of slice numbers or layer names in which nobody was observed. Or a data
#'   frame with a row for each absence: `node` (`NA`, or no such column, for everyone), and either
#'   the times `start` and `end`, or `slice`, or `layer`.
#' @param diagonal String: is a node's link with itself a `"zero"`, as in the paper, or
#'   `"unobserved"`? Zeros there pull the weights of small communities down.
#' @param origin Date-time, date, or string such as `"2010-12-06 13:00 Europe/Paris"` (UTC if it
#'   names no zone): the instant from which numeric times count seconds. Slices, tables and plots
#'   then have dates in its zone. Numbers in `breaks` and `unobserved`, and those given later to
#'   [update()][update.ntf_fit], [predict()][predict.ntf_fit] and [colocation()], count from it too.
#' @param bipartite Logical: are `from` and `to` two kinds of node? Or two strings, their names.
#' @return An `ntf_tensor`, with methods for [dim()], [dimnames()], [as.array()] (dense, with `NA`
#'   in unobserved cells), [as.data.frame()] (a row for each link), [print()],
#'   [summary()][summary.ntf_tensor] and [indexing][subset.ntf_tensor].
#' @seealso [ntfnet-limits] for how large a tensor may be.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' tensor <- temporal_tensor(file, width = "13 min")
#' tensor
#' head(as.data.frame(tensor))
#' temporal_tensor(file, breaks = "hour", origin = "2024-03-11 Europe/Paris")
#'
#' # Ann left after time 2, and nothing was recorded at time 3.
#' contacts <- data.frame(time = c(1, 2, 4), from = c("Ann", "Ann", "Bo"), to = c("Bo", "Cy", "Cy"))
#' away <- data.frame(node = c("Ann", NA), start = 3, end = c(Inf, 4))
#' temporal_tensor(contacts, width = 1, unobserved = away)
#'
#' temporal_tensor(data.frame(layer = c("work", "work", "lunch"), contacts[c("from", "to")]))
#'
#' temporal_tensor(data.frame(contacts, end = c(4, 3, 6)), width = 1)
#' temporal_tensor(igraph::graph_from_data_frame(contacts[c("from", "to", "time")]))
#' temporal_tensor(data.frame(contacts[1:2], to = "cafe"), bipartite = c("person", "place"))
#' temporal_tensor(list(work = igraph::make_ring(5), lunch = igraph::make_full_graph(5)))
#' @export
temporal_tensor <- function(x, slices = NULL, width = NULL, breaks = NULL, directed = FALSE,
                            weights = "binary", columns = NULL, nodes = NULL, unobserved = NULL,
                            diagonal = "zero", origin = NULL, bipartite = FALSE) {
  check_flag(directed)
  if (!rlang::is_bool(bipartite) && !are_kinds(bipartite)) {
    abort_argument(bipartite, "TRUE, FALSE or the names of two kinds of node", "bipartite")
  }
  if (missing(bipartite)) bipartite <- !is.null(links_layout(x, columns)[["kinds"]])
  two_kinds <- !isFALSE(bipartite)
  check_choice(weights, c("binary", "count", "sum"))
  check_choice(diagonal, c("zero", "unobserved"))
  if (length(Filter(Negate(is.null), list(slices, width, breaks))) > 1L) {
    abort_ntf("Give only one of {.arg slices}, {.arg width} and {.arg breaks}.", "argument")
  }
  nodes <- check_nodes(nodes, two_kinds)
  if (is_lazy_table(x)) {
    cutting <- list(slices = slices, width = width, breaks = breaks, origin = origin)
    return(database_tensor(
      x, cutting, directed, if (!missing(weights)) weights, columns, nodes, unobserved, diagonal,
      bipartite
    ))
  }
  x <- own_contacts(x)
  contacts <- as_contacts(
    x, columns, if (!missing(weights)) weights, if (!missing(directed) && !two_kinds) directed,
    bipartite = two_kinds, keep = environment()
  )
  contacts <- date_contacts(contacts, origin, breaks, attr(x, "clock", exact = TRUE))
  ends <- index_ends(contacts, bipartite, nodes)
  source <- name_absent(contacts$source, ends$kinds)
  count <- length(contacts$from)
  lasting <- !is.null(contacts[["end"]])
  # Columns are let go once they have served, since for a file they are most of the memory.
  if (is.null(source$rest)) contacts[c("from", "to", "from_group", "to_group")] <- NULL
  if (missing(diagonal) && isTRUE(source$diagonal)) diagonal <- "unobserved"
  if (two_kinds) diagonal <- "zero" # No node can meet itself.
  cut <- slice_contacts(contacts, slices, width, breaks)
  unobserved <- as_unobserved(unobserved, diagonal, ends$nodes, cut$axis, source)
  directed <- source$directed || two_kinds
  if (!is.null(source$rest)) {
    return(files_tensor(contacts, ends, cut, directed, unobserved))
  }
  rows <- c(ends[c("from", "to")], list(slice = cut$slice, weight = contacts[["weight"]]))
  rows <- spread_contacts(rows, contacts, cut$axis, source$weights)
  rm(contacts)
  free_garbage(16 * count)
  tensor <- new_tensor(
    replace(ends, names(rows), rows), rows$slice, rows$weight, cut$axis, directed,
    source$weights, unobserved
  )
  tensor$contacts <- count
  if (lasting) tensor$lasting <- TRUE
  tensor
}

#' The result of `index_nodes()`, or of `index_kinds()` for two kinds of node
#' @param contacts List from `as_contacts()`.
#' @inheritParams temporal_tensor
#' @noRd
index_ends <- function(contacts, bipartite, nodes) {
  if (isFALSE(bipartite)) {
    return(index_nodes(contacts$from, contacts$to, join_ids(nodes, contacts$source$nodes)))
  }
  kinds <- Find(are_kinds, list(bipartite, contacts$source$kinds, c("from", "to")))
  index_kinds(contacts, kinds, nodes)
}

#' Further ids: a vector, or a list of one for each kind
#' @param two_kinds Logical.
#' @inheritParams temporal_tensor
#' @noRd
check_nodes <- function(nodes, two_kinds) {
  as_ids <- function(ids) {
    if (is.data.frame(ids)) ids <- ids[["node"]] %||% ids
    if (!is.null(ids) && (!is.atomic(ids) || anyNA(ids))) {
      abort_argument(ids, "a vector of ids with none missing", "nodes")
    }
    ids
  }
  if (!two_kinds || is.null(nodes)) {
    return(as_ids(nodes))
  }
  if (!rlang::is_bare_list(nodes, 2L)) {
    abort_argument(nodes, "a list of two vectors of ids, one for each kind", "nodes")
  }
  lapply(nodes, as_ids)
}

#' How many contacts are dropped for no other reason than a weight of zero
#' @inheritParams new_tensor
#' @noRd
count_weightless <- function(ends, slice, weight) {
  rows <- if (!is.null(weight) && min(weight) == 0) which(weight == 0)
  sum(ends$from[rows] != ends$to[rows] & !is.na(slice[rows]))
}

#' Merge numbered contacts into a tensor
#'
#' `row_start`, `partner`, `pair_start` and `slice` are as src/core/data/tensor.h describes,
#' and count from 0.
#' @param ends List from `index_nodes()` or `index_kinds()`.
#' @param slice Integer vector, `NA` for a contact outside the axis.
#' @param weight Double vector, to be summed, or `NULL` if every contact counts as one.
#' @param axis List: the third axis.
#' @param unobserved List from `new_unobserved()`, or `NULL`.
#' @inheritParams temporal_tensor
#' @noRd
new_tensor <- function(ends, slice, weight, axis, directed, weights, unobserved = NULL) {
  outside <- if (anyNA(slice)) sum(is.na(slice)) else 0L
  hidden <- which_unobserved(unobserved, ends$from, ends$to, slice, length(axis$start))
  warn_dropped(outside, length(hidden))
  if (length(hidden) > 0L) slice[hidden] <- NA
  parts <- cpp_build_tensor(
    ends$from, ends$to, slice, weight %||% double(), length(ends$nodes), directed,
    if (is.null(weight)) weights else "sum", default_threads()
  )
  tally <- list(
    contacts = length(slice), outside = outside,
    weightless = count_weightless(ends, slice, weight), hidden = length(hidden)
  )
  assemble_tensor(parts, tally, ends, axis, directed, weights, unobserved)
}

#' @param outside,hidden Numbers of contacts: outside the axis, and in unobserved cells.
#' @noRd
warn_dropped <- function(outside, hidden) {
  if (outside > 0L) {
    warn_ntf("{outside} contact{?s} outside {.arg breaks} {?was/were} dropped.", "dropped")
  }
  if (hidden > 0L) {
    warn_ntf("{hidden} contact{?s} in unobserved cells {?was/were} dropped.", "dropped")
  }
}

#' A tensor from its merged links
#' @param parts List from `cpp_build_tensor()`.
#' @param tally List of the numbers of `contacts`, and of those `outside`, `weightless`, `hidden`.
#' @param largest Number: the greatest value of a link.
#' @inheritParams new_tensor
#' @noRd
assemble_tensor <- function(parts, tally, ends, axis, directed, weights, unobserved,
                            largest = max(parts$value, 0)) {
  if (length(parts$slice) == 0L) {
    abort_ntf(
      "There are no links: every contact is a self-loop, has zero weight, is unobserved or is
       outside the slices.",
      "data"
    )
  }
  if (is.infinite(largest)) {
    abort_ntf("The weights are too large to be summed. Divide them by a constant.", "data")
  }
  header <- list(
    format_version = 1L,
    nodes = ends$nodes, n_slices = length(axis$start), axis = axis,
    directed = directed, weights = weights
  )
  header <- c(header, tally, list(unobserved = unobserved))
  header$kinds <- ends$kinds
  header$format_version <- format_of(header)
  structure(c(header, parts), class = "ntf_tensor")
}

#' @noRd
tensor_arguments <- function() setdiff(names(formals(temporal_tensor)), "x")

#' @inheritParams ntf_communities
#' @noRd
as_tensor <- function(x, ...) {
  if (!inherits(x, "ntf_tensor")) {
    return(temporal_tensor(x, ...))
  }
  if (...length() > 0L) {
    abort_ntf(c(
      "{.arg x} is a tensor already, so {.arg {names(list(...))}} cannot apply.",
      i = "Pass {cli::qty(...length())}{?it/them} to {.fn temporal_tensor}."
    ), "argument")
  }
  check_format(x)
}
