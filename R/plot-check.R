# The data beside simulations from the fit.

# If the model is right, the data are the highest of these and themselves at one point in twenty.
check_draws <- 19L

#' A panel for each statistic, with the data's curve over the range of the simulations'
#' @param fit An `ntf_fit`.
#' @noRd
plot_check <- function(fit) {
  tensor <- fit$tensor
  samples <- lapply(c(list(tensor), simulate(fit, check_draws, fit$seed)), check_samples)
  panels <- check_titles(tensor)
  curves <- stack_rows(names(panels), function(name) {
    curve <- check_curves(lapply(samples, `[[`, name), name %in% c("pairs", "activity", "gaps"))
    drawn <- curve$y[, -1L, drop = FALSE]
    data.frame(
      panel = factor(panels[[name]], panels), x = curve$x, observed = curve$y[, 1L],
      low = apply(drawn, 1L, min), high = apply(drawn, 1L, max), middle = rowMeans(drawn)
    )
  })
  simulated <- sprintf("Mean and range of %d simulations", check_draws)
  plot <- ggplot2::ggplot(curves, ggplot2::aes(.data$x)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$low, ymax = .data$high), fill = "#56B4E9", alpha = 0.4
    ) +
    ggplot2::geom_path(ggplot2::aes(y = .data$middle, colour = simulated), linewidth = 0.4) +
    ggplot2::geom_path(ggplot2::aes(y = .data$observed, colour = "Observed"), linewidth = 0.5) +
    ggplot2::facet_wrap(~panel, ncol = 3L, scales = "free") +
    ggplot2::scale_colour_manual(
      values = rlang::set_names(c("black", "#0072B2"), c("Observed", simulated)),
      breaks = c("Observed", simulated)
    ) +
    ggplot2::scale_x_continuous(breaks = whole_breaks, labels = big) +
    ggplot2::scale_y_sqrt(limits = c(0, NA), breaks = root_breaks, labels = big) +
    ggplot2::labs(colour = NULL) +
    ggplot2::labs(x = NULL, y = "Number, on a square-root scale", caption = caption_of(
      "Where the black line leaves the band, the model is wrong about the data.",
      if ("gaps" %in% names(panels)) "It has no bursts, so real pairs mostly meet again sooner.",
      if (fit$loss != "negbin") "The simulations are of the count model with this fit's members."
    )) +
    theme_panels(length(panels))
  new_figure(plot, shared = NULL)
}

#' The title of each panel, which says what is along y and along x
#' @param tensor An `ntf_tensor`.
#' @noRd
check_titles <- function(tensor) {
  noun <- slice_noun(tensor$axis)
  weight <- if (tensor$weights == "binary") "links" else "in all"
  c(
    degree = "Degrees\nNodes with at least x partners",
    strength = "Links of nodes\nNodes with at least x links",
    weight = sprintf("Pair weights\nPairs with at least x %s", weight),
    pairs = sprintf("Distinct pairs\nPairs that have met by %s x", noun),
    activity = sprintf("Activity\nLinks in %s x", noun),
    gaps = if (!is_layered(tensor$axis)) "Bursts\nReturns of a pair after x slices"
  )
}

#' The values behind each panel
#' @inheritParams check_titles
#' @noRd
check_samples <- function(tensor) {
  ends <- unlist(pair_ends(tensor), use.names = FALSE)
  count <- diff(tensor$pair_start)
  first <- utils::head(tensor$pair_start, -1L) + 1L
  gaps <- diff(c(0L, tensor$slice))[-first]
  list(
    degree = tabulate(ends, length(tensor$nodes)), strength = c(rowsum(c(count, count), ends)),
    weight = cpp_aggregate_pairs(tensor),
    pairs = cumsum(tabulate(tensor$slice[first] + 1L, tensor$n_slices)),
    activity = links_per_slice(tensor), gaps = tabulate(gaps, 20L)
  )
}

#' Positions `x`, and a matrix `y` with a column for each sample
#' @param samples List of numeric vectors.
#' @param in_order Logical: are they curves already? If not, they count the values of at least `x`.
#' @noRd
check_curves <- function(samples, in_order) {
  if (in_order) {
    y <- do.call(cbind, samples)
    # As in the other figures, neighbours among very many slices are merged.
    bin <- (seq_len(nrow(y)) - 1L) %/% ceiling(nrow(y) / 500)
    mean_of <- function(x) rowsum(x, bin) / tabulate(bin + 1L)
    return(list(x = c(mean_of(seq_len(nrow(y)))), y = unname(mean_of(y))))
  }
  most <- max(unlist(samples), 1)
  x <- unique(ceiling(most * seq(0, 1, length.out = 301L)^2))
  x <- if (all(samples[[1L]] %% 1 == 0)) x[-1L] else most * seq(0, 1, length.out = 301L)[-1L]^2
  at_least <- function(values) length(values) - findInterval(x, sort(values), left.open = TRUE)
  list(x = x, y = matrix(vapply(samples, at_least, x), length(x)))
}

#' Round whole numbers that are about evenly spaced on a square-root scale
#' @param limits Two numbers.
#' @noRd
root_breaks <- function(limits) unique(round(signif(limits[2L] * c(0, 0.05, 0.3, 0.75), 1L)))
