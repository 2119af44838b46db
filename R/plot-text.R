# Measuring and editing text grobs, on the device that is open. Lengths are in points.

#' @param units A grid unit.
#' @param along Integer: 1 for widths, 2 for heights.
#' @noRd
in_points <- function(units, along = 1L) {
  convert <- if (along == 1L) grid::convertWidth else grid::convertHeight
  convert(units, "pt", valueOnly = TRUE)
}

#' Is this plain text? Formulas cannot be wrapped or cut.
#' @param grob A grob.
#' @noRd
is_plain_text <- function(grob) {
  inherits(grob, "text") && is.atomic(grob$label) && length(grob$label) > 0L
}

#' The first plain text in a grob, or `NULL`
#' @inheritParams is_plain_text
#' @noRd
find_text <- function(grob) {
  if (is_plain_text(grob)) {
    return(grob)
  }
  for (child in grob[["grobs"]] %||% grob[["children"]]) {
    text <- find_text(child)
    if (!is.null(text)) {
      return(text)
    }
  }
}

#' @param text A text grob, which replaces the one of its name.
#' @param stretch Logical: make a table fill its cell, and clip nothing, as a strip must?
#' @inheritParams is_plain_text
#' @noRd
replace_text <- function(grob, text, stretch = FALSE) {
  if (identical(grob$name, text$name)) {
    return(text)
  }
  if (stretch && inherits(grob, "gtable") && length(grob$grobs) == 1L) {
    grob$widths <- grob$heights <- grid::unit(1, "null")
    grob$layout$clip <- "off"
    # The margins of its text are laid out for the old size.
    text$vp <- NULL
    text$x <- grid::unit(text$hjust, "npc") + grid::unit(2 - 4 * text$hjust, "pt")
    if (text$rot != 0) text$x <- grid::unit(0.5, "npc")
    holds <- vapply(grob$grobs[[1L]]$children, function(x) !is.null(find_text(x)), NA)
    text$name <- names(holds)[holds][1L]
    grob$grobs[[1L]]$children[[text$name]] <- text
    return(grob)
  }
  part <- if (inherits(grob, "gtable")) "grobs" else "children"
  for (i in seq_along(grob[[part]])) grob[[part]][[i]] <- replace_text(grob[[part]][[i]], text)
  grob
}

#' @param labels Character vector.
#' @param gp A [grid::gpar()], whose first font is used.
#' @noRd
text_width <- function(labels, gp) {
  if (length(labels) == 0L) {
    return(numeric())
  }
  font <- lapply(unclass(gp)[intersect(names(gp), c("fontsize", "fontfamily", "font"))], `[`, 1L)
  grid::pushViewport(grid::viewport(gp = do.call(grid::gpar, font)), recording = FALSE)
  on.exit(grid::popViewport(recording = FALSE))
  in_points(grid::stringWidth(as.character(labels)))
}

#' @param text A text grob.
#' @noRd
line_height <- function(text) 1.2 * text$gp$fontsize[1L] * (text$gp$lineheight %||% 1.2)[1L]

#' The width or the height of each label, as it is turned
#' @inheritParams line_height
#' @inheritParams in_points
#' @noRd
text_extent <- function(text, along) {
  if ((along == 1L) == (text$rot[1L] %% 180 == 0)) {
    return(text_width(text$label, text$gp))
  }
  0.95 * text$gp$fontsize[1L] + line_height(text) * nchar(gsub("[^\n]", "", text$label))
}

#' Make fonts smaller by a factor, but not below a size
#' @param texts List of text grobs.
#' @param by,least Numbers.
#' @noRd
scale_fonts <- function(texts, by, least) {
  if (by >= 1) {
    return(texts)
  }
  lapply(texts, function(text) {
    size <- text$gp$fontsize
    # Some devices round to whole points.
    text$gp$fontsize <- min(size, floor(max(least, size * by)))
    text
  })
}

#' Make fonts smaller, all alike, until each text is as short as its room
#' @param room Numeric vector.
#' @inheritParams scale_fonts
#' @noRd
shrink_texts <- function(texts, room, least) {
  widths <- vapply(texts, function(text) max(text_width(text$label, text$gp)), 0)
  by <- min(room / widths, Inf)
  # Small letters are a little wider than their size suggests.
  if (by < 1) scale_fonts(texts, 0.95 * by, least) else texts
}

#' Break the labels that are too long between words, and cut what still does not fit
#'
#' A line break after a space, as `caption_of()` makes them, may be moved. Others are kept.
#' @param room Number: the length of a line.
#' @param lines Number: the most lines that a label may grow to.
#' @inheritParams line_height
#' @noRd
wrap_text <- function(text, room, lines = Inf) {
  width <- function(x) text_width(x, text$gp)
  for (i in which(width(text$label) > room + 0.01)) {
    given <- strsplit(gsub(" \n", " ", text$label[i], fixed = TRUE), "\n", fixed = TRUE)[[1L]]
    spare <- lines - length(given)
    wrapped <- character()
    for (line in given) {
      parts <- break_line(line, width, room, max(spare, 0) + 1)
      spare <- spare - length(parts) + 1
      wrapped <- c(wrapped, vapply(parts, cut_line, "", width, room))
    }
    text$label[i] <- paste(wrapped, collapse = "\n")
  }
  text
}

#' @param line String.
#' @param width Function that measures strings.
#' @inheritParams wrap_text
#' @noRd
break_line <- function(line, width, room, lines) {
  words <- strsplit(line, " ", fixed = TRUE)[[1L]]
  if (lines == 1 || length(words) < 2L) {
    return(line)
  }
  starts <- Reduce(paste, words, accumulate = TRUE)
  taken <- max(1L, sum(width(starts) <= room))
  rest <- paste(words[-seq_len(taken)], collapse = " ")
  c(starts[taken], if (nzchar(rest)) break_line(rest, width, room, lines - 1))
}

#' A line cut to its room, which keeps its first word if that is a number, and a size at its end
#' @inheritParams break_line
#' @noRd
cut_line <- function(line, width, room) {
  if (width(line) <= room) {
    return(line)
  }
  number <- sub("^([0-9]*).*", "\\1", line)
  name <- sub(" [(][0-9,]+[)]$", "", line)
  cuts <- paste0(trimws(substring(name, 1L, nchar(name):max(1L, nchar(number))), "right"), "...")
  cuts <- sub("[.]{4,}$", "...", cuts)
  cuts <- c(paste0(cuts, substring(line, nchar(name) + 1L)), cuts, if (nzchar(number)) number)
  cuts[c(which(width(cuts) <= room), length(cuts))[1L]]
}

#' Text that has gained lines, in the middle of a cell that grows on both sides
#' @param before The text grob as it was.
#' @inheritParams line_height
#' @noRd
centred <- function(text, before) {
  if (!identical(text$label, before$label)) {
    text[[if (text$rot == 0) "y" else "x"]] <- grid::unit(0.5, "npc")
    text$vjust <- 0.5
  }
  text
}
