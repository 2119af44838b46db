#' Compare the members of several fits
#'
#' Draws the component-node matrix of each fit, with the nodes in one order throughout. Use it to
#' see whether communities survive a change in the width of the slices, or in any other setting.
#'
#' The first fit sets the order and the colours. A community of another fit takes the colour of the
#' one that it is paired with, by the cosine of their node weights, and is grey if no partner is
#' left with a cosine above 0.5. Of more than 250 communities, the first fit shows its 20 largest,
#' and another fit the partners of those shown.
#'
#' @param fits List of `ntf_fit`s of the same nodes. Names title the panels, which otherwise give
#'   the rank and the slices.
#' @inheritParams plot.ntf_fit
#' @return A ggplot.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' contacts <- read_contacts(file)
#' widths <- c("15 min", "60 min")
#' fits <- lapply(widths, function(width) {
#'   ntf_communities(contacts, rank = 8, width = width, starts = 4, seed = 1)
#' })
#' plot_members(setNames(fits, widths))
#' @export
plot_members <- function(fits, groups = NULL, ignore = NULL, rule = "links") {
  if (inherits(fits, "ntf_fit")) fits <- list(fits)
  if (!is.list(fits) || is.object(fits) || length(fits) == 0L) {
    abort_argument(fits, "a list of results of ntf_communities()", "fits")
  }
  for (i in seq_along(fits)) {
    fit <- check_fit(fits[[i]], sprintf("fits[[%d]]", i))
    if (!identical(fit$tensor$nodes, fits[[1L]]$tensor$nodes)) {
      abort_ntf(c(
        "Fits 1 and {i} of {.arg fits} have different nodes.",
        i = "Give both the same {.arg nodes} in {.fn temporal_tensor}."
      ), "argument")
    }
  }
  titles <- rlang::names2(fits)
  titles[!nzchar(titles)] <- vapply(fits[!nzchar(titles)], fit_title, "")
  labels <- optional_labels(groups, ignore, fits[[1L]]$tensor$nodes)
  names(fits) <- make.unique(titles, " ")
  first <- new_view(fits[[1L]], labels, rule = rule)
  others <- lapply(fits[-1L], function(fit) {
    paired <- if (fit$rank > most_drawn) which(pair_communities(fit, first$fit) %in% first$shown)
    if (length(paired) == 0L) {
      return(new_view(fit, labels, rule = rule))
    }
    note <- "A further fit of very many communities shows only those that have a partner here."
    replace(new_view(fit, labels, paired, rule), "note", note)
  })
  plot_matrices(rlang::set_names(c(list(first), others), names(fits)))
}

#' @param fit An `ntf_fit`.
#' @noRd
fit_title <- function(fit) {
  axis <- fit$tensor$axis
  slices <- count_of(fit$tensor$n_slices, if (axis$rule == "layers") "layer" else "slice")
  if (!is.null(axis$calendar)) {
    slices <- paste(slices, "of", describe_calendar(axis$calendar))
  } else if (!is.null(axis$width) && time_reading(fit$tensor, NULL) != "numbers") {
    slices <- paste(slices, "of", format_duration(axis$width))
  }
  paste0("Rank ", fit$rank, ", ", slices)
}

