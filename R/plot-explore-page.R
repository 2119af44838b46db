# The data of the explorer's page, which inst/htmlwidgets/explorer/model.js reads. Nodes, frames
# and vertices (the nodes or discs that are drawn) count from 0, and communities from 1, with 0 for
# none. I() keeps a vector of one an array.

#' @param tensor An `ntf_tensor`.
#' @param story List from `fit_story()` or `timeline_story()`.
#' @param timeline List from `new_timeline()`.
#' @param most List like `explorer_limits`.
#' @noRd
explorer_page <- function(tensor, story, timeline, most = explorer_limits) {
  joined <- ceiling(tensor$n_slices / most$frames)
  frame <- (seq_len(tensor$n_slices) - 1L) %/% joined
  coarse <- length(tensor$nodes) > most$nodes || length(tensor$slice) > most$links
  network <- if (coarse) explorer_discs(tensor, story) else explorer_nodes(tensor, story)
  links <- data.table::as.data.table(c(list(frame = frame[story$links$slice]), network$links))
  story$activity <- rowsum(story$activity, frame)
  all <- length(tensor$nodes) <= most$named
  kept <- seq_along(tensor$nodes)
  if (!all) kept <- sort(unique(unlist(lapply(story$members, utils::head, most$listed))))
  place <- match(seq_along(tensor$nodes), kept) - 1L
  # A table with a column of nodes, and slices as frames.
  rows <- function(table) {
    if (is.null(table)) {
      return(NULL)
    }
    table$node <- place[table$node]
    timed <- intersect(c("first", "last", "slice"), names(table))
    table[timed] <- lapply(table[timed], function(slice) frame[slice])
    lapply(table, function(x) I(x[!is.na(table$node)]))
  }
  tell <- function(slices) time_names(tensor$axis, slices, timeline$reading)
  marks <- utils::head(story$marks, most$marks)
  marks <- marks[order(marks$slice), ]
  list(
    title = describe_tensor(tensor), verdict = story$verdict, coarse = coarse,
    arrows = is_one_way(tensor), moving = !is.null(story$moves),
    neutral = hex_colour(neutral_colour), unknown = unknown_colour,
    notes = I(c(
      if (!is.null(story$groups)) label_note(story$title),
      if (coarse) {
        sprintf(
          "Showing communities, not nodes, as there are over %s nodes or %s links.",
          big(most$nodes), big(most$links)
        )
      },
      if (joined > 1L) sprintf("Each step joins %s.", count_of(joined, slice_noun(tensor$axis))),
      if (!all) sprintf("Only %d members of each community can be found here.", most$listed),
      network$note, "Each curve is scaled to its own peak.", timeline_notes(timeline)
    )),
    communities = lapply(seq_along(story$number), function(r) {
      members <- story$members[[r]]
      list(
        number = story$number[r], title = story$title[r], size = length(members),
        colour = community_colour(story$number[r]),
        shape = (story$number[r] - 1L) %/% length(community_palette),
        activity = I(round(unname(story$activity[, r]), 2L)),
        members = I(setdiff(place[members], NA))
      )
    }),
    frames = explorer_frames(tensor, timeline, frame), axis = explorer_axis(timeline),
    vertices = lapply(network$vertices, I), links = explorer_links(links, max(frame) + 1L),
    nodes = lapply(Filter(length, list(
      label = tensor$nodes[kept], kind = node_kind(tensor)[kept], group = story$groups[kept]
    )), I),
    spells = rows(story$spells), absences = rows(story$absences),
    moves = rows(if (!is.null(story$moves)) cbind(story$moves, time = tell(story$moves$slice))),
    marks = lapply(list(frame = frame[marks$slice], time = tell(marks$slice), text = marks$text), I)
  )
}

#' What the page calls the start of some slices
#' @inheritParams tell_times
#' @noRd
time_names <- function(axis, slices, reading) {
  if (is_layered(axis)) {
    return(axis$names[slices])
  }
  distinct <- unique(slices)
  prefix <- if (reading == "numbers") "Time " else ""
  sprintf("%s%s", prefix, tell_times(axis, distinct, reading))[match(slices, distinct)]
}

#' @param colour Character vector of R's colours, some of whose names a browser lacks.
#' @noRd
hex_colour <- function(colour) grDevices::rgb(t(grDevices::col2rgb(colour)), maxColorValue = 255)

