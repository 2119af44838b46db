#' A count with separators between thousands
#' @param x Numeric vector.
#' @noRd
big <- function(x) {
  text <- format(x, big.mark = ",", scientific = FALSE, trim = TRUE)
  # Beyond this a double has no further digits to show.
  vast <- which(abs(x) >= 1e16)
  replace(text, vast, sprintf("%.3g", as.double(x[vast])))
}

#' A count with its noun
#' @param n Number.
#' @param one,many Strings: the noun's singular and plural.
#' @noRd
count_of <- function(n, one, many = paste0(one, "s")) paste(big(n), if (n == 1) one else many)

#' @param text Character vector.
#' @noRd
capitalise <- function(text) paste0(toupper(substr(text, 1L, 1L)), substring(text, 2L))

#' Print labelled paragraphs, wrapped beside their labels
#' @param ... Named strings. A `NULL` is left out.
#' @noRd
print_fields <- function(...) {
  fields <- Filter(length, rlang::list2(...))
  labels <- format(paste0(names(fields), ": "))
  indent <- strrep(" ", nchar(labels[1L]))
  width <- max(30L, min(getOption("width"), 100L) - nchar(indent))
  for (i in seq_along(fields)) {
    lines <- strwrap(paste(fields[[i]], collapse = " "), width)
    cat(paste0(c(labels[i], rep(indent, length(lines) - 1L)), lines), sep = "\n")
  }
}

#' The first few values, quoted
#' @param x Character vector.
#' @param n Integer: how many to show.
#' @noRd
few <- function(x, n = 3L) {
  shown <- toString(encodeString(utils::head(x, n), quote = "\""))
  if (length(x) > n) paste(shown, "and others") else shown
}

#' @param ranks Increasing integer vector.
#' @noRd
describe_ranks <- function(ranks) {
  if (length(ranks) > 2L && all(diff(ranks) == 1L)) {
    sprintf("ranks %d to %d", ranks[1L], max(ranks))
  } else {
    paste(if (length(ranks) == 1L) "rank" else "ranks", toString(ranks))
  }
}

#' Arguments as the text of a call has them, exactly
#' @param arguments List of atomic vectors, named or not.
#' @noRd
format_arguments <- function(arguments) {
  values <- vapply(arguments, function(x) {
    text <- deparse1(x, control = c("keepNA", "niceNames", "showAttributes"))
    rounded <- is.double(x) && !identical(eval(str2lang(text)), x)
    if (rounded) deparse1(x, control = "exact") else text
  }, "")
  paste0(sub("(.)$", "\\1 = ", rlang::names2(arguments)), values)
}

#' A table with its fractions rounded to two places, for printing
#' @param table Data frame.
#' @noRd
round_columns <- function(table) {
  list2DF(lapply(table, function(x) if (is.double(x)) round(x, 2L) else x))
}

#' A whole number as an integer, if it fits in one
#' @param x Number.
#' @noRd
as_count <- function(x) if (x <= .Machine$integer.max) as.integer(x) else x
