# How the reader's messages point to its arguments.

#' The arguments of `read_options()`
#' @noRd
reading_arguments <- function() {
  names(formals(read_options))
}

#' Until the caller returns, say how a user reaches the reader's arguments, which their call lacks
#' @param advice String: a cli bullet, or the name of the reader to call.
#' @param frame Environment of the caller.
#' @noRd
local_advice <- function(advice, frame = parent.frame()) {
  if (!grepl(" ", advice, fixed = TRUE)) {
    advice <- sprintf(
      "To do so, call {.fn %s} first, and pass its result in place of the path.", advice
    )
  }
  rlang::local_options(ntfnet.advice = advice, .frame = frame)
}

#' Add that advice to a message that names one of the reader's arguments
#' @param message Character vector of cli bullets.
#' @noRd
with_advice <- function(message) {
  option <- sprintf("[{][.](arg|code) (%s)\\b", paste(reading_arguments(), collapse = "|"))
  c(message, i = if (any(grepl(option, message))) getOption("ntfnet.advice"))
}

#' Show a guess about the columns
#' @param message String: a cli bullet.
#' @param .envir Environment in which `message` is interpolated.
#' @noRd
inform_columns <- function(message, .envir = parent.frame()) {
  cli::cli_inform(
    with_advice(c(i = message)),
    class = c("ntfnet_message_columns", "ntfnet_message"), .envir = .envir
  )
}
