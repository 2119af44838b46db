# What the scripts behind the Makefile share. Base R only, since it runs before anything is
# installed. All paths are relative to the root of the checkout.

# arrow is very slow to compile, and only stands in for nanoparquet. It is used if it is there.
never_installed <- "arrow"

#' The packages that fields of DESCRIPTION name, but for `never_installed`
#' @param fields Character vector of field names.
#' @return Character vector of minimum versions, named by package.
declared <- function(fields) {
  text <- read.dcf("DESCRIPTION", fields)
  entries <- gsub("\\s", "", unlist(strsplit(text[!is.na(text)], ",")))
  versions <- ifelse(grepl(">=", entries), sub(".*>=(.*)\\)", "\\1", entries), "0.0")
  names(versions) <- sub("\\(.*", "", entries)
  versions[!names(versions) %in% c("R", "", never_installed)]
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

#' The names of the packages that are absent or too old
#' @param packages Character vector of minimum versions, named by package.
lacking <- function(packages) {
  present <- function(name, version) {
    nzchar(system.file(package = name)) && utils::packageVersion(name) >= version
  }
  unique(names(packages)[!unlist(Map(present, names(packages), packages))])
}

#' Put a library first, for this process and those that it starts
#' @param path String: a folder, which is made if need be.
#' @return Whether it can be written to. If not, nothing changes.
use_library <- function(path) {
  dir.create(path, recursive = TRUE, showWarnings = FALSE)
  if (file.access(path, 2L) != 0L) {
    return(FALSE)
  }
  .libPaths(c(path, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  TRUE
}

#' Install where R would, so that `library(ntfnet)` works afterwards in any R session
use_writable_library <- function() {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1L]]
  paths <- c(.libPaths()[1L], setdiff(personal, "NULL"), file.path("build", "library"))
  if (is.null(Find(use_library, paths))) {
    stop("No R library is writable. Set R_LIBS_USER to a folder of yours.", call. = FALSE)
  }
}

#' The library of packages that were built in haste, which no other R session sees
quick_library <- function() file.path("build", paste0("quick-library-", getRversion()[, 1:2]))

#' Use R's first mirror of CRAN, unless the user has chosen one
choose_mirror <- function() {
  if (is.null(getOption("repos")) || "@CRAN@" %in% getOption("repos")) {
    utils::chooseCRANmirror(ind = 1L, local.only = TRUE)
  }
}

#' Install Debian's or Ubuntu's builds of these packages, or tell a user who is not root how to
#'
#' Only the system's own R can use them. A failure is no error, since CRAN comes next.
#' @param names Character vector.
install_from_apt <- function(names) {
  usable <- nzchar(Sys.which("apt-get")) && R.home() == "/usr/lib/R" &&
    "/usr/lib/R/site-library" %in% .libPaths() && !identical(setting("APT"), "no")
  if (length(names) == 0L || !usable) {
    return(invisible())
  }
  wanted <- paste0("r-cran-", tolower(names))
  if (Sys.info()[["effective_user"]] != "root") {
    return(message("To save compiling: sudo apt-get install ", paste(wanted, collapse = " ")))
  }
  message("Installing ", toString(names), " with apt-get (APT=no uses CRAN alone)")
  apt <- function(...) {
    log <- file.path("build", "apt.log")
    system2("apt-get", c(...), stdout = log, stderr = log, env = "DEBIAN_FRONTEND=noninteractive")
  }
  apt("update")
  offered <- intersect(wanted, system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE))
  if (apt("install", "-y", "--no-install-recommends", "--no-upgrade", "--no-remove", offered) > 0) {
    message("apt-get failed, as build/apt.log says. Turning to CRAN")
  }
}

