# Every call that a refusal suggests must work. This expect_error() stands in for testthat's in all
# tests, and so in expect_refusal() and expect_file_error(): it makes the refused call again with
# each piece of code that the message advises.
expect_error <- function(object, ...) {
  testthat::expect_error(withCallingHandlers(object, ntfnet_error = expect_working_advice), ...)
}

expect_working_advice <- function(error) {
  codes <- advised_code(error)
  refused <- if (length(codes) > 0L) refused_call()
  if (is.null(refused)) {
    return(invisible())
  }
  message <- gsub("\\s+", " ", conditionMessage(error))
  replaced <- regmatches(message, regexpr("(?<=in place of `)\\w+", message, perl = TRUE))
  refused$arguments[replaced] <- NULL
  # Advice on a file cannot be followed where there is none.
  if (!is.character(refused$arguments[[1L]])) codes <- codes[!grepl("(file", codes, fixed = TRUE)]
  for (code in codes) {
    failure <- tryCatch(
      {
        suppressWarnings(suppressMessages(follow_advice(code, refused)))
        NULL
      },
      error = conditionMessage
    )
    testthat::expect(is.null(failure), sprintf("The advice `%s` fails: %s", code, failure))
  }
}

# The code in a condition's hints: arguments such as `sep = ";"`, and calls that have arguments.
advised_code <- function(condition) {
  bullets <- strsplit(cli::ansi_strip(conditionMessage(condition)), "\n[i*\u2139\u2022] ")[[1L]]
  hints <- gsub("\\s+", " ", bullets[-1L])
  # Advice on an earlier call is for the test itself to follow.
  hints <- hints[!grepl("[Ff]it again", hints)]
  codes <- gsub("`", "", unlist(regmatches(hints, gregexpr("`[^`]+`", hints))))
  # Tests neither download nor install.
  grep("^(?!download|install)[a-z_.]+( = |[(][^)])", codes, value = TRUE, perl = TRUE)
}

# The innermost call into the package, as its function `fun` and its `arguments` by name.
refused_call <- function() {
  ours <- function(frame) {
    frame > 0L && identical(environment(sys.function(frame)), asNamespace("ntfnet"))
  }
  parents <- sys.parents()
  public <- c(getNamespaceExports("ntfnet"), getNamespaceInfo("ntfnet", "S3methods")[, 3L])
  public <- mget(unlist(Filter(is.character, public)), asNamespace("ntfnet"), inherits = TRUE)
  for (frame in rev(seq_along(parents))) {
    fun <- sys.function(frame)
    if (ours(frame) && !ours(parents[frame]) && any(vapply(public, identical, NA, fun))) {
      caller <- sys.frame(parents[frame])
      call <- match.call(fun, sys.call(frame), envir = caller)
      return(list(fun = fun, arguments = lapply(as.list(call)[-1L], eval, caller)))
    }
  }
}

follow_advice <- function(code, refused) {
  arguments <- refused$arguments
  withr::local_preserve_seed()
  known <- c(arguments, list(x = arguments[[1L]], file = arguments[[1L]]))
  if (startsWith(code, "options(")) {
    withr::local_options(eval(str2lang(sub("^options", "list", code))))
  } else if (grepl("^[a-z_.]+[(]", code)) {
    return(eval(str2lang(code), known))
  } else {
    advised <- eval(str2lang(sprintf("list(%s)", code)), known)
    takes <- names(formals(refused$fun))
    if (names(advised) %in% reading_arguments() && !any(c(names(advised), "within") %in% takes)) {
      # As the message says, the reader is called first.
      arguments[[1L]] <- do.call(read_contacts, c(unname(arguments[1L]), advised))
    } else {
      arguments[names(advised)] <- advised
    }
  }
  do.call(refused$fun, arguments, quote = TRUE)
}
