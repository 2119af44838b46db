# A checkpoint is a folder with a record of what is being fitted, and a piece for each batch of
# finished starts. Every file is whole or absent, and repeats the record, so that any one can be
# lost. Several processes may write at once. Nothing is written to a folder that cannot be resumed.

#' Attach a checkpoint to a job: begin one, or take up the one that is there
#' @param job List from `new_job()`.
#' @param folder String, or `NULL` for no checkpoint.
#' @param ranks Integer vector, or `NULL` if the rank is to be chosen.
#' @param any_seed Logical: was the seed drawn, so that the checkpoint's own may replace it?
#' @noRd
open_checkpoint <- function(job, folder, ranks, any_seed) {
  if (is.null(folder)) {
    return(job)
  }
  if (!rlang::is_string(folder) || !nzchar(folder)) {
    abort_argument(folder, "NULL or the path of a folder", "checkpoint")
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder)) {
    abort_ntf("{.arg checkpoint} must be a folder, and {.file {folder}} is not.", "checkpoint")
  }
  folder <- normalizePath(folder)
  earlier <- earlier_contents(folder)
  stored <- if (is.null(earlier)) stored_records(folder)
  seed <- c(stored, lapply(earlier, `[[`, "record"), list(NULL))[[1L]]$seed
  if (any_seed) job$seed <- seed %||% job$seed
  job$checkpoint <- list(folder = folder, record = describe_job(job, ranks))
  for (record in stored) check_record(job$checkpoint, record)
  if (!is.null(earlier)) job$checkpoint <- migrate_checkpoint(job, earlier)
  write_sealed(job$checkpoint["record"], record_path(job$checkpoint$folder))
  job
}

#' The distinct records in a folder's files. Refuses a folder whose files are all damaged.
#' @inheritParams open_checkpoint
#' @noRd
stored_records <- function(folder) {
  paths <- Filter(file.exists, c(record_path(folder), piece_paths(folder)))
  records <- unique(Filter(length, lapply(paths, function(path) read_sealed(path)$record)))
  if (length(paths) > 0L && length(records) == 0L) {
    abort_folder("Every file of the checkpoint in {.file {folder}} is damaged.")
  }
  records
}

#' @param problem String: a cli template.
#' @noRd
abort_folder <- function(problem) {
  abort_ntf(
    c(problem, i = "The folder is left as it is. To begin anew, give {.arg checkpoint} another."),
    "checkpoint",
    .envir = parent.frame()
  )
}

#' @param starts Data frame: the starts of a piece.
#' @noRd
piece_name <- function(starts) {
  sprintf("ntfnet-rank-%d-start-%d.rds", starts$rank[1L], starts$start[1L])
}

#' @inheritParams open_checkpoint
#' @noRd
record_path <- function(folder) file.path(folder, "ntfnet-checkpoint.rds")

#' @param rank Integer, or a pattern for any.
#' @inheritParams open_checkpoint
#' @noRd
piece_paths <- function(folder, rank = "[0-9]+") {
  list.files(folder, sprintf("^ntfnet-rank-%s-start-[0-9]+[.]rds$", rank), full.names = TRUE)
}

#' All that determines the result of a job, named as the user knows it
#' @inheritParams open_checkpoint
#' @noRd
describe_job <- function(job, ranks) {
  tensor <- unclass(job$tensor)
  data <- c(
    tensor[c("row_start", "partner", "pair_start", "slice", "value", "directed", "nodes")],
    list(as.double(tensor$axis$start), lapply(tensor$unobserved, as.double))
  )
  control <- unclass(job$control)
  if (is.list(control$init)) control$init <- digest(control$init)
  # The starts of the other losses at a given rank are still those of 0.2.0.
  version <- if (is.null(ranks) || job$loss == "negbin") ntfnet_version() else "0.2.0"
  c(
    list(data = digest(data), ranks = ranks, control = control, scan = isTRUE(job$check_all)),
    job[c("starts", "loss", "smooth", "seed")],
    list("ntfnet version" = version)
  )
}

#' Refuse a checkpoint that another job wrote
#' @param checkpoint List of the `folder`, and the `record` from `describe_job()`.
#' @param stored List: the record that a file holds.
#' @noRd
check_record <- function(checkpoint, stored) {
  record <- checkpoint$record
  differs <- names(record)[!mapply(identical, record, stored[names(record)])]
  if (length(differs) > 0L) {
    abort_ntf(c(
      "The checkpoint in {.file {checkpoint$folder}} was made from other data or settings.",
      x = "It differs in {.field {differs}}.",
      i = "Repeat the first call to resume it, or give {.arg checkpoint} another folder."
    ), "checkpoint")
  }
}

