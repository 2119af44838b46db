#' Compare a fit with static community detection
#'
#' Runs methods for static networks on the [aggregated network][as.igraph.ntf_tensor], and scores
#' them and the fit against known groups. The methods see an undirected, weighted graph: the two
#' directions of a directed network are added up.
#'
#' @section Methods:
#' `"infomap"`, `"walktrap"`, `"louvain"` and `"leiden"` are igraph's, with its defaults, except
#' that Leiden optimises modularity, for 10 iterations. Walktrap's memory can grow with the square
#' of the number of nodes, so leave it out for large networks.
#'
#' `"oslom"` runs your own copy of the program `oslom_undir` (Lancichinetti et al. 2011), in a
#' temporary directory, and takes the lowest level of its hierarchy.
#'
#' A function is called with the graph. It returns an igraph `communities` object, a vector with
#' each vertex's community, or a logical matrix of vertices by communities. Vertices are recognised
#' by name if the result has names, and otherwise by their order.
#'
#' @inheritSection match_groups Which nodes are scored
#' @inheritParams ntf_factors
#' @inheritParams match_groups
#' @param methods Character vector of method names, a function, or a list of both, such as
#'   `list("louvain", greedy = igraph::cluster_fast_greedy)`. Names label the rows.
#' @param oslom String: the path of `oslom_undir`. `NULL` takes the option `ntfnet.oslom`, then the
#'   environment variable `NTFNET_OSLOM`, then looks on the `PATH`.
#' @param seed Whole number, by default the fit's, so that a comparison repeats exactly. Every
#'   method starts from it, and R's random state is left alone. `NULL` draws one from that state.
#' @param object An `ntf_comparison`.
#' @param ... Must be empty.
#' @return A data frame of class `ntf_comparison`, with a row for each method, `"ntf"` first.
#' * `communities`: how many have members.
#' * `matched`: how many groups some community matches, in the sense of [match_groups()].
#' * `recall`: the share of those groups' nodes that their communities cover; `NA` with no match.
#' * `nmi`: normalised mutual information between groups and communities, with each node in one
#'   community: for the fit its [dominant_community()], otherwise the one of its own to which it has
#'   most weight. Nodes in none form one further class.
#' * `f1`: each group's F1 score with its closest community and each community's with its closest
#'   group, as the mean of the two means. It respects overlap. Communities that cut across the
#'   groups lower it, even when they are real.
#'
#' Its attribute `"scores"` is the named list of each method's [score_matrix()], which `summary()`
#' prints.
#' @references Lancichinetti A, Radicchi F, Ramasco JJ, Fortunato S (2011). Finding statistically
#'   significant communities in networks. *PLoS ONE* 6(4): e18961.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, rank = 8, width = "13 min", starts = 4, seed = 1)
#' classes <- read_nodes(system.file("extdata", "school_nodes.txt", package = "ntfnet"))
#' methods <- list("louvain", greedy = igraph::cluster_fast_greedy)
#' comparison <- compare_static(fit, classes, methods, ignore = "Teachers")
#' comparison
#' attr(comparison, "scores")$louvain
#' @export
compare_static <- function(fit, groups, methods = c("infomap", "walktrap", "louvain", "leiden"),
                           ignore = NULL, rule = "links", oslom = NULL, seed = fit$seed) {
  nodes <- check_fit(fit)$tensor$nodes
  methods <- static_methods(methods, oslom)
  seed <- resolve_seed(seed)
  covers <- list(ntf = as_cover(fit, rule))
  labels <- align_groups(groups, nodes, ignore)
  graph <- aggregated_graph(fit$tensor, directed = FALSE)
  for (name in names(methods)) {
    covers[[name]] <- with_seed(seed, run_static(methods[[name]], name, graph, nodes))
  }
  partitions <- c(list(dominant_community(fit)), lapply(covers[-1L], strongest_community, graph))
  rows <- Map(measure_cover, covers, partitions, list(labels))
  structure(
    data.frame(method = names(covers), do.call(rbind, unname(rows))),
    scores = Map(scores_within_limit, covers, names(covers), list(labels)), format_version = 1L,
    class = c("ntf_comparison", "data.frame")
  )
}

#' A method's score matrix, or `NULL` if it is too large, which must not cost the other results
#' @param name String: the method's name.
#' @inheritParams cover_cells
#' @noRd
scores_within_limit <- function(cover, name, labels) {
  tryCatch(score_cover(cover, labels), ntfnet_error_limit = function(error) {
    warn_ntf("The score matrix of {.val {name}} is too large to keep.", "limit")
    NULL
  })
}

#' @export
`[.ntf_comparison` <- function(x, ...) {
  result <- NextMethod()
  if (!is.data.frame(result)) {
    return(result)
  }
  if (!identical(names(result), names(x))) {
    return(structure(result, scores = NULL, format_version = NULL, class = "data.frame"))
  }
  structure(result, scores = attr(x, "scores")[result$method], format_version = 1L)
}

#' @export
print.ntf_comparison <- function(x, digits = 3L, ...) {
  scores <- Filter(length, attr(x, "scores"))
  against <- if (length(scores) > 0L) paste(" against", count_of(nrow(scores[[1L]]), "group"))
  cat("<ntf_comparison> ", count_of(nrow(x), "method"), against, "\n", sep = "")
  print(as.data.frame(x), digits = digits, row.names = FALSE, ...)
  invisible(x)
}

#' @rdname compare_static
#' @export
summary.ntf_comparison <- function(object, ...) {
  check_dots(...)
  structure(
    list(format_version = 1L, comparison = object, scores = attr(object, "scores")),
    class = "summary.ntf_comparison"
  )
}

#' @export
print.summary.ntf_comparison <- function(x, ...) {
  print(x$comparison)
  cat("\n")
  print_fields(
    matched = "groups that hold all the scored members of some community",
    recall = "the share of those groups' nodes that their communities cover",
    nmi = "agreement with the groups, from 0 to 1, with each node in one community",
    f1 = "the same with overlap; communities that cut across groups lower it"
  )
  for (name in names(Filter(length, x$scores))) {
    cat("\nScore matrix of ", name, ":\n", sep = "")
    print(as.table(diagonal_order(x$scores[[name]])), zero.print = ".")
  }
  invisible(x)
}

#' Order a score matrix's columns so that matches form a diagonal, with the mixed ones after it
#' @param scores Integer matrix, groups by communities.
#' @noRd
diagonal_order <- function(scores) {
  scores[, order(colSums(scores > 0L) != 1L, max.col(t(scores), "first")), drop = FALSE]
}
