#' Plot a scan of ranks
#'
#' `"curve"` shows the core consistency and the error of every start against the rank. A line joins
#' the medians of the selected starts, and a vertical line marks the chosen rank, which has the best
#' score in the lowest panel (see [ntf_communities()]). That line is dashed if the choice is not
#' clear. Under the Poisson loss, the error is the deviance over that of one rate for all pairs and
#' slices.
#'
#' `"members"` shows the component-node matrix at each rank, as [plot_members()] does, in the order
#' and the colours of the chosen rank.
#'
#' @param x,object An `ntf_scan`, from [ntf_scan()].
#' @param type String: `"curve"` or `"members"`.
#' @param groups Known groups, as in [match_groups()], or `NULL`. With `ignore` and `rule`, it
#'   applies to `"members"`.
#' @param ranks Vector of whole numbers: the ranks to show. `NULL` shows all, or for `"members"` up
#'   to 16 spread over the scan. If it lacks the chosen rank, the nearest sets the colours.
#' @inheritParams plot.ntf_fit
#' @inherit plot.ntf_fit return
#' @examples
#' sim <- simulate_temporal_network(groups = 3, seed = 1)
#' scan <- ntf_scan(sim$contacts, ranks = 2:5, starts = 6, seed = 1)
#' plot(scan)
#' plot(scan, "members", groups = sim$nodes)
#' @export
plot.ntf_scan <- function(x, ...) draw(autoplot(x, ...))

#' @rdname plot.ntf_scan
#' @export
autoplot.ntf_scan <- function(object, type = "curve", groups = NULL, ignore = NULL, ...,
                              ranks = NULL, rule = "links") {
  check_dots(...)
  check_choice(type, c("curve", "members"))
  given <- c(groups = !is.null(groups), ignore = !is.null(ignore), rule = !missing(rule))
  check_applies(given, type, "members")
  scanned <- check_format(object)$ranks
  if (!is.null(ranks) && (!is.numeric(ranks) || length(ranks) == 0L || !all(ranks %in% scanned))) {
    abort_argument(ranks, paste("among the scan's", describe_ranks(scanned)), "ranks")
  }
  shown <- intersect(scanned, ranks %||% scanned)
  if (type == "curve") {
    return(plot_curve(object, shown))
  }
  chosen <- shown[which.min(abs(shown - object$choice$rank))]
  if (is.null(ranks) && length(shown) > 16L) {
    shown <- shown[round(seq(1, length(shown), length.out = 16L))]
    shown[which.min(abs(shown - chosen))] <- chosen
  }
  labels <- optional_labels(groups, ignore, object$tensor$nodes)
  views <- lapply(rlang::set_names(shown, paste("Rank", shown)), function(rank) {
    new_view(fit_from_scan(object, rank), labels, rule = rule)
  })
  plot_matrices(views, match(chosen, shown))
}

#' Core consistency, the error and the score, against the rank
#' @param scan An `ntf_scan`.
#' @param ranks Integer vector: those to show.
#' @noRd
plot_curve <- function(scan, ranks) {
  starts <- scan$starts[scan$starts$rank %in% ranks, ]
  poisson <- identical(scan$loss, "poisson")
  error <- if (poisson) "Relative deviance" else "Relative error"
  kinds <- c("Selected starts", "Other starts")
  points <- data.frame(
    rank = starts$rank, kind = factor(kinds[2L - starts$selected], kinds),
    measure = in_order(rep(c("Core consistency (%)", error), each = nrow(starts))),
    # Core consistency has no lower bound, and one wild start would flatten the curve.
    value = c(pmax(starts$core_consistency, 0), if (poisson) starts$loss else starts$relative_error)
  )
  points <- rbind(points, if (!is.null(scan[["scores"]])) {
    data.frame(
      rank = ranks, kind = kinds[1L], measure = "Score",
      value = scan$scores[match(ranks, scan$ranks)]
    )
  })
  points <- points[order(points$kind, decreasing = TRUE), ]
  selected <- points[points$kind == kinds[1L], ]
  medians <- stats::aggregate(value ~ rank + measure, selected, stats::median)
  choice <- scan$choice
  wrap <- ggplot2::label_wrap_gen(16L)
  plot <- ggplot2::ggplot(points, ggplot2::aes(.data$rank, .data$value)) +
    (if (choice$rank %in% ranks) {
      ggplot2::geom_vline(xintercept = choice$rank, linetype = if (choice$clear) "solid" else "22")
    }) +
    (if (length(ranks) > 1L) ggplot2::geom_line(data = medians, colour = "grey25")) +
    ggplot2::geom_point(ggplot2::aes(colour = .data$kind, shape = .data$kind), na.rm = TRUE) +
    ggplot2::facet_grid(measure ~ ., scales = "free_y", switch = "y", labeller = wrap) +
    ggplot2::scale_colour_manual(values = rlang::set_names(c("black", "grey60"), kinds)) +
    ggplot2::scale_shape_manual(values = rlang::set_names(c(4L, 1L), kinds)) +
    ggplot2::scale_x_continuous(breaks = ranks[spaced_out(ranks, diff(range(ranks)) / 25)]) +
    ggplot2::labs(
      x = "Rank", y = NULL, colour = NULL, shape = NULL,
      subtitle = sprintf(
        if (choice$clear) "Chosen rank: %d" else "No clear choice; the best guess is rank %d",
        choice$rank
      ),
      caption = caption_of(
        "The curves join the medians of the selected starts.",
        if (!is.null(scan[["scores"]])) "The score is the description saved, in nats.",
        if (any(starts$core_consistency < 0, na.rm = TRUE)) "Values below 0 are drawn at 0."
      )
    ) +
    theme_ntf(
      strip.placement = "outside", strip.text = ggplot2::element_text(size = 10),
      strip.clip = "off", panel.spacing.y = ggplot2::unit(14, "pt")
    )
  new_figure(plot, shared = NULL, twins = c("colour", "shape"))
}
