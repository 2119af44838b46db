# Part of stage 1: the times of GEXF. There `start` and `end` are both inclusive, whereas a spell
# here does not hold its end. So a last day, such as 2024-03-31, ends at the next midnight.

#' When some elements hold: a data frame of `key` (the position), `time` and `end`
#'
#' An element with no times has no row. An open end is infinite, and the attribute `span` says how
#' far it reaches. The attribute `dated` marks dates.
#' @param at Integer vector of positions.
#' @inheritParams xml_graph
#' @noRd
gexf_spells <- function(doc, at, options) {
  bounds <- gexf_bounds(doc, at)
  rows <- seq_len(nrow(bounds))
  text <- trimws(c(or_else(bounds$time, "-Inf"), or_else(bounds$end, "Inf")))
  times <- gexf_times(doc, text, options)
  for (end in text[-rows][times$first[-rows] < times$first[rows]]) {
    abort_ntf(c(
      "{.file {doc$file}} has a spell that ends before it starts.",
      i = "Mend the one that ends at {end}."
    ), "file")
  }
  after <- c(bounds$after_time, bounds$after_end)
  edges <- replace(times$first, after, times$after[after])
  spells <- data.frame(key = bounds$key, time = edges[rows], end = edges[-rows])
  spells$end <- pmax(spells$time, spells$end)
  known <- sort(unique(edges[is.finite(edges)]))
  last <- known[length(known)]
  # What has not ended is still there when the last spell starts: for that day, or for a step.
  late <- which(spells$time == last)[1L]
  if (!is.na(late) && length(known) > 1L) {
    last <- if (times$after[late] > last) times$after[late] else last + min(diff(known), 1)
  }
  structure(join_overlaps(spells), span = c(known[1L], last), dated = times$dated)
}

#' The same as written, with flags for the bounds that lie just after their `time` and `end`
#' @inheritParams gexf_spells
#' @noRd
gexf_bounds <- function(doc, at) {
  spell <- which(doc$tag %in% c("spell", "slice"))
  spell <- spell[gexf_owner(doc, spell) %in% at]
  key <- c(setdiff(at, gexf_owner(doc, spell)), gexf_owner(doc, spell))
  at <- c(setdiff(at, gexf_owner(doc, spell)), spell)
  get <- function(name) {
    text <- doc$get(at, name)
    replace(text, !nzchar(text), NA)
  }
  # Lists read <[1, 2]; [4, 6)> for intervals, and <[1, 2, 4]> for timestamps.
  listed <- function(name, size) {
    text <- get(name)
    rows <- which(!is.na(text))
    times <- strsplit(gsub("[][<>]|empty", "", text[rows]), "[,;]")
    if (any(lengths(times) %% size != 0L)) {
      abort_ntf("{.file {doc$file}} has an interval that lacks its start or its end.", "file")
    }
    bounds <- matrix(as.character(unlist(times)), size)
    open <- matrix(grepl("[()]", bounds), size)
    bounds[] <- gsub("[()]", "", bounds)
    data.frame(
      key = rep(key[rows], lengths(times) / size), time = bounds[1L, ], end = bounds[size, ],
      after_time = open[1L, ], after_end = size == 2L & !open[size, ]
    )
  }
  own <- lapply(rlang::set_names(c("start", "startopen", "end", "endopen", "timestamp")), get)
  bounds <- data.frame(
    key, time = Reduce(or_else, own[c(1:2, 5L)]), end = Reduce(or_else, own[3:5]),
    after_time = is.na(own$start) & !is.na(own$startopen), after_end = !is.na(own$end)
  )
  timed <- !is.na(bounds$time) | !is.na(bounds$end)
  rbind(bounds[timed, ], listed("intervals", 2L), listed("timestamps", 1L))
}

#' Spells with those of one key that overlap made one
#' @param spells Data frame of `key`, `time` and `end`.
#' @noRd
join_overlaps <- function(spells) {
  if (anyDuplicated(spells$key) == 0L) {
    return(spells)
  }
  spells <- spells[order(spells$key, spells$time, spells$end), ]
  times <- sort(unique(c(spells$time, spells$end)))
  before <- spells$key * as.double(length(times))
  reach <- cummax(before + match(spells$end, times))
  opens <- before + match(spells$time, times) >= c(0, reach[-length(reach)])
  spells$end[opens] <- times[(reach - before)[c(opens[-1L], TRUE)]]
  spells[opens, ]
}

#' Times as numbers: the `first` instant of each and the one `after` it, which differ for a day
#'
#' Files often misstate their `timeformat`, so the values tell whether they are `dated`.
#' @param text Character vector.
#' @inheritParams gexf_spells
#' @noRd
gexf_times <- function(doc, text, options) {
  times <- suppressWarnings(as.numeric(text))
  dates <- unique(text[is.na(times)])
  if (length(dates) == 0L) {
    return(list(first = times, after = times, dated = FALSE))
  }
  for (odd in c(dates[!looks_like_date(dates)], text[is.finite(times)])) {
    abort_ntf(c(
      "{.file {doc$file}} has the time {.val {odd}}.",
      i = "Its times must all be numbers, or all be dates such as 2024-03-31T14:05:00."
    ), "file")
  }
  zone <- gexf_zone(doc, options$tz)
  parse <- function(dates, tz) {
    options$tz <- tz
    # The dates stand on no known line.
    table <- list(file = doc$file, options = options, jump_rows = 1, jump_lines = NA_real_)
    parse_dates(table, list(codes = seq_along(dates), levels = dates), "time")
  }
  first <- after <- as.double(parse(dates, zone))
  days <- !grepl(":|[0-9]T[0-9]", dates)
  if (any(days)) after[days] <- parse(format(parse(dates[days], "UTC") + 86400, "%F"), zone)
  at <- match(text, dates)
  list(first = or_else(times, first[at]), after = or_else(times, after[at]), dated = TRUE)
}

#' The zone of the dates that state no offset
#' @param tz String: the user's, which holds if the file names none.
#' @inheritParams xml_children
#' @noRd
gexf_zone <- function(doc, tz) {
  zone <- trimws(doc$get(doc$graph, "timezone"))
  if (zone %in% c(NA, "")) {
    return(tz)
  }
  offset <- captures(zone, "^(?:UTC|GMT)?([-+])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?$")
  if (zone == "Z") zone <- "UTC"
  if (nzchar(offset[1L])) {
    # Names of zones count their hours westwards.
    hours <- paste0(chartr("+-", "-+", offset[1L]), as.integer(offset[2L]))
    zone <- if (offset[3L] %in% c("", "00")) "Etc/GMT" else "LMT"
    zone <- paste0(zone, hours, if (zone == "LMT") paste0(":", offset[3L]))
  } else if (!is_zone(zone)) {
    abort_ntf(c(
      "{.file {doc$file}} has the unknown timezone {.val {zone}}.",
      i = "Change it to a name from {.fn OlsonNames}, or to an offset such as +01:00."
    ), "file")
  }
  if (is_zone(zone)) tell_source(tz = zone)
  if (zone != tz) {
    inform_columns("Read the dates in the file's own timezone, {doc$get(doc$graph, 'timezone')}.")
  }
  zone
}
