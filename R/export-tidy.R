#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' A fit as data frames
#'
#' `tidy()` gives the members, the activity, the nodes, the mixing between communities or known
#' groups, or the slices, and `glance()` the fit in one row. Probabilities, intervals and surprises
#' are those of the count model with the fit's members, whatever its loss. `vignette("methods")` has
#' their formulas.
#'
#' @section Shares of a link:
#' The model's value for a link is a sum with a term for each community, and a community's *share*
#' of the link is its term over that sum. A link for which every term is zero goes to the
#' communities that come nearest, by having two, or else one, of its two nodes and its slice. That
#' includes the count model's background links. So the shares of every link add up to 1. A link is a
#' pair in a slice, and counts once whatever its weight.
#'
#' @section The contact matrix:
#' With `groups`, `per` or `conf.int`, `"mixing"` has a row for each group `from` and each group
#' `to`. Without `groups`, these are the nodes' dominant communities. `links` counts the links
#' between the two, and `weight` adds them up unless the tensor is binary. The `estimate` is how
#' much of that one node of `from` has with all of `to` in a unit of time. A link within a group
#' counts for both its nodes, and a directed link for its sender alone.
#'
#' The time is all that the slices cover, nights included, less what is `unobserved` for the node of
#' `from`. A binary link is a pair that met in a slice, so its rate depends on their width: for
#' contacts, use `weights = "count"`. People who met nobody count only if they are in the tensor's
#' `nodes`.
#'
#' The interval, `conf.low` to `conf.high`, is for the mean rate among these nodes. It allows for
#' pairs that recur, which make it wider than a Poisson interval. It does not allow for the choice
#' of nodes or of days, nor for groups that were found in the same data.
#'
#' @param x An `ntf_fit`, from [ntf_communities()].
#' @param type String: `"members"`, `"activity"`, `"nodes"`, `"mixing"` or `"slices"`.
#' @param ... Must be empty.
#' @param rule String or number: how members are chosen. See [community_members()]. `rule = 0` lists
#'   every positive weight.
#' @param unit String: that of the activity. See [community_activity()].
#' @param groups Known groups for the contact matrix, as in [match_groups()], or `NULL`.
#' @param ignore Vector of the labels to leave out of it, or `NULL`.
#' @param per Its unit of time: a number in the units of the times, a difftime, or text such as
#'   `"1 day"`, for which numeric times count as seconds. `NULL` is a day for dates and date-times,
#'   and otherwise 1, in the units of the times or in layers.
#' @param conf.int Logical: give it confidence intervals?
#' @param conf.level Number between 0 and 1: their level.
#' @return A data frame.
#'
#'   For `"members"`, a row for each member of each community, heaviest first: `community`, `node`,
#'   `weight` (from [ntf_factors()]) and `dominant` (whether it is the node's
#'   [dominant_community()]). A directed fit has a row for each `role`, `"sender"` or `"receiver"`,
#'   in which the node is a member. With two kinds of node, `kind` takes that column's place. A node
#'   in no community has no row. `probability` is that of the membership against the node's being in
#'   another community instead, or in none. It takes the communities and all other memberships as
#'   given: for doubt about those, see [community_stability()]. It is `NA` where no groups were
#'   found, and for a member that only another `rule` admits.
#'
#'   For `"activity"`, a row for each community and slice: `community`, `slice`, the slice's `time`
#'   and `end` or its `layer`, and `activity` (from [community_activity()]; `NA` if the slice is
#'   unobserved).
#'
#'   For `"nodes"`, a row for each `node` (with its `kind`, if there are two):
#'   * `community`: its [dominant_community()].
#'   * `share`: that community's share of its links, sent and received.
#'   * `communities`: how many it is a member of.
#'   * `bridging`: the chance that two of its links, drawn at random, belong to different
#'     communities. It is 0 for a node that keeps to one, and 0.5 for one evenly in two.
#'   * `links`: how many it has. With few, `share` and `bridging` are rough; with none, `NA`.
#'
#'   For `"mixing"`, a row for each two communities, `from` and `to`, with the observed `links`
#'   between the nodes whose dominant communities they are, and their `weight` unless the tensor is
#'   binary. Each link is counted once: `from` is the sender's community, or that of the first kind
#'   of node, or else the lower number. `NA` stands for the nodes that have none. See also The
#'   contact matrix.
#'
#'   For `"slices"`, a row for each `slice`, with its `time` or `layer`, its `links` (and their
#'   `weight`, unless the tensor is binary), the weight `expected` by the model, whose profiles were
#'   fitted to these slices, and the `surprise`. That is high if the slice has more links than other
#'   slices do, or if more of its links ignore the communities. It is minus the log of a chance, so
#'   7 is about one slice in a thousand. Real slices differ in more ways than the model allows, so
#'   use it to rank them. A quiet slice is never surprising. An unobserved slice has `NA`.
#'
#'   For `glance()`: `rank`, `nodes`, `slices`, `links`, `directed`, `weights`, `loss`,
#'   `relative_error`, `core_consistency`, `starts` (searches, in the count model),
#'   `iterations`, `converged`, and these:
#'   * `evidence` (`"clear"`, `"weak"` or `"none"`) and `basis` (`"partners"`, `"timing"` or
#'     `"none"`): see [ntf_communities()].
#'   * `description_length`: that of the count model with the fit's members, in nats. Among fits of
#'     one tensor, less is better.
#'   * `width`: that of a slice, or the median if they differ, in the unit of the times (seconds for
#'     dates). It is `NA` for layers.
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' fit <- ntf_communities(sim$contacts, rank = 3, starts = 4, seed = 1)
#' head(tidy(fit))
#' head(tidy(fit, "activity"))
#' nodes <- tidy(fit, "nodes")
#' head(nodes[order(-nodes$bridging), ])
#' xtabs(links ~ from + to, tidy(fit, "mixing"))
#' slices <- tidy(fit, "slices")
#' head(slices[order(-slices$surprise), ], 3)
#' glance(fit)
#'
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' classes <- system.file("extdata", "school_nodes.txt", package = "ntfnet")
#' school <- ntf_communities(file, width = "15 min", seed = 1)
#' head(tidy(school, "mixing", groups = classes, per = "1 day", conf.int = TRUE))
#' @export
tidy.ntf_fit <- function(x, type = "members", ..., rule = "links", unit = "strength", groups = NULL,
                         ignore = NULL, per = NULL,
                         conf.int = FALSE, conf.level = 0.95) { # nolint: object_name_linter.
  check_dots(...)
  check_fit(x)
  check_choice(type, c("members", "activity", "nodes", "mixing", "slices"))
  if (!missing(rule) && !type %in% c("members", "nodes")) {
    abort_ntf("{.arg rule} applies only to members and nodes. Leave it out.", "argument")
  }
  if (!missing(unit) && type != "activity") {
    abort_ntf("{.arg unit} applies only to activity. Leave it out.", "argument")
  }
  rates <- c(
    groups = !is.null(groups), ignore = !is.null(ignore), per = !is.null(per),
    conf.int = check_flag(conf.int)
  )
  if (any(rates) && type != "mixing") {
    abort_ntf("{.arg {names(which(rates))[1L]}} applies only to mixing. Leave it out.", "argument")
  }
  if (!is_number(conf.level) || conf.level <= 0 || conf.level >= 1) {
    abort_argument(conf.level, "a number between 0 and 1", "conf.level")
  }
  if (!missing(conf.level) && !conf.int) {
    abort_ntf("{.arg conf.level} needs {.code conf.int = TRUE}.", "argument")
  }
  if (any(rates)) {
    return(contact_matrix(x, groups, ignore, per, if (conf.int) conf.level))
  }
  switch(type,
    members = tidy_members(x, rule),
    activity = tidy_activity(x, unit),
    nodes = node_table(x, rule),
    mixing = mixing_table(x),
    slices = slice_table(x)
  )
}

