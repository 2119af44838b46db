# Fits the text of a ggplot's gtable to the page that it is drawn on. What fits is left alone. Other
# text is wrapped or made smaller, and only then cut short or thinned out. Lengths are in points,
# and `along` is 1 for widths and 2 for heights.

# The least that journals accept.
smallest_font <- 5

#' @inheritParams fit_legend
#' @noRd
fit_page <- function(table, page) {
  for (i in outer_legends(table)) {
    wide <- sum(in_points(table$grobs[[i]]$widths)) > cell_size(table, i, page)[1L]
    if (wide && !is_beside(table, i)) table <- span_page(table, i)
  }
  table <- fit_cells(table, "^(axis|strip)-[lr]", page, narrow_labels)
  table <- fit_cells(table, "^ylab", page, wrap_title)
  for (i in cells_named(table, "^(title|subtitle|caption|xlab-.)$")) {
    text <- find_text(table$grobs[[i]])
    wide <- !is.null(text) && max(text_width(text$label, text$gp)) > cell_size(table, i, page)[1L]
    if (wide) table <- span_page(table, i)
  }
  table <- fit_cells(table, "^(title|subtitle|caption|xlab-.)$", page, wrap_title)
  table <- fit_cells(table, "^strip-[tb]", page, wrap_strips)
  table <- fit_cells(table, "^axis-b", page, turn_labels)
  # Again, since the panels may now be lower.
  table <- fit_cells(table, "^ylab", page, wrap_title)
  table <- fit_cells(table, "^strip-[lr]", page, lower_strips)
  table <- fit_cells(table, "^axis-[lrb]", page, thin_labels)
  tracks <- track_sizes(table, page)
  for (i in cells_named(table, "^panel")) {
    table$grobs[[i]] <- fit_panel(table$grobs[[i]], cell_size(table, i, page, tracks), table$figure)
  }
  table
}

#' Refit the text of some cells, and resize their rows or columns by as much as it changes
#' @param pattern String: a regular expression for the cells' names.
#' @param refit Function of a list of text grobs, a list of their `cells`, the page and the figure.
#'   It returns the new text grobs.
#' @inheritParams fit_legend
#' @noRd
fit_cells <- function(table, pattern, page, refit) {
  at <- Filter(function(i) !is.null(find_text(table$grobs[[i]])), cells_named(table, pattern))
  if (length(at) == 0L) {
    return(table)
  }
  tracks <- track_sizes(table, page)
  place <- table$layout[at, ]
  cells <- lapply(at, function(i) {
    list(
      size = cell_size(table, i, page, tracks), name = table$layout$name[i],
      before = sum(tracks[[1L]][seq_len(table$layout$l[i] - 1L)])
    )
  })
  old <- lapply(table$grobs[at], find_text)
  new <- refit(old, cells, page, table$figure)
  if (identical(old, new)) {
    return(table)
  }
  table$grobs[at] <- Map(replace_text, table$grobs[at], new, startsWith(place$name, "strip"))
  along <- ifelse(grepl("^(axis|strip|ylab)-[lr]", place$name), 1L, 2L)
  track <- ifelse(along == 1L, place$l, place$t)
  for (same in split(seq_along(at), paste(along, track))) {
    way <- along[same[1L]]
    depth <- function(texts) max(vapply(texts[same], function(x) max(text_extent(x, way)), 0))
    size <- grid::unit(tracks[[way]][track[same[1L]]] + depth(new) - depth(old), "pt")
    table[[c("widths", "heights")[way]]][track[same[1L]]] <- size
  }
  table
}

#' Labels beside the panels, in no more than a third of the width
#' @param texts List of text grobs.
#' @param cells List of each one's cell: its `name`, its `size`, and the width `before` it.
#' @inheritParams fit_legend
#' @inheritParams share_scale
#' @noRd
narrow_labels <- function(texts, cells, page, figure) {
  columns <- length(unique(vapply(cells, `[[`, 0, "before")))
  room <- 0.27 * page[1L] / if (startsWith(cells[[1L]]$name, "axis")) columns else 1
  level <- vapply(texts, function(text) text$rot == 0, NA)
  texts[level] <- shrink_texts(texts[level], rep(room, sum(level)), 6.5)
  texts[level] <- Map(function(text, cell) {
    lines <- cell$size[2L] / length(text$label) / line_height(text)
    wrap_text(text, room, max(1, floor(lines)))
  }, texts[level], cells[level])
  texts
}

