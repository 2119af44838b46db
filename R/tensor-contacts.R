#' Contacts from whatever a user passed, as a list of checked columns
#' @inheritParams temporal_tensor
#' @noRd
as_contacts <- function(x, columns, weights) {
  chosen <- names(columns)
  if (is.character(x) && is.null(dim(x))) {
    x <- read_contacts(x, columns)
    columns <- NULL
  } else if (!is.data.frame(x)) {
    abort_argument(x, "a file's path or a data frame of contacts", "x")
  }
  contacts <- lapply(frame_roles(x, columns), function(position) x[[position]])
  if (nrow(x) == 0L) abort_ntf("There are no links: {.arg x} has no rows.", "data")
  for (role in names(contacts)[lengths(contacts) != nrow(x)]) {
    abort_ntf("The column for {.field {role}} must have one value in each row.", "data")
  }
  contacts <- choose_axis(contacts, chosen)
  for (role in intersect(c("from", "to", "layer"), names(contacts))) {
    check_ids(contacts[[role]], role)
  }
  if (is.null(contacts[["layer"]])) contacts$time <- check_times(contacts$time)
  contacts$weight <- if (weights == "sum") check_weights(contacts$weight)
  contacts
}

#' Which column of a data frame has which role
#' @param x Data frame.
#' @inheritParams temporal_tensor
#' @noRd
frame_roles <- function(x, columns) {
  roles <- header_roles(names(x))
  if (!is.null(columns)) {
    given <- if (is.character(columns)) match(columns, names(x)) else columns
    known <- c("time", "from", "to", "weight", "layer")
    sound <- rlang::is_dictionaryish(columns) && all(names(columns) %in% known) &&
      all(given %in% seq_along(x)) && anyDuplicated(given) == 0L
    if (!sound) {
      abort_ntf(c(
        "{.arg columns} must give roles ({.or {.val {known}}}) to distinct columns of {.arg x}.",
        i = "The columns are {.val {names(x)}}."
      ), "argument")
    }
    roles <- roles[!names(roles) %in% names(columns) & !roles %in% given]
    roles[names(columns)] <- given
  }
  absent <- setdiff(c(if (!"layer" %in% names(roles)) "time", "from", "to"), names(roles))
  if (length(absent) > 0L) {
    abort_ntf(c(
      "{.arg x} has no column that is recognisably {.or {.field {absent}}}.",
      i = "Its columns are {.val {names(x)}}.",
      i = "Rename them, or pass for example {.code columns = c(time = 1, from = 2, to = 3)}."
    ), "data")
  }
  roles
}

#' Refuse the rows that have a fault
#' @param bad Logical vector.
#' @param fault String: a format for [sprintf()].
#' @param ... Values for `fault`.
#' @param hint Character vector of further cli bullets.
#' @noRd
abort_rows <- function(bad, fault, ..., hint = NULL) {
  abort_ntf(c(
    "{sum(bad)} contact{?s} {?has/have} {sprintf(fault, ...)}, first in row {which(bad)[1L]}.",
    i = hint
  ), "data")
}

#' An empty id counts as missing: it is what `read.csv()` makes of a blank field
#' @param ids Vector: a column of ids.
#' @param end String: the column's role.
#' @noRd
check_ids <- function(ids, end) {
  if (!is.atomic(ids)) abort_argument(ids, "a column of ids", end)
  blank <- function(text) is.na(text) | !nzchar(text)
  if (anyNA(ids) || ((is.character(ids) || is.factor(ids)) && any(blank(distinct_ids(ids))))) {
    abort_rows(
      is.na(ids) | blank(as.character(ids)), "a missing id in `%s`", end,
      hint = "Drop those rows, or fill them in."
    )
  }
}

#' @param time Vector: the time column.
#' @noRd
check_times <- function(time) {
  time <- as_instants(time)
  if (anyNA(time)) abort_rows(is.na(time), "a missing time")
  if (!is_time(time)) {
    abort_ntf(c(
      "Times must be numbers, dates or date-times, not {.cls {class(time)}}.",
      i = "Convert them with {.fn as.POSIXct} or {.fn as.numeric}."
    ), "data")
  }
  if (is.infinite(min(time)) || is.infinite(max(time))) {
    abort_rows(is.infinite(time), "an infinite time")
  }
  time
}

#' @param weight Vector: the weight column, or `NULL`.
#' @noRd
check_weights <- function(weight) {
  if (!is.numeric(weight)) {
    abort_ntf(c(
      "{.code weights = \"sum\"} needs a numeric {.field weight} column.",
      i = "{.code weights = \"count\"} counts the contacts instead."
    ), "data")
  }
  if (!all(is.finite(weight))) abort_rows(!is.finite(weight), "a missing or infinite weight")
  if (min(weight) < 0) {
    abort_rows(
      weight < 0, "a negative weight",
      hint = "The model is non-negative. Drop those rows, or use {.code weights = \"binary\"}."
    )
  }
  as.double(weight)
}
