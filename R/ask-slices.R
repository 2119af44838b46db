# How unusual each slice is.

#' A row for each slice: see [tidy.ntf_fit()]
#' @param fit An `ntf_fit`.
#' @param model List from `count_model()`.
#' @noRd
slice_table <- function(fit, model = count_model(fit)) {
  tensor <- fit$tensor
  axis <- tensor$axis
  cells <- tensor_links(tensor)
  by_slice <- function(x) sum_by(x, cells$slice, tensor$n_slices)
  mean_of <- function(parts) cell_means(parts, cells$from, cells$to, cells$slice)
  links <- links_per_slice(tensor)
  background <- mean_of(model$parts[1L])
  stray <- by_slice(background / (background + mean_of(model$parts[-1L])))
  nats <- cbind(
    crowding(links, axis$end - axis$start), if (length(model$parts) > 1L) straying(links, stray)
  )
  # Fisher's method: a sum of exponential variables is gamma.
  surprise <- -stats::pgamma(rowSums(nats), ncol(nats), lower.tail = FALSE, log.p = TRUE)
  unknown <- function(x) replace(x, tensor$unobserved$slices, NA)
  list2DF(c(
    list(slice = seq_along(links)),
    if (is_layered(axis)) list(layer = axis$names) else list(time = axis_times(axis, axis$start)),
    lapply(Filter(length, list(
      links = links, weight = if (tensor$weights != "binary") by_slice(cells$value),
      expected = expected_by_slice(model_process(model), tensor$directed), surprise = surprise
    )), unknown)
  ))
}

#' Minus the log of the chance of as many links, by the mean and variance of the other slices that
#' have any, in proportion to their widths
#' @param links Integer vector.
#' @param width Numeric vector.
#' @noRd
crowding <- function(links, width) {
  busy <- which(links > 0L)
  nats <- numeric(length(links))
  others <- length(busy) - 1
  if (others > 1) {
    x <- as.double(links[busy])
    width <- width[busy]
    rate <- (sum(x) - x) / (sum(width) - width)
    squares <- sum(x^2 / width) - x^2 / width - rate * (sum(x) - x)
    mean <- rate * width
    variance <- pmax(squares * width / (others - 1), mean) * (1 + width / (sum(width) - width))
    size <- mean^2 / (variance - mean)
    nats[busy] <- -stats::pnbinom(x - 1, size, mu = mean, lower.tail = FALSE, log.p = TRUE)
  }
  nats
}

#' The same for as many links of the background, at its share in the other slices
#' @param stray Numeric vector: the links that the background is responsible for.
#' @inheritParams crowding
#' @noRd
straying <- function(links, stray) {
  share <- (sum(stray) - stray + 0.5) / (sum(links) - links + 1)
  # The beta's lower tail is the binomial's upper one, and takes counts that are not whole.
  ifelse(stray > 0, -stats::pbeta(share, stray, links - stray + 1, log.p = TRUE), 0)
}
