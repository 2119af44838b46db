# Part of stage 4: what the names of columns say. A plain name, such as `from` or `TimeStop`,
# settles a role. Any other word is a hint, which read-evidence.R weighs with the values.

contact_roles <- c("time", "from", "to", "weight", "layer", "end", "from_group", "to_group")
calendar_names <- c("day", "week", "month", "year")
start_words <- c("start", "onset", "begin", "started")
end_words <- c("end", "terminus", "stop", "finish", "ended")
time_words <- c("time", "t", "timestamp", "datetime", "ts", "epoch", "date", "seconds")
node_names <- c(
  "node", "id", "nodeid", "user", "userid", "vertex", "i", "participant", "participantid", "person",
  "personid", "individual", "student", "studentid", "pupil", "actor", "tag", "badge", "index",
  "name"
)
node_words <- union(
  c("id", node_names),
  c("ind", "animal", "device", "sensor", "logger", "collar", "subject", "agent")
)
item_words <- c("item", "product", "movie", "book", "song", "page", "plant")
place_words <- c("place", "location", "station", "site", "room", "feeder", "venue", "antenna")
# Hints only: what else nodes are, what is counted and is no node, and dates that are no contact's.
kind_words <- c(node_words, "team", "player", "bird", "bee", "ant", "fish", "station")
record_words <- c("event", "bout", "trip", "ride", "rental", "match", "game", "record", "session")
measure_words <- c("rank", "seed", "score", "goals", "points", "age", "rating")
aside_words <- c(
  "birth", "dob", "release", "deploy", "deployment", "recover", "recovery", "tagging", "capture",
  "download", "upload", "modified", "updated"
)

# What tells the two sides of a contact apart. The rest of their names is alike: the stem.
side_words <- matrix(ncol = 2L, byrow = TRUE, c(
  "from", "to", "source|src", "target|destination|dest|dst|tgt|trg",
  "sender|initiator", "recipient|receiver", "i", "j", "actor", "recipient|receiver",
  "caller", "callee", "ego", "alter", "tail", "head", "origin", "destination", "u", "v",
  "subject|focal", "recipient|partner|modifiers|modifier1", "user", "item|target",
  "a", "b", "1", "2",
  "winner|winning", "loser|losing", "home|host", "away|visitor|visiting|guest", "white", "black",
  "", "partner|other|neighbou?r|opponent",
  "start(?:ed)?|begin|onset|first|departure|checkout|pickup|pu",
  "end(?:ed)?|stop|finish|offset|last|arrival|return|dropoff|do"
))
# Later rows only hint. The last has the two ends of a trip, or of a time.
plain_sides <- match("1", side_words[, 1L])

# Patterns for whole names. Earlier ones win, so that `time` is taken before `day`.
plain_names <- local({
  edge <- function(words) {
    units <- c("(t|time|timestamp|datetime)?", "(date)")
    sprintf("%2$s(%1$s)|(%1$s)%2$s(at)?", paste(words, collapse = "|"), units)
  }
  time <- c(time_words[1:4], "(contact|unix)?(time|timestamp|ts|epoch)(ms|utc)?")
  later <- c("date", "seconds", "timestep", "step", "slice", "createdat", calendar_names)
  list(
    time = c(time, edge(start_words), later), start = edge(start_words), end = edge(end_words),
    weight = c("weight", "w", "weights", "count", "rating"), layer = "layer(id)?"
  )
})

#' Names in lower case, without punctuation or a unit in brackets
#' @param names Character vector of column names.
#' @noRd
simplify_names <- function(names) gsub("[^a-z0-9]", "", tolower(gsub("[([].*[])]", "", names)))

#' Whether each name holds one of some words, once it is split at case, digits and punctuation
#' @param words Character vector.
#' @inheritParams simplify_names
#' @noRd
has_word <- function(names, words) {
  spaced <- tolower(gsub("([a-z])([A-Z])", "\\1 \\2", names, perl = TRUE))
  grepl(sprintf("(?<![a-z])(%s)(id)?(?![a-z])", paste(words, collapse = "|")), spaced, perl = TRUE)
}

