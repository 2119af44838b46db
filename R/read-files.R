# Several files as one table, such as one for each day.

#' Read each file, and join the results
#'
#' One day's file may be too short to show its layout or the order of its dates. It is then read
#' again with what the other files showed.
#' @param files Any object: the user's `file`.
#' @param read Function of a data file and of `clues`, an environment that the files share. Its
#'   flag `periods` says that a file may lack times, since its name can stand for them. Its
#'   `header` is `TRUE` or `FALSE` once that is settled for all the files, and `has_names` is
#'   `TRUE` once a file has shown a header. It also has all the `files`, and the `rows` and `ids`
#'   of those that have been read.
#' @param tz String: the time zone of names that are dates.
#' @param keep Environment or `NULL`: a call until whose end the files of archives stay unpacked.
#' @inheritParams data_files
#' @return Data frame, with a `rest_of()` if some rows are stand-ins.
#' @noRd
read_files <- function(files, read, wanted, tz = "UTC", keep = NULL) {
  check_paths(files)
  found <- do.call(c, lapply(unname(files), data_files, wanted, keep %||% environment()))
  # sapply() names its results by the paths themselves, which says nothing.
  named <- rlang::is_named(files) && length(found) == length(files) && any(names(files) != files)
  labels <- if (named) names(files)
  clues <- new.env()
  clues$periods <- length(found) > 1L || named || dir.exists(files)
  clues$files <- found
  files <- unlist(found)
  if (!clues$periods) {
    only <- read(found[[1L]], clues)
    return(`attr<-`(only, "ntf_rest", join_rests(list(only), clues)))
  }
  parts <- read_parts(found, read, clues)
  bare <- wanted == "contacts" && is.null(clues$header) && is.null(clues$has_names)
  if (bare && start_with_header(Filter(length, parts))) {
    clues$header <- TRUE
    parts <- read_parts(found, read, clues)
  }
  empty <- lengths(parts) == 0L
  if (any(empty)) warn_ntf("There are no rows in {.file {files[empty]}}.", "empty")
  joined <- join_parts(parts[!empty], files[!empty])
  attr(joined, "ntf_rest") <- rest <- join_rests(parts[!empty], clues)
  if (wanted != "contacts" || any(c("time", "layer") %in% names(joined))) {
    return(joined)
  }
  frames <- snapshot_frames(labels %||% period_names(files), length(files), tz)
  tell_source(frames = frames)
  joined[[if (is.factor(frames)) "layer" else "time"]] <- rep(frames, vapply(parts, NROW, 1L))
  structure(joined[intersect(contact_roles, names(joined))], ntf_rest = rest)
}

#' @inheritParams read_files
#' @noRd
check_paths <- function(files) {
  if (!is.character(files) || length(files) == 0L || anyNA(files)) {
    abort_argument(files, "the paths of one or more files", "file")
  }
  twice <- files[duplicated(normalizePath(files, mustWork = FALSE))]
  if (length(twice) > 0L) abort_ntf("{.arg file} names {.file {twice[1L]}} twice.", "argument")
}

#' A data frame for each file, or `NULL` for one with no rows
#' @param files List of data files.
#' @param clues Environment.
#' @inheritParams read_files
#' @noRd
read_parts <- function(files, read, clues) {
  clues$rows <- clues$ids <- NULL
  parts <- lapply(cli::cli_progress_along(files, "Reading files"), function(k) {
    tryCatch(read(files[[k]], clues), ntfnet_error_file = function(error) {
      if (isTRUE(error$undecided) || isTRUE(error$empty)) error else stop(error)
    })
  })
  empty <- vapply(parts, function(part) !is.data.frame(part) && isTRUE(part$empty), NA)
  if (all(empty)) stop(parts[[1L]])
  for (k in which(!vapply(parts, is.data.frame, NA) & !empty)) parts[[k]] <- read(files[[k]], clues)
  replace(parts, empty, list(NULL))
}

#' Whether a header was read as a pair: every file starts with it, and its words are no other ids
#' @inheritParams join_parts
#' @noRd
start_with_header <- function(parts) {
  if (any(lengths(parts) > 2L)) {
    return(FALSE)
  }
  parts <- lapply(parts, expand_ids)
  first <- unique(lapply(parts, function(part) c(part$from[1L], part$to[1L])))
  if (length(first) > 1L) {
    return(FALSE)
  }
  ids <- unlist(parts, use.names = FALSE)
  first <- first[[1L]]
  uses <- sum(ids %in% first)
  if (uses > 2L * length(parts) || uses == length(ids) || any(looks_like_value(first))) {
    return(FALSE)
  }
  usual <- "from" %in% names(header_roles(first))
  if (!usual && length(parts) > 1L) {
    warn_ntf(with_advice(c(
      "Took {.val {first}} for a header, since every file starts with it.",
      i = "If they are nodes, pass {.code header = FALSE}."
    )), "header")
  }
  usual || length(parts) > 1L
}

#' Pass what files say beyond their contacts to `files_table()`, if that is reading them
#' @param ... Parts of a `source`, as in tensor-graphs.R.
#' @noRd
tell_source <- function(...) rlang::signal("", "ntfnet_source", source = list(...))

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
  timed <- is.numeric(parts[[1L]][["time"]]) && "from" %in% names(parts[[1L]])
  if (timed && length(parts) > 1L) show_overlap(parts)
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
