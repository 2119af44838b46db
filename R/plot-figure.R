# Every plot is a ggplot with one more class. Its methods reconcile what a user has added with what
# the figure needs, and leave the fitting of text until the size of the page is known.

#' @param plot A ggplot.
#' @param titles Character vector named by number: what a legend calls each community, or `NULL`.
#' @param shared Character vector: the aesthetics that stand for the community.
#' @param twins Character vector: aesthetics that make one legend, and so have one title.
#' @param table Logical: does each label of x name a column, so that it had better be turned upright
#'   than left out?
#' @param rows Logical: do the strips at the left name rows, and so have to be level?
#' @param names_need Number: the width of panel, in points, below which nodes' names are left out.
#' @noRd
new_figure <- function(plot, titles = NULL, shared = c("fill", "colour"), twins = shared,
                       table = FALSE, rows = FALSE, names_need = 0) {
  attr(plot, "figure") <- list(
    titles = titles, shared = shared, twins = twins, title = plot$labels[[c(twins, "fill")[1L]]],
    table = table, turn = table || isTRUE(plot$theme$axis.text.x$angle == 90), rows = rows,
    names_need = names_need
  )
  class(plot) <- c("ntf_figure", class(plot))
  plot
}

#' Community numbers as the values of a colour scale
#' @param community Integer vector, `NA` for none.
#' @noRd
as_community <- function(community) factor(as.integer(community))

#' The scale of the communities' own colours, with its title
#' @param numbers Integer vector: the communities that may occur.
#' @param key String: the aesthetic that has a legend, or `NULL` if the figure names them itself.
#' @param aesthetics Character vector.
#' @noRd
community_scale <- function(numbers, key = NULL, aesthetics = c("fill", "colour")) {
  numbers <- sort(unique(c(1L, numbers)))
  each <- function(names, value) rlang::rep_named(names, list(value))
  list(
    ggplot2::scale_discrete_manual(
      aesthetics, values = rlang::set_names(community_colour(numbers), numbers),
      limits = by_number, na.value = neutral_colour
    ),
    do.call(ggplot2::labs, each(aesthetics, "Community")),
    do.call(ggplot2::guides, each(setdiff(aesthetics, key), "none"))
  )
}

#' @param values Character vector of community numbers.
#' @noRd
by_number <- function(values) values[order(suppressWarnings(as.numeric(values)))]

#' @exportS3Method ggplot2::ggplot_build ntf_figure
ggplot_build.ntf_figure <- function(plot, ...) { # nolint: object_name_linter.
  figure <- attr(plot, "figure")
  class(plot) <- setdiff(class(plot), "ntf_figure")
  plot <- share_title(share_scale(plot, figure), figure)
  if (figure$rows && isTRUE(plot$theme$strip.text.y.left$angle == 90)) {
    plot <- plot + ggplot2::theme(strip.text.y.left = ggplot2::element_text(angle = 0, hjust = 1))
  }
  built <- ggplot2::ggplot_build(plot, ...)
  attr(built, "figure") <- c(figure, list(plot = plot))
  class(built) <- c("ntf_built", class(built))
  built
}

#' Let one scale, of fill or of colour, colour all that stands for a community
#' @param figure List: the attribute that `new_figure()` sets.
#' @inheritParams new_figure
#' @noRd
share_scale <- function(plot, figure) {
  plot$scales <- plot$scales$clone()
  scales <- Filter(function(scale) any(figure$shared %in% scale$aesthetics), plot$scales$scales)
  for (scale in Filter(function(scale) scale$is_discrete(), scales)) {
    if (length(scales) == 1L) scale$aesthetics <- union(scale$aesthetics, figure$shared)
    # Otherwise the nodes in no community would vanish.
    if (anyNA(scale$na.value)) scale$na.value <- neutral_colour
    scale$limits <- scale$limits %||% by_number
    if (inherits(scale$labels, "waiver")) {
      scale$labels <- function(values) {
        titles <- unname(c(character(), figure$titles)[as.character(values)])
        or_else(or_else(titles, as.character(values)), "None")
      }
    }
  }
  plot
}

#' Give a new title for one aesthetic of a legend to its others
#' @inheritParams share_scale
#' @noRd
share_title <- function(plot, figure) {
  titles <- lapply(figure$twins, function(aesthetic) plot$labels[[aesthetic]])
  changed <- Filter(function(title) !identical(title, figure$title), titles)
  if (length(changed) == 1L) {
    plot <- plot + do.call(ggplot2::labs, rlang::rep_named(figure$twins, changed), quote = TRUE)
  }
  # From version 4, ggplot2 remarks on the title of an aesthetic that no layer has.
  mapped <- unlist(lapply(c(list(plot), plot$layers), function(x) names(x$mapping)))
  for (aesthetic in setdiff(figure$twins, mapped)) plot$labels[[aesthetic]] <- NULL
  plot
}

#' @exportS3Method ggplot2::ggplot_gtable ntf_built
ggplot_gtable.ntf_built <- function(data) { # nolint: object_name_linter.
  table <- NextMethod()
  table$figure <- c(attr(data, "figure"), list(trained = data$plot$scales))
  class(table) <- c("ntf_page", class(table))
  table
}

# grid calls this whenever it draws, so also when a window is resized.
#' @exportS3Method grid::makeContext ntf_page
makeContext.ntf_page <- function(x) { # nolint: object_name_linter.
  class(x) <- setdiff(class(x), "ntf_page")
  page <- c(in_points(grid::unit(1, "npc")), in_points(grid::unit(1, "npc"), 2L))
  if (all(page > 0)) x <- fit_page(fit_legend(x, page), page)
  grid::makeContext(x)
}
