#' @keywords internal
#' @importFrom rlang %||% .data
#' @importFrom Rcpp sourceCpp
#' @useDynLib ntfnet, .registration = TRUE
"_PACKAGE"
