# Part of stage 1: GEXF 1.1 to 1.3, the format of Gephi. Its times are in read-gexf-times.R.

#' A graph, as read-graphs.R describes it. A dynamic one has a row of `edges` for each spell.
#' @inheritParams xml_graph
#' @noRd
read_gexf <- function(doc, options, asked) {
  doc$graph <- xml_children(doc, "graph", 1L)
  if (length(doc$graph) != 1L) {
    abort_ntf(c(
      "{.file {doc$file}} has {length(doc$graph)} graphs, where GEXF allows one.",
      i = "Save each graph in a file of its own."
    ), "file")
  }
  node <- which(doc$tag == "node")
  edge <- which(doc$tag == "edge")
  graph <- xml_ends(doc, node, edge)
  graph$names <- list(doc$get(graph$node, "label"))
  values <- gexf_values(doc, "node", if (!asked$nodes) c("type", "bipartite"))
  graph$nodes <- gexf_columns(doc, values, graph$node, warn = asked$nodes)
  if (asked$nodes) {
    return(graph)
  }
  values <- gexf_values(doc, "edge")
  titles <- union(names(attr(values, "defaults")), values$title)
  titles <- titles[!tolower(titles) %in% c("from", "to", "weight")]
  # A spell is cut only where a value changes that is put to use.
  used <- c("weight", intersect(titles, unlist(asked$columns)))
  spells <- gexf_spells(doc, c(doc$graph, node, edge, values$at[values$title %in% used]), options)
  timed <- values$at %in% spells$key
  columns <- gexf_columns(doc, values[!timed, ], edge, warn = FALSE, union("weight", titles))
  columns$weight <- gexf_weights(doc, edge, values, timed)
  kind <- doc$get(edge, "kind")
  if (!all(is.na(kind))) columns$kind <- or_else(kind, columns[["kind"]] %||% "(none)")
  edges <- c(graph[c("from", "to")], columns[names(columns) %in% c(used, unlist(asked$columns))])
  further <- setdiff(names(columns), names(edges))
  if (any(is.finite(c(spells$time, spells$end))) && length(edge) > 0L) {
    if (length(further) > 0L) {
      inform_columns("Left out the edges' {.field {further}}: give a role in {.arg columns}.")
    }
    rows <- gexf_contacts(doc, edge, lapply(edges[1:2], \(end) graph$node[end]), spells)
    rows <- gexf_vary(rows, spells, values[timed, ])
    edges <- gexf_timed_edges(doc, edges, edge, rows, spells)
    edge <- rows$key
  } else {
    edges <- c(edges[1:2], columns)
    warn_varying(doc, values)
    if (!asked$periods && !has_axis(edges, asked)) names(edges)[names(edges) == "kind"] <- "layer"
  }
  type <- or_else(doc$get(edge, "type"), doc$get(doc$graph, "defaultedgetype"))
  c(graph, list(edges = edges, one_way = type %in% "directed"))
}

#' The attributes' values: a data frame of `at`, `owner`, `title` and `value`, with `defaults`
#' @param class String: `"node"` or `"edge"`.
#' @param only Character vector of the titles to keep, or `NULL` for all.
#' @inheritParams xml_children
#' @noRd
gexf_values <- function(doc, class, only = NULL) {
  lists <- which(doc$tag == "attributes")
  declared <- xml_children(doc, "attribute", lists[doc$get(lists, "class") %in% class])
  titles <- or_else(doc$get(declared, "title"), doc$get(declared, "id"))
  default <- xml_children(doc, "default", declared)
  at <- which(doc$tag == "attvalue")
  at <- at[doc$tag[gexf_owner(doc, at)] == class]
  id <- or_else(doc$get(at, "for"), doc$get(at, "id"))
  tidy <- function(title) replace(title, tolower(title) %in% "weight", "weight")
  title <- tidy(or_else(titles[match(id, doc$get(declared, "id"))], id))
  defaults <- doc$text(default)[match(declared, doc$parent[default])]
  defaults <- rlang::set_names(defaults, tidy(titles))[!is.na(titles)]
  kept <- !is.na(title) & (is.null(only) | title %in% only)
  at <- at[kept]
  values <- data.frame(at, owner = gexf_owner(doc, at), title = title[kept])
  values$value <- doc$get(at, "value")
  structure(values, defaults = defaults)
}

#' The node or edge that values or spells belong to, past the element that lists them
#' @param at Integer vector of positions.
#' @inheritParams xml_children
#' @noRd
gexf_owner <- function(doc, at) {
  parent <- doc$parent[at]
  ifelse(doc$tag[parent] %in% c("node", "edge"), parent, doc$parent[parent])
}

#' A list with a column for each attribute
#' @param values Data frame from `gexf_values()`.
#' @param owners Integer vector: the positions of the nodes or edges.
#' @param warn Flag: whether to say if a value varies.
#' @param titles Character vector: the attributes.
#' @inheritParams xml_children
#' @noRd
gexf_columns <- function(doc, values, owners, warn,
                         titles = union(names(attr(values, "defaults")), values$title)) {
  if (warn) warn_varying(doc, values)
  lapply(rlang::set_names(titles), function(title) {
    own <- which(values$title == title)
    or_else(values$value[own][match(owners, values$owner[own])], attr(values, "defaults")[title])
  })
}

