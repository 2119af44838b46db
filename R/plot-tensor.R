#' Plot a tensor, to choose its slices
#'
#' Draws the links in each slice, and beneath them what slices 4 and 16 times as wide would hold.
#' Take the widest slices that still show the peaks and pauses that matter: groups that share a
#' slice cannot be told apart by it. To compare narrower ones, plot a tensor that has them. A tensor
#' of layers has one bar for each.
#'
#' @param x,object An `ntf_tensor`, from [temporal_tensor()].
#' @inheritParams plot.ntf_fit
#' @inherit plot.ntf_fit return
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' plot(temporal_tensor(file, width = "4 min"))
#' @export
plot.ntf_tensor <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_tensor
#' @export
autoplot.ntf_tensor <- function(object, ..., skip_gaps = FALSE, clock = NULL) {
  check_dots(...)
  timeline <- new_timeline(check_format(object), skip_gaps, clock)
  layered <- timeline$reading == "layers"
  joined <- c(1L, 4L, 16L)
  joined <- joined[joined == 1L | !layered & object$n_slices >= 4L * joined]
  slicings <- lapply(joined, join_slices, object, timeline$reading)
  links <- vapply(slicings, `[[`, numeric(object$n_slices), "links")
  shapes <- timeline_outline(timeline, matrix(links, object$n_slices))
  shapes$title <- in_order(vapply(slicings, `[[`, "", "title"))[shapes$series]
  plot <- ggplot2::ggplot(shapes, ggplot2::aes(.data$x, .data$y)) +
    gap_bands(timeline) +
    ggplot2::geom_polygon(fill = "grey35") +
    time_panels(timeline, length(joined), scales = "free_y", columns = 1L) +
    ggplot2::scale_y_continuous(
      breaks = whole_breaks, labels = big, expand = ggplot2::expansion(c(0, 0.05))
    ) +
    ggplot2::labs(y = paste("Links in a", slice_noun(object$axis)), caption = caption_of(
      sprintf("A link is a pair that met in a %s.", slice_noun(object$axis)),
      if (length(joined) > 1L) "Take the widest slices that still show the peaks that matter.",
      timeline_notes(timeline)
    ))
  new_figure(plot, shared = NULL)
}

#' The `links` in the wider slice that each slice would be part of, and a `title` for that slicing
#' @param by Number of slices to join.
#' @param tensor An `ntf_tensor`.
#' @param reading String from `time_reading()`.
#' @noRd
join_slices <- function(by, tensor, reading) {
  wide <- (seq_len(tensor$n_slices) - 1L) %/% by + 1L
  slice <- tensor$slice %/% by + 1L
  # Links are stored by pair and then by slice, so those that would become one are neighbours.
  opens <- replace(c(TRUE, diff(slice) != 0L), utils::head(tensor$pair_start, -1L) + 1L, TRUE)
  links <- tabulate(slice[opens], max(wide))
  observed <- !seq_along(wide) %in% tensor$unobserved$slices
  axis <- tensor$axis
  width <- stats::median(rowsum(axis$end - axis$start, wide))
  title <- paste0(
    if (by == 1L) "As it is: " else sprintf("%d times as wide: ", by),
    count_of(max(wide), slice_noun(axis)),
    switch(reading,
      layers = NULL,
      numbers = paste(" of width", big(signif(width, 3L))),
      paste(" of", format_duration(width))
    ),
    ", ", as_percent(mean(links[unique(wide[observed])] == 0L)), " empty"
  )
  list(links = replace(as.double(links[wide]), !observed, NA), title = title)
}
