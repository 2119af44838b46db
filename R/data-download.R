#' The path of a verified copy of a published file
#' @param file String: its name.
#' @param set List: an element of `sociopatterns_sets`.
#' @inheritParams sociopatterns_data
#' @noRd
locate_file <- function(name, file, set, download, quiet) {
  sha256 <- set$files[[file]]
  root <- Sys.getenv("NTFNET_DATA_DIR")
  own <- file.path(root, name, file)
  if (nzchar(root) && file.exists(own)) {
    if (!has_checksum(own, sha256)) {
      abort_ntf(c(
        "{.file {own}} is not the published file: its checksum differs.",
        i = "Replace or remove it. {.fn read_contacts} and {.fn read_nodes} read edited copies."
      ), "checksum")
    }
    return(own)
  }
  cached <- file.path(tools::R_user_dir("ntfnet", "cache"), name, file)
  if (has_checksum(cached, sha256)) {
    return(cached)
  }
  url <- file_url(name, file, set)
  by_hand <- cli::format_inline(
    "Or save it as {.file {file.path(name, file)}} in a folder, and set {.envvar NTFNET_DATA_DIR}
     to that folder."
  )
  if (!download) {
    abort_ntf(c(
      "There is no intact copy of {.file {file}} on this machine.",
      i = "{.code download = TRUE} fetches it from {.url {url}}.", i = "{by_hand}"
    ), "download")
  }
  if (!quiet) {
    cli::cli_inform("Downloading {.url {url}} to {.file {cached}}", class = "ntfnet_message")
  }
  download_verified(url, cached, sha256, by_hand)
}

#' @inheritParams locate_file
#' @noRd
file_url <- function(name, file, set) {
  mirror <- getOption("ntfnet.mirror")
  if (is.null(mirror)) {
    return(paste(set$url, file, sep = "/"))
  }
  if (!rlang::is_string(mirror) || !grepl("^https?://", mirror)) {
    abort_argument(mirror, "an address that starts with https:// or http://", "ntfnet.mirror")
  }
  paste(sub("/+$", "", mirror), name, file, sep = "/")
}

#' @param path String.
#' @param sha256 String of hexadecimal digits.
#' @noRd
has_checksum <- function(path, sha256) {
  utils::file_test("-f", path) &&
    cli::hash_raw_sha256(readBin(path, "raw", file.size(path))) == sha256
}

#' Download beside the destination and rename, so that no reader ever sees part of a file
#' @param url String.
#' @param by_hand String: advice on doing without the download.
#' @inheritParams has_checksum
#' @noRd
download_verified <- function(url, path, sha256, by_hand) {
  folder <- dirname(path)
  unwritable <- c(
    "The cache {.file {folder}} cannot be written to.",
    i = "Set {.envvar R_USER_CACHE_DIR} to a folder of yours."
  )
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  partial <- tempfile("partial", folder)
  withr::defer(unlink(partial))
  if (!file.create(partial, showWarnings = FALSE)) abort_ntf(unwritable, "file")
  causes <- try_download(url, partial)
  if (length(causes) > 0L) {
    abort_ntf(c(
      "Could not download {.url {url}}.", x = "{causes[1L]}",
      i = "Check that this machine is online, and try again.", i = "{by_hand}"
    ), "download")
  }
  if (!has_checksum(partial, sha256)) {
    abort_ntf(c(
      "What {.url {url}} sent has the wrong checksum, and was discarded.",
      i = "The transfer was damaged, a proxy answered instead, or the publisher changed the file.
           Try again.",
      i = "{by_hand}"
    ), "checksum")
  }
  # On Windows the rename fails if another process has just put the same file there.
  if (!suppressWarnings(file.rename(partial, path)) && !has_checksum(path, sha256)) {
    abort_ntf(unwritable, "file")
  }
  path
}

#' Download a file, and return why that failed, or `NULL`. R gives the real cause as a warning.
#' @param url,path Strings.
#' @noRd
try_download <- function(url, path) {
  withr::local_options(timeout = max(300, getOption("timeout")))
  causes <- character()
  status <- tryCatch(
    withCallingHandlers(
      utils::download.file(url, path, mode = "wb", quiet = TRUE),
      warning = function(warning) {
        causes <<- c(conditionMessage(warning), causes)
        invokeRestart("muffleWarning")
      }
    ),
    error = conditionMessage
  )
  if (status != 0L) c(causes, status)
}
