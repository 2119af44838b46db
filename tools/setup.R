# What the scripts behind the Makefile share. Base R only, since it runs before anything is
# installed. All paths are relative to the root of the checkout.

#' The packages that fields of DESCRIPTION name
#' @param fields Character vector of field names.
#' @return Character vector of minimum versions, named by package.
declared <- function(fields) {
  text <- read.dcf("DESCRIPTION", fields)
  entries <- gsub("\\s", "", unlist(strsplit(text[!is.na(text)], ",")))
  versions <- ifelse(grepl(">=", entries), sub(".*>=(.*)\\)", "\\1", entries), "0.0")
  names(versions) <- sub("\\(.*", "", entries)
  versions[!names(versions) %in% c("R", "")]
}

#' The packages that a target needs, with their minimum versions
#' @param target String.
needed_by <- function(target) {
  suggested <- declared("Suggests")
  extra <- switch(target,
    install = NULL,
    sanitize = return(declared("LinkingTo")),
    test = suggested["testthat"],
    docs = c(roxygen2 = "7.2.0"),
    lint = c(lintr = "3.0.0", cyclocomp = "1.0.0"),
    check = suggested[c("knitr", "rmarkdown", "testthat")],
    site = c(suggested[c("knitr", "rmarkdown")], pkgdown = "2.0.0"),
    `check-install` = c(remotes = "2.0.0"),
    stop("Unknown target: ", target)
  )
  c(declared(c("Depends", "Imports", "LinkingTo")), extra)
}

#' The suggested packages that the tests name
suggested_in_tests <- function() {
  files <- list.files("tests", "\\.R$", recursive = TRUE, full.names = TRUE)
  code <- unlist(lapply(files, readLines))
  suggested <- declared("Suggests")
  patterns <- sprintf("\\b%1$s::|\"%1$s\"", names(suggested))
  suggested[vapply(patterns, function(pattern) any(grepl(pattern, code)), NA)]
}

#' The names of the packages that are absent or too old
#' @param packages Character vector of minimum versions, named by package.
lacking <- function(packages) {
  present <- function(name, version) {
    nzchar(system.file(package = name)) && utils::packageVersion(name) >= version
  }
  unique(names(packages)[!unlist(Map(present, names(packages), packages))])
}

#' Put a writable library first, for this process and those that it starts
#'
#' R's own choices come first, so that `library(ntfnet)` works afterwards in any R session.
use_writable_library <- function() {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1L]]
  for (path in c(.libPaths()[1L], setdiff(personal, "NULL"), file.path("build", "library"))) {
    dir.create(path, recursive = TRUE, showWarnings = FALSE)
    if (file.access(path, 2L) == 0L) {
      .libPaths(c(path, .libPaths()))
      Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
      return(invisible())
    }
  }
  stop("No R library is writable. Set R_LIBS_USER to a folder of yours.", call. = FALSE)
}

#' Use R's first mirror of CRAN, unless the user has chosen one
choose_mirror <- function() {
  if (is.null(getOption("repos")) || "@CRAN@" %in% getOption("repos")) {
    utils::chooseCRANmirror(ind = 1L, local.only = TRUE)
  }
}

#' Install from CRAN whatever is lacking, and return the names of what still is
#' @inheritParams lacking
install_lacking <- function(packages) {
  absent <- lacking(packages)
  if (length(absent) > 0L) {
    message("Installing ", toString(absent), " into ", .libPaths()[1L])
    choose_mirror()
    # testthat needs fs, which builds its own libuv with cmake, or else takes the system's headers.
    if (nzchar(Sys.which("cmake"))) Sys.setenv(USE_BUNDLED_LIBUV = "1")
    utils::install.packages(absent, lib = .libPaths()[1L], Ncpus = build_jobs())
  }
  lacking(packages)
}

#' Try to install suggested packages, unless SUGGESTS=keep, and return the names of those lacking
#' @inheritParams lacking
install_suggested <- function(packages) {
  keep <- identical(setting("SUGGESTS"), "keep")
  absent <- if (keep) lacking(packages) else install_lacking(packages)
  if (length(absent) > 0L) message("Tests that need ", toString(absent), " will be skipped")
  invisible(absent)
}

