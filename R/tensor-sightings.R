#' Contacts from who was seen where and when
#'
#' Turns sightings into the contacts that [ntf_communities()] and [temporal_tensor()] take. Two
#' sightings of different nodes at one place, at most `within` apart, make one contact, at the
#' earlier of their times. Rows that repeat one another count once.
#'
#' A group serves as a place: all who were seen in it at one time met. If its members' times differ
#' and no group's id is used twice, pass `within = Inf`.
#'
#' Time and memory grow with the sightings and the contacts made. A crowd of \eqn{n} makes
#' \eqn{n (n - 1) / 2} contacts, so they are counted first, and refused if they would not fit in
#' memory (see [ntfnet-limits]).
#'
#' @param x A data frame or a file's path, with the columns `time`, `node` and `place`, or usual
#'   other names such as `date`, `animal`, `tag`, `station` and `group`. A row whose `count` is 0 is
#'   no sighting. Of `station` and `station_no`, the one that tells more places apart is taken; if
#'   each tells apart some that the other does not, the error lists both.
#'   Or a group-by-individual matrix, dense or sparse: a row for each group, a column
#'   named for each individual, and 0 where it was absent.
#' @param within Number, difftime or string such as `"10 min"`. A number is in the units of the
#'   times, or in seconds for dates. The other two take numeric times to be seconds.
#' @param times Vector of numbers, dates or date-times: one for each row of a group-by-individual
#'   matrix. With it, a data frame is taken for such a matrix.
#' @param columns Named vector of positions or names, such as `c(node = "ring", place = "nest")`,
#'   for columns whose role is not recognised. `time_zero` names a column of dates from which the
#'   times count seconds.
#' @param ... How a file or text times are written: `tz`, `date_order`, `sep` and the other such
#'   arguments of [read_contacts()].
#' @return A data frame of `time`, `from`, `to` and `place` (for a matrix, the row), in order of
#'   time. `from` is the id that sorts first. A node that met nobody is in no row, and a message
#'   says so: pass it to [temporal_tensor()] in `nodes` to keep it.
#' @examples
#' seen <- data.frame(
#'   time = c(0, 40, 50, 600, 610), animal = c("a", "b", "c", "a", "c"),
#'   feeder = c("oak", "oak", "elm", "elm", "elm")
#' )
#' contacts_from_sightings(seen, within = "1 min")
#'
#' groups <- rbind(c(a = 1, b = 1, c = 0), c(1, 1, 1))
#' contacts_from_sightings(groups, times = as.Date(c("2024-05-01", "2024-05-02")))
#' @export
contacts_from_sightings <- function(x, within = 0, times = NULL, columns = NULL, ...) {
  check_dots(..., .allowed = setdiff(reading_arguments(), "split"))
  seen <- as_sightings(x, times, columns, read_options(...))
  node <- code_labels(seen$node)
  place <- code_labels(seen$place)
  rows <- distinct_sightings(as.numeric(seen$time), node$code, place$code)
  time <- seen$time[rows]
  who <- node$code[rows]
  where <- place$code[rows]
  last <- window_ends(as.numeric(time), where, check_within(within, time))
  check_crowd(count_partners(who, last), where, place$levels)
  pairs <- pair_sightings(who, last)
  first <- pairs$first
  from <- pmin(who[first], who[pairs$second])
  to <- pmax(who[first], who[pairs$second])
  rm(pairs)
  note_loners(node$levels[tabulate(from, max(0L, who)) + tabulate(to, max(0L, who)) == 0L], from)
  ranked <- order(as.numeric(time)[first], from, to)
  first <- first[ranked]
  list2DF(list(
    time = time[first], from = node$levels[from[ranked]], to = node$levels[to[ranked]],
    place = place$levels[where[first]]
  ))
}

