# Tables, and their places in the article. Like its neighbours, this file returns its environment,
# through which other files call it.

quick <- !Sys.getenv("QUICK") %in% c("", "0")
folder <- if (quick) "build/bench/quick" else "build/bench"

#' A setting of the real run, or of the quick one that only tries the code
#' @param real,small Any objects.
sized <- function(real, small) if (quick) small else real

#' @param x Numeric vector.
#' @param digits Whole number: how many are significant.
number <- function(x, digits = 3L) {
  trimws(formatC(signif(x, digits), digits = digits, format = "fg", big.mark = ","))
}

#' @inheritParams number
#' @param digits Whole number: how many follow the point.
decimal <- function(x, digits) formatC(x, digits = digits, format = "f")

#' @param x Number of seconds, or `NA`.
duration <- function(x) {
  if (is.na(x)) {
    return("not measured")
  }
  if (x < 1) paste(number(1000 * x), "ms") else paste(number(x), "s")
}

#' @param x Number of bytes, or `NA`.
memory <- function(x) if (is.na(x)) "not measured" else paste(number(x / 1e6), "MB")

#' @param package String.
versioned <- function(package) paste(package, utils::packageDescription(package)$Version)

#' A row that holds a figure against its target, if it has one
#' @param measure String.
#' @param value Number, or `NA` if it could not be measured.
#' @param at_least,at_most Number or `NULL`.
#' @param unit String, put after the figure and the target.
#' @param digits Whole number: the figure's significant digits.
figure <- function(measure, value, at_least = NULL, at_most = NULL, unit = "", digits = 3L) {
  met <- value >= max(at_least, -Inf) && value <= min(at_most, Inf)
  judged <- !is.null(c(at_least, at_most))
  bound <- c("at least ", "at most ")[lengths(list(at_least, at_most)) > 0L]
  data.frame(
    Measure = measure,
    Figure = if (is.na(value)) "not measured" else paste0(number(value, digits), unit),
    Target = if (judged) toString(paste0(bound, number(c(at_least, at_most)), unit)) else "",
    Met = if (!judged || is.na(met) || quick) "" else if (met) "yes" else "**no**"
  )
}

#' @param x Data frame, or a string for a paragraph.
markdown <- function(x) {
  if (is.character(x)) {
    return(c(x, ""))
  }
  rows <- c(
    paste(names(x), collapse = " | "), paste(rep("---", ncol(x)), collapse = " | "),
    do.call(paste, c(unname(x), sep = " | "))
  )
  c(paste("|", rows, "|"), "")
}

#' @param part String.
saved <- function(part) file.path(folder, paste0(part, ".md"))

#' @param part String.
excerpt <- function(part) file.path(folder, paste0(part, "-article.md"))

#' The rows of a part's saved tables that miss their targets
#' @param part String.
missed <- function(part) {
  grep("| **no** |", readLines(saved(part), encoding = "UTF-8"), fixed = TRUE, value = TRUE)
}

#' Show and save a part's results with their targets, and save the article's excerpt without
#' @param part String.
#' @param ... Data frames and strings. `NULL` is left out.
#' @param details Further ones, which are judged and saved but stay out of the article: a data
#'   frame, or a list.
save_part <- function(part, ..., details = list()) {
  render <- function(tables) {
    enc2utf8(c(unlist(lapply(Filter(length, tables), markdown)), describe_machine()))
  }
  plain <- function(x) if (is.data.frame(x)) x[!names(x) %in% c("Target", "Met")] else x
  shown <- render(c(list(...), if (is.data.frame(details)) list(details) else details))
  writeLines(shown)
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  writeLines(shown, saved(part), useBytes = TRUE)
  writeLines(render(lapply(list(...), plain)), excerpt(part), useBytes = TRUE)
}

#' The folder and the file of the BLAS that R has loaded
blas <- function() {
  path <- extSoftVersion()[["BLAS"]]
  file.path(basename(dirname(path)), basename(path))
}

#' The value of a line in one of Linux's files under /proc, or `NA`
#' @param file,key Strings.
proc_field <- function(file, key) {
  lines <- if (file.exists(file)) readLines(file) else character()
  sub("^[^:]*:\\s*", "", lines[startsWith(lines, key)][1L])
}

#' The hardware and the software that decide the figures, as a line to stand below them
describe_machine <- function() {
  processor <- proc_field("/proc/cpuinfo", "model name")
  markdown(sprintf(
    "*%s, %d cores, %s kernels, R %s, %s.*", if (is.na(processor)) R.version$arch else processor,
    parallel::detectCores(), asNamespace("ntfnet")$vector_path(), format(getRversion()),
    if (grepl("openblas", blas(), ignore.case = TRUE)) "OpenBLAS" else blas()
  ))
}

#' Replace what stands between two markers
#' @param text,lines Character vectors.
#' @param name String: the markers' name.
splice <- function(text, name, lines) {
  ends <- match(sprintf(c("<!-- begin %s -->", "<!-- end %s -->"), name), text)
  if (anyNA(ends)) stop("The article lacks the markers of ", name, ".", call. = FALSE)
  c(text[seq_len(ends[1L])], "", lines, text[ends[2L]:length(text)])
}

#' Put a part's excerpt in the article
#' @param article,part Strings.
publish <- function(article, part) {
  read <- function(path) readLines(path, encoding = "UTF-8")
  writeLines(splice(read(article), part, read(excerpt(part))), article, useBytes = TRUE)
}

environment()
