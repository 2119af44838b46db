# Part of stage 4: the pairs and times that a table could have, by the points of read-evidence.R.

#' The best of some scored things, and those that it does not clearly lead; best first
#' @param points Numeric vector.
#' @noRd
leaders <- function(points) {
  utils::head(order(-points), min(sum(points > max(points, -Inf) - clear_lead), 4L))
}

#' The roles that the evidence leaves possible, best first
#' @param seen List from `survey_columns()`, with `bipartite` and `timeless`.
#' @return List of roles. It is `doubtful` if even a single one needs the user's word.
#' @noRd
find_readings <- function(seen) {
  fixed <- seen$fixed
  paired <- all(c("from", "to") %in% names(fixed))
  if (!paired) seen <- open_lists(seen)
  pairs <- if (paired) list(list(at = integer(), points = 0)) else score_pairs(seen)
  if (!seen$bipartite && !any(c("from", "to") %in% names(fixed))) pairs <- with_lists(seen, pairs)
  readings <- list()
  points <- doubts <- NULL
  for (pair in pairs) {
    roles <- c(fixed[!fixed %in% pair$at], pair$at)
    times <- score_times(seen, roles)
    for (k in seq_along(times$at)) {
      timed <- c(roles, time = times$at[[k]])
      readings <- c(readings, list(sort(add_other_roles(seen, timed))))
      points <- c(points, pair$points + times$points[k] / 3)
      doubts <- c(doubts, isTRUE(pair$doubtful) || isTRUE(times$doubtful))
    }
  }
  if (length(readings) == 0L) {
    return(readings)
  }
  readings <- readings[utils::head(order(-points), 4L)]
  halves <- if (!paired) halves_of_ids(seen, readings[[1L]])
  structure(c(halves, readings), doubtful = doubts[which.max(points)])
}

#' The leading pairs, each a list of `at` (`from` and `to`), `points`, `doubtful` and `hinted`
#' @inheritParams find_readings
#' @noRd
score_pairs <- function(seen) {
  profiles <- seen$profiles
  given <- seen$fixed[names(seen$fixed) %in% c("from", "to")]
  taken <- seen$fixed[!names(seen$fixed) %in% c("from_group", "to_group")]
  free <- setdiff(seen$at, taken)
  ids <- sort(c(unname(given[1L]), Filter(function(k) profiles[[k]]$is_id, free)))
  times <- Filter(function(k) could_be_time(profiles[[k]]), free)
  timed <- seen$timeless || any(c("time", "layer") %in% names(taken))
  pairs <- Filter(
    function(at) all(given %in% at) && (timed || !all(times %in% at) || has_layers(seen, at)),
    if (length(ids) > 1L) utils::combn(ids, 2L, simplify = FALSE)
  )
  describes <- function(k) any(vapply(profiles[ids], is_attribute, NA, column = profiles[[k]]))
  grouped <- function(at) {
    # Ids that never recur are followed by anything, but only groups often meet themselves.
    stands_as_usual(seen, at) && are_groups(seen, at, 4:5) &&
      (!any(nzchar(seen$names)) || count_loops(profiles[[4L]], profiles[[5L]]) > 0L)
  }
  seen$lesser <- Filter(describes, ids)
  worded <- function(words) has_word(seen$names, words)
  seen$words <- list(
    kind = worded(kind_words), measure = worded(measure_words),
    record = worded(paste0(record_words, "(no|num|number)?")) & !worded(setdiff(kind_words, "id"))
  )
  if (identical(seen$at, 1:5) && any(vapply(intersect(pairs, list(1:2, 2:3)), grouped, NA))) {
    seen$lesser <- c(seen$lesser, 4:5, 4:5)
  }
  scored <- lapply(pairs, function(at) {
    pair <- score_pair(seen, at)
    open <- setdiff(c("from", "to"), names(given))
    pair$at <- rlang::set_names(setdiff(pair$at, given), open)
    pair
  })
  scored <- scored[leaders(vapply(scored, `[[`, 0, "points"))]
  # Stations by number and by name are one reading.
  networks <- lapply(scored, function(pair) {
    nodes <- unlist(lapply(profiles[pair$at], `[[`, "values"))
    if (pair$hinted) match(nodes, nodes) else list(pair$at)
  })
  scored[!duplicated(networks)]
}