#' `within` as a number in the units of the times
#' @param time Numeric or POSIXct vector.
#' @inheritParams contacts_from_sightings
#' @noRd
check_within <- function(within, time) {
  value <- as_seconds(within)
  if (!is.numeric(value) || !isTRUE(value >= 0)) {
    wanted <- "a number of at least 0, a difftime, or text such as \"10 min\""
    abort_argument(within, wanted, "within")
  }
  if (is.numeric(within) && value > 0 && value < 86400 && are_whole_days(time, NULL)) {
    abort_ntf(c(
      "The times are whole dates, and a number as {.arg within} counts seconds.",
      i = "Give its unit, as in {.code within = \"{within} days\"}."
    ), "argument")
  }
  if (is.numeric(time) && !is.numeric(within)) value * 1000^fine_unit(time[1L]) else value
}

#' The rows in order of place, time and node, without those that repeat another
#' @param time,node,place Numeric vectors.
#' @noRd
distinct_sightings <- function(time, node, place) {
  rows <- order(place, time, node)
  differs <- function(x) diff(x[rows]) != 0
  rows[c(TRUE, differs(place) | differs(time) | differs(node))[seq_along(rows)]]
}

#' For each sighting in that order, the last that is at its place and at most `within` later
#' @param within Number.
#' @inheritParams distinct_sightings
#' @noRd
window_ends <- function(time, place, within) {
  instants <- sort(unique(time))
  # Rounding must not put 0.8 more than 0.1 after 0.7.
  slack <- if (within > 0) 2 * .Machine$double.eps * (abs(time) + within) else 0
  key <- function(t) spell_key(place, findInterval(t, instants), length(instants))
  findInterval(key(time + within + slack), key(time))
}

#' How many later sightings of other nodes each one's window holds
#' @param last Integer vector from `window_ends()`.
#' @inheritParams distinct_sightings
#' @noRd
count_partners <- function(node, last) {
  row <- seq_along(node)
  own <- spell_key(node, row, length(node))
  sorted <- sort(own)
  repeats <- findInterval(spell_key(node, last, length(node)), sorted) - findInterval(own, sorted)
  as.double(last - row - repeats)
}

#' Refuse more contacts than fit, and name the place that makes most
#' @param partners Double vector from `count_partners()`.
#' @param names Character vector: the name of each place.
#' @inheritParams distinct_sightings
#' @noRd
check_crowd <- function(partners, place, names) {
  count <- sum(partners)
  each <- rowsum(partners, place)
  hint <- sprintf(
    "Place \"%s\" makes %s of them. Lower `within`, split large places, or thin the sightings.",
    gsub("([{}])", "\\1\\1", names[which.max(each)]), big(max(0, each))
  )
  what <- paste("Making", count_of(count, "contact"))
  if (count > limits$contacts) {
    abort_ntf(c("{what} is past the limit of {big(limits$contacts)}.", i = hint), "limit")
  }
  # The four columns, and the positions and runs from which they are made.
  check_room(80 * count, what, hint)
}

#' The positions `first` and `second` of the sightings that make each contact
#'
#' A window is walked by its runs of one node, so an animal that sits on a reader costs one step,
#' however often it is read. At most every other run is the node's own.
#' @inheritParams count_partners
#' @noRd
pair_sightings <- function(node, last) {
  runs <- rle(node)
  run <- rep.int(seq_along(runs$lengths), runs$lengths)
  end <- cumsum(runs$lengths)
  reached <- run[last] - run
  first <- rep.int(seq_along(node), reached)
  later <- sequence(reached, run + 1L)
  start <- (end - runs$lengths + 1L)[later]
  size <- (pmin(end[later], last[first]) - start + 1L) * (runs$values[later] != node[first])
  list(first = rep.int(first, size), second = sequence(size, start))
}

#' @param loners Character vector: the nodes that met nobody.
#' @param from Vector along the contacts.
#' @noRd
note_loners <- function(loners, from) {
  if (length(from) == 0L) {
    warn_ntf(c(
      "No two nodes were seen together, so there are no contacts.",
      i = "Raise {.arg within}, the time that may lie between two sightings at a place."
    ), "empty")
  } else if (length(loners) > 0L) {
    cli::cli_inform(
      "{count_of(length(loners), 'node')} met nobody, and {cli::qty(length(loners))}{?is/are} in no
       contact: {few(loners)}.",
      class = "ntfnet_message"
    )
  }
}
