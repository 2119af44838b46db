# The two kinds of time: plain numbers, and instants in a time zone.

#' Dates as date-times, so that there are only two kinds of time
#' @param time Vector.
#' @param tz String, or `NULL` for UTC: the time zone at whose midnight a date begins.
#' @noRd
as_instants <- function(time, tz = NULL) {
  if (inherits(time, "Date")) {
    seconds <- as.numeric(time) * 86400
    if (!is.null(tz) && tz != "UTC") {
      finite <- is.finite(seconds)
      seconds[finite] <- reached_at(seconds[finite], tz)
    }
    .POSIXct(seconds, tz = tz %||% "UTC")
  } else if (inherits(time, "POSIXlt")) {
    as.POSIXct(time)
  } else if (inherits(time, "difftime")) {
    as.numeric(time, units = "secs")
  } else if (inherits(time, "ITime")) {
    as.double(unclass(time))
  } else if (inherits(time, "integer64")) {
    rlang::check_installed("bit64", "to read 64-bit numbers.")
    # Nanoseconds can bear the rounding of which bit64 warns.
    suppressWarnings(as.numeric(time))
  } else {
    time
  }
}

#' @param time Vector.
#' @noRd
is_time <- function(time) is.numeric(time) || inherits(time, "POSIXct")

#' Is this a time zone's name? The names are kept, since listing them takes longer than a small fit.
#' @param tz Any object.
#' @noRd
is_zone <- local({
  zones <- NULL
  function(tz) {
    rlang::is_string(tz) && (tz == "UTC" || tz %in% (zones <<- zones %||% OlsonNames()))
  }
})

#' The `first` and `last` instant at which a zone's clocks showed each time; `NA` if never
#' @param shown Double vector: clock readings, in seconds since 1970 as if in UTC.
#' @param tz String: a time zone.
#' @noRd
local_instants <- function(shown, tz) {
  offset <- function(instant) clock_reading(instant, tz) - floor(instant)
  # Try the offsets that held on the day before and on the day after.
  tries <- lapply(c(-86400, 86400), function(shift) {
    assumed <- offset(shown + shift)
    replace(shown - assumed, offset(shown - assumed) != assumed, NA)
  })
  list(
    first = pmin(tries[[1L]], tries[[2L]], na.rm = TRUE),
    last = pmax(tries[[1L]], tries[[2L]], na.rm = TRUE)
  )
}

#' What a zone's clocks showed at each instant, in whole seconds since 1970 as if in UTC
#' @param instants Double vector.
#' @inheritParams local_instants
#' @noRd
clock_reading <- function(instants, tz) {
  local <- as.POSIXlt(.POSIXct(floor(instants), tz))
  86400 * as.double(as.Date(local)) + 3600 * local$hour + 60 * local$min + local$sec
}

#' The instant at which a zone's clocks first showed each time, or jumped over it
#' @inheritParams local_instants
#' @noRd
reached_at <- function(shown, tz) {
  instants <- local_instants(shown, tz)$first
  # No jump has been longer than a day.
  for (minutes in seq_len(1440L)) {
    skipped <- which(is.na(instants))
    if (length(skipped) == 0L) break
    instants[skipped] <- local_instants(60 * (shown[skipped] %/% 60 + minutes), tz)$first
  }
  instants
}

#' The times that slices' names stand for, or else the names as a factor of layers
#' @param labels Character vector or `NULL`.
#' @param count Number of slices.
#' @param tz String: the time zone of names that are dates.
#' @noRd
snapshot_frames <- function(labels, count, tz = "UTC") {
  if (is.null(labels)) {
    return(as.double(seq_len(count)))
  }
  frames <- suppressWarnings(as.numeric(labels))
  if (all(grepl("^\\d{4}-\\d\\d-\\d\\d([ T]\\d\\d:\\d\\d(:\\d\\d([.]\\d+)?)?)?$", labels))) {
    # A name may stop after its day or its minute.
    full <- paste0(chartr("T", " ", labels), substring(" 00:00:00", nchar(labels) - 9L))
    frames <- as.POSIXct(full, tz = tz, format = "%Y-%m-%d %H:%M:%OS")
    days <- nchar(labels) == 10L
    frames[days] <- as_instants(as.Date(labels[days], "%Y-%m-%d"), tz)
  }
  if (!all(is.finite(frames))) frames <- factor(labels, unique(labels))
  if (anyNA(frames) || !all(nzchar(labels)) || anyDuplicated(frames) > 0L) {
    abort_ntf("The slices must each have a name of their own, or none have.", "data")
  }
  frames
}

#' Numbers in the class and zone of some times
#' @param numbers Numeric vector.
#' @param times Numeric or POSIXct vector.
#' @noRd
like_times <- function(numbers, times) {
  if (inherits(times, "POSIXct")) .POSIXct(numbers, attr(times, "tzone")) else numbers
}

# How many slices there are at most, where the user does not say how to cut.
default_slices <- 150L