#' The `vertices` of a network of nodes, its `links` among them, and a `note`
#' @inheritParams explorer_page
#' @noRd
explorer_nodes <- function(tensor, story) {
  kinds <- tensor[["kinds"]]$names
  # As in plot_network(), the nodes that are in no community have the last disc.
  home <- replace(story$home, story$home == 0L, length(story$number) + 1L)
  disc <- match(home, sort(unique(home)))
  pairs <- tensor_pairs(tensor)
  between <- sum_between(disc[pairs$from], disc[pairs$to], pairs$weight, max(disc))
  vertices <- c(
    place_nodes(pairs, disc, pack_discs(tabulate(disc), between)),
    list(radius = rep(0.28, length(disc)), label = tensor$nodes)
  )
  list(
    vertices = vertices, links = story$links[c("from", "to", "community")],
    note = if (!is.null(kinds)) sprintf("Circles: %s. Squares: %s.", kinds[1L], kinds[2L])
  )
}

#' What `explorer_nodes()` gives, with a vertex for each community
#' @inheritParams explorer_page
#' @noRd
explorer_discs <- function(tensor, story) {
  n <- length(story$number)
  ends <- story$links[c("from_home", "to_home")]
  if (!is_one_way(tensor)) ends <- list(do.call(pmin, ends), do.call(pmax, ends))
  between <- ends[[1L]] != ends[[2L]] & ends[[1L]] > 0L & ends[[2L]] > 0L
  totals <- sum_cells(ends[[1L]][between], ends[[2L]][between], 1, c(n, n))
  heaviest <- keep_cells(totals, utils::head(order(-totals$value), 4L * n))
  drawn <- between & values_at(heaviest, ends[[1L]], ends[[2L]]) > 0
  discs <- pack_discs(pmax(lengths(story$members), 1L), totals)
  # Smaller than their room, so that the lines between them show.
  discs$radius <- 0.55 * discs$radius
  list(
    vertices = c(discs, list(label = story$title)),
    links = list(from = replace(ends[[1L]], !drawn, NA), to = ends[[2L]], community = 0L),
    note = if (length(totals$row) > 4L * n) "Lines join the communities that mix most."
  )
}

#' The distinct links of all frames end to end, with their `count`, and where each frame `start`s
#' @param links data.table of `frame`, `from`, `to` and `community`. A row with `NA` is left out.
#' @param frames Number of frames.
#' @noRd
explorer_links <- function(links, frames) {
  links <- stats::na.omit(data.table::setorderv(links, names(links)))
  run <- data.table::rleidv(links)
  count <- tabulate(run, max(run, 0L))
  links <- lapply(links, `[`, cumsum(count))
  lapply(Filter(Negate(is.null), list(
    start = cumsum(c(0L, tabulate(links$frame + 1L, frames))), from = links$from - 1L,
    to = links$to - 1L, community = links$community, count = if (any(count > 1L)) count
  )), I)
}

#' Each frame's first `slice`, its `label`, its `links` (`NA` if unobserved) and its span along x
#' @param frame Integer vector: that of each slice.
#' @inheritParams explorer_page
#' @noRd
explorer_frames <- function(tensor, timeline, frame) {
  first <- which(!duplicated(frame))
  last <- which(!duplicated(frame, fromLast = TRUE))
  seen <- rowsum(as.integer(!seq_along(frame) %in% tensor$unobserved$slices), frame) > 0L
  lapply(list(
    slice = first, label = time_names(tensor$axis, first, timeline$reading),
    links = replace(c(rowsum(links_per_slice(tensor), frame)), !seen, NA),
    start = along_axis(timeline, timeline$start[first]),
    end = along_axis(timeline, timeline$end[last])
  ), I)
}

#' The ticks of the time axis, and its bands of `skipped` and `unknown` time
#' @inheritParams explorer_page
#' @noRd
explorer_axis <- function(timeline) {
  ticks <- timeline_ticks(timeline, 7L)
  parts <- timeline$stretches
  spans <- function(from, to) matrix(along_axis(timeline, c(from, to)), ncol = 2L)
  list(
    at = I(along_axis(timeline, ticks$at)), label = I(ticks$label),
    skipped = spans((parts$to + parts$shift)[-nrow(parts)], (parts$from + parts$shift)[-1L]),
    unknown = spans(timeline$unknown$from, timeline$unknown$to)
  )
}

#' Positions along x, from 0 to 1
#' @param x Numeric vector.
#' @inheritParams explorer_page
#' @noRd
along_axis <- function(timeline, x) (x - timeline$range[1L]) / diff(timeline$range)

#' What a title such as "3: 26% 1B" means, with the first of them as the example, or `NULL`
#' @param titles Character vector.
#' @noRd
label_note <- function(titles) {
  pattern <- "^[0-9]+: (([0-9]+%) (.+?))(?: to .*| with .*)?$"
  example <- Find(length, regmatches(titles, regexec(pattern, titles, perl = TRUE)))
  if (!is.null(example)) {
    sprintf(
      "\u201c%s\u201d means that %s of a community's labelled members are in %s.",
      example[2L], example[3L], example[4L]
    )
  }
}