#' Write an object with its checksum, all at once or not at all
#' @param x Any object.
#' @param path String.
#' @noRd
write_sealed <- function(x, path) {
  bytes <- serialize(x, NULL)
  sealed <- list(format_version = 2L, ntfnet_checksum = digest(bytes), bytes = bytes)
  draft <- tempfile("ntfnet-draft-", dirname(path))
  on.exit(unlink(draft, expand = FALSE))
  failure <- rlang::catch_cnd(classes = c("error", "warning"), {
    saveRDS(sealed, draft, compress = FALSE)
    file.rename(draft, path)
  })
  if (!is.null(failure)) {
    abort_ntf(c(
      "Cannot write the checkpoint in {.file {dirname(path)}}.",
      i = "Check the folder's permissions and free space, then repeat the call to resume."
    ), "checkpoint", parent = failure)
  }
}

#' A file's `bytes` with their checksum and format, or `NULL` if it is absent or torn
#' @inheritParams write_sealed
#' @noRd
read_seal <- function(path) {
  sealed <- tryCatch(suppressWarnings(readRDS(path)), error = function(error) NULL)
  if (!is.null(sealed) && (!is.list(sealed) || !"ntfnet_checksum" %in% names(sealed))) {
    abort_ntf(c(
      "{.file {path}} has the name of a checkpoint's file, but is not one.",
      i = "Move it, or give {.arg checkpoint} another folder."
    ), "checkpoint")
  }
  sealed
}

#' What `write_sealed()` wrote, or `NULL` if the file is absent or torn
#' @inheritParams write_sealed
#' @noRd
read_sealed <- function(path) {
  sealed <- read_seal(path)
  if (is.null(sealed)) {
    return(NULL)
  }
  if (!identical(sealed$format_version, 2L)) {
    abort_folder("Another ntfnet version wrote {.file {path}}, and only that one can resume it.")
  }
  content <- if (identical(digest(sealed$bytes), sealed$ntfnet_checksum)) unserialize(sealed$bytes)
  own <- if (is.null(content[["starts"]])) record_path(".") else piece_name(content$starts)
  if (!is.null(content) && basename(own) != basename(path)) {
    abort_folder("{.file {path}} was renamed: it was written as {.file {basename(own)}}.")
  }
  content
}

#' Store finished starts, a piece for each rank
#' @inheritParams check_record
#' @param run List from `run_tasks()`.
#' @param earlier Like `run`, or `NULL`. Factors that lose to these are not worth their space.
#' @noRd
save_pieces <- function(checkpoint, run, earlier = NULL) {
  for (starts in split(run$starts, run$starts$rank)) {
    rank <- starts$rank[1L]
    beaten <- any(earlier$starts$loss[earlier$starts$rank == rank] < min(starts$loss))
    best <- if (!beaten) run$best[as.character(rank)]
    piece <- list(record = checkpoint$record, starts = starts, best = best)
    write_sealed(piece, file.path(checkpoint$folder, piece_name(starts)))
  }
}

#' The starts that need not be run again, as from `run_tasks()`, or `NULL` if there are none
#' @inheritParams check_record
#' @inheritParams run_ranks
#' @noRd
load_pieces <- function(checkpoint, ranks, starts) {
  if (is.null(checkpoint)) {
    return(NULL)
  }
  Reduce(merge_runs, lapply(ranks, load_rank, checkpoint = checkpoint, starts = starts))
}

#' @param rank Integer.
#' @inheritParams load_pieces
#' @noRd
load_rank <- function(checkpoint, rank, starts) {
  run <- rows <- NULL
  for (path in piece_paths(checkpoint$folder, rank)) {
    piece <- read_sealed(path)
    if (is.null(piece)) next
    check_record(checkpoint, piece$record)
    if (!all(piece$starts$start %in% starts)) next
    rows <- rbind(rows, piece$starts)
    if (!is.null(piece$best)) run <- merge_runs(run, piece)
  }
  if (is.null(run)) {
    return(NULL)
  }
  # A start that beats the best factors at hand has lost its own, and must be run again.
  kept <- rows$loss > min(run$starts$loss) | rows$start %in% run$starts$start
  rows <- rows[kept & !duplicated(rows$start), ]
  merge_runs(NULL, list(starts = rows, best = run$best))
}

#' Cut tasks into the batches after which a piece is saved: a rank, or less where that takes long
#'
#' A search of the count model is the work of many starts, so a batch is those that run at once.
#' @inheritParams run_tasks
#' @noRd
cut_batches <- function(job, tasks) {
  seconds_of_work <- 4e8
  starts <- if (job$loss == "negbin") 1 else seconds_of_work / start_cost(job, tasks$rank)
  size <- job$in_flight * ceiling(starts / job$in_flight)
  place <- sequence(rle(tasks$rank)$lengths) - 1L
  split(tasks, cumsum(place %% size == 0))
}
