#' Synthetic contacts from a fit or a timeline
#'
#' Draws new records from the count model, on the same nodes: with the same communities, activities
#' and profiles in time, and with pairs that recur as much as the real ones do. Which pairs meet is
#' drawn anew. The time taken follows the links that are drawn.
#'
#' A fit with another loss is simulated by the count model with that fit's members. Counts and
#' summed weights fall in lumps, so that a draw has about as many links as the data.
#' [`plot(fit, "check")`][plot.ntf_fit] shows what else the draws get right. These are their limits:
#' * There are no bursts: a pair's links do not come in runs of slices. Outbreaks therefore tend to
#'   be larger than on the real contacts.
#' * A community only adds links among its members. Where known groups avoid themselves or seek each
#'   other, as patients and nurses do, the draws do not keep their contact matrix.
#' * Where pairs have binary links in most slices, the draws have too few, and a warning says so.
#' * The parameters are taken as known, so draws vary less than new studies would.
#'
#' @section After the last slice:
#' The slices are continued as [update()][update.ntf_fit] would continue them. Each community then
#' has its mean activity at the same point of a cycle: the first of the week, the day and the year
#' that the record covers, and that is longer than a slice. Numeric times count as seconds for this,
#' so multiply hours or days into seconds first. With no such cycle, `simulate()` repeats the
#' record, and [predict()][predict.ntf_fit] takes its mean.
#'
#' A pair keeps its own rate throughout, so a longer record has more links for each pair as well as
#' more pairs. In a timeline, the members and the absences of the last slice stay.
#'
#' @param object An `ntf_fit`, from [ntf_communities()], or an `ntf_timeline`, from
#'   [community_timeline()].
#' @param nsim Whole number: how many records to draw.
#' @param seed Whole number, which leaves R's random state alone, or `NULL` to draw one from it, so
#'   that [set.seed()] governs.
#' @param slices Whole number: how many slices each record has, counted from the first that was
#'   observed. `NULL` gives as many as the fit has.
#' @param ... Must be empty.
#' @return A list of `nsim` objects of class `ntf_tensor`, with the direction, the kind of weights
#'   and the unobserved cells of the fitted one. Its attribute `seed` repeats the draws.
#' @seealso [as.networkDynamic()][as.networkDynamic.ntf_tensor], which hands a draw to statnet, and
#'   `vignette("hospital", package = "ntfnet")`.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, width = "15 min", seed = 1)
#' fit$tensor
#' simulate(fit, seed = 1)[[1]]
#'
#' # Five days, from the two that were observed.
#' week <- simulate(fit, slices = 5 * 96, seed = 1)[[1]]
#' plot(week)
#' @importFrom stats simulate
#' @export
simulate.ntf_fit <- function(object, nsim = 1, seed = NULL, slices = NULL, ...) {
  check_dots(...)
  tensor <- check_fit(object, "object")$tensor
  plan <- simulation_plan(tensor, nsim, seed, slices)
  process <- model_process(count_model(object), plan$mask, max(plan$n_slices, tensor$n_slices))
  draw_tensors(plan, process, later_activity(plan, process$activity))
}

#' @rdname simulate.ntf_fit
#' @export
simulate.ntf_timeline <- function(object, nsim = 1, seed = NULL, slices = NULL, ...) {
  check_dots(...)
  tensor <- check_timeline(object, "object")$fit$tensor
  plan <- simulation_plan(tensor, nsim, seed, slices)
  process <- object[["process"]]
  if (is.null(process)) {
    abort_ntf(c(
      "This timeline was saved by an earlier version, and holds no rates to draw from.",
      i = "{.code community_timeline(x$fit)} finds it anew."
    ), "unsupported")
  }
  # A component's rhythm is known from the slices in which it had members.
  spells <- process$spells
  spells$community <- spells$component
  sizes <- community_sizes(spells, tensor$n_slices)
  quiet <- links_per_slice(tensor) == 0L
  later <- later_activity(plan, replace(process$activity, sizes == 0L & !quiet, NA))
  last <- max(which(!quiet))
  process$spells$last[spells$last == last] <- max(plan$n_slices, tensor$n_slices)
  process$activity <- process$activity * process$dilution
  draw_tensors(plan, process, scale_columns(later, process$dilution[last, ]))
}

#' The checked arguments, with the `axis` of the draws and the `mask` of their unobserved cells
#' @param tensor An `ntf_tensor`: the fitted one.
#' @inheritParams simulate.ntf_fit
#' @noRd
simulation_plan <- function(tensor, nsim, seed, slices) {
  nsim <- check_count(nsim, limit = limits$starts)
  n_slices <- check_count(slices %||% tensor$n_slices, arg = "slices", limit = limits$slices)
  links <- length(tensor$slice) * max(1, n_slices / tensor$n_slices)
  check_room((100 + 12 * nsim) * links, "The simulation", "Ask for fewer slices or draws.")
  list(
    tensor = tensor, nsim = nsim, seed = resolve_seed(seed), n_slices = n_slices,
    axis = axis_of_length(tensor$axis, n_slices), mask = tensor$unobserved
  )
}

