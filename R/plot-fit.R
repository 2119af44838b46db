#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

#' Plot a fit
#'
#' `plot()` draws a figure, and `autoplot()` returns it for you to change or save. Each figure is
#' one ggplot.
#'
#' @section Types:
#' * `"overview"`: a row for each community, with its members beside its activity.
#' * `"members"`: the component-node matrix, with the nodes ordered to show its blocks.
#' * `"activity"`: a panel of [community_activity()] for each community.
#' * `"hours"`, `"weekdays"`: each community's links by hour of the day or day of the week, averaged
#'   over the time observed. A slice's links are spread evenly over it, so slices must be no wider
#'   than 6 hours, or a day.
#' * `"mixing"`: the links within and between communities, from [`tidy(x, "mixing")`][tidy.ntf_fit].
#'   That table puts each node in its dominant community, and so has no links for a *gathering*: a
#'   community that is no node's dominant one. The figure gives a gathering its shares of the links
#'   instead: their total on the diagonal, and elsewhere those of the links with a node of the other
#'   community. If links are directed, its row is by receiver and its column by sender. These links
#'   are also counted among the other communities.
#' * `"histogram"`: each community's node weights, with the threshold for membership. Members below
#'   the threshold are those that the rule `"links"` admits. That rule has no threshold in a fit
#'   whose rank was chosen.
#' * `"ranked"`: the same weights in decreasing order.
#' * `"scores"`: the [score_matrix()]. It needs `groups`.
#' * `"network"`: the aggregated network, with each member in a disc for its dominant community. The
#'   discs are drawn whether or not the groups are real: judge that by the lines, and by `print()`.
#' * `"check"`: the data beside 19 [simulations][simulate.ntf_fit] from the fit, to show where the
#'   model is wrong: the nodes' degrees and links, the pairs' weights, the number of distinct pairs,
#'   the activity, and how soon pairs meet again. The draws follow from the fit's seed.
#'
#' A directed fit shows senders and receivers apart, one with two kinds of node shows the kinds
#' apart, and a multiplex one has a bar for each layer. Unobserved slices are pale yellow. Nodes are
#' named if all of them can be: `"members"` has room for 48.
#'
#' @section Titles and colours:
#' A community's title is its number, followed by its entry in `names`, or else by its nearest known
#' group: `"3: 94% Sales"`, or `"3: Sales"` if all its scored members are in that group.
#'
#' A community's colour depends on its number alone, so it is the same in every figure. The 20
#' colours stay apart under colour blindness. They recur after that, and the number is always shown.
#'
#' @section Changing a figure:
#' Every figure of the package takes [ggplot2::labs()], themes and scales. Communities are discrete
#' values, named by their numbers, and one scale of either fill or colour recolours them throughout:
#' `scale_fill_viridis_d()`, or `scale_fill_manual(values = c("1" = "red", "2" = "blue"))`. In
#' `"mixing"`, fill is the number of links and colour is the community. A new scale of x or y
#' replaces the figure's own labels of times and nodes, so zoom with [ggplot2::coord_cartesian()].
#' An axis of dates counts seconds: give it date-times, as in `as.POSIXct(dates)`.
#'
#' Text is fitted to the page when the figure is drawn, down to a journal's column of 89 mm.
#' Captions and titles wrap, a legend that is too large moves beneath the panels, and crowded labels
#' get smaller. Where that is not enough, names end in `...`, an axis labels fewer of its ticks, a
#' legend gives only numbers, a table only shades, and a network no names of nodes. A larger page
#' brings them back.
#'
#' @section Large fits:
#' Above 500 nodes, neighbours in the order are merged, and drawn in proportion to the members
#' among them. Above 500 slices, neighbours are merged and keep their highest activity. Above
#' 1,500 nodes, the network has a disc for each community in place of its members. Above 250
#' communities, the 20 with the largest `lambda` are shown. Pass `communities` to look at
#' others, or at a few closely.
#'
#' @param x,object An `ntf_fit`, from [ntf_communities()].
#' @param type String: which figure to make. See Types.
#' @param groups Known groups, as in [match_groups()], or `NULL`. They order the nodes, and label
#'   each community with its nearest group.
#' @param ... For `plot()`, passed to `autoplot()`, where it must be empty.
#' @param communities Vector of whole numbers: the communities to show, in order. `NULL` shows all,
#'   or of more than 250 the 20 largest.
#' @param skip_gaps Logical: shrink each long spell without contacts, such as a night, to a grey
#'   band? If `FALSE`, the time axis is to scale throughout.
#' @param clock Logical: label numeric times as times of day, taking them to be seconds since a
#'   midnight (or since 1970, if they are that large)? `NULL` does so only if they look like Unix
#'   times or the contacts show a daily rhythm, or for `"hours"` and `"weekdays"`, and gives
#'   [sociopatterns_data()] their true dates. The caption says when it does. For other data, see
#'   `origin` in [temporal_tensor()].
#' @param names Character vector of your own names for communities, named by their numbers, as in
#'   `c("7" = "Lunch")`, or unnamed with one for each. `NULL` gives none.
#' @param unit String, for `"activity"`: see [community_activity()].
#' @param log Logical, for `"histogram"` and `"ranked"`: put the weights on a logarithmic axis?
#' @inheritParams match_groups
#' @return A ggplot, which `plot()` returns invisibly.
#' @seealso [plot_members()] for several fits side by side, [plot.ntf_scan()] for a range of ranks.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, rank = 8, width = "13 min", starts = 4, seed = 1)
#' plot(fit)
#'
#' classes <- read_nodes(system.file("extdata", "school_nodes.txt", package = "ntfnet"))
#' plot(fit, "hours", groups = classes, ignore = "Teachers", names = c("7" = "Lunch"))
#' autoplot(fit, "members", groups = classes, ignore = "Teachers") +
#'   ggplot2::labs(title = "Six classes and two lunches")
#' @export
plot.ntf_fit <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_fit
#' @export
autoplot.ntf_fit <- function(object, type = "overview", groups = NULL, ignore = NULL, ...,
                             communities = NULL, rule = "links", skip_gaps = type != "overview",
                             clock = NULL, log = FALSE, names = NULL, unit = "strength") {
  check_dots(...)
  tensor <- check_fit(object)$tensor
  timed <- c("overview", "activity")
  weighted <- c("histogram", "ranked")
  types <- c(timed, names(cycles), "members", weighted, "scores", "network", "mixing", "check")
  check_choice(type, types)
  check_applies(c(
    groups = !is.null(groups), ignore = !is.null(ignore), communities = !is.null(communities),
    rule = !missing(rule), names = !is.null(names)
  ), type, setdiff(types, "check"))
  check_applies(c(skip_gaps = !missing(skip_gaps)), type, timed)
  check_applies(c(clock = !is.null(clock)), type, c(timed, names(cycles)))
  check_applies(c(unit = !missing(unit)), type, "activity")
  check_applies(c(log = check_flag(log)), type, weighted)
  if (type == "scores" && is.null(groups)) {
    abort_ntf("{.code type = \"scores\"} needs {.arg groups}, the known labels.", "argument")
  }
  labels <- optional_labels(groups, ignore, tensor$nodes)
  view <- new_view(object, labels, communities, rule, names, all = type == "scores")
  switch(type,
    overview = plot_overview(view, new_timeline(tensor, skip_gaps, clock)),
    activity = plot_activity(view, new_timeline(tensor, skip_gaps, clock), unit),
    hours = ,
    weekdays = {
      if (could_be_seconds(tensor$axis)) clock <- clock %||% TRUE
      plot_cycle(view, new_timeline(tensor, FALSE, clock), type)
    },
    mixing = plot_mixing(view),
    members = plot_matrices(list(view)),
    histogram = plot_histograms(view, log),
    ranked = plot_ranked(view, log),
    scores = plot_fit_scores(view),
    network = plot_network(view),
    check = plot_check(object)
  )
}

#' Refuse an argument that would have no effect on this type of figure
#' @param given Logical vector, named by argument.
#' @param type String: the type that was asked for.
#' @param types Character vector: those that the arguments apply to.
#' @noRd
check_applies <- function(given, type, types) {
  if (any(given) && !type %in% types) {
    abort_ntf(
      "{.arg {names(which(given))[1L]}} applies to {.arg type} {.or {.val {types}}}, not to
       {.val {type}}.", "argument"
    )
  }
}
