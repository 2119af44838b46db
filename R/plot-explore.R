# Above these, the explorer shows communities in place of nodes, joins slices, holds only the
# heaviest members of each community, and marks no more moments.
explorer_limits <- list(
  nodes = 1500L, links = 300000L, frames = 1000L, named = 200000L, listed = 100L, marks = 12L
)

#' Explore a fit or a timeline in the browser
#'
#' Shows the network of one moment beside the activity of each community, under the verdict on the
#' evidence. A slider, or *Play*, moves through time, and the nodes stay in place. Choose a
#' community to see its members and their probabilities. Click a node, or search for its id or its
#' known group, to see its communities over time. Colours, names and layout are those of
#' [plot()][plot.ntf_fit]. Where colours recur, above 20 communities, the nodes change shape.
#'
#' For a fit, a node has the colour of its main community, the [dominant_community()], and a link
#' that of its likeliest (see [augment()][augment.ntf_fit]). Activity is in links. The time axis
#' marks the most unusual moments: up to 12 whose `surprise` in [tidy()][tidy.ntf_fit] fewer than
#' one record in twenty would reach by chance.
#'
#' For a timeline, a node has the colour of its first community at that moment, and is a small cross
#' while it is absent. A link is grey unless its nodes share a community. The axis marks the largest
#' events. *Moves* lists who moved, from where to where and when, and a row leads to that node and
#' moment.
#'
#' @section Keyboard:
#' Tab reaches every control. The arrows, Home and End move the slider, Enter or Space presses a
#' button, Enter in the search box takes the first match, and Escape clears the choice. The search
#' ignores case, accents and spare spaces.
#'
#' @section Large data:
#' Above 1,500 nodes or 300,000 links, the network has a numbered disc for each community in place
#' of the nodes, which can still be searched for. Above 200,000 nodes, the page holds only 100
#' members of each community. Above 1,000 slices, neighbours are joined. The page says so.
#' `tensor[i, j, k]` gives a part that is small enough. More than 250 discs lie in rings by size,
#' whatever their ties, and show their numbers when they are pointed at.
#'
#' @section Saving and embedding:
#' The result shows in RStudio's viewer, a browser, R Markdown and Quarto.
#' `htmlwidgets::saveWidget(widget, "school.html")`, which needs pandoc, writes one file that works
#' with no network. **That file holds the ids and who met whom**, so share it as you would the data.
#'
#' In Shiny, use `uiOutput()` and `renderUI()`. With `id = "school"`, `input$school_state` is a list
#' of the `slice` on show and the chosen `community` and `node`.
#'
#' @param x An `ntf_fit` or an `ntf_timeline`.
#' @param ... Must be empty.
#' @param groups,ignore Known groups, which name the communities and show beside each node. Those
#'   that are ignored name no community. See [match_groups()].
#' @param width,height Numbers of pixels, or strings such as `"100%"`. `NULL` fills the viewer, or
#'   the width of a document.
#' @param id String or `NULL`: the id of the HTML element.
#' @inheritParams plot.ntf_fit
#' @return An htmlwidget. It needs the package htmlwidgets.
#' @examplesIf requireNamespace("htmlwidgets", quietly = TRUE)
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, width = "13 min", starts = 4, seed = 1)
#' widget <- ntf_explore(fit)
#' if (interactive()) widget
#' @export
ntf_explore <- function(x, groups = NULL, ignore = NULL, ..., names = NULL, rule = "links",
                        skip_gaps = TRUE, clock = NULL, width = NULL, height = NULL, id = NULL) {
  check_dots(...)
  if (!inherits(x, c("ntf_fit", "ntf_timeline"))) {
    abort_argument(x, "the result of ntf_communities() or community_timeline()", "x")
  }
  if (!is.null(id) && !rlang::is_string(id)) abort_argument(id, "a string", "id")
  rlang::check_installed("htmlwidgets", "to explore in the browser.")
  fitted <- inherits(x, "ntf_fit")
  if (!fitted && !missing(rule)) abort_ntf("{.arg rule} applies only to a fit.", "argument")
  tensor <- if (fitted) check_fit(x)$tensor else check_timeline(x)$fit$tensor
  labels <- optional_labels(groups, ignore, tensor$nodes)
  story <- if (fitted) {
    fit_story(new_view(x, labels, rule = rule, names = names, all = TRUE))
  } else {
    timeline_story(x, labels, names)
  }
  story$groups <- if (!is.null(groups)) node_groups(groups, tensor$nodes)
  page <- explorer_page(tensor, story, new_timeline(tensor, skip_gaps, clock))
  htmlwidgets::createWidget(
    "ntf_explore", structure(page, TOJSON_FUNC = explorer_json), width, height,
    htmlwidgets::sizingPolicy(
      defaultWidth = "100%", defaultHeight = 640, padding = 0, browser.fill = TRUE,
      knitr.figure = FALSE
    ),
    package = "ntfnet", elementId = id
  )
}

#' JSON that is safe in a script element, where even `<!--<script>` in an id would break the page
#' @param x List.
#' @param ... Not used.
#' @noRd
explorer_json <- function(x, ...) {
  json <- jsonlite::toJSON(
    x, auto_unbox = TRUE, null = "null", na = "null", digits = 5L, force = TRUE
  )
  gsub("<", "\\u003c", json, fixed = TRUE)
}