#' The position of the first usual name that is present, or `NA`
#' @param usual Character vector of patterns for whole names.
#' @inheritParams simplify_names
#' @noRd
first_name <- function(usual, names) {
  names[!grepl(sprintf("^(%s)$", paste(usual, collapse = "|")), names, perl = TRUE)] <- NA
  for (pattern in if (!all(is.na(names))) sprintf("^(%s)$", usual)) {
    for (position in grep(pattern, names, perl = TRUE)) {
      return(position)
    }
  }
  NA_integer_
}

#' The columns whose names differ only in their side, such as `team1` and `team2`
#' @inheritParams simplify_names
#' @return List of vectors: the positions `a` and `b`, their `stem`, and the row of their `sides`.
#' @noRd
twin_names <- function(names) {
  # Brackets hold a unit, unless nothing else tells `bee` from `bee (partner)`.
  simple <- simplify_names(names)
  alike <- simple %in% simple[duplicated(simple)]
  names <- replace(simple, alike, gsub("[^a-z0-9]", "", tolower(names[alike])))
  twins <- list(a = integer(), b = integer(), stem = character(), sides = integer())
  for (k in seq_len(nrow(side_words))) {
    forms <- if (any(grepl(side_words[k, 2L], names, perl = TRUE))) {
      c("^()(?:%s)(.*)$", "^(.+?)(?:%s)(id|name)?$")
    }
    for (form in forms) {
      stems <- lapply(sprintf(form, side_words[k, ]), function(side) {
        replace(sub(side, "\\1\\2", names, perl = TRUE), !grepl(side, names, perl = TRUE), NA)
      })
      b <- match(stems[[1L]], stems[[2L]], incomparables = c(NA, if (k == plain_sides) ""))
      a <- which(!is.na(b))
      twins <- Map(c, twins, list(a, b[a], stems[[1L]][a], rep(k, length(a))))
    }
  }
  twins
}

#' The roles that plain names settle
#' @param twins List from `twin_names()`.
#' @inheritParams simplify_names
#' @return Named integer vector of positions: some of `contact_roles`, and `to_layer`.
#' @noRd
header_roles <- function(names, twins = twin_names(names)) {
  twins <- lapply(twins, `[`, twins$sides <= plain_sides)
  roles <- vapply(plain_names, first_name, integer(1L), simplify_names(names))
  if (!anyNA(roles[c("start", "end")])) roles[["time"]] <- roles[["start"]]
  twin <- function(rank) {
    first <- order(rank, na.last = NA)[1L]
    c(twins$a[first], twins$b[first])
  }
  stem <- sub("(id|name)$", "", twins$stem)
  groups <- match(twins$stem, c("group", "class", "status", "role", "department", "c", "s"))
  nodes <- match(twins$stem, c("", outer(c("", "id", "name"), node_words, \(x, y) paste0(y, x))))
  # Any other kind of node, as in from_address and to_address, if there is no choice
  other <- twins$sides <= 2L & is.na(groups) & !stem %in% c("layer", time_words, calendar_names)
  if (all(is.na(nodes)) && sum(other) == 1L) nodes[other] <- 1L
  roles[c("from", "to", "from_group", "to_group")] <- c(twin(nodes), twin(groups))
  if (is.na(roles[["layer"]])) roles[c("layer", "to_layer")] <- twin(match(stem, "layer"))
  roles <- roles[c(contact_roles, "to_layer")]
  roles[!is.na(roles)]
}

#' Whether names only number their columns, as `V1`, `V2`, `V3` do
#' @inheritParams simplify_names
#' @noRd
are_numbered <- function(names) {
  stem <- sub("[01]$", "", names[1L])
  length(names) > 2L && any(vapply(0:1, function(k) {
    identical(names, paste0(stem, seq_along(names) - k))
  }, NA))
}
