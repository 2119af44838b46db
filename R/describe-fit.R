#' @export
print.ntf_fit <- function(x, ...) {
  sides <- member_weights(check_fit(x))
  members <- add_cells(sides)
  sizes <- function(cells) list_sizes(tabulate(cells$column, x$rank))
  cat("<ntf_fit> ", count_of(x$rank, "community", "communities"), "\n", sep = "")
  belongs <- tabulate(members$row, length(x$tensor$nodes))
  figures <- weigh_members(x)
  counted <- x$loss == "negbin"
  print_fields(
    Data = describe_tensor(x$tensor),
    Slices = if (!is_layered(x$tensor$axis)) describe_axis(x$tensor$axis),
    Unobserved = describe_unobserved(x$tensor),
    Restrained = describe_restraint(x),
    Loss = describe_loss(x),
    Rank = describe_rank(x),
    Evidence = describe_evidence(figures, x$rank),
    Basis = describe_basis(figures),
    Sizes = sizes(members),
    !!!if (x$tensor$directed) {
      rlang::set_names(lapply(sides, sizes), capitalise(side_headings(x$tensor)))
    },
    Nodes = sprintf(
      "%s in one community, %s in several, %s in none",
      big(sum(belongs == 1L)), big(sum(belongs > 1L)), big(sum(belongs == 0L))
    ),
    Activity = describe_profiles(x),
    `Core consistency` = if (!counted) describe_consistency(x),
    `Relative error` = if (!counted) describe_error(x),
    Starts = if (!has_given_members(x) || !x$converged) describe_starts(x),
    Note = c(if (!has_given_members(x)) describe_coverage(x, belongs > 0L), describe_saturation(x))
  )
  # No one call gives an updated fit, nor the members of a cover. A call is not wrapped.
  if (is.null(x[["updates"]] %||% x[["cover"]])) {
    cat("To repeat it:\n  ", repeating_call(x), "\n", sep = "")
  }
  invisible(x)
}

#' @param sizes Numeric vector: the members of each community.
#' @noRd
list_sizes <- function(sizes) {
  more <- sizes[-(1:40)]
  paste0(toString(big(utils::head(sizes, 40L))), if (length(more) > 0L) {
    sprintf(", and %d more of up to %s: see summary()", length(more), big(max(more)))
  })
}

#' @param fit An `ntf_fit`.
#' @noRd
describe_rank <- function(fit) {
  redundant <- count_redundant(fit)
  choice <- fit$choice
  c(
    if (has_given_members(fit)) {
      describe_given(fit)
    } else if (!is.null(fit[["updates"]])) {
      sprintf(
        "%d, kept through %s.%s ntf_communities(fit$tensor) chooses it anew.", fit$rank,
        count_of(fit$updates, "update"),
        if (is.null(choice)) "" else paste(" It was chosen before that.", choice$reason)
      )
    } else if (is.null(choice)) {
      sprintf("%d, as requested.", fit$rank)
    } else {
      describe_choice(choice)
    },
    if (redundant > 0L) sprintf("The data support at most %d.", fit$rank - redundant)
  )
}

#' @param fit An `ntf_fit` whose members were given.
#' @noRd
describe_given <- function(fit) {
  labels <- given_names(fit)
  listed <- paste0(toString(utils::head(labels, 40L)), if (length(labels) > 40L) " and others")
  paste0(fit$rank, ", with members as given", if (!is.null(labels)) paste(":", listed), ".")
}

#' The labels of communities that were given, unless they are just their numbers
#' @param fit An `ntf_fit`.
#' @noRd
given_names <- function(fit) {
  labels <- fit[["counts"]][["labels"]]
  if (any(labels != seq_along(labels), na.rm = TRUE)) labels
}

