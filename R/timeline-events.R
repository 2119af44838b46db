# The life of each community, read from its spells. Only slices with links count as time, as steps.

least_members <- 3L

# A node's first link may come a few slices after it is there, and its last before it goes.
settling_slices <- 2L

#' The table of events, each with the slices in which its sizes `before` and `after` are counted
#' @param x An `ntf_timeline`, which needs no events.
#' @noRd
find_events <- function(x) {
  tensor <- x$fit$tensor
  steps <- which(links_per_slice(tensor) > 0L)
  spells <- all_spells(x)
  held <- through_absences(spells, x, edges = FALSE)
  count <- function(spells) community_sizes(spells, tensor$n_slices)[steps, , drop = FALSE]
  sizes <- count(held)
  members <- count(through_absences(spells, x, edges = TRUE))
  around <- stays_around(held[!held$second, ], ncol(sizes))
  turns <- lapply(seq_len(ncol(sizes)), function(r) turning_points(r, sizes, around(r), steps))
  turns <- do.call(rbind, c(list(event_rows()), turns))
  drifts <- lapply(seq_len(ncol(sizes)), function(r) {
    upsets <- turns$slice[turns$community == r | turns$other %in% r]
    size_changes(r, members[, r], sizes[, r] >= least_members, upsets)
  })
  events <- do.call(rbind, c(list(turns), drifts))
  for (when in c("slice", "since", "until")) events[[when]] <- steps[events[[when]]]
  events$probability <- event_probabilities(events, x)
  seen <- community_sizes(spells, tensor$n_slices)
  events <- rbind(events, comings_and_goings(x, events, steps, seen))
  events$before <- seen[cbind(events$since, events$community)]
  events$after <- seen[cbind(events$until, events$community)]
  way <- c(growth = 1, shrinkage = -1)[events$event]
  events <- events[is.na(way) | way == sign(events$after - events$before), ]
  `rownames<-`(events[order(events$slice, !is.na(events$node), events$community), ], NULL)
}

#' Spells that go on while their node is absent or unobserved, which is no change of community
#' @param spells Data frame from `all_spells()`.
#' @param edges Flag: whether they also go on before a node's arrival and after its departure.
#' @inheritParams find_events
#' @noRd
through_absences <- function(spells, x, edges) {
  tensor <- x$fit$tensor
  away <- function(rows, slice, absent) {
    rows <- rows[slice[rows] >= 1L & slice[rows] <= tensor$n_slices]
    node <- spells$node[rows]
    hidden <- which_unobserved(tensor$unobserved, node, node, slice[rows], tensor$n_slices)
    rows[seq_along(rows) %in% hidden | absent & !is.na(spell_at(x$absences, node, slice[rows]))]
  }
  # A track is a node's first memberships, or one of its second.
  track <- cumsum(c(TRUE, diff(spells$node) != 0L | diff(spells$community * spells$second) != 0L))
  opening <- away(which(!duplicated(track[seq_len(nrow(spells))])), spells$first - 1L, edges)
  closing <- !duplicated(track[seq_len(nrow(spells))], fromLast = TRUE)
  bridged <- away(which(!closing), spells$last + 1L, TRUE)
  spells$last[away(which(closing), spells$last + 1L, edges)] <- tensor$n_slices
  spells$last[bridged] <- spells$first[bridged + 1L] - 1L
  spells$first[opening] <- 1L
  spells
}

#' @param slice,community,other,since,until,node Integer vectors.
#' @param event Character vector.
#' @param probability Numeric vector.
#' @noRd
event_rows <- function(slice = integer(), event = character(), community = integer(),
                       other = NA_integer_, since = slice - 1L, until = slice, node = NA_integer_,
                       probability = NA_real_) {
  columns <- list(
    slice = slice, event = event, community = community, other = other, since = since,
    until = until, node = node, probability = probability
  )
  list2DF(lapply(columns, rep_len, length(slice)))
}

#' A function from a community to all the stays of the nodes that are ever in it, as a list
#' @param stays Data frame of `node`, `community`, `first` and `last`.
#' @param n Integer: the highest number of a community.
#' @noRd
stays_around <- function(stays, n) {
  ever <- sum_cells(stays$node, stays$community, 1, c(max(stays$node, 0L), n))
  own <- match_all(ever$row, stays$node)
  rows <- split(own$at, factor(ever$column[own$of], seq_len(n)))
  function(r) lapply(stays, `[`, sort(rows[[r]]))
}

#' How each span of a community's existence begins and ends
#' @param r Integer: the community.
#' @param sizes Integer matrix, steps by communities.
#' @param stays List from `stays_around()`: the first memberships of its nodes.
#' @param steps Integer vector: the slices with links.
#' @noRd
turning_points <- function(r, sizes, stays, steps) {
  size <- sizes[, r]
  # A few stragglers do not keep a large community alive.
  usual <- stats::median(size[size >= least_members])
  runs <- rle(size >= max(least_members, usual / 8, na.rm = TRUE))
  last <- cumsum(runs$lengths)[runs$values]
  first <- last - runs$lengths[runs$values] + 1L
  # `edge` is the span's outermost step, and `way` leads out of it.
  turn <- function(span, edge, way, names, outermost) {
    if (!(edge + way) %in% seq_along(size)) {
      return(NULL)
    }
    now <- function(step) stays$first <= steps[step] & steps[step] <= stays$last
    members <- stays$node %in% stays$node[now(edge) & stays$community == r]
    others <- replace(tabulate(stays$community[members & now(edge + way)], ncol(sizes)), r, 0L)
    sudden <- size[edge] >= stats::median(size[first[span]:last[span]]) / 3
    together <- sudden && max(others) > size[edge] / 2
    if (together || outermost) {
      other <- if (together) which.max(others) else NA_integer_
      event_rows(edge + (way > 0L), names[1L + together], r, other)
    }
  }
  spans <- seq_along(first)
  do.call(rbind, c(
    lapply(spans, function(i) turn(i, first[i], -1L, c("birth", "split"), i == 1L)),
    lapply(spans, function(i) turn(i, last[i], 1L, c("death", "merge"), i == length(spans)))
  ))
}

