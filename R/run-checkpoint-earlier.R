# Checkpoints that cannot be resumed as they stand: all of 0.1.0, whose digests change with rlang's
# version, and the searches for a rank of 0.2.0, whose method is gone. Their files stay as they are.
# The run goes on in a folder within, which begins with the finished starts that serve it.

#' What the files of such a checkpoint hold, or `NULL` if the folder has none
#' @inheritParams open_checkpoint
#' @noRd
earlier_contents <- function(folder) {
  paths <- Filter(file.exists, c(record_path(folder), piece_paths(folder)))
  first <- Filter(function(x) identical(x$format_version, 1L), lapply(paths, read_seal))
  # Under another rlang no checksum matches. The factors are checked against the data in any case.
  intact <- vapply(first, function(x) identical(rlang::hash(x$bytes), x$ntfnet_checksum), NA)
  contents <- if (length(first) > 0L) {
    lapply(first[intact | !any(intact)], function(x) {
      tryCatch(unserialize(x$bytes), error = function(error) NULL)
    })
  } else {
    lapply(paths, read_sealed)
  }
  contents <- Filter(length, contents)
  record <- if (length(contents) > 0L) contents[[1L]]$record
  version <- record[["ntfnet version"]]
  if (identical(version, "0.1.0") || identical(version, "0.2.0") && is.null(record$ranks)) contents
}

#' A checkpoint for the job that has those of the earlier starts which it would run itself
#' @param contents List from `earlier_contents()`.
#' @inheritParams open_checkpoint
#' @noRd
migrate_checkpoint <- function(job, contents) {
  record <- job$checkpoint$record
  then <- contents[[1L]]$record
  pieces <- Filter(function(x) !is.null(x[["starts"]]), contents)
  if (then[["ntfnet version"]] == "0.1.0") {
    same <- all(vapply(pieces, function(x) {
      identical(x$record$data, then$data) && is_fitted_to(x, job$tensor)
    }, NA))
    if (same) then$data <- record$data
    init <- rlang::hash(unlist(job$control$init, use.names = FALSE))
    if (identical(then$control$init, init)) then$control$init <- record$control$init
  } else {
    pieces <- lapply(Filter(function(x) length(x$best) > 0L, pieces), found_start)
  }
  searched <- is.null(then$ranks)
  if (searched) then$control$tol <- record$control$tol
  method <- c("loss", "smooth", "control")
  required <- c("data", "seed", if (!searched) c("ranks", "starts", method))
  check_record(list(folder = job$checkpoint$folder, record = record[required]), then)
  serves <- identical(then[method], record[method])
  ranks <- sort(unique(vapply(pieces, function(x) x$starts$rank[1L], 1L)))
  if (!serves && length(ranks) > 0L) inform_unused(job$checkpoint$folder, then, ranks)
  name <- sprintf("ntfnet-resumed-%s", digest(digest(record)))
  checkpoint <- list(folder = file.path(job$checkpoint$folder, name), record = record)
  dir.create(checkpoint$folder, showWarnings = FALSE)
  for (piece in if (serves) pieces) {
    # A scan needs the core consistency of every start.
    if (record$scan && anyNA(piece$starts$core_consistency)) next
    path <- file.path(checkpoint$folder, piece_name(piece$starts))
    if (!file.exists(path)) write_sealed(replace(piece, "record", list(record)), path)
  }
  checkpoint
}

#' Whether a piece's factors have, on a tensor, the error that it recorded for them
#' @param piece List of `starts` and their `best`.
#' @param tensor An `ntf_tensor`.
#' @noRd
is_fitted_to <- function(piece, tensor) {
  if (length(piece$best) == 0L) {
    return(TRUE)
  }
  factors <- piece$best[[1L]]
  shape <- c(nrow(factors$A), nrow(factors$C), !is.null(factors$B))
  if (!identical(shape, c(length(tensor$nodes), tensor$n_slices, tensor$directed))) {
    return(FALSE)
  }
  now <- cpp_apply_kernels(tensor, weighted_factors(factors), vector_path(), FALSE, 1L, 0L)
  squares <- if (is.null(tensor$value)) length(tensor$slice) else sum(tensor$value^2)
  error <- now$squared_error / squares / if (tensor$directed) 1 else 2
  abs(error - piece$starts$relative_error[best_start(piece$starts)]^2) < 1e-6
}

#' The best of some searches of 0.2.0, as a start at the rank that it found
#' @inheritParams is_fitted_to
#' @noRd
found_start <- function(piece) {
  starts <- piece$starts[which.max(piece$starts$score), ]
  starts$rank <- length(piece$best[[1L]]$lambda)
  starts[c("score", "chosen")] <- NULL
  list(record = piece$record, starts = starts, best = rlang::set_names(piece$best, starts$rank))
}

#' @param then List: the earlier record.
#' @param ranks Increasing integer vector: those of its pieces.
#' @inheritParams open_checkpoint
#' @noRd
inform_unused <- function(folder, then, ranks) {
  cli::cli_inform(c(
    "{.file {folder}} holds a search for the rank by ntfnet {then[['ntfnet version']]}. This call
     has another method, and begins anew beside it.",
    i = "That search has fits at {describe_ranks(ranks)}. To open one, repeat its call with, for
         example, {.code rank = {ranks[1L]}, loss = \"{then$loss}\"}."
  ), class = "ntfnet_message")
}