#' Titles and captions, in as many lines as they need
#' @inheritParams narrow_labels
#' @noRd
wrap_title <- function(texts, cells, page, figure) {
  Map(function(text, cell) {
    room <- cell$size[if (text$rot == 0) 1L else 2L]
    if (text$rot != 0) room <- max(room, page[2L] / 3)
    small <- cell$name == "caption" && page[1L] < 340 && text$gp$fontsize <= 9
    if (small) text <- shrink_texts(list(text), room, 7)[[1L]]
    centred(wrap_text(text, room), text)
  }, texts, cells)
}

#' The titles above panels, no wider than those
#' @inheritParams narrow_labels
#' @noRd
wrap_strips <- function(texts, cells, page, figure) {
  starts <- vapply(cells, `[[`, 0, "before")
  room <- vapply(cells, function(cell) cell$size[1L] - 2, 0)
  spare <- min(cell_gap(cells), 16) - 2
  if (texts[[1L]]$hjust == 0) {
    spare <- 0
    # One that starts at the left can run on until the next.
    room <- vapply(starts, function(start) min(starts[starts > start], page[1L]) - start - 6, 0)
  }
  rows <- length(cells) / length(unique(starts))
  Map(function(text, room) {
    lines <- min(4, max(1, floor(0.25 * page[2L] / rows / line_height(text))))
    centred(wrap_text(text, room + max(spare, 0), lines), text)
  }, shrink_texts(texts, room, 6.5), room)
}

#' The least distance between cells that lie side by side
#' @inheritParams narrow_labels
#' @noRd
cell_gap <- function(cells) {
  starts <- vapply(cells, `[[`, 0, "before")
  gaps <- outer(starts, starts + vapply(cells, function(cell) cell$size[1L], 0), `-`)
  min(gaps[outer(starts, starts, `>`)], Inf)
}

#' The titles beside panels, no higher than those
#' @inheritParams narrow_labels
#' @noRd
lower_strips <- function(texts, cells, page, figure) {
  room <- vapply(cells, function(cell) cell$size[2L], 0)
  if (texts[[1L]]$rot != 0) {
    return(Map(wrap_text, shrink_texts(texts, room, 6.5), room))
  }
  scale_fonts(texts, min(room / vapply(texts, text_extent, 0, 2L)), smallest_font)
}

#' The names of columns, upright if they would collide, and in no more than a quarter of the height
#' @inheritParams narrow_labels
#' @noRd
turn_labels <- function(texts, cells, page, figure) {
  size <- texts[[1L]]$gp$fontsize
  crowded <- min(unlist(Map(label_room, texts, cells))) * size < min(size, 6.5)
  if (figure$turn && crowded && texts[[1L]]$rot == 0) {
    texts <- lapply(texts, function(text) {
      text[c("rot", "hjust", "vjust")] <- list(90, 1, 0.5)
      text$label <- gsub("\n", " ", sub("^([0-9]+)\n", "\\1: ", text$label), fixed = TRUE)
      text
    })
  }
  if (texts[[1L]]$rot != 90) {
    return(texts)
  }
  rows <- length(cells) / length(unique(vapply(cells, `[[`, 0, "before")))
  room <- 0.25 * page[2L] / rows
  lapply(shrink_texts(texts, rep(room, length(texts)), 6.5), wrap_text, room, 1L)
}

#' The labels of axes, smaller if they collide, and fewer if they still do
#' @inheritParams narrow_labels
#' @noRd
thin_labels <- function(texts, cells, page, figure) {
  along <- vapply(cells, axis_direction, 0L)
  for (same in split(seq_along(texts), along)) {
    room <- min(unlist(Map(label_room, texts[same], cells[same])))
    texts[same] <- scale_fonts(texts[same], room, if (figure$turn) smallest_font else 6.5)
  }
  reach <- cell_gap(cells[along == 1L]) / 2 - 1
  Map(function(text, cell, along) {
    if (text$rot %% 90 != 0) {
      return(text)
    }
    if (along == 1L && text$rot == 0) {
      edges <- c(1, page[1L] - 1) - cell$before
      edges <- c(max(edges[1L], -reach), min(edges[2L], cell$size[1L] + reach))
      text <- keep_within(text, cell$size[1L], edges)
    }
    at <- label_places(text, cell)
    half <- label_reach(text, along)
    keep <- logical(length(at))
    # A second line gives the day, which the later labels rely on.
    for (i in order(!grepl("\n", text$label, fixed = TRUE))) {
      keep[i] <- all(abs(at[keep] - at[i]) >= half[keep] + half[i] - 0.01)
    }
    if (!all(keep)) text$label[!keep] <- ""
    text
  }, texts, cells, along)
}

