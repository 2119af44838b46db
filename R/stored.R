# Objects that a user may have saved.

#' Refuse a stored object that a later version of the package wrote
#'
#' Format 2 adds a `cover` to a fit or scan, and `kinds` to a tensor or a `calendar` or `origin` to
#' its axis. Format 3 adds `counts` to a fit. Format 4 adds `absences` to a timeline, and node
#' weights as cells to a fit. What has none of these keeps format 1, unless it holds a tensor of
#' format 2.
#' @param x A list with a `format_version`.
#' @noRd
check_format <- function(x) {
  if (!identical(x$format_version, format_of(x))) {
    abort_ntf("This {.cls {class(x)[1L]}} has a format that needs a newer ntfnet.", "format")
  }
  x
}

#' The earliest format that can hold an object
#' @inheritParams check_format
#' @noRd
format_of <- function(x) {
  later <- !is.null(x[["cover"]]) || !is.null(x[["kinds"]]) ||
    any(c("calendar", "origin") %in% names(x[["axis"]]))
  fourth <- !is.null(x[["absences"]]) || is.list(x[["factors"]]$A)
  own <- max(1L, 2L * later, 3L * !is.null(x[["counts"]]), 4L * fourth)
  max(own, if (!is.null(x[["tensor"]])) format_of(x$tensor))
}

#' @param fit Any object.
#' @param arg String: the argument's name.
#' @noRd
check_fit <- function(fit, arg = rlang::caller_arg(fit)) {
  check_format(check_class(fit, "ntf_fit", "ntf_communities", arg))
}

#' @noRd
ntfnet_version <- function() unname(getNamespaceVersion("ntfnet"))