#' @inheritParams tidy.ntf_fit
#' @noRd
tidy_activity <- function(x, unit) {
  axis <- x$tensor$axis
  when <- if (is_layered(axis)) {
    list(layer = axis$names)
  } else {
    list(time = axis_times(axis, axis$start), end = axis_times(axis, axis$end))
  }
  slice <- rep(seq_len(x$tensor$n_slices), x$rank)
  list2DF(c(
    list(community = rep(seq_len(x$rank), each = x$tensor$n_slices), slice = slice),
    lapply(when, `[`, slice), list(activity = as.vector(community_activity(x, unit)))
  ))
}

#' @inheritParams community_members
#' @noRd
tidy_members <- function(fit, rule) {
  sides <- member_weights(fit, rule)
  dominant <- unname(dominant_community(fit))
  table <- do.call(rbind, lapply(names(sides), function(role) {
    cells <- sides[[role]]
    node <- cells$row
    list2DF(list(
      community = cells$column, node = fit$tensor$nodes[node], role = rep(role, length(node)),
      weight = cells$value, dominant = !is.na(dominant[node]) & dominant[node] == cells$column
    ))
  }))
  vertex <- match(table$node, fit$tensor$nodes) + (table$role != "sender") * length(dominant)
  table$probability <- member_probability(fit, vertex, table$community)
  ranked <- order(table$community, table$role != "sender", -table$weight)
  table$role <- if (fit$tensor$directed) unname(side_names(fit$tensor)[table$role])
  names(table)[names(table) == "role"] <- side_column(fit$tensor)
  list2DF(lapply(table, `[`, ranked))
}

