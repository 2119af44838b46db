# The first six are Okabe and Ito's. Each later one is as far as possible from those before it in
# CIELAB, under normal vision and the three dichromacies at once.
community_palette <- c(
  "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#662200", "#553355",
  "#AACC77", "#003388", "#AA5533", "#88CC99", "#8888EE", "#881133", "#FFAACC", "#885588",
  "#BB9944", "#CCCC55", "#77AA66", "#554488"
)

# A figure of more communities than this shows only as many as there are colours, unless it is asked
# for others.
most_drawn <- 250L

# For whatever belongs to no community.
neutral_colour <- "grey70"

# For time that was not observed.
unknown_colour <- "#FCF0C0"

#' The colour of each community, which depends on its number alone
#'
#' No palette keeps dozens of colours apart, so they recur, and every plot also gives the number.
#' @param community Integer vector, `NA` for none.
#' @noRd
community_colour <- function(community) {
  colour <- community_palette[(community - 1L) %% length(community_palette) + 1L]
  replace(colour, is.na(colour), neutral_colour)
}

#' The communities that a figure shows if none are asked for, or `NULL` for all
#' @param numbers Integer vector: all of them.
#' @param size Numeric vector, by which the largest are chosen.
#' @noRd
largest_communities <- function(numbers, size) {
  if (length(numbers) > most_drawn) sort(numbers[order(-size)[seq_along(community_palette)]])
}

#' What a caption says of that choice, or `NULL`
#' @param largest Integer vector or `NULL`, from `largest_communities()`.
#' @param count Integer: the number of all communities.
#' @noRd
largest_note <- function(largest, count) {
  if (!is.null(largest)) {
    sprintf("Only the %d largest of %s communities are shown.", length(largest), big(count))
  }
}

#' The colour of text that can be read on a fill
#' @param fill Character vector of colours.
#' @noRd
ink_on <- function(fill) {
  ifelse(drop(c(0.3, 0.59, 0.11) %*% grDevices::col2rgb(fill)) > 130, "black", "white")
}

#' Text that can be read on the plot's fill, whichever scale gives that
#' @param mapping Aesthetics.
#' @param ... Passed to [ggplot2::geom_text()].
#' @noRd
text_on_fill <- function(mapping, ...) {
  mapping$colour <- ggplot2::aes(colour = ggplot2::after_scale(ink_on(.data$fill)))$colour
  ggplot2::geom_text(mapping, ..., show.legend = FALSE)
}

#' @param ... Passed to [ggplot2::theme()].
#' @noRd
theme_ntf <- function(...) {
  ggplot2::theme_minimal(base_size = 11) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      panel.grid.major = ggplot2::element_line(colour = "grey92", linewidth = 0.3),
      axis.ticks = ggplot2::element_line(colour = "grey70", linewidth = 0.3),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.caption = ggplot2::element_text(colour = "grey35", hjust = 0),
      plot.margin = ggplot2::margin(6, 20, 6, 6),
      plot.caption.position = "plot",
      legend.position = "bottom"
    ) +
    ggplot2::theme(...)
}

#' A text size that shrinks as labels crowd
#' @param count Number of labels.
#' @param roomy Number of labels that fit at full size.
#' @noRd
text_size <- function(count, roomy) max(6, 9 * min(1, sqrt(roomy / count)))

#' Sentences as a caption, or `NULL` if there are none. `wrap_text()` may move its line breaks.
#' @param ... Strings or `NULL`s.
#' @noRd
caption_of <- function(...) {
  if (length(c(...)) > 0L) paste(strwrap(paste(c(...), collapse = " "), 100L), collapse = " \n")
}

#' Which of some increasing positions to label, so that no two labels are too close
#' @param at Numeric vector.
#' @param room Number: the least distance.
#' @return Logical vector.
#' @noRd
spaced_out <- function(at, room) {
  keep <- logical(length(at))
  last <- -Inf
  for (i in seq_along(at)) {
    keep[i] <- at[i] - last >= room
    if (keep[i]) last <- at[i]
  }
  keep
}

#' Draw a ggplot, as `plot()` must even inside a loop, and return it invisibly
#' @param figure A ggplot.
#' @noRd
draw <- function(figure) {
  print(figure)
  invisible(figure)
}

#' The theme of a figure with a small panel for each community
#' @param count Number of panels.
#' @noRd
theme_panels <- function(count) {
  size <- text_size(count, 20)
  theme_ntf(
    strip.text = ggplot2::element_text(
      hjust = 0, size = size + 1, margin = ggplot2::margin(1, 0, 2, 0)
    ),
    strip.clip = "off", axis.text = ggplot2::element_text(size = size - 0.5),
    panel.spacing.x = ggplot2::unit(12, "pt")
  )
}

#' Would labels side by side run into one another?
#' @param ticks Data frame of increasing positions `at`, and each one's `label`.
#' @param letter Number: the width of a character, in the units of `at`.
#' @noRd
too_wide <- function(ticks, letter) {
  lines <- strsplit(ticks$label, "\n", fixed = TRUE)
  any(vapply(1:2, function(line) {
    used <- lengths(lines) >= line
    half <- letter * (nchar(vapply(lines[used], `[`, "", line)) + 0.5) / 2
    any(diff(ticks$at[used]) < half[-1L] + half[-length(half)])
  }, NA))
}

#' A theme that turns the labels of x upright
#' @param upright Logical: if `FALSE`, the result is `NULL`.
#' @noRd
upright_labels <- function(upright) {
  if (upright) {
    ggplot2::theme(axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5))
  }
}

#' Zero and one round value, which is all that a small panel has room for
#' @param limits Numeric vector of length 2.
#' @noRd
few_breaks <- function(limits) {
  at <- pretty(c(0, limits[2L]), 3L)
  unique(c(0, max(at[at <= limits[2L]])))
}

#' Round whole numbers, for an axis that counts
#' @inheritParams few_breaks
#' @noRd
whole_breaks <- function(limits) {
  at <- pretty(limits, 4L)
  at[at == round(at)]
}

#' How many columns of panels make a figure about square, with senders beside their receivers
#' @param count Number of panels.
#' @param sides Number of panels that belong together.
#' @noRd
panel_columns <- function(count, sides = 1L) sides * ceiling(sqrt(count) / sides)

#' Text cut to a length that an axis can hold
#' @param text Character vector.
#' @param most Number of characters.
#' @noRd
short_text <- function(text, most = 18L) {
  ifelse(nchar(text) > most, paste0(substr(text, 1L, most - 3L), "..."), text)
}

#' @param share Numeric vector.
#' @noRd
as_percent <- function(share) paste0(round(100 * share), "%")

#' The characters that a title holds in a figure of small panels
#' @param columns Number of panels across.
#' @inheritParams theme_panels
#' @noRd
title_width <- function(columns, count) {
  max(8L, 880 %/% (columns * (text_size(count, 20) + 1)) - 3L)
}
