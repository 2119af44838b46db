#' Signal a classed error
#'
#' The condition has the classes `ntfnet_error_<kind>` and `ntfnet_error`.
#' @param message Character vector of cli bullets.
#' @param kind String: `"argument"`, `"file"`, `"data"`, `"limit"` and so on.
#' @param ... Passed to [cli::cli_abort()].
#' @param .envir Environment in which `message` is interpolated.
#' @noRd
abort_ntf <- function(message, kind, ..., .envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = c(paste0("ntfnet_error_", kind), "ntfnet_error"), call = user_call(), .envir = .envir
  )
}

#' Signal a warning of the classes `ntfnet_warning_<kind>` and `ntfnet_warning`
#' @inheritParams abort_ntf
#' @noRd
warn_ntf <- function(message, kind, .envir = parent.frame()) {
  cli::cli_warn(message, class = warning_classes(kind), .envir = .envir)
}

#' The same in plain text, where cli would take longer to format it than the work takes
#' @param text String.
#' @inheritParams abort_ntf
#' @noRd
warn_plainly <- function(text, kind) warning(warningCondition(text, class = warning_classes(kind)))

#' @inheritParams abort_ntf
#' @noRd
warning_classes <- function(kind) c(paste0("ntfnet_warning_", kind), "ntfnet_warning")

#' The outermost frame of this package, so that an error names the call that the user wrote
#' @noRd
user_call <- function() {
  ours <- topenv()
  for (frame in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(frame)), ours)) {
      return(sys.frame(frame))
    }
  }
  NULL
}

#' Bullets for lines that hold the user's text, which is interpolated and never read as a template
#' @param name String: what the caller calls `lines`.
#' @param lines Character vector.
#' @noRd
plain_bullets <- function(name, lines) {
  rlang::set_names(sprintf("{%s[%d]}", name, seq_along(lines)), "*")
}