#' @rdname tidy.ntf_fit
#' @export
glance.ntf_fit <- function(x, ...) {
  check_dots(...)
  tensor <- check_fit(x)$tensor
  figures <- weigh_members(x)
  data.frame(
    rank = x$rank, nodes = length(tensor$nodes), slices = tensor$n_slices,
    links = length(tensor$slice), directed = is_one_way(tensor), weights = tensor$weights,
    x[c("loss", "relative_error")], core_consistency = core_consistency(x), starts = nrow(x$starts),
    x[c("iterations", "converged")], judge_counts(figures)[c("evidence", "basis")],
    figures["description_length"], width = slice_width(tensor$axis)
  )
}

#' A scan or a test of stability as a data frame
#'
#' @param x An `ntf_scan`, from [ntf_scan()], or an `ntf_stability`, from [community_stability()].
#' @param type String. For a scan, `"ranks"` or `"starts"`. For stability, `"communities"` or
#'   `"members"`.
#' @param ... Must be empty.
#' @return A data frame. `"ranks"` has the columns of [summary.ntf_scan()], each rank's `score` (see
#'   [ntf_communities()]; `NA` in a scan saved by version 0.1.0) and whether it was `chosen`. The
#'   others are those of `as.data.frame()`, described in [ntf_scan()] and [community_stability()].
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' scan <- ntf_scan(sim$contacts, ranks = 2:4, starts = 4, seed = 1)
#' tidy(scan)
#' tidy(community_stability(ntf_communities(scan, rank = 3), resamples = 4, seed = 1))
#' @export
tidy.ntf_scan <- function(x, type = "ranks", ...) {
  check_dots(...)
  if (check_choice(type, c("ranks", "starts")) == "starts") {
    return(as.data.frame(x))
  }
  table <- as.data.frame(summary(x))
  cbind(table, score = unname(x[["scores"]] %||% NA_real_), chosen = table$rank == x$choice$rank)
}

#' @rdname tidy.ntf_scan
#' @export
tidy.ntf_stability <- function(x, type = "communities", ...) {
  check_dots(...)
  as.data.frame(x, type = type)
}
