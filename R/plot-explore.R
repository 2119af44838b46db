# Above these, the explorer shows communities in place of nodes, and joins slices.
explorer_limits <- list(nodes = 1500L, links = 300000L, frames = 1000L, listed = 100L)

#' Explore a fit or a timeline in the browser
#'
#' Shows the network of one moment beside the activity of each community. A slider, or *Play*, moves
#' through time, and the nodes stay in place. Choose a community to see its members, and click or
#' search for a node to see its communities over time. Colours, names and layout are those of
#' [plot()][plot.ntf_fit].
#'
#' For a fit, a node has the colour of its dominant community, a link that of its likeliest (see
#' [augment()][augment.ntf_fit]), and activity is in links. For a timeline, a node has the colour of
#' its community at that moment, and a link is grey unless both its nodes are in one.
#'
#' @section Keyboard:
#' Tab reaches every control. The arrows, Home and End move the slider, Enter or Space presses a
#' button, Enter in the search box takes the first match, and Escape clears the choice.
#'
#' @section Large data:
#' Above 1,500 nodes or 300,000 links, the network has a disc for each community in place of the
#' nodes, and each community lists up to 100 members. Above 1,000 slices, neighbours are joined. The
#' page says so. `tensor[i, j, k]` gives a part that is small enough.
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
#' @param groups,ignore Known groups, which name the communities. See [match_groups()].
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
    fit_story(new_view(x, labels, rule = rule, names = names))
  } else {
    timeline_story(x, labels, names)
  }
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

#' What the explorer shows of a fit. Communities are counted from 1, and 0 is none.
#' @param view List from `new_view()`.
#' @return List of the communities' `number`, `title` and `members`, each node's `home`, the `links`
#'   with their `community` and those of their ends, and the `activity`, slices by communities.
#' @noRd
fit_story <- function(view) {
  fit <- view$fit
  home <- or_else(home_community(view), 0L)
  members <- Reduce(`|`, view$members)
  weights <- pmax(node_weights(fit), node_weights(fit, "receiver"))
  links <- as.list(tensor_links(fit$tensor)[c("from", "to", "slice")])
  list(
    number = view$shown, title = view$title, home = home,
    members = lapply(view$shown, function(r) intersect(order(-weights[, r]), which(members[, r]))),
    links = c(links, list(
      community = likeliest_communities(fit)$community,
      from_home = home[links$from], to_home = home[links$to]
    )),
    activity = sum_shares(fit, "slice")
  )
}

#' What `fit_story()` gives, for a timeline, and its `stays`. Members are those who ever are.
#' @param x An `ntf_timeline`.
#' @inheritParams new_view
#' @noRd
timeline_story <- function(x, labels, names) {
  tensor <- x$fit$tensor
  stays <- join_stays(x$stays)
  number <- timeline_numbers(x)
  title <- timeline_titles(x, names, labels)
  stays$community <- match(stays$community, number)
  links <- as.list(tensor_links(tensor)[c("from", "to", "slice")])
  links[c("from_home", "to_home")] <- lapply(links[c("from", "to")], function(node) {
    or_else(stays$community[spell_at(stays, node, links$slice)], 0L)
  })
  links$community <- links$from_home * (links$from_home == links$to_home)
  longest <- stays[order(stays$first - stays$last), ]
  ever <- all_spells(x)
  ever <- ever[order(ever$second, ever$first - ever$last), ]
  cells <- links$slice + tensor$n_slices * (links$community - 1L)
  list(
    number = number, title = title, links = links, stays = stays,
    home = or_else(longest$community[match(seq_along(tensor$nodes), longest$node)], 0L),
    members = unname(lapply(split(ever$node, ever$community), unique)),
    activity = matrix(tabulate(cells, tensor$n_slices * length(number)), tensor$n_slices)
  )
}
