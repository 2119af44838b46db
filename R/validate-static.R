igraph_methods <- list(
  infomap = function(graph) igraph::cluster_infomap(graph),
  walktrap = function(graph) igraph::cluster_walktrap(graph),
  louvain = function(graph) igraph::cluster_louvain(graph),
  # The default objective, CPM at resolution 1, depends on the scale of the weights.
  leiden = function(graph) {
    igraph::cluster_leiden(graph, objective_function = "modularity", n_iterations = 10L)
  }
)

#' The methods of a comparison as a named list of functions, all checked before any runs
#' @inheritParams compare_static
#' @noRd
static_methods <- function(methods, oslom) {
  if (is.function(methods)) methods <- list(methods)
  if (!(is.character(methods) || is.list(methods)) || length(methods) == 0L) {
    abort_argument(methods, "method names, a function, or a list of both", "methods")
  }
  names <- rlang::names2(methods)
  methods <- lapply(methods, function(method) {
    if (rlang::is_string(method)) method <- tolower(method)
    if (is.function(method)) {
      return(method)
    }
    check_choice(method, c(names(igraph_methods), "oslom"), "methods")
  })
  if (!is.null(oslom) && !any(vapply(methods, identical, NA, "oslom"))) {
    abort_ntf("{.arg oslom} is given, so add {.val oslom} to {.arg methods}.", "argument")
  }
  custom <- !nzchar(names) & vapply(methods, is.function, NA)
  names[custom] <- paste0("custom", if (sum(custom) > 1L) seq_len(sum(custom)))
  names[!nzchar(names)] <- unlist(methods[!nzchar(names)])
  repeated <- names[duplicated(c("ntf", names))[-1L]]
  if (length(repeated) > 0L) {
    abort_ntf("Two methods are called {.val {repeated[1L]}}. Rename one.", "argument")
  }
  lapply(rlang::set_names(methods, names), function(method) {
    if (is.function(method)) method else igraph_methods[[method]] %||% oslom_method(oslom)
  })
}

#' Run one static method, and return its cover over the graph's nodes
#' @param method Function of a graph.
#' @param name String: what messages call it.
#' @param graph An igraph graph.
#' @param nodes Character vector: its vertices' names.
#' @noRd
run_static <- function(method, name, graph, nodes) {
  result <- withCallingHandlers(method(graph), error = function(error) {
    if (!inherits(error, "ntfnet_error")) {
      abort_ntf("The method {.val {name}} failed.", "method", parent = error)
    }
  })
  what <- sprintf("The result of the method \"%s\"", name)
  cover <- if (inherits(result, "ntf_cover")) result else as_cover(result, "links", what, nodes)
  position <- match(id_text(cover$nodes, nodes), nodes)
  if (anyNA(position)) {
    abort_ntf(
      "{what} has nodes that the graph lacks: {few(cover$nodes[is.na(position)])}.", "argument"
    )
  }
  new_cover(nodes, position[cover$node], cover$community, cover$names)
}

#' For each node, the community of its own to which it has most weight, or `NA` if it has none
#' @param cover List from `as_cover()`.
#' @param graph An igraph graph on the same nodes, with weights.
#' @noRd
strongest_community <- function(cover, graph) {
  n <- length(cover$nodes)
  pull <- numeric(length(cover$node))
  shared <- which(tabulate(cover$node, n)[cover$node] > 1L)
  if (length(shared) > 0L) {
    ends <- igraph::as_edgelist(graph, names = FALSE)
    weight <- rep(igraph::edge_attr(graph, "weight"), 2L)
    other <- c(ends[, 2L], ends[, 1L])
    # Each membership of a shared node, once for each of that node's links.
    links <- match_all(cover$node[shared], as.integer(ends))
    row <- shared[links$of]
    link <- links$at
    key <- function(node, community) (community - 1) * n + node
    inside <- key(other[link], cover$community[row]) %in% key(cover$node, cover$community)
    pull <- sum_by(weight[link] * inside, row, length(pull))
  }
  ranked <- order(-pull, cover$community)
  cover$community[ranked][match(seq_len(n), cover$node[ranked])]
}

#' A method's row of a comparison
#' @param partition Integer vector: one community for each node, or `NA`.
#' @inheritParams cover_cells
#' @noRd
measure_cover <- function(cover, partition, labels) {
  data.frame(
    communities = length(unique(cover$community)),
    recall_cover(cover, labels)[c("matched", "recall")],
    nmi = partition_nmi(partition, labels$group), f1 = cover_f1(cover, labels)
  )
}

#' Mutual information over the mean of the two entropies
#' @param group Integer vector, `NA` for a node that is not scored.
#' @inheritParams measure_cover
#' @noRd
partition_nmi <- function(partition, group) {
  entropy <- function(counts) {
    share <- counts[counts > 0L] / sum(counts)
    -sum(share * log(share))
  }
  partition <- unname(replace(partition + 1L, is.na(partition), 1L))
  apart <- entropy(tabulate(group)) + entropy(tabulate(partition[!is.na(group)]))
  if (apart == 0) 1 else max(0, 2 - 2 * entropy(count_cells(group, partition)$count) / apart)
}

#' @inheritParams cover_cells
#' @noRd
cover_f1 <- function(cover, labels) {
  cells <- cover_cells(cover, labels)
  if (length(cells$count) == 0L) {
    return(0)
  }
  f1 <- 2 * cells$jaccard / (1 + cells$jaccard)
  of_groups <- f1[closest_cells(cells, "group", length(labels$names))]
  of_communities <- f1[closest_cells(cells, "community", length(cover$names))]
  # A group that nothing touches scores 0; a community with no scored member is not judged.
  (sum(of_groups, na.rm = TRUE) / length(of_groups) + mean(of_communities, na.rm = TRUE)) / 2
}