#' Component-node matrices side by side
#' @param views List of results of `new_view()`, named by title if there are several.
#' @param reference Integer: the one that sets the order of the nodes and the colours.
#' @noRd
plot_matrices <- function(views, reference = 1L) {
  model <- views[[reference]]
  members <- lapply(views, function(view) lapply(view$members, by_column))
  wanted <- tabulate(unlist(members, use.names = FALSE), length(model$fit$tensor$nodes)) > 0L
  n_panels <- length(views) * length(model$members)
  across <- panel_columns(n_panels, length(model$members))
  down <- ceiling(n_panels / across)
  layout <- arrange_nodes(model, 48L %/% down, wanted)
  # Two kinds of node each have their own range of y.
  apart <- !is.null(model$fit$tensor[["kinds"]])
  layout$sides <- rep_len(layout$sides, 2L)
  counts <- vapply(layout$sides, function(side) length(side$nodes), 0L)
  tops <- c(0, apart * (counts[1L] + 1))
  columns <- stack_rows(seq_along(views), function(i) {
    partners <- views[[i]]$shown
    if (i != reference) partners <- pair_communities(views[[i]]$fit, model$fit)[partners]
    data.frame(view = i, matrix_columns(views[[i]], partners, names(views)[i], i != reference))
  })
  # Each panel has its own range of x, so that one scale can label them all.
  columns$panel <- in_order(columns$panel)
  columns$x <- seq_len(nrow(columns)) + 2 * as.integer(columns$panel)
  columns$top <- tops[columns$side]
  columns$bottom <- columns$top + counts[columns$side]
  cells <- stack_rows(seq_len(nrow(columns)), function(i) {
    side <- columns$side[i]
    own <- members[[columns$view[i]]][[side]][columns$series[i]]
    runs <- member_runs(own, layout$sides[[side]]$nodes)
    data.frame(columns[rep(i, nrow(runs)), c("panel", "x", "top", "community", "key")], runs)
  })
  widest <- max(table(columns$panel))
  letters <- max(nchar(unlist(strsplit(columns$title, "\n", fixed = TRUE))))
  upright <- widest * across * (letters + 0.5) > 95
  if (upright) columns$title <- sub("\n", ": ", columns$title, fixed = TRUE)
  axes <- seq_len(1L + apart)
  ticks <- stack_rows(axes, function(i) {
    data.frame(at = layout$sides[[i]]$ticks$at + tops[i], label = layout$sides[[i]]$ticks$label)
  })
  edges <- stack_rows(which(!duplicated(columns$panel)), function(i) {
    y <- layout$sides[[columns$side[i]]]$edges + columns$top[i]
    data.frame(y, panel = columns$panel[rep(i, length(y))])
  })
  plot <- ggplot2::ggplot(cells) +
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = .data$y), edges, colour = "grey75", linewidth = 0.2
    ) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$x - 0.45, xmax = .data$x - 0.45 + 0.9 * .data$share,
      ymin = .data$top + .data$start, ymax = .data$top + .data$end, fill = as_community(.data$key)
    )) +
    ggplot2::facet_wrap(
      ~panel, ncol = across, scales = if (apart) "free" else "free_x",
      labeller = ggplot2::label_wrap_gen(70L %/% across)
    ) +
    community_scale(columns$key) +
    ggplot2::geom_blank(ggplot2::aes(.data$x + 0.5, .data$top), columns) +
    ggplot2::geom_blank(ggplot2::aes(.data$x - 0.5, .data$bottom), columns) +
    ggplot2::scale_x_continuous(breaks = columns$x, labels = columns$title, expand = c(0, 0)) +
    ggplot2::scale_y_reverse(breaks = ticks$at, labels = ticks$label, expand = c(0, 0)) +
    ggplot2::labs(x = "Community", y = "Nodes", caption = caption_of(
      "Colour marks a community's members.",
      unique(c(layout$notes, unlist(lapply(views, `[[`, "note")))),
      if (length(views) > 1L) {
        sprintf("Order and colours follow \"%s\"; grey has no partner.", names(views)[reference])
      }
    )) +
    theme_matrices(widest * across) +
    ggplot2::theme(axis.text.y = ggplot2::element_text(size = text_size(down * nrow(ticks), 22))) +
    upright_labels(upright)
  new_figure(plot, table = TRUE)
}

#' @param columns Number of columns across the figure.
#' @noRd
theme_matrices <- function(columns) {
  theme_ntf(
    panel.background = ggplot2::element_rect(fill = "grey97", colour = NA),
    panel.grid.major = ggplot2::element_blank(),
    panel.spacing.x = ggplot2::unit(10, "pt"),
    strip.text = ggplot2::element_text(size = 10, face = "bold"),
    axis.text = ggplot2::element_text(size = text_size(columns, 40))
  )
}

#' A row for each column of one fit's panels
#' @param view List from `new_view()`.
#' @param partners Integer vector: the community whose colour each takes, or `NA`.
#' @param name String or `NULL`: the fit's title.
#' @param reorder Logical: put the columns in the order of their partners?
#' @noRd
matrix_columns <- function(view, partners, name, reorder) {
  series <- if (reorder) order(partners) else seq_along(partners)
  sides <- side_titles(view)
  if (!is.null(name)) sides <- if (length(sides) > 1L) paste0(name, ": ", tolower(sides)) else name
  title <- sub(": ", "\n", view$title, fixed = TRUE)
  stack_rows(seq_along(sides), function(side) {
    data.frame(
      panel = sides[side], side, series, community = view$shown[series], title = title[series],
      key = partners[series]
    )
  })
}

#' The `start`, `end` and `share` of each run of members
#' @param members List of one integer vector.
#' @inheritParams bin_members
#' @noRd
member_runs <- function(members, nodes) {
  bins <- bin_members(members, nodes)
  runs <- rle(drop(bins$share))
  last <- cumsum(runs$lengths)
  result <- data.frame(
    start = bins$start[last - runs$lengths + 1L], end = bins$end[last], share = runs$values
  )
  result[result$share > 0, ]
}

#' Pair the communities of two fits, the most alike first
#' @param fit,reference `ntf_fit`s of the same nodes.
#' @return Integer vector: a community of `reference` for each of `fit`, or `NA`.
#' @noRd
pair_communities <- function(fit, reference) {
  alike <- add_cells(lapply(c("sender", "receiver"), weight_cosines, x = fit, y = reference))
  alike <- keep_cells(alike, alike$value / 2 > 0.5)
  partners <- rep(NA_integer_, fit$rank)
  taken <- logical(reference$rank)
  for (i in order(-alike$value)) {
    if (is.na(partners[alike$row[i]]) && !taken[alike$column[i]]) {
      partners[alike$row[i]] <- alike$column[i]
      taken[alike$column[i]] <- TRUE
    }
  }
  partners
}
