# How much memory a run may take: what the user allows, or what the system has left.

#' The bytes that a run may allocate
#' @param wanted Number of bytes that it would like.
#' @noRd
memory_budget <- function(wanted) {
  free_garbage(wanted)
  chosen <- getOption("ntfnet.memory")
  if (!is.null(chosen)) {
    return(parse_bytes(chosen))
  }
  if (wanted < small_memory) Inf else 0.9 * available_memory()
}

#' Collect garbage before a large allocation. Building a large tensor leaves gigabytes of it, and R
#' cannot see the core's need for them.
#' @inheritParams memory_budget
#' @noRd
free_garbage <- function(wanted) {
  if (wanted > 2^30) {
    gc()
    answer_interrupt()
  }
}

#' @param x A number of bytes, or a string such as `"8 GB"`.
#' @noRd
parse_bytes <- function(x) {
  bytes <- x
  if (rlang::is_string(x)) {
    parts <- regmatches(toupper(x), regexec("^ *([0-9.]+) *([KMGT])(I?)B? *$", toupper(x)))[[1L]]
    unit <- (if (identical(parts[4L], "I")) 1024 else 1000)^match(parts[3L], c("K", "M", "G", "T"))
    bytes <- suppressWarnings(as.numeric(parts[2L])) * unit
  }
  if (!is.numeric(bytes) || !isTRUE(bytes > 0)) {
    abort_argument(x, "a positive number of bytes, or a string such as \"8 GB\"", "ntfnet.memory")
  }
  bytes
}

#' The bytes that this process can still take, or `Inf` if that is unknown
#' @param root String: the folder that holds `proc` and `sys`.
#' @noRd
available_memory <- function(root = "") {
  proc <- function(file, label) system_number(file.path(root, "proc", file), label)
  free <- 1024 * proc("meminfo", "MemAvailable:")
  if (is.na(free) && requireNamespace("ps", quietly = TRUE)) {
    # Windows and macOS page memory out on demand, so what is free now would be too strict a bound.
    free <- tryCatch(ps::ps_system_memory()$total, error = function(error) NA)
  }
  max(0, min(
    Inf, free, cgroup_room(root),
    proc("self/limits", "Max address space") - 1024 * proc("self/status", "VmSize:"),
    proc("self/limits", "Max data size") - 1024 * proc("self/status", "VmData:"),
    na.rm = TRUE
  ))
}

#' The bytes left under the limit of each control group above this process, `NA` where it has none
#' @inheritParams available_memory
#' @noRd
cgroup_room <- function(root) {
  lines <- system_lines(file.path(root, "proc/self/cgroup"))
  room <- function(pattern, mount, limit, usage, cache) {
    path <- sub(pattern, "", grep(pattern, lines, value = TRUE)[1L])
    steps <- strsplit(path, "/", fixed = TRUE)[[1L]][-1L]
    folders <- Reduce(file.path, steps, file.path(root, mount), accumulate = TRUE)
    vapply(folders, function(folder) {
      number <- function(file, label = "") system_number(file.path(folder, file), label)
      # Cached files count as used, but give way.
      cached <- vapply(cache, number, numeric(1L), file = "memory.stat")
      number(limit) - number(usage) + sum(cached, na.rm = TRUE)
    }, numeric(1L))
  }
  cache <- c("active_file ", "inactive_file ")
  c(
    room("^0::", "sys/fs/cgroup", "memory.max", "memory.current", cache),
    room(
      "^[0-9]+:memory:", "sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes",
      paste0("total_", cache)
    )
  )
}

#' @param path String: a file that the system may not have.
#' @noRd
system_lines <- function(path) {
  if (file.access(path, 4L) == 0L) readLines(path, warn = FALSE) else character()
}

#' The number after a label in a system file, or `NA`, as for "max" and "unlimited"
#' @inheritParams system_lines
#' @param label String with which the line begins.
#' @noRd
system_number <- function(path, label) {
  lines <- system_lines(path)
  rest <- trimws(substring(lines[startsWith(lines, label)][1L], nchar(label) + 1L))
  suppressWarnings(as.numeric(sub("\\s.*", "", rest)))
}

#' @param bytes Number: what a step will allocate.
#' @param what String: the step.
#' @param hint Character vector: what to change.
#' @noRd
check_room <- function(bytes, what, hint) {
  budget <- memory_budget(bytes)
  if (bytes > budget) {
    abort_ntf(c(
      "{what} {describe_shortage(bytes, budget)}",
      rlang::set_names(hint, "i"),
      i = "To allow more, set for example {.code options(ntfnet.memory = \"64 GB\")}."
    ), "limit")
  }
}

#' What is needed and what there is, with the digits that it takes to tell them apart
#' @param bytes,budget Numbers, of which the first is larger.
#' @noRd
describe_shortage <- function(bytes, budget) {
  differ <- function(digits) format_bytes(bytes, digits) != format_bytes(budget, digits)
  digits <- Find(differ, 1:12, nomatch = 1L)
  sprintf(
    "needs about %s of memory, and %s is available.", format_bytes(bytes, digits),
    format_bytes(budget, digits)
  )
}

#' @param bytes Number.
#' @param digits Integer: the decimal places.
#' @noRd
format_bytes <- function(bytes, digits = 1L) {
  format(structure(bytes, class = "object_size"), units = "auto", standard = "SI", digits = digits)
}

# Below this many bytes, asking the system and collecting garbage cost more than they can save.
small_memory <- 2^26