#' The packages that these need, directly or not, and themselves
#' @param names Character vector.
#' @param available Matrix from `available.packages()`.
with_dependencies <- function(names, available) {
  unique(c(names, unlist(tools::package_dependencies(names, available, recursive = TRUE))))
}

#' How many compilers to run at once. Each can take a gigabyte, hence the cap.
build_jobs <- function() min(4L, max(1L, parallel::detectCores(), na.rm = TRUE))

#' Prepare the library, the dependencies and build/ for a target
#' @inheritParams needed_by
set_up <- function(target = "install") {
  options(warn = 1L, timeout = max(600, getOption("timeout")))
  dir.create("build", showWarnings = FALSE)
  # Also keeps the variables given to our Makefile out of the builds of R packages.
  Sys.setenv(MAKEFLAGS = paste0("-j", build_jobs()))
  use_writable_library()
  failed <- install_lacking(needed_by(target))
  if (length(failed) > 0L) {
    stop("Could not install ", toString(failed), ". The cause is printed above.", call. = FALSE)
  }
}

#' Run a program, and stop if it fails
#' @param program String.
#' @param ... Strings: its arguments.
#' @param wd String: the working directory.
#' @param log String: a file for its output, shown only on failure. `""` shows the output at once.
run <- function(program, ..., wd = ".", log = "") {
  arguments <- c(...)
  previous <- setwd(wd)
  on.exit(setwd(previous))
  if (system2(program, shQuote(arguments), stdout = log, stderr = log) != 0L) {
    if (nzchar(log)) writeLines(readLines(log), stderr())
    stop("Failed: ", paste(c(basename(program), arguments), collapse = " "), call. = FALSE)
  }
}

#' Run `R CMD`
#' @param ... Passed to `run()`.
r_cmd <- function(...) run(file.path(R.home("bin"), "R"), "CMD", ...)

#' Install the checkout, from a copy under build/
#'
#' R's make rules know nothing of headers, so the copy keeps its objects only while the C++ sources
#' and the version of R stay as they were.
install_checkout <- function() {
  copy <- file.path("build", "package")
  stamp_file <- file.path("build", "compiled.rds")
  files <- c(
    "DESCRIPTION", "NAMESPACE", "LICENSE",
    list.files(c("R", "src", "man", "inst", "data"), recursive = TRUE, full.names = TRUE)
  )
  files <- files[!grepl("\\.(o|so|dll)$", files)]
  is_cpp <- startsWith(files, "src/")
  linked <- lapply(names(declared("LinkingTo")), utils::packageVersion)
  stamp <- list(R.version.string, linked, tools::md5sum(files[is_cpp]))
  compiled <- file.exists(stamp_file) && identical(readRDS(stamp_file), stamp) &&
    dir.exists(file.path(copy, "src"))

  kept <- if (compiled) "src"
  unlink(c(stamp_file, file.path(copy, setdiff(list.files(copy), kept))), recursive = TRUE)
  if (compiled) files <- files[!is_cpp]
  for (folder in unique(dirname(file.path(copy, files)))) {
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  }
  stopifnot(file.copy(files, file.path(copy, files)))

  message("Installing ntfnet in ", .libPaths()[1L], if (!compiled) " (compiling takes a while)")
  r_cmd("INSTALL", paste0("--library=", .libPaths()[1L]), copy, log = "build/install.log")
  saveRDS(stamp, stamp_file)
}

#' Build the source tarball under build/, and return its full path
#' @param ... Strings: options for `R CMD build`.
build_tarball <- function(...) {
  # R copies the whole folder before it reads .Rbuildignore, and other targets write in build/.
  copy <- file.path(tempfile(), "ntfnet")
  dir.create(copy, recursive = TRUE)
  on.exit(unlink(dirname(copy), recursive = TRUE))
  entries <- setdiff(list.files(all.files = TRUE, no.. = TRUE), c("build", ".git"))
  stopifnot(file.copy(entries, copy, recursive = TRUE, copy.date = TRUE))
  r_cmd("build", "--no-manual", ..., copy, wd = "build")
  version <- read.dcf("DESCRIPTION", "Version")
  normalizePath(file.path("build", paste0("ntfnet_", version, ".tar.gz")), mustWork = TRUE)
}

#' A variable given to make, or a default
#' @param name String.
#' @param default Any object.
setting <- function(name, default = NULL) {
  if (nzchar(Sys.getenv(name))) Sys.getenv(name) else default
}