#' Install from CRAN, with a line for each package. The rest goes to a log, shown on failure.
#' @inheritParams lacking
install_from_cran <- function(packages) {
  names <- names(packages)
  choose_mirror()
  dir.create("build", showWarnings = FALSE)
  log <- file.path("build", "dependencies.log")
  message("Installing ", toString(names), " into ", .libPaths()[1L], " (log: ", log, ")")
  quick <- .libPaths()[1L] == normalizePath(quick_library(), "/", mustWork = FALSE)
  script <- tempfile(fileext = ".R")
  writeLines(con = script, deparse(bquote({
    # Where CRAN has binaries, a newer source is not worth compiling.
    options(warn = 1L, timeout = 600, install.packages.compile.from.source = "never")
    utils::install.packages(
      .(names), .(.libPaths()[1L]), .(getOption("repos")),
      Ncpus = 1L, INSTALL_opts = .(if (quick) c("--no-byte-compile", "--no-docs") else character())
    )
  })))
  # testthat needs fs, which builds its own libuv with cmake, or else takes the system's headers.
  if (nzchar(Sys.which("cmake"))) Sys.setenv(USE_BUNDLED_LIBUV = "1")
  command <- paste(shQuote(file.path(R.home("bin"), "Rscript")), shQuote(script), "2>&1")
  lines <- with_variables(
    c(LANGUAGE = "en", if (quick) c(R_MAKEVARS_USER = unoptimised_makevars())),
    follow_installation(command, log)
  )
  # What precedes the first package is about downloads, and matters only if no build failed.
  pieces <- split(lines, cumsum(startsWith(lines, "* installing *")))
  failed <- Filter(function(piece) any(startsWith(piece, "ERROR")), pieces)
  shown <- if (length(failed) > 0L) failed else if (length(lacking(packages)) > 0L) pieces[1L]
  for (piece in shown) writeLines(utils::tail(piece, 40L), stderr())
}

#' Run a command that installs packages, name each as it starts, and return all that it printed
#' @param command,log Strings.
follow_installation <- function(command, log) {
  output <- pipe(command, "r")
  on.exit(close(output))
  file.create(log)
  while (length(line <- readLines(output, 1L, warn = FALSE)) > 0L) {
    cat(line, "\n", sep = "", file = log, append = TRUE)
    if (startsWith(line, "* installing *")) {
      message("  ", sub(".* package [^[:alnum:]]*([[:alnum:].]+).*", "\\1", line))
    }
  }
  readLines(log)
}

#' The path of a Makevars that has the user's own settings, and then turns the optimiser off
unoptimised_makevars <- function() {
  path <- tempfile(fileext = ".mk")
  writeLines(unlist(lapply(c(tools::makevars_user(), "tools/unoptimised.mk"), readLines)), path)
  path
}

#' Evaluate code with environment variables set
#' @param values Named character vector.
#' @param code Any expression.
with_variables <- function(values, code) {
  before <- Sys.getenv(names(values), NA, names = TRUE)
  on.exit({
    Sys.unsetenv(names(values))
    if (!all(is.na(before))) do.call(Sys.setenv, as.list(before[!is.na(before)]))
  })
  do.call(Sys.setenv, as.list(values))
  code
}

#' Install from CRAN whatever is lacking, and return the names of what still is
#' @inheritParams lacking
install_lacking <- function(packages) {
  absent <- lacking(packages)
  if (length(absent) > 0L) install_from_cran(packages[absent])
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
#' @param quick Flag: whether what must be compiled may be built unoptimised, which is much faster.
#'   Such packages go in `quick_library()`, and so does ntfnet, which needs them.
set_up <- function(target = "install", quick = FALSE) {
  options(warn = 1L, timeout = max(600, getOption("timeout")))
  dir.create("build", showWarnings = FALSE)
  # Also keeps the variables given to our Makefile out of the builds of R packages.
  Sys.setenv(MAKEFLAGS = paste0("-j", build_jobs()))
  use_writable_library()
  # Debugging symbols cost compile time and buy no speed. A user's own Makevars decides for itself.
  if (length(tools::makevars_user()) == 0L) {
    Sys.setenv(R_MAKEVARS_USER = normalizePath("tools/no-symbols.mk"))
  }
  needed <- needed_by(target)
  quick <- quick && .Platform$pkgType == "source"
  if (!quick || !dir.exists(quick_library())) install_from_apt(lacking(needed))
  if (quick && length(lacking(needed)) > 0L) {
    use_library(quick_library())
    message("Using quick builds under build/. For use from R, run `make install`")
  }
  failed <- install_lacking(needed)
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
  # BARE=1 leaves out the byte code and the help, which take most of the time after the compiler's.
  bare <- if (!is.null(setting("BARE"))) c("--no-byte-compile", "--no-docs")
  r_cmd("INSTALL", paste0("--library=", .libPaths()[1L]), bare, copy, log = "build/install.log")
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
