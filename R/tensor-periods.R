# Contacts that come in parts, such as one for each period: files, or a list of data frames. Each
# function gives a `table` and its `source`, as in tensor-graphs.R.

#' @param x Character vector of paths.
#' @inheritParams as_contacts
#' @noRd
files_table <- function(x, columns, tz, bipartite, keep) {
  local_advice("read_contacts")
  told <- list()
  columns <- check_contact_columns(columns)
  options <- c(read_options(tz = tz), list(keep = keep))
  table <- withCallingHandlers(
    read_coded_contacts(x, columns, options, bipartite),
    ntfnet_source = function(condition) told <<- c(told, condition$source)
  )
  each <- function(name) unique(unlist(told[names(told) == name], use.names = FALSE))
  if (length(each("directed")) > 1L) {
    abort_ntf(c(
      "Some of the files hold directed graphs, and some undirected ones.",
      i = "Pass the result of {.fn read_contacts} in their place, and choose {.arg directed}."
    ), "file")
  }
  source <- list(nodes = each("nodes"), directed = each("directed"), frames = told[["frames"]])
  source$kinds <- attr(table, "kinds")
  source$rest <- rest_of(table)
  source$second <- each("second")
  if (bipartite && isFALSE(source$directed) && is.null(source$second)) {
    source$second <- second_kind(expand_ids(table), source$nodes)
  }
  # Days are cut in the zone that the files name.
  if (tz == "UTC" && length(each("tz")) == 1L) {
    timed <- intersect(c("time", "end"), names(table))
    table[timed] <- lapply(table[timed], .POSIXct, each("tz"))
  }
  # A graph's edges may yet be turned round, which takes ids that compare between the columns.
  list(table = if (is.null(source$nodes)) table else expand_ids(table), source = source)
}

#' The ids of the second kind, in an undirected graph that does not state the kinds
#'
#' An edge may name either end first, so the links decide. That leaves open which side of each
#' connected part is first: the sources, if no target is one, or else that of its first node.
#' @param table Data frame of contacts.
#' @param ids Character vector: all the nodes.
#' @noRd
second_kind <- function(table, ids) {
  ids <- union(ids, c(table$from, table$to))
  ends <- rbind(match(table$from, ids), match(table$to, ids))
  graph <- igraph::make_graph(c(ends), length(ids), directed = FALSE)
  sides <- igraph::bipartite_mapping(graph)
  hint <- "Give the nodes the attribute {.field type}: false for one kind, true for the other."
  if (!sides$res) {
    abort_ntf(c("The edges do not part the nodes into two kinds.", i = hint), "data")
  }
  part <- igraph::components(graph)$membership
  parts <- length(unique(part[ends]))
  if (parts > 1L) {
    warn_ntf(c(
      "The graph is undirected and has {parts} separate parts, so its nodes' kinds are a guess.",
      i = hint
    ), "kinds")
  }
  if (any(table$to %in% table$from)) ids[sides$type != sides$type[match(part, part)]] else table$to
}

#' Data frames that have times or layers are joined. Otherwise each is a slice.
#' @param x List of data frames.
#' @inheritParams as_contacts
#' @return Also has the `columns` that apply to the table.
#' @noRd
periods_table <- function(x, columns, tz, bipartite) {
  sizes <- vapply(x, nrow, 1L)
  filled <- which(sizes > 0L)
  if (length(filled) == 0L) abort_ntf("There are no links: every data frame is empty.", "data")
  names <- names(x[[filled[1L]]])
  odd <- Find(function(k) !identical(sort(names(x[[k]])), sort(names)), filled)
  if (!is.null(odd)) {
    abort_ntf(c(
      "Data frame {filled[1L]} has the columns {.val {names}}, but data frame {odd} has
       {.val {names(x[[odd]])}}.",
      i = "Give them all the same columns."
    ), "data")
  }
  table <- stack_rows(x[filled], as.data.frame)
  seen <- frame_table(table, read_options(tz = tz))
  roles <- settle_roles(seen, check_contact_columns(columns), bipartite, timeless = TRUE)
  columns <- split(unname(roles), names(roles))
  source <- list(kinds = if (bipartite) kind_names(seen, roles))
  if (any(c("time", "layer") %in% names(roles))) {
    return(list(table = table, columns = columns, source = source))
  }
  frames <- snapshot_frames(names(x), check_slice_count(length(x), "x"), tz)
  table[[if (is.factor(frames)) "layer" else "time"]] <- rep(frames, sizes)
  source[c("frames", "dated")] <- list(frames, !is.null(names(x)))
  list(table = table, columns = columns, source = source)
}
