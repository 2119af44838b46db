#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

#' Plot a fit
#'
#' `plot()` draws a figure, and `autoplot()` returns it for you to change or save.
#'
#' @param x,object An `ntf_fit`, from [ntf_communities()].
#' @param type String: which figure to make.
#' @param ... For `plot()`, passed to `autoplot()`, where it must be empty.
#' @inheritParams match_groups
#' @return A ggplot, which `plot()` returns invisibly.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' plot(ntf_communities(file, rank = 8, width = "13 min", starts = 4, seed = 1))
#' @export
plot.ntf_fit <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_fit
#' @export
autoplot.ntf_fit <- function(object, type = "overview", groups = NULL, ignore = NULL, ...,
                             communities = NULL, rule = "links", skip_gaps = type != "overview",
                             clock = NULL) {
  check_dots(...)
  tensor <- check_fit(object)$tensor
  check_choice(type, c("overview", "activity"))
  view <- new_view(object, plot_labels(groups, ignore, tensor$nodes), communities, rule)
  switch(type,
    overview = plot_overview(view, new_timeline(tensor, skip_gaps, clock)),
    activity = plot_activity(view, new_timeline(tensor, skip_gaps, clock))
  )
}