#' Growth and shrinkage, in the calm stretches of a community's life
#' @param size Integer vector: its members in each step, present or not, so that only moves count.
#' @param alive Logical vector, by step.
#' @param upsets Integer vector: the steps of the other events that concern it.
#' @inheritParams turning_points
#' @noRd
size_changes <- function(r, size, alive, upsets) {
  calm <- alive
  calm[intersect(outer(upsets, -settling_slices:settling_slices, `+`), seq_along(size))] <- FALSE
  stretches <- split(which(calm), cumsum(!calm)[calm])
  do.call(rbind, lapply(unname(stretches), function(steps) {
    turns <- steps[find_swings(size[steps])]
    do.call(rbind, Map(function(from, to) {
      # The change begins when the size last has its old value.
      from <- from - 1L + max(which(size[from:to] == size[from]))
      way <- sign(size[to] - size[from])
      halfway <- from - 1L + which.max(way * size[from:to] > way * (size[from] + size[to]) / 2)
      event_rows(halfway, if (way > 0) "growth" else "shrinkage", r, since = from, until = to)
    }, turns[-length(turns)], turns[-1L]))
  }))
}

#' The positions of the lows and highs between which a size changes markedly
#' @inheritParams size_changes
#' @noRd
find_swings <- function(size) {
  marked <- function(i, j) {
    low <- min(size[i], size[j])
    abs(size[i] - size[j]) > max(low / 4, 2.5 * sqrt(low))
  }
  turns <- integer()
  ends <- c(low = 1L, high = 1L)
  for (i in seq_along(size)) {
    if (length(turns) == 0L) {
      ends[c(size[i] < size[ends[1L]], size[i] > size[ends[2L]])] <- i
      if (marked(ends[1L], ends[2L])) turns <- sort(unname(ends))
      next
    }
    last <- length(turns)
    onward <- (size[i] - size[turns[last]]) * (size[turns[last]] - size[turns[last - 1L]]) > 0
    if (onward || marked(i, turns[last])) turns[last + !onward] <- i
  }
  turns
}

#' For each event, the mean probability that a node which joins or leaves in it does so
#' @param events Data frame from `event_rows()`, in slices.
#' @inheritParams find_events
#' @noRd
event_probabilities <- function(events, x) {
  around <- stays_around(rbind(x$stays, x$seconds), max(timeline_numbers(x), 0L))
  vapply(seq_len(nrow(events)), function(i) {
    stays <- around(events$community[i])
    now <- function(slice) which(stays$first <= slice & slice <= stays$last)
    ends <- lapply(c(events$since[i], events$until[i]), now)
    members <- lapply(ends, function(rows) rows[stays$community[rows] == events$community[i]])
    changing <- function(end) {
      rows <- members[[end]][!stays$node[members[[end]]] %in% stays$node[members[[3L - end]]]]
      other <- ends[[3L - end]][match(stays$node[rows], stays$node[ends[[3L - end]]])]
      stays$probability[rows] * or_else(stays$probability[other], 1)
    }
    mean(c(changing(1L), changing(2L)))
  }, 0)
}

#' Arrivals and departures, except those that make up most of a community's birth or death
#' @inheritParams turning_points
#' @param seen Integer matrix from `community_sizes()`.
#' @inheritParams event_probabilities
#' @noRd
comings_and_goings <- function(x, events, steps, seen) {
  n_slices <- x$fit$tensor$n_slices
  step <- function(slice) findInterval(slice - 1L, steps)
  rows_of <- function(absences, event, slice, there, turn, outermost) {
    community <- x$stays$community[spell_at(x$stays, absences$node, there)]
    turns <- events[events$event == turn, ]
    own <- match(community, turns$community)
    near <- outermost & or_else(abs(step(slice) - step(turns$slice[own])), Inf) <= settling_slices
    size <- pmax(
      seen[cbind(turns$since, turns$community)], seen[cbind(turns$until, turns$community)]
    )
    most <- tabulate(own[near], nrow(turns)) > size / 2
    rows <- event_rows(
      slice, event, community, node = absences$node, probability = absences$probability
    )
    rows[!(near & most[own]), ]
  }
  back <- x$absences[x$absences$last < n_slices, ]
  gone <- x$absences[x$absences$first > 1L, ]
  rbind(
    rows_of(back, "arrival", back$last + 1L, back$last + 1L, "birth", back$first == 1L),
    rows_of(gone, "departure", gone$first, gone$first - 1L, "death", gone$last == n_slices)
  )
}
