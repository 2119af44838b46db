#' Add new contacts to a fit
#'
#' Extends the fit's tensor with further contacts, and refits from where the fit stands. That is
#' much quicker than starting anew, and every community keeps its number. The result can be updated
#' in turn.
#'
#' The rank, loss, smoothing, direction and kind of weights stay as they are, and so does the
#' record of how they were chosen. Since the numbering is
#' kept, `lambda` in [ntf_factors()] need not be decreasing after an update. Members that were given
#' to [ntf_communities()] stay too, and new nodes are then in no community.
#'
#' @section When the communities change:
#' A warm start adjusts the communities that it has, and would miss a group that forms in the new
#' contacts. So a fresh start is tried too, and is taken if it shortens the count model's
#' description, or lowers another loss by more than 0.5% of what the model explains (or leaves
#' unexplained, if that is less). Its components get the old numbers by optimal assignment,
#' and a warning of class `ntfnet_warning_replaced` names any number that now stands for a different
#' community. To choose the rank anew, call `ntf_communities(fit$tensor)`.
#'
#' @section Slices:
#' The fit's slices are continued as far as the new contacts reach, ends included, and these may
#' also fall in slices that exist. Give each contact once: one given again is counted again, unless
#' the weights are binary. The old contacts stay in their slices, even those on the last edge.
#' * Slices from `width` or `slices` continue at the same width.
#' * Calendar slices, as from `breaks = "day"`, continue on the calendar, and other slices from
#'   `breaks` at the width of the last, unless `breaks` gives further edges.
#' * With a slice for each distinct time, or each layer, every new one adds a slice.
#'
#' Where slices have a width or edges, a contact before the first is an error.
#'
#' @param object An `ntf_fit`, from [ntf_communities()].
#' @param newdata Anything that [temporal_tensor()] takes: the new contacts only. They may bring new
#'   nodes. The slices of a list or an array must be named by their times or layers. A file's
#'   dates are read in the fit's time zone, and numeric times count from its `origin`, if any.
#' @param ... Must be empty.
#' @param newcomers String: what a new node's past counts as. `"zero"` says that it was there and
#'   met nobody, as a tensor built from all the contacts would. `"unobserved"` says that it was not
#'   there, and leaves out the old slices before its first contact (or the old layers in which it
#'   has none), so that it is not taken for a weak member.
#' @param unobserved Further cells that were not observed, as in [temporal_tensor()], on the
#'   extended slices. The fit's own stay unobserved, but none reaches into the new slices, not even
#'   a period that ended at `Inf`.
#' @param breaks Increasing vector of times: further edges, for a fit cut by `breaks`.
#' @param starts Whole number: how many fresh starts to try beside the warm one. May be 0.
#' @param control The result of [ntf_control()], or `NULL` for the fit's own. Factors in its `init`
#'   are not used.
#' @inheritParams temporal_tensor
#' @inheritParams ntf_communities
#' @return An `ntf_fit` of all the contacts. Its element `updates` counts the updates so far.
#' @examples
#' contacts <- simulate_temporal_network(groups = 3, seed = 1)$contacts
#' fit <- ntf_communities(contacts[contacts$time <= 50, ], rank = 3, width = 1, seed = 1)
#' later <- update(fit, contacts[contacts$time > 50, ])
#' later
#' table(before = dominant_community(fit), after = dominant_community(later))
#' @importFrom stats update
#' @export
update.ntf_fit <- function(object, newdata, ..., newcomers = "zero", unobserved = NULL,
                           breaks = NULL, columns = NULL, starts = 1, threads = NULL,
                           control = NULL) {
  check_dots(..., .reading = reading_arguments())
  check_fit(object)
  starts <- check_count(starts, min = 0, limit = limits$starts)
  check_choice(newcomers, c("zero", "unobserved"))
  control <- check_class(control %||% object$control, "ntf_control", "ntf_control")
  contacts <- new_contacts(if (!missing(newdata)) newdata, columns, object$tensor)
  grown <- extend_tensor(object$tensor, contacts, breaks, unobserved, newcomers)

  if (is.list(control$init)) control <- with_init(control, NULL)
  job <- new_job(grown$tensor, object$loss, object$smooth, 1L, object$seed, threads, control)
  fit <- if (job$loss == "negbin") {
    update_counts(job, object, grown, starts)
  } else {
    update_factors(job, object, grown, starts)
  }
  fit["choice"] <- list(object$choice)
  fit$updates <- (object[["updates"]] %||% 0L) + 1L
  warn_about_fit(fit)
}

#' @param job List from `new_job()`, on the extended tensor.
#' @param grown List from `extend_tensor()`.
#' @inheritParams update.ntf_fit
#' @noRd
update_factors <- function(job, object, grown, starts) {
  warm <- continue_fit(job, extend_factors(object, grown))
  if (starts == 0L) {
    return(warm)
  }
  fresh <- new_fit(job, run_ranks(job, warm$rank, seq_len(starts)), warm$rank)
  loss <- min(fresh$starts$loss)
  better <- warm$starts$loss - loss > 0.005 * min(loss, abs(1 - loss)) + 1e-6
  if (better) succeed_fit(warm, fresh) else warm
}

