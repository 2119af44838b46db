# Several files as one table, such as one for each day.

#' Read each file, and join the results
#'
#' One day's file may be too short to show its layout or the order of its dates. It is then read
#' again with what the other files showed.
#' @param files Any object: the user's `file`.
#' @param read Function of a path and of `clues`, an environment that the files share.
#' @noRd
read_files <- function(files, read) {
  if (!is.character(files) || length(files) == 0L || anyNA(files)) {
    abort_argument(files, "the paths of one or more files", "file")
  }
  clues <- new.env()
  if (length(files) == 1L) {
    return(read(unname(files), clues))
  }
  twice <- files[duplicated(normalizePath(files, mustWork = FALSE))]
  if (length(twice) > 0L) abort_ntf("{.arg file} names {.file {twice[1L]}} twice.", "argument")
  parts <- lapply(unname(files), function(file) {
    tryCatch(read(file, clues), ntfnet_error_file = function(error) {
      if (isTRUE(error$undecided) || isTRUE(error$empty)) error else stop(error)
    })
  })
  empty <- vapply(parts, function(part) !is.data.frame(part) && isTRUE(part$empty), NA)
  if (all(empty)) stop(parts[[1L]])
  if (any(empty)) warn_ntf("There are no rows in {.file {files[empty]}}.", "empty")
  for (k in which(!vapply(parts, is.data.frame, NA) & !empty)) parts[[k]] <- read(files[[k]], clues)
  join_parts(parts[!empty], files[!empty])
}

#' Record what a file has shown
#' @param table A table.
#' @param name String: the kind of clue.
#' @param value Any object.
#' @noRd
note_clue <- function(table, name, value) {
  clues <- table$clues
  if (!is.null(clues)) clues[[name]] <- unique(c(clues[[name]], list(value)))
}

#' What other files have shown, or `NULL` unless they agree
#' @inheritParams note_clue
#' @noRd
known_clue <- function(table, name) {
  if (length(table$clues[[name]]) == 1L) table$clues[[name]][[1L]]
}

#' @param parts List of data frames.
#' @param files Character vector: their paths.
#' @noRd
join_parts <- function(parts, files) {
  shapes <- vapply(parts, function(part) {
    dates <- vapply(part, inherits, NA, "POSIXct")
    toString(sort(paste0(names(part), ifelse(dates, " (dates)", ""))))
  }, "")
  odd <- which(shapes != shapes[1L])
  if (length(odd) > 0L) {
    abort_ntf(c(
      "{.file {files[1L]}} has the columns {shapes[1L]}, but {.file {files[odd[1L]]}} has
       {shapes[odd[1L]]}.",
      i = "Read them one by one, and join the columns that they share with {.fn rbind}."
    ), "file")
  }
  if (is.numeric(parts[[1L]][["time"]]) && "from" %in% names(parts[[1L]])) show_overlap(parts)
  list2DF(lapply(rlang::set_names(names(parts[[1L]])), function(name) {
    do.call(c, lapply(parts, `[[`, name))
  }))
}

#' Say so if each file may count its times from a start of its own
#' @inheritParams join_parts
#' @noRd
show_overlap <- function(parts) {
  spans <- vapply(parts, function(part) range(part$time), numeric(2L))
  if (max(spans) < 1e8 && max(spans[1L, ]) < min(spans[2L, ])) {
    inform_columns(
      "The files' times overlap, and are kept as written. If each file has a clock of its own, read
       them one by one, shift {.field time}, and join them with {.fn rbind}."
    )
  }
}