#' @param seen List from `survey_columns()`, with `lesser` (the columns that describe another)
#'   and `words` (which names are those of a `kind` of node, a `measure` or a `record`).
#' @inheritParams stands_as_usual
#' @noRd
score_pair <- function(seen, at) {
  a <- seen$profiles[[at[1L]]]
  b <- seen$profiles[[at[2L]]]
  names <- seen$names[at]
  twin <- which(seen$twins$a %in% at & seen$twins$b %in% at)[1L]
  hinted <- !is.na(twin) || has_two_kinds_words(names, node_words)
  trust <- seen$rows / (seen$rows + 15)
  named <- any(nzchar(seen$names))
  # Without names, custom says much. With them, it only helps out where the rows are few.
  custom <- if (!named) 4 else if (seen$bipartite) 1.5 else 3 * (1 - trust)^2
  # Too few rows for are_start_and_end(), but columns enough for a start, an end and a pair
  roomy <- seen$rows < 5L && length(seen$at) > 3L
  ticks <- roomy && all(c(a$clock, b$clock) == 1L, !a$ids %in% b$ids) && is_span(a, b)
  points <- sum(
    if (seen$bipartite) -3 * (a$clock + b$clock > 1L) else pair_points(a, b, trust),
    4 * hinted, name_points(seen, at, twin), -2 * (seen$lesser %in% at), 2 * has_layers(seen, at),
    -3 * (named && seen$rows >= 5L) * (a$is_index + b$is_index),
    -(seen$rows >= 10L && b$sorted && !a$sorted), -2 * ticks,
    (diff(match(at, seen$at)) %in% 1L) * (0.5 + custom * stands_as_usual(seen, at))
  )
  if (!is.na(twin)) at <- c(seen$twins$a[twin], seen$twins$b[twin])
  doubtful <- (!hinted && !seen$bipartite && one_is_time(a, b)) ||
    (a$is_number && !any(has_word(names, node_words)) && has_lone_side(seen, at))
  at <- c(from = at[1L], to = at[2L])
  list(at = at, points = points, doubtful = doubtful, hinted = hinted)
}

#' Points for two columns being named as nodes are, and not as events or times
#' @param twin Integer: their place in `seen$twins`, or `NA`.
#' @inheritParams stands_as_usual
#' @noRd
name_points <- function(seen, at, twin) {
  counts <- vapply(seen$profiles[at], `[[`, NA, "counts_on")
  words <- lapply(seen$words, `[`, at)
  sides <- unlist(lapply(seen$twins[c("a", "b")], `[`, seen$twins$sides > plain_sides))
  sum(
    words$kind | seen$twins$stem[twin] %in% "", -4 * (words$record & (counts | is.na(twin))),
    -3 * all(counts, nzchar(seen$names[at]), seen$rows >= 10L),
    -3 * (at %in% c(seen$spans$a, seen$spans$b)), -words$measure,
    -2 * (is.na(twin) && any(at %in% sides))
  )
}

#' Whether just one other column of labels is named for a side of the pair, as `team1` is beside
#' `score1` and `score2`. The pair may then only describe nodes, one of which has no column.
#' @inheritParams stands_as_usual
#' @noRd
has_lone_side <- function(seen, at) {
  words <- regmatches(seen$names, gregexpr("[A-Z]*[a-z]+|[A-Z]+|[0-9]+", seen$names, perl = TRUE))
  stem <- intersect(words[[at[1L]]], words[[at[2L]]])
  sides <- setdiff(unlist(words[at]), stem)
  labels <- Filter(\(k) seen$profiles[[k]]$is_id && !seen$profiles[[k]]$is_number, seen$at)
  length(stem) > 0L && sum(vapply(words[setdiff(labels, at)], \(x) any(x %in% sides), NA)) == 1L
}

#' Whether neighbours stand where edge lists have their pair: first, or just after the time
#' @param at Integer vector: the two positions.
#' @inheritParams find_readings
#' @noRd
stands_as_usual <- function(seen, at) {
  before <- seen$profiles[seen$at[seen$at < at[1L]]]
  after <- seen$profiles[seen$at[seen$at > at[2L]]]
  clock <- function(columns) max(0L, vapply(columns, `[[`, 0L, "clock"))
  if (!seen$bipartite && seen$profiles[[at[1L]]]$is_number != seen$profiles[[at[2L]]]$is_number) {
    return(FALSE)
  }
  if (length(before) == 0L) {
    return(length(after) == 0L || after[[1L]]$is_number)
  }
  clock(before) >= clock(after) && (length(before) == 1L ||
    (length(before) == 2L && (before[[1L]]$is_index || is_span(before[[1L]], before[[2L]]))))
}