#' @inheritParams gexf_columns
#' @noRd
warn_varying <- function(doc, values) {
  key <- paste(values$owner, values$title)
  for (title in unique(values$title[which(values$value != values$value[match(key, key)])])) {
    warn_ntf(c(
      "{.field {title}} varies in {.file {doc$file}}: took each first value.",
      i = if (doc$tag[values$owner[1L]] == "edge") "Name it in {.arg columns} to follow it in time."
    ), "dropped")
  }
}

#' Each edge's weight at the times for which it lists none, or `NULL` if the file has no weights
#' @param edge Integer vector: the positions of the edges.
#' @param timed Logical vector: which of `values` have times.
#' @inheritParams gexf_columns
#' @noRd
gexf_weights <- function(doc, edge, values, timed) {
  own <- values$title == "weight"
  # The static weight is ignored where there is a dynamic one.
  static <- replace(doc$get(edge, "weight"), edge %in% values$owner[own & timed], NA)
  weight <- or_else(values$value[own & !timed][match(edge, values$owner[own & !timed])], static)
  if (any(own) || !all(is.na(weight))) {
    or_else(weight, or_else(attr(values, "defaults")["weight"], "1"))
  }
}

#' The spells of the edges: a data frame of `key` (the edge), `time`, `end` and `untimed`
#' @param ends List of two integer vectors: the positions of the edges' nodes.
#' @param spells Data frame from `gexf_spells()`.
#' @inheritParams gexf_weights
#' @noRd
gexf_contacts <- function(doc, edge, ends, spells) {
  untimed <- setdiff(edge, spells$key)
  always <- rep(Inf, length(untimed))
  rows <- data.frame(key = untimed, time = -always, end = always)
  rows <- rbind(spells[spells$key %in% edge, ], rows)
  rows$untimed <- rows$key %in% untimed
  rows$open <- is.infinite(rows$time) | is.infinite(rows$end)
  # Where an edge does not say when it starts or ends, its nodes and the graph do.
  for (holder in c(ends, list(rep(doc$graph, length(edge))))) {
    key <- holder[match(rows$key, edge)]
    bound <- rows$open & key %in% spells$key
    if (!any(bound)) next
    cut <- cut_spells(rows[bound, ], key[bound], spells, closed = TRUE)
    rows <- rbind(rows[!bound, ], cut[!is.na(cut$within), names(rows)])
  }
  rows
}

#' Those spells cut where a value changes, with the attribute `values`: a list of what each has
#' @param rows Data frame from `gexf_contacts()`.
#' @inheritParams gexf_contacts
#' @inheritParams gexf_columns
#' @noRd
gexf_vary <- function(rows, spells, values) {
  titles <- unique(values$title)
  columns <- sprintf("value%d", seq_along(titles))
  # An edge whose only times are those of its values is there while it has one.
  rows$there <- !rows$untimed | !rows$key %in% values$owner
  for (k in seq_along(titles)) {
    varying <- spells[spells$key %in% values$at[values$title == titles[k]], ]
    own <- match(varying$key, values$at)
    varying$key <- values$owner[own]
    rows <- cut_spells(rows, rows$key, varying, closed = TRUE)
    rows[[columns[k]]] <- values$value[own][rows$within]
    rows$there <- rows$there | !is.na(rows$within)
  }
  rows <- rows[rows$there, ]
  rows <- rows[order(rows$key, rows$time), ]
  weight <- rows[columns[titles == "weight"]]
  gaps <- sum(is.na(weight) & rows$key %in% values$owner[values$title == "weight"])
  if (gaps > 0L) {
    inform_columns("{gaps} spell{?s} in the gaps of a dynamic weight take{?s/} the default weight.")
  }
  structure(rows, values = rlang::set_names(as.list(rows[columns]), titles))
}

#' The edges, with a row for each spell
#' @param edges List of columns with a row for each edge.
#' @param rows Data frame from `gexf_vary()`.
#' @inheritParams gexf_contacts
#' @noRd
gexf_timed_edges <- function(doc, edges, edge, rows, spells) {
  lost <- sum(!edge %in% rows$key)
  if (lost > 0L) {
    warn_ntf(
      "Left out {lost} edge{?s} of {.file {doc$file}} outside the times of {?its/their} nodes or of
       the graph.", "dropped"
    )
  }
  edges <- lapply(edges, `[`, match(rows$key, edge))
  varying <- attr(rows, "values")
  edges[names(varying)] <- Map(or_else, varying, edges[names(varying)])
  open <- sum(is.infinite(rows$time) | is.infinite(rows$end))
  if (open > 0L) {
    inform_columns(
      "{open} open spell{?s} run{?s/} from the first time of {.file {basename(doc$file)}}, or to its
       last."
    )
  }
  span <- attr(spells, "span")
  times <- list(time = pmax(rows$time, span[1L]), end = pmin(rows$end, span[2L]))
  if (all(times$time == times$end)) times$end <- NULL
  if (attr(spells, "dated")) times <- lapply(times, .POSIXct, "UTC")
  if (!is.null(times$end) && doc$get(doc$graph, "timeformat") %in% c("integer", "int", "long")) {
    inform_columns(
      "The spells of {.file {basename(doc$file)}} stop at their {.field end}. If that is their last
       step, add 1 to it in the result of {.fn read_contacts}."
    )
  }
  c(times, edges)
}
