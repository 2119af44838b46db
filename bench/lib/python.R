# The Python that runs the peers which R lacks.

path <- Sys.getenv("PYTHON", "/usr/bin/python3")

#' A module's name and version, or `NULL` if Python lacks it
#' @param module String.
#' @param field String: the module's attribute that holds its version.
version <- function(module, field = "__version__") {
  if (!nzchar(Sys.which(path))) {
    return(NULL)
  }
  code <- shQuote(sprintf("import %1$s; print('%1$s', %1$s.%2$s)", module, field))
  said <- suppressWarnings(system2(path, c("-c", code), stdout = TRUE, stderr = FALSE))
  if (length(said) == 1L) said
}

environment()