#' Say how many communities have no time profile of their own, or `NULL`
#' @param fit An `ntf_fit`.
#' @noRd
describe_profiles <- function(fit) {
  common <- fit[["counts"]]$common_profiles
  if (!is.null(fit[["counts"]]$background) && common > 0L) {
    sprintf(
      "%s of the %s cannot be told from the network's overall rhythm, and %s given that.
       community_activity(fit, unit = \"links\") has the links that were observed.",
      big(common), count_of(fit$rank, "community", "communities"), if (common == 1L) "is" else "are"
    )
  }
}

#' @param fit An `ntf_fit`.
#' @noRd
describe_loss <- function(fit) {
  paste0(
    switch(fit$loss,
      negbin = "negative binomial (the count model)",
      squares = "least squares",
      poisson = "Poisson"
    ),
    if (fit$smooth > 0) sprintf(", with activity smoothed in time (smooth = %g)", fit$smooth),
    if (!is.null(fit$choice[["loss"]])) ", chosen. Pass loss = \"squares\" for the paper's."
  )
}

#' @param fit An `ntf_fit`.
#' @noRd
describe_starts <- function(fit) {
  loss <- fit$starts$loss
  best <- min(loss)
  same <- sum(loss - best <= 1e-4 * min(best, 1 - best) + 1e-12)
  iterations <- count_of(fit$iterations, "iteration")
  c(
    if (!is.null(fit[["updates"]])) {
      "update() continues the earlier fit, unless a fresh start is clearly better."
    } else if (!is.null(fit$starts[["chosen"]])) {
      sprintf(
        "%s, which ended at %s.",
        if (length(loss) == 1L) "one search" else sprintf("the best of %d searches", length(loss)),
        describe_ranks(sort(unique(fit$starts$chosen)))
      )
    } else if (length(loss) == 1L) {
      "only one, so there may be a better optimum."
    } else {
      sprintf("%d of %d reached the best optimum found.", same, length(loss))
    },
    if (fit$converged) {
      sprintf("It converged in %s.", iterations)
    } else {
      sprintf("It has NOT converged after %s: raise max_iter in ntf_control().", iterations)
    }
  )
}

#' A table of a fit's communities
#'
#' Prints the fit, and then a row for each community.
#'
#' @param object An `ntf_fit`, from [ntf_communities()].
#' @param ... Must be empty.
#' @return A list of the `fit` and of `communities`, a data frame with these columns:
#' * `community`: its number.
#' * `size`: its members, as [community_members()] has them. A directed fit adds `senders` and
#'   `receivers`, and one with two kinds of node a column named for each.
#' * `shared`: its members that are in another community too.
#' * `lambda`: its weight in [ntf_factors()].
#' * `share`: its part of all the links that the model accounts for.
#' * `active_slices` (or `active_layers`): in how many it is above a tenth of its peak.
#' * `peak`: the start of the slice, or the layer, in which it is most active.
#' * `leading_nodes` (or `leading_senders` and `leading_receivers`): its three heaviest members.
#' @examples
#' sim <- simulate_temporal_network(seed = 1)
#' summary(ntf_communities(sim$contacts, starts = 5, seed = 1))$communities
#' @export
summary.ntf_fit <- function(object, ...) {
  check_dots(...)
  sides <- member_weights(check_fit(object))
  members <- add_cells(sides)
  mass <- component_mass(object)
  size <- function(cells) tabulate(cells$column, object$rank)
  sizes <- lapply(c(list(size = members), if (object$tensor$directed) sides), size)
  names(sizes)[-1L] <- side_headings(object$tensor)
  leaders <- lapply(sides, leading_nodes, object$tensor$nodes)
  names(leaders) <- paste0("leading_", if (object$tensor$directed) names(sizes)[-1L] else "nodes")
  communities <- list2DF(c(
    list(community = seq_len(object$rank)), sizes,
    list(
      shared = size(keep_cells(members, tabulate(members$row)[members$row] > 1L)),
      lambda = object$factors$lambda, share = mass / max(sum(mass), .Machine$double.xmin)
    ),
    summarise_activity(object, alive = mass > 0), leaders
  ))
  structure(
    list(format_version = 1L, communities = communities, fit = object),
    class = "summary.ntf_fit"
  )
}

#' The three heaviest members of each community, as text
#' @param members List of cells: their weights.
#' @param ids Character vector: those of all nodes.
#' @noRd
leading_nodes <- function(members, ids) {
  ranked <- ids[members$row[order(members$column, -members$value)]]
  vapply(by_column(members, ranked), function(ids) toString(utils::head(ids, 3L)), "")
}

#' In how many slices or layers each community is active, and in which it peaks
#' @param fit An `ntf_fit`.
#' @param alive Logical vector: the communities that are not empty.
#' @noRd
summarise_activity <- function(fit, alive) {
  axis <- fit$tensor$axis
  activity <- fit$factors$C
  peak <- replace(apply(activity, 2L, which.max), !alive, NA)
  rlang::set_names(list(
    apply(activity, 2L, function(s) sum(s > max(s) / 10)),
    if (is_layered(axis)) axis$names[peak] else axis_times(axis, axis$start[peak])
  ), c(sprintf("active_%ss", slice_noun(axis)), "peak"))
}

#' @export
print.summary.ntf_fit <- function(x, ...) {
  print(x$fit)
  cat("\n")
  table <- x$communities
  # Three digits suit the weights, but would make all Unix times look alike.
  if (is.numeric(table$peak)) table$peak <- format(table$peak, digits = 10L, scientific = FALSE)
  print(table, digits = 3L, row.names = FALSE)
  cat("\n")
  layered <- is_layered(x$fit$tensor$axis)
  print_fields(
    size = if (is_one_way(x$fit$tensor)) "nodes that are senders, receivers or both",
    shared = "members that are in another community too",
    share = "its part of all the links that the model accounts for",
    active_slices = if (!layered) "slices above a tenth of its peak",
    active_layers = if (layered) "layers above a tenth of its peak"
  )
  invisible(x)
}

#' @param choice List: the element of that name in a fit or scan.
#' @noRd
describe_choice <- function(choice) sprintf("%d, chosen. %s", choice$rank, choice$reason)

#' @export
print.ntf_scan <- function(x, ...) {
  cat("<ntf_scan> ", describe_ranks(x$ranks), ", ", count_of(max(x$starts$start), "start"),
    " each\n",
    sep = ""
  )
  unfinished <- if (x$control$tol > 0) sum(!x$starts$converged) else 0L
  print_fields(
    Data = describe_tensor(x$tensor),
    Rank = describe_choice(x$choice),
    Evidence = x$choice[["evidence"]],
    Starts = if (unfinished > 0L) {
      sprintf("%s NOT converged: raise max_iter in ntf_control().", count_of(unfinished, "start"))
    },
    Next = "plot() shows the curves, summary() lists them, and ntf_communities() takes a fit out."
  )
  invisible(x)
}
