#' @export
print.ntf_timeline <- function(x, ...) {
  tensor <- check_timeline(x)$fit$tensor
  numbers <- timeline_numbers(x)
  several <- length(numbers) > 1L
  sizes <- community_sizes(all_spells(x), tensor$n_slices)
  at_once <- unique(range(rowSums(sizes >= least_members)[links_per_slice(tensor) > 0L]))
  cat(sprintf(
    "<ntf_timeline> %s%s\n", count_of(length(numbers), "community", "communities"),
    if (several) sprintf(", %s at a time", paste(at_once, collapse = " to ")) else ""
  ))
  figures <- x[["figures"]]
  print_fields(
    Data = describe_tensor(tensor),
    Numbers = if (several) describe_numbers(numbers, x$fit$rank),
    Evidence = if (!is.null(figures)) describe_evidence(figures, length(numbers), "timeline"),
    Basis = if (several && !is.null(figures)) describe_basis(figures),
    Change = describe_change(x),
    Moves = describe_moves(x),
    Overlap = describe_overlap(x),
    Unassigned = describe_unassigned(x),
    Certainty = if (several) {
      sprintf(
        "a node's first community has a probability of %.2f on average, and %.0f%% of links follow
         no group.",
        stats::weighted.mean(x$stays$probability, x$stays$last - x$stays$first + 1), 100 * x$stray
      )
    },
    Events = count_events(x$events$event)
  )
  cat(sprintf("  %s\n", tell_events(x$events, tensor)), sep = "")
  invisible(x)
}

#' The timeline against its fit, if that is of the count model
#' @param x An `ntf_timeline`.
#' @noRd
describe_change <- function(x) {
  saving <- x$fit[["counts"]]$description_length - x[["figures"]]$description_length
  if (length(saving) == 0L) {
    NULL
  } else if (saving > 0) {
    sprintf("the description is %s nats shorter than the fit's.", big(ceiling(saving)))
  } else {
    "none shortens the description, so the timeline is the fit."
  }
}

#' @inheritParams describe_change
#' @noRd
describe_moves <- function(x) {
  spells <- join_stays(x$stays)
  movers <- spells$node[moves_of(spells)]
  if (length(movers) == 0L) {
    return("none. No node changes its community.")
  }
  sprintf(
    "%s, by %s of the %s.", big(length(movers)), big(length(unique(movers))),
    count_of(length(x$fit$tensor$nodes), "node")
  )
}

#' @inheritParams describe_change
#' @noRd
describe_unassigned <- function(x) {
  links <- tensor_links(x$fit$tensor)
  ends <- c(links$from, links$to)
  nodes <- length(unique(ends[is.na(spell_at(x$stays, ends, rep(links$slice, 2L)))]))
  if (nodes > 0L) sprintf(
    "%s with links at times, but then in no community.", count_of(nodes, "node")
  )
}

#' @inheritParams describe_change
#' @noRd
describe_overlap <- function(x) {
  nodes <- length(unique(x[["seconds"]]$node))
  bridges <- NROW(x[["bridges"]])
  c(
    if (nodes > 0L) sprintf("%s in more than one community.", count_of(nodes, "node")),
    if (bridges > 0L) {
      sprintf("%s of communities with extra links between them.", count_of(bridges, "pair"))
    }
  )
}

#' @param numbers Integer vector: those of a timeline's communities.
#' @param rank Integer: the fit's.
#' @noRd
describe_numbers <- function(numbers, rank) {
  lacking <- setdiff(seq_len(rank), numbers)
  paste(collapse = " ", c(
    if (max(numbers) <= rank) {
      "those of the fit."
    } else {
      sprintf("those of the fit, up to %d. Higher ones are communities that the fit lacks.", rank)
    },
    if (length(lacking) > 0L) {
      listed <- cli::ansi_collapse(lacking, last = " and ", trunc = 10L)
      sprintf("None here corresponds to the fit's %s.", listed)
    }
  ))
}

#' @param events Character vector.
#' @noRd
count_events <- function(events) {
  if (length(events) == 0L) {
    return("none.")
  }
  kinds <- c("birth", "death", "merge", "split", "arrival", "departure")
  counts <- table(events)[intersect(kinds, events)]
  resized <- sum(events %in% c("growth", "shrinkage"))
  paste0(toString(c(
    unlist(Map(count_of, counts, names(counts))),
    if (resized > 0L) count_of(resized, "change of size", "changes of size")
  )), ".")
}

#' A line for each of the largest events that befall a community, in order of time
#' @param events Data frame: a timeline's.
#' @param tensor An `ntf_tensor`.
#' @noRd
tell_events <- function(events, tensor) {
  reading <- time_reading(tensor, NULL)
  most <- 8L
  events <- events[!events$event %in% c("arrival", "departure"), ]
  shown <- events[sort(utils::head(order(-abs(events$after - events$before)), most)), ]
  lines <- vapply(seq_len(nrow(shown)), function(i) {
    event <- shown[i, ]
    gradual <- event$event %in% c("growth", "shrinkage") && !is.null(event[["since"]])
    slices <- if (gradual) c(event$since, event$until) else event$slice
    times <- tell_times(tensor$axis, slices, reading)
    what <- switch(event$event,
      birth = sprintf("is born, with %s members", big(event$after)),
      death = sprintf("dies, from %s members", big(event$before)),
      merge = sprintf("merges into %d, with %s members", event$other, big(event$before)),
      split = sprintf("splits from %d, with %s members", event$other, big(event$after)),
      sprintf(
        "%s from %s to %s members", if (event$event == "growth") "grows" else "shrinks",
        big(event$before), big(event$after)
      )
    )
    when <- paste(if (gradual) "Between" else "At", paste(times, collapse = " and "))
    sprintf("%s, community %d %s.", when, event$community, what)
  }, "")
  c(
    lines,
    if (nrow(events) > most) "These are the largest: tidy(x, \"events\") lists all.",
    if (nrow(events) > 0L && reading == "clock") {
      "Times are read as seconds since 00:00 on day 1. For the true ones, pass an origin."
    }
  )
}
