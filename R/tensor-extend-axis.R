# Extending a tensor's third axis to hold further contacts.

#' The longer `axis`, the `slice` of each new contact, and where the old slices have `moved`
#' @param axis List: a tensor's axis.
#' @param contacts List from `as_contacts()`.
#' @inheritParams update.ntf_fit
#' @noRd
extend_axis <- function(axis, contacts, breaks) {
  check_same_axis(axis, contacts)
  if (isTRUE(axis$picked)) {
    abort_ntf(c(
      "The fit's slices were chosen with gaps between them, and cannot be continued.",
      i = "Build a tensor of all the contacts, choose its slices, and fit that."
    ), "unsupported")
  }
  if (rlang::is_string(breaks)) {
    if (!identical(parse_calendar(breaks), axis$calendar[c("unit", "count", "step")])) {
      abort_ntf(c(
        "The fit was not cut by {.code breaks = \"{breaks}\"}, and cannot change to it.",
        i = "Leave it out: the fit's own slices are continued."
      ), "unsupported")
    }
    breaks <- NULL
  }
  if (!is.null(breaks) && (axis$rule != "breaks" || !is.null(axis$width))) {
    abort_ntf(c(
      "{.arg breaks} is supported only for a fit whose slices were cut by {.arg breaks}.",
      i = "Leave it out: the fit's own slices are continued."
    ), "unsupported")
  }
  frames <- contacts$source$frames
  if (is_layered(axis)) {
    cut <- extend_layers(axis, frames %||% contacts$layer)
    if (!is.null(frames)) cut$slice <- cut$slice[as.integer(contacts$layer)]
    return(cut)
  }
  time <- frames %||% contacts$time
  end <- contacts[["end"]]
  instants <- axis$rule == "instants"
  if (instants && !is.null(end)) {
    abort_ntf(c(
      "The fit has a slice for each distinct time, and the contacts of {.arg newdata} last.",
      i = "Fit it with {.arg width}, or drop the column {.field end}."
    ), "unsupported")
  }
  longer <- if (instants) add_instants(axis, time) else add_slices(axis, time, breaks, end)
  list(
    axis = longer, slice = locate_slices(longer, contacts$time),
    moved = if (instants) match(axis$start, longer$start) else seq_along(axis$start)
  )
}

#' Refuse times for layers, and numbers for date-times, and the other way round
#' @inheritParams extend_axis
#' @noRd
check_same_axis <- function(axis, contacts) {
  kind <- function(layers, dates) {
    if (layers) "layers" else if (dates) "dates or date-times" else "numeric times"
  }
  old <- kind(is_layered(axis), !is.null(axis$tz))
  new <- kind(!is.null(contacts[["layer"]]), inherits(contacts[["time"]], "POSIXct"))
  if (old != new) {
    abort_ntf(c(
      "The fit has {old}, and {.arg newdata} has {new}.",
      i = "Convert the column, or name the right one in {.arg columns}."
    ), "data")
  }
}

#' Layers in the order that they would have had from the outset, where that can be known
#' @param layer Vector: the layer of each new contact.
#' @inheritParams extend_axis
#' @noRd
extend_layers <- function(axis, layer) {
  new <- code_labels(layer)
  old <- axis$names
  new$levels <- id_text(new$levels, old)
  names <- union(old, new$levels)
  given <- id_text(levels(layer), old)
  if (is.factor(layer) && identical(intersect(given, old), old)) {
    names <- intersect(given, names)
  } else if (identical(sort_ids(old), old)) {
    names <- sort_ids(names)
  }
  list(
    axis = slice_contacts(list(layer = in_order(names)), NULL, NULL, NULL)$axis,
    slice = match(new$levels, names)[new$code], moved = match(old, names)
  )
}

#' @param time Numeric or POSIXct vector.
#' @inheritParams extend_axis
#' @noRd
add_instants <- function(axis, time) {
  axis$start <- sort(union(axis$start, as.numeric(time)))
  count <- check_slice_count(length(axis$start), "newdata")
  if (count > 1L) axis$end <- axis$start + min(diff(axis$start))
  axis
}

#' @param until Vector like `time`, or `NULL`: when the contacts end.
#' @inheritParams add_instants
#' @inheritParams extend_axis
#' @noRd
add_slices <- function(axis, time, breaks, until = NULL) {
  edges <- c(axis$start, max(axis$end))
  if (as.numeric(min(time)) < edges[1L]) {
    abort_rows(
      as.numeric(time) < edges[1L], "a time before the fit's first slice",
      hint = "Slices are only added at the end. Drop those rows, or fit all the contacts anew."
    )
  }
  latest <- latest_time(time, until, axis$width %||% diff(utils::tail(edges, 2L)))
  end <- max(edges)
  if (axis$rule == "slices") {
    if (latest <= end) {
      return(axis)
    }
    # The last time so far lies on the last edge, and must stay in the slice that holds it.
    edges[length(edges)] <- end + 2 * .Machine$double.eps * max(abs(end), axis$width)
    axis$rule <- "breaks"
  }
  if (!is.null(breaks)) {
    edges <- c(edges, given_edges(edges, breaks, axis))
    axis$calendar <- NULL
  } else if (is.null(axis$calendar)) {
    edges <- c(edges, even_edges(axis, latest))
  } else {
    edges <- union(edges, calendar_edges(axis$calendar, edges[1L], time, until, axis$tz, "newdata"))
  }
  axis$natural <- NULL
  axis$start <- edges[-length(edges)]
  axis$end <- edges[-1L]
  axis
}

#' The further edges that reach past a time, at the axis's width or else that of its last slice
#' @param latest Number.
#' @inheritParams extend_axis
#' @noRd
even_edges <- function(axis, latest) {
  count <- length(axis$start)
  # From the first edge where possible, so that rounding does not depend on how the data arrived.
  from <- if (is.null(axis$width)) count else 1L
  origin <- axis$start[from]
  width <- axis$width %||% (axis$end[count] - origin)
  if (width == 0) {
    abort_ntf(c(
      "The fit's contacts are all at one time, so its slices have no width to continue.",
      i = "Fit it with {.arg width} in place of {.arg slices}."
    ), "unsupported")
  }
  wanted <- check_slice_count(from + widths_since(latest, origin, width), "newdata")
  origin + width * (count - from + 1L + seq_len(max(0, wanted - count)))
}

#' The edges that a user adds
#' @param edges Numeric vector: those so far.
#' @inheritParams extend_axis
#' @noRd
given_edges <- function(edges, breaks, axis) {
  further <- on_axis(breaks, axis)
  if (is_time(further)) further <- as.numeric(further)[!as.numeric(further) %in% edges]
  if (!is_time(further) || !all(is.finite(further)) ||
    is.unsorted(c(edges, further), strictly = TRUE)) {
    abort_argument(breaks, "increasing times after the fit's last edge", "breaks")
  }
  further
}
