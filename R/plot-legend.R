# A legend that does not fit its page is set again beneath the panels, more tightly.

#' @param table A ggplot's gtable, with the `figure` from `ggplot_gtable.ntf_built()`.
#' @param page Numeric vector: the width and the height, in points.
#' @noRd
fit_legend <- function(table, page) {
  if (legend_fits(table, page)) {
    return(table)
  }
  figure <- table$figure
  # Names give way to numbers before the legend crowds out the panels.
  for (letters in c(80L, 24L, 14L, 0L)) {
    tight <- tight_legend(figure, page, letters)
    if (tight$height < 0.3 * page[2L]) break
  }
  # Its warnings and messages were given when it was first built.
  again <- suppressMessages(suppressWarnings(ggplot2::ggplotGrob(tight$plot)))
  parts <- c("grobs", "layout", "widths", "heights")
  for (part in parts) table[[part]] <- again[[part]]
  table
}

#' The positions in a table of the legends that lie outside the panels
#' @inheritParams fit_legend
#' @noRd
outer_legends <- function(table) {
  boxes <- cells_named(table, "^guide-box")
  panels <- table$layout[cells_named(table, "^panel"), ]
  Filter(function(i) {
    at <- table$layout[i, ]
    inside <- at$l %in% min(panels$l):max(panels$r) && at$t %in% min(panels$t):max(panels$b)
    inherits(table$grobs[[i]], "gtable") && !inside
  }, boxes)
}

#' @param i Integer: a position from `outer_legends()`.
#' @inheritParams fit_legend
#' @noRd
is_beside <- function(table, i) {
  panels <- table$layout[cells_named(table, "^panel"), ]
  !table$layout$l[i] %in% min(panels$l):max(panels$r)
}

#' @inheritParams fit_legend
#' @noRd
legend_fits <- function(table, page) {
  all(vapply(outer_legends(table), function(i) {
    box <- table$grobs[[i]]
    size <- c(sum(in_points(box$widths)), sum(in_points(box$heights, 2L)))
    room <- c(page[1L] - 26, 0.3 * page[2L])
    # Beside the panels, it must leave them and their axis 75 mm.
    if (is_beside(table, i)) room <- c(min(0.35 * page[1L], page[1L] - 213), 0.8 * page[2L])
    all(size <= room)
  }, NA))
}

#' The `plot` with small legends beneath it, in as many columns as fit, and about their `height`
#' @param letters Integer: the most characters of a community's title, or 0 for its number.
#' @inheritParams share_scale
#' @inheritParams fit_legend
#' @noRd
tight_legend <- function(figure, page, letters) {
  plot <- figure$plot
  plot$scales <- plot$scales$clone()
  key <- grid::unit(8, "pt")
  height <- 0
  for (scale in plot$scales$scales) {
    if (identical(scale$guide, "colourbar")) {
      scale$guide <- ggplot2::guide_colourbar(barwidth = 20 * key, barheight = key)
    }
    if (!identical(scale$guide, "legend")) next
    labels <- figure$trained$get_scales(scale$aesthetics[1L])$get_labels()
    if (!is.null(figure$titles) && any(scale$aesthetics %in% figure$shared)) {
      labels <- unlist(labels)
      labels <- if (letters > 0L) short_text(labels, letters) else sub(":.*", "", labels)
      scale$labels <- labels
    }
    width <- max(text_width(as.character(labels), grid::gpar(fontsize = 7)), 0)
    keys <- if (any(c("size", "linetype") %in% scale$aesthetics)) 2.5 else 1
    width <- width + 12 + 8 * keys
    columns <- max(1L, min(length(labels), (page[1L] - 26) %/% width))
    scale$guide <- ggplot2::guide_legend(
      ncol = columns, byrow = TRUE, keywidth = keys * key, keyheight = key, title.position = "top"
    )
    height <- height + 14 + 11 * ceiling(length(labels) / columns)
  }
  list(height = height, plot = plot + ggplot2::theme(
    legend.position = "bottom", legend.box = "vertical", legend.box.just = "left",
    legend.text = ggplot2::element_text(size = 7, margin = ggplot2::margin(1, 0, 1, 2)),
    legend.title = ggplot2::element_text(size = 8), legend.margin = ggplot2::margin(),
    legend.spacing.x = key / 2, legend.spacing.y = key / 4, legend.box.spacing = key / 2
  ))
}