#' @param cell An element of `cells` in `narrow_labels()`.
#' @noRd
axis_direction <- function(cell) if (startsWith(cell$name, "axis-b")) 1L else 2L

#' @param text A text grob: the labels of an axis.
#' @inheritParams axis_direction
#' @noRd
label_places <- function(text, cell) {
  along <- axis_direction(cell)
  as.numeric(text[[c("x", "y")[along]]]) * cell$size[along]
}

#' Half the length of axis that each label needs
#' @param along Integer.
#' @inheritParams label_places
#' @noRd
label_reach <- function(text, along) {
  lengthwise <- (along == 1L) == (text$rot == 0)
  (text_extent(text, along) + if (lengthwise) 0.4 * text$gp$fontsize else 0) / 2
}

#' By how much an axis's labels could grow before two of them touch
#' @inheritParams label_places
#' @noRd
label_room <- function(text, cell) {
  if (text$rot %% 90 != 0) {
    return(Inf)
  }
  at <- label_places(text, cell)
  half <- label_reach(text, axis_direction(cell))[order(at)]
  min(diff(sort(at)) / (half[-1L] + half[-length(half)]), Inf)
}

#' Move level labels sideways until they lie between two edges
#' @param width Number: that of the cell, of which the labels' x is a share.
#' @param edges Numeric vector: distances from the left of the cell.
#' @inheritParams label_places
#' @noRd
keep_within <- function(text, width, edges) {
  at <- as.numeric(text$x) * width
  size <- text_extent(text, 1L)
  moved <- pmax(pmin(at, edges[2L] - (1 - text$hjust) * size), edges[1L] + text$hjust * size)
  if (any(moved != at)) text$x <- grid::unit(moved / width, "npc")
  text
}

#' @param panel A gTree with a child for each layer.
#' @inheritParams fit_in_panel
#' @inheritParams share_scale
#' @noRd
fit_panel <- function(panel, size, figure) {
  for (i in which(vapply(panel$children, is_plain_text, NA))) {
    if (size[1L] >= figure$names_need) {
      panel$children[[i]] <- fit_in_panel(panel$children[[i]], size, figure$table)
    } else {
      # The layer before the names holds the patches behind them.
      for (j in i - 0:1) panel$children[[j]] <- grid::nullGrob(name = panel$children[[j]]$name)
    }
  }
  panel
}

#' A layer of text inside its panel, and the counts of a table inside their cells or else left out
#' @param size Numeric vector: the panel's width and height.
#' @inheritParams label_places
#' @inheritParams new_figure
#' @noRd
fit_in_panel <- function(text, size, table) {
  if (any(text$rot != 0) || !all(grid::unitType(text$x) %in% c("native", "npc"))) {
    return(text)
  }
  if (table) {
    step <- function(at) min(diff(sort(unique(round(as.numeric(at), 6L)))), 1)
    room <- min(
      step(text$x) * size[1L] / (max(text_extent(text, 1L)) + 2),
      step(text$y) * size[2L] / max(text_extent(text, 2L))
    )
    if (room < 1) text$gp$fontsize <- text$gp$fontsize * room
    if (room < 1 && text$gp$fontsize[1L] < 4) text$label[] <- ""
  }
  keep_within(text, size[1L], c(0, size[1L]))
}

#' @inheritParams fit_cells
#' @noRd
cells_named <- function(table, pattern) grep(pattern, table$layout$name)

#' Let a cell take the whole width between the margins
#' @param i Integer: its position.
#' @inheritParams fit_legend
#' @noRd
span_page <- function(table, i) {
  table$layout[i, c("l", "r")] <- list(2L, length(table$widths) - 1L)
  table
}

#' The widths of the columns and the heights of the rows, with the panels sharing what is left
#' @inheritParams fit_legend
#' @noRd
track_sizes <- function(table, page) {
  Map(function(units, along) {
    fixed <- in_points(units, along)
    share <- ifelse(grid::unitType(units) == "null", as.numeric(units), 0)
    fixed + max(page[along] - sum(fixed), 1) * share / max(sum(share), .Machine$double.eps)
  }, list(table$widths, table$heights), 1:2)
}

#' @param tracks List from `track_sizes()`.
#' @inheritParams span_page
#' @noRd
cell_size <- function(table, i, page, tracks = track_sizes(table, page)) {
  at <- lapply(table$layout, `[`, i)
  c(sum(tracks[[1L]][at$l:at$r]), sum(tracks[[2L]][at$t:at$b]))
}