#' Ids in two halves, such as a household and its member, as a list of one reading; or `NULL`
#'
#' Each half is often equal on the two sides, but never both at once.
#' @param roles Named integer vector: the best reading with whole ids.
#' @inheritParams find_readings
#' @noRd
halves_of_ids <- function(seen, roles) {
  twins <- seen$twins
  equal <- Map(\(a, b) seen$profiles[[a]]$values == seen$profiles[[b]]$values, twins$a, twins$b)
  shares <- vapply(equal, mean, 0, na.rm = TRUE)
  both <- utils::head(which(shares > 0 & shares < 1), 2L)
  apart <- !any(Reduce(`&`, equal[both]), na.rm = TRUE)
  if (length(both) == 2L && max(shares[both]) > 0.5 && apart) {
    ids <- rlang::set_names(c(twins$a[both], twins$b[both]), rep(c("from", "to"), each = 2L))
    list(c(ids, roles[!names(roles) %in% names(ids) & !roles %in% ids]))
  }
}

#' The leading columns for the time: their `points`, and positions `at` (`NULL` if none is needed)
#' @param roles Named integer vector, with the pair.
#' @inheritParams find_readings
#' @noRd
score_times <- function(seen, roles) {
  none <- list(at = list(NULL), points = 0)
  layered <- "layer" %in% names(roles) || has_layers(seen, roles[c("from", "to")])
  if ("time" %in% names(roles) || (layered && !"duration" %in% names(roles))) {
    return(none)
  }
  at <- Filter(function(k) could_be_time(seen$profiles[[k]]), setdiff(seen$at, roles))
  profiles <- seen$profiles[at]
  points <- rank_times(seen, at) + 2 * (!any(nzchar(seen$names)) & at < roles[["from"]])
  # Where the pair has plain names, a time would hardly go without any sign of being one.
  weak <- max(points, 0) < clear_lead && all(roles[c("from", "to")] %in% seen$fixed)
  if (seen$timeless && (weak || all(vapply(profiles, looks_like_weight, NA, seen, roles)))) {
    return(none)
  }
  list(at = at[leaders(points)], points = points[leaders(points)], doubtful = weak)
}

#' Points for each of some columns being the time, of a contact or of a sighting
#' @param at Integer vector: their positions.
#' @inheritParams find_readings
#' @noRd
rank_times <- function(seen, at) {
  is_end <- vapply(at, function(end) {
    any(vapply(at, function(start) ends_at(seen, start, end) && !ends_at(seen, end, start), NA))
  }, NA)
  words <- c(time_words, calendar_names, start_words, "when", "period")
  worded <- has_word(seen$names[at], words) | at %in% seen$spans$a
  vapply(seen$profiles[at], time_points, 0) + 3 * worded - 4 * is_end - 4 * seen$aside[at]
}

#' Whether one column ends what another starts. Apart from each other, they must keep close.
#' @param start,end Integers: positions.
#' @inheritParams find_readings
#' @noRd
ends_at <- function(seen, start, end) {
  end %in% named_end(seen, start) || (!any(seen$aside[c(start, end)]) &&
    is_span(seen$profiles[[start]], seen$profiles[[end]], if (end == start + 1L) 1 else 0.2))
}

#' Whether small numbers in no order give each pair once, as the weights of a static network do
#' @inheritParams could_be_time
#' @inheritParams score_times
#' @noRd
looks_like_weight <- function(column, seen, roles) {
  column$clock == 0L && !column$sorted && seen$rows > 2L && stats::median(column$finite) < 1000 &&
    anyDuplicated(pair_codes(seen, roles)) == 0L
}

#' A number for each row's pair
#' @inheritParams score_times
#' @noRd
pair_codes <- function(seen, roles) {
  seen$profiles[[roles[["from"]]]]$codes + seen$rows * seen$profiles[[roles[["to"]]]]$codes
}
