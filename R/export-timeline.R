#' @rdname community_timeline
#' @export
tidy.ntf_timeline <- function(x, type = "spells", ...) {
  check_dots(...)
  tensor <- check_timeline(x)$fit$tensor
  switch(check_choice(type, c("spells", "events", "transitions")),
    spells = tidy_spells(all_spells(x), tensor),
    events = tidy_events(x$events, tensor),
    transitions = tidy_transitions(x)
  )
}

#' @param spells Data frame from `all_spells()`.
#' @param tensor An `ntf_tensor`.
#' @noRd
tidy_spells <- function(spells, tensor) {
  axis <- tensor$axis
  list2DF(Filter(Negate(is.null), list(
    node = tensor$nodes[spells$node], kind = node_kind(tensor)[spells$node],
    community = spells$community, start = axis_times(axis, axis$start[spells$first]),
    end = axis_times(axis, axis$end[spells$last]), probability = spells$probability,
    membership = c("first", "second")[1L + spells$second]
  )))
}

#' @param events Data frame: a timeline's.
#' @inheritParams tidy_spells
#' @noRd
tidy_events <- function(events, tensor) {
  optional <- function(name, missing) events[[name]] %||% rep(missing, nrow(events))
  time <- function(slice) axis_times(tensor$axis, tensor$axis$start[slice])
  gains <- events$event %in% c("birth", "split", "growth", "arrival")
  data.frame(
    time = time(events$slice), events[c("event", "community", "other")],
    from = replace(events$community, gains, events$other[gains]),
    to = replace(events$other, gains, events$community[gains]),
    events[c("before", "after", "slice")], node = tensor$nodes[optional("node", NA_integer_)],
    probability = optional("probability", NA_real_), since = time(optional("since", NA_integer_)),
    until = time(optional("until", NA_integer_))
  )
}

#' @param x An `ntf_timeline`.
#' @noRd
tidy_transitions <- function(x) {
  spells <- join_stays(x$stays)
  moved <- moves_of(spells)
  cells <- count_cells(spells$community[moved], spells$community[moved - 1L])
  sizes <- community_sizes(spells, x$fit$tensor$n_slices)
  occasions <- colSums(sizes[-nrow(sizes), , drop = FALSE])
  data.frame(
    from = cells$community, to = cells$group, nodes = cells$count,
    rate = cells$count / occasions[cells$community]
  )
}

#' @rdname community_timeline
#' @export
glance.ntf_timeline <- function(x, ...) {
  check_dots(...)
  tensor <- check_timeline(x)$fit$tensor
  figures <- x[["figures"]]
  verdict <- if (is.null(figures)) {
    list(evidence = NA_character_, basis = NA_character_)
  } else {
    judge_counts(figures)
  }
  data.frame(
    rank = length(timeline_numbers(x)), nodes = length(tensor$nodes), slices = tensor$n_slices,
    links = length(tensor$slice), moves = length(moves_of(join_stays(x$stays))),
    events = nrow(x$events), verdict[c("evidence", "basis")],
    description_length = figures$description_length %||% NA_real_, width = slice_width(tensor$axis)
  )
}