#' The old members are the start, from which any node may move. New nodes start in no community.
#' @inheritParams update_factors
#' @noRd
update_counts <- function(job, object, grown, starts) {
  vertices <- c(grown$nodes, length(job$tensor$nodes) + grown$nodes)
  members <- lapply(if (!is_groupless(object)) member_vertices(object), function(x) vertices[x])
  given <- has_given_members(object)
  warm <- fit_held(job, members, if (given) "none" else "vertices")
  warm$counts$labels <- object$counts[["labels"]]
  if (starts == 0L || given) {
    return(warm)
  }
  fresh <- new_count_fit(job, run_ranks(job, object$rank, seq_len(starts)))
  shorter <- fresh$counts$description_length < warm$counts$description_length
  if (shorter && fresh$rank == warm$rank) succeed_fit(warm, fresh) else warm
}

#' The same solver settings with another beginning
#' @param control An `ntf_control`.
#' @inheritParams ntf_control
#' @noRd
with_init <- function(control, init) {
  ntf_control(control$max_iter, control$tol, control$solver, init)
}

#' @param fit An `ntf_fit`.
#' @param columns Integer vector: the components in their new order.
#' @noRd
renumber_fit <- function(fit, columns) {
  fit$factors <- select_components(fit$factors, columns)
  fit
}

#' A warm start, with its components in the order of the given ones, which are not stored
#' @param job List from `new_job()`.
#' @param factors List from `extend_factors()`.
#' @noRd
continue_fit <- function(job, factors) {
  rank <- length(factors$lambda)
  run <- run_ranks(replace(job, "control", list(with_init(job$control, factors))), rank)
  renumber_fit(new_fit(job, run, rank), order(run$best[[1L]]$order))
}

#' A fresh fit under the numbering of the warm one that it replaces
#' @param warm,fresh Objects of class `ntf_fit`, on one tensor.
#' @noRd
succeed_fit <- function(warm, fresh) {
  fresh <- renumber_fit(fresh, match_labels(congruence(fresh, warm)))
  numbers <- seq_len(warm$rank)
  replaced <- which(values_at(congruence(fresh, warm), numbers, numbers) < 0.5)
  if (length(replaced) > 0L) {
    warn_plainly(paste(
      if (length(replaced) == 1L) "Community" else "Communities", toString(replaced),
      "gave way to a better fit. `starts = 0` keeps the old ones, at a higher loss."
    ), "replaced")
  }
  fresh
}

#' @param tensor An `ntf_tensor`: the fit's.
#' @inheritParams update.ntf_fit
#' @noRd
new_contacts <- function(newdata, columns, tensor) {
  if ((is.data.frame(newdata) || is.character(newdata)) && NROW(newdata) == 0L) {
    abort_ntf("{.arg newdata} has no contacts to add.", "data")
  }
  two_kinds <- !is.null(tensor[["kinds"]])
  contacts <- as_contacts(
    own_contacts(newdata), columns, tensor$weights, if (!two_kinds) tensor$directed, "newdata",
    axis_zone(tensor$axis), two_kinds
  )
  if (two_kinds && identical(contacts$source$kinds, rev(tensor$kinds$names))) {
    contacts[c("from", "to")] <- contacts[c("to", "from")]
    contacts$source$nodes <- rev(contacts$source$nodes)
    contacts$source$absent$second <- !as.logical(contacts$source$absent$second)
  }
  if (isFALSE(contacts$source$dated)) {
    abort_ntf("Name the slices of {.arg newdata} by their times or layers.", "data")
  }
  if (contacts$source$one_way && !tensor$directed) {
    warn_ntf("The fit is undirected, so the directions in {.arg newdata} were merged.", "dropped")
  }
  map_times(contacts, on_axis, tensor$axis)
}

#' A fit's factors, as a start on a larger tensor
#'
#' A new node or slice starts at each community's mean, from which one step takes it to its own
#' links' share. Old weights are lifted a little, since the Poisson solver leaves a zero only slowly
#' and the new contacts may call for it.
#' @param fit An `ntf_fit`.
#' @param grown List from `extend_tensor()`.
#' @noRd
extend_factors <- function(fit, grown) {
  lift <- if (fit$loss == "poisson") 0.01 else 0
  extend <- function(x, rows, count) {
    means <- colMeans(x)
    result <- matrix(means, count, ncol(x), byrow = TRUE)
    result[rows, ] <- x + rep(lift * means, each = nrow(x))
    result
  }
  old <- ntf_factors(fit)
  sides <- Map(
    function(x, before, after) extend(x, match(grown$nodes[before], after), length(after)),
    old[c("A", "B")], side_nodes(fit$tensor), side_nodes(grown$tensor)
  )
  c(
    sides[c("A", if (fit$tensor$directed) "B")],
    list(
      C = extend(old$C, grown$slices, grown$tensor$n_slices),
      # An empty component gets a chance to take up something new.
      lambda = replace(old$lambda, old$lambda == 0, 1e-3 * max(old$lambda))
    )
  )
}