#' Each component's activity in the slices after the fitted ones
#' @param plan List from `simulation_plan()`.
#' @param activity Numeric matrix, fitted slices by components, `NA` where it is unknown.
#' @noRd
later_activity <- function(plan, activity) {
  axis <- plan$tensor$axis
  later <- seq_len(plan$n_slices)[-seq_len(nrow(activity))]
  if (length(later) == 0L) {
    return(activity[0L, , drop = FALSE])
  }
  activity[plan$mask$slices, ] <- NA
  if (!is.null(rhythm_of(axis))) {
    return(continue_links(activity, axis, lapply(plan$axis[c("start", "end")], `[`, later)))
  }
  usual <- or_else(colMeans(activity, na.rm = TRUE), 0)
  again <- activity[(later - 1L) %% nrow(activity) + 1L, , drop = FALSE]
  or_else(again, rep(usual, each = length(later)))
}

#' @param process List from `model_process()`, whose spells reach the last slice of all.
#' @param later Numeric matrix from `later_activity()`.
#' @inheritParams later_activity
#' @noRd
draw_tensors <- function(plan, process, later) {
  tensor <- plan$tensor
  drawn <- seq_len(plan$n_slices)
  process$activity <- rbind(process$activity, later)
  expected <- expected_by_slice(process, tensor$directed)
  longer <- max(sum(expected[drawn]) / sum(expected[seq_len(tensor$n_slices)]), 1e-9)
  spread <- fitted_spread(process, tensor)
  model <- drawing_model(process, tensor, plan$n_slices, longer, spread)
  mask <- plan$mask
  if (plan$n_slices < tensor$n_slices) mask <- sub_unobserved(mask, seq_along(tensor$nodes), drawn)
  tally <- 0
  draws <- lapply(seq_len(plan$nsim), function(number) {
    links <- cpp_draw_contacts(model, plan$seed, number)
    if (length(links$slice) == 0L) {
      abort_ntf(c(
        "Draw {number} has no links, and a tensor needs one.",
        i = "The model expects only {signif(sum(expected[drawn]), 2L)}. Fit more contacts, or raise
             {.arg slices}."
      ), "data")
    }
    tally <<- tally + c(links$unplaced, length(links$slice))
    links$value <- links$count * process$unit
    tensor_like(tensor, links, tensor$nodes, tensor[["kinds"]], plan$axis, mask)
  })
  if (tally[1L] > sum(tally) / 10) {
    warn_ntf(c(
      "The draws lack {round(100 * tally[1L] / sum(tally))}% of the model's links, whose pairs had
       no {slice_noun(tensor$axis)} left for them.",
      i = "Binary links have a ceiling, and the model has none. Fit narrower slices, or with
           {.code weights = \"count\"}."
    ), "dropped")
  }
  structure(draws, seed = plan$seed)
}

#' What `cpp_draw_contacts()` takes, for a record of the first `n_slices`
#'
#' A pair's rate is drawn once. So a record with more links has the same shapes, at longer odds.
#' @param n_slices Integer.
#' @param longer Number: the links that it expects, over those of the fitted record.
#' @param spread Number from `fitted_spread()`.
#' @inheritParams draw_tensors
#' @inheritParams simulation_plan
#' @noRd
drawing_model <- function(process, tensor, n_slices, longer, spread) {
  odds <- expm1(process$recurrence) * longer
  process$activity[-seq_len(n_slices), ] <- 0
  list(
    spells = process$spells, intensity = process$activity / (process$unit * odds),
    nodes = length(tensor$nodes), directed = tensor$directed, binary = tensor$weights == "binary",
    recurrence = log1p(odds), spread = spread * longer
  )
}

#' The concentration at which draws spread their weights over as many links as the data have
#' @inheritParams drawing_model
#' @noRd
fitted_spread <- function(process, tensor) {
  if (tensor$weights == "binary") {
    return(Inf)
  }
  excess <- function(log_spread) {
    model <- drawing_model(process, tensor, tensor$n_slices, 1, exp(log_spread))
    length(cpp_draw_contacts(model, 1L, 0L)$slice) - length(tensor$slice)
  }
  # From nearly one lump for each pair to nearly independent counts.
  range <- log(c(1 / 64, 64 * tensor$n_slices))
  ends <- vapply(range, excess, 0)
  if (ends[1L] >= 0 || ends[2L] <= 0) {
    return(exp(range[1L + (ends[2L] <= 0)]))
  }
  exp(stats::uniroot(excess, range, f.lower = ends[1L], f.upper = ends[2L], tol = 0.05)$root)
}
