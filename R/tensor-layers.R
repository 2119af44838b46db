# A multiplex network has layers in place of time. Its axis has the rule "layers" and their `names`,
# and layer k runs from k to k + 1.

#' The `axis` of some contacts, and the `slice` of each
#' @param contacts List from `as_contacts()`, with either `time` or `layer`.
#' @inheritParams temporal_tensor
#' @noRd
slice_contacts <- function(contacts, slices, width, breaks) {
  frames <- contacts$source$frames
  if (is.null(contacts[["layer"]])) {
    axis <- contacts$source[["axis"]]
    if (!is.null(axis) && is.null(slices %||% width %||% breaks %||% contacts[["origin"]])) {
      # Rounding could put a slice's start in the slice before.
      slice <- match(as.numeric(contacts$time), axis$start)
      return(list(axis = axis, slice = or_else(slice, slice_holding(axis, contacts$time))))
    }
    # Snapshots keep a slice each, however many there are, and so do those that are empty.
    most <- if (is.null(frames)) default_slices else length(frames)
    breaks <- from_origin(breaks, contacts[["origin"]])
    axis <- time_axis(frames %||% contacts$time, slices, width, breaks, contacts[["end"]], most)
    axis$origin <- contacts[["origin"]]
    axis$clock <- contacts[["clock"]]
    return(list(axis = axis, slice = locate_slices(axis, contacts$time)))
  }
  given <- names(Filter(Negate(is.null), list(slices = slices, width = width, breaks = breaks)))
  if (length(given) > 0L) {
    abort_ntf(c(
      "{.arg {given}} cuts time, and is not supported for layers.",
      i = "Leave it out: each layer is one slice.",
      i = "Files or list elements are layers unless all their names are numbers or ISO dates. If
           they are periods, set such {.fn names} on the paths or the list."
    ), "unsupported")
  }
  layers <- code_labels(contacts$layer)
  if (!is.null(frames)) layers <- list(levels = levels(frames), code = as.integer(contacts$layer))
  start <- as.double(seq_len(check_slice_count(length(layers$levels), "layer")))
  axis <- list(rule = "layers", start = start, end = start + 1, tz = NULL, names = layers$levels)
  list(axis = axis, slice = layers$code)
}

#' Keep one of `time` and `layer`, since a tensor has only one third axis
#' @param contacts List of columns.
#' @param chosen Character vector: the roles that the user named in `columns`.
#' @noRd
choose_axis <- function(contacts, chosen) {
  axes <- c("time", "layer")
  if (!all(axes %in% names(contacts))) {
    return(contacts)
  }
  kept <- intersect(axes, chosen)
  if (length(kept) != 1L) {
    if (length(distinct_ids(contacts$layer)) > 1L) {
      abort_ntf(c(
        "The contacts have both times and layers, and a tensor over both is not supported.",
        i = "Name just one in {.arg columns}: {.code c(time = ...)} merges the layers, and
             {.code c(layer = ...)} merges the times.",
        i = "Or keep the rows of one layer."
      ), "unsupported")
    }
    kept <- "time"
  }
  contacts[setdiff(names(contacts), setdiff(axes, kept))]
}
