# Before stage 1: the user's paths become data files. A folder or an archive stands for those in it.
#
# A data file is its name as messages give it, with the attributes `path`, where its bytes are,
# and `wanted`: "contacts" or "nodes", since a graph's file holds both. A table in several Parquet
# files also has `parts` (read-parquet.R).

usual_file_names <- c(contacts = "^out[.]|edges([.]|$)|[.]mtx$", nodes = "nodes[.]|metadata")

#' The data files at a path, as a list
#' @param path String.
#' @param wanted String: `"contacts"`, `"nodes"`, or another word for a table with no usual name.
#' @param env Environment: the call at whose end unpacked files are deleted.
#' @noRd
data_files <- function(path, wanted, env = parent.frame()) {
  check_file(path)
  shown <- stored <- path
  entries <- ""
  if (dir.exists(path)) {
    names <- list.files(path, recursive = TRUE)
    entries <- names[choose_entries(names, wanted, path)]
    shown <- stored <- file.path(sub("/+$", "", path), entries)
    for (file in stored) check_file(file)
  } else if (!is.null(archive <- open_archive(path, env))) {
    names <- iconv(archive$names, "UTF-8", "UTF-8", sub = "byte")
    at <- choose_entries(names, wanted, path)
    check_unpacked_size(sum(archive$sizes[at]), path)
    entries <- sub("^[.]/", "", names[at])
    if (length(at) > 1L) shown <- file.path(path, entries)
    # The names in an archive could point anywhere, so none of them is written to.
    stored <- vapply(at, function(k) archive$unpack(k)$path, "")
  }
  gather_parts(unname(Map(structure, shown, path = stored, wanted = wanted)), entries, path)
}

#' @inheritParams data_files
#' @noRd
one_data_file <- function(path, env) {
  files <- data_files(path, "rows", env)
  if (length(files) > 1L) {
    abort_ntf(c(
      "{.file {path}} holds {length(files)} files, not one.",
      i = "Pass one of them, or join them in a data frame."
    ), "file")
  }
  files[[1L]]
}

#' Which entries of a folder or an archive hold the data, in the order of their names
#' @param names Character vector: the entries' paths.
#' @inheritParams data_files
#' @noRd
choose_entries <- function(names, wanted, path) {
  # What Spark and Hadoop write beside a table, or leave of a job that failed
  marks <- "_(SUCCESS$|(common_)?metadata$|(started|committed)_|temporary/|spark_metadata/)"
  at <- grep(sprintf("/$|^__MACOSX/|(^|/)([.][^/]*$|%s)", marks), names, invert = TRUE)
  if (length(at) == 0L) abort_ntf("{.file {path}} holds no files.", "file")
  narrow <- function(kept) if (any(kept)) at[kept] else at
  at <- narrow(!grepl("(^|/)(readme|licen[cs]e)[^/]*$", names[at], ignore.case = TRUE))
  if (length(at) == 1L) {
    return(at)
  }
  usual <- lapply(usual_file_names, grepl, x = sub(".*/", "", names))
  others <- Reduce(`|`, usual[names(usual) != wanted])
  usual <- usual[[wanted]] %||% logical(length(names))
  at <- narrow(if (any(usual[at])) usual[at] else !others[at])
  if (!any(usual[at]) && length(unique(split_extension(names[at])$extension)) > 1L) {
    abort_ntf(c(
      "{.file {path}} holds {length(at)} files, of several kinds: {.file {names[at]}}.",
      i = "Pass the paths of those that you want. {.fn unzip} and {.fn untar} unpack an archive."
    ), "file")
  }
  # Numbers count by their value, so that day2 comes before day10.
  padded <- gsub("0*([0-9]{20})", "\\1", gsub("([0-9]+)", paste0(strrep("0", 20L), "\\1"), names))
  at <- at[order(padded[at], method = "radix")]
  inform_columns("Read {.file {cli::cli_vec(names[at], list('vec-trunc' = 6L))}} from
                  {.file {basename(path)}}.")
  at
}

#' Each name's `stem` and `extension`, apart from that of its packing
#' @inheritParams choose_entries
#' @noRd
split_extension <- function(names) {
  names <- sub("[.](gz|bz2|xz)$", "", names, ignore.case = TRUE)
  stem <- sub("[.][A-Za-z][A-Za-z0-9]*$", "", names)
  list(stem = stem, extension = tolower(substring(names, nchar(stem) + 1L)))
}

#' What tells files apart: their names, or their folders' where those are needed
#' @param files Character vector of paths.
#' @noRd
period_names <- function(files) {
  stems <- split_extension(files)$stem
  choices <- list(basename(stems), basename(dirname(stems)), stems)
  Find(function(names) anyDuplicated(names) == 0L, choices) %||% files
}
