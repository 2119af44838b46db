# What the explorer shows of a fit or a timeline. Communities are counted from 1, and 0 is none.

#' @param view List from `new_view()`.
#' @return List of the `verdict`; the communities' `number`, `title` and `members`; each node's
#'   `home`; the `spells`, a row for each membership; the `links` with their `community` and those
#'   of their ends; the `activity`, slices by communities; the nodes' `absences`; and the `marks` on
#'   the axis, best first.
#' @noRd
fit_story <- function(view) {
  fit <- view$fit
  home <- or_else(home_community(view), 0L)
  members <- tidy_members(fit, view$rule)
  members <- members[order(-members$weight), ]
  node <- match(members$node, fit$tensor$nodes)
  spells <- data.frame(node, members[c("community", "probability")])
  spells$main <- spells$community == home[node]
  spells$role <- if (is_one_way(fit$tensor)) members$role
  links <- as.list(tensor_links(fit$tensor)[c("from", "to", "slice")])
  held <- hold_members(fit)
  slices <- slice_table(fit, count_model(fit, held))
  odd <- which(slices$surprise > log(20 * sum(slices$links > 0L, na.rm = TRUE)))
  odd <- odd[order(-slices$surprise[odd])]
  list(
    verdict = verdict_story(weigh_members(fit, held = held), fit$rank, "fit"),
    number = view$shown, title = view$title, home = home, spells = spells,
    members = unname(lapply(split(node, factor(spells$community, view$shown)), unique)),
    links = c(links, list(
      community = likeliest_communities(fit)$community,
      from_home = home[links$from], to_home = home[links$to]
    )),
    activity = shares_by_slice(fit), absences = unobserved_runs(fit$tensor),
    marks = data.frame(slice = odd, text = sprintf("unusual, surprise %.1f", slices$surprise[odd]))
  )
}

#' What `fit_story()` gives, with the `moves`. Members are those who ever are.
#' @param x An `ntf_timeline`.
#' @inheritParams new_view
#' @noRd
timeline_story <- function(x, labels, names) {
  tensor <- x$fit$tensor
  number <- timeline_numbers(x)
  spells <- all_spells(x)
  spells$community <- match(spells$community, number)
  stays <- spells[!spells$second, ]
  links <- timeline_links(spells, tensor)
  longest <- spells[order(spells$second, spells$first - spells$last), ]
  cells <- links$slice + tensor$n_slices * (links$community - 1L)
  moved <- moves_of(stays)
  moved <- moved[order(stays$first[moved])]
  events <- x$events[!x$events$event %in% c("arrival", "departure"), ]
  events <- events[order(-abs(events$after - events$before)), ]
  list(
    verdict = verdict_story(x[["figures"]], length(number), "timeline"),
    number = number, title = timeline_titles(x, names, labels), links = links,
    home = or_else(longest$community[match(seq_along(tensor$nodes), longest$node)], 0L),
    spells = cbind(spells[names(spells) != "second"], main = !spells$second),
    members = unname(lapply(split(longest$node, longest$community), unique)),
    activity = matrix(tabulate(cells, tensor$n_slices * length(number)), tensor$n_slices),
    absences = rbind(unobserved_runs(tensor), x[["absences"]]),
    moves = data.frame(
      node = stays$node[moved], from = stays$community[moved - 1L], to = stays$community[moved],
      slice = stays$first[moved], probability = stays$probability[moved]
    ),
    marks = data.frame(
      slice = events$slice, text = sprintf("%s of community %d", events$event, events$community)
    )
  )
}

#' The links, each with the first community that its ends share, or else any other that they do
#' @param spells Data frame from `all_spells()`.
#' @param tensor An `ntf_tensor`.
#' @noRd
timeline_links <- function(spells, tensor) {
  links <- as.list(tensor_links(tensor)[c("from", "to", "slice")])
  stays <- spells[!spells$second, ]
  links[c("from_home", "to_home")] <- lapply(links[c("from", "to")], function(node) {
    or_else(stays$community[spell_at(stays, node, links$slice)], 0L)
  })
  links$community <- links$from_home * (links$from_home == links$to_home)
  others <- unique(spells$community[spells$second])
  spells <- spells[spells$community %in% others, ]
  open <- which(links$community == 0L)
  # For each end, the open links by the communities that it is in at the time.
  ends <- lapply(links[c("from", "to")], function(node) {
    own <- match_all(node[open], spells$node)
    slice <- links$slice[open][own$of]
    now <- spells$first[own$at] <= slice & slice <= spells$last[own$at]
    column <- match(spells$community[own$at[now]], others)
    new_cells(own$of[now], column, 1, c(length(open), length(others)))
  })
  shared <- keep_cells(ends$from, values_at(ends$to, ends$from$row, ends$from$column) > 0)
  links$community[open] <- or_else(others[shared$column[row_peaks(shared)]], 0L)
  links
}

#' The runs in which a node was unobserved, as absences with no `probability`
#' @param tensor An `ntf_tensor`.
#' @noRd
unobserved_runs <- function(tensor) {
  mask <- tensor$unobserved
  runs <- lapply(list(node = mask$node, first = mask$first, last = mask$last), as.integer)
  list2DF(c(runs, list(probability = rep(NA_real_, length(runs$node)))))
}

#' The `evidence` and the `basis`, each as a word and a sentence
#' @param figures List from `count_figures()`, or `NULL` for a timeline that was saved without.
#' @inheritParams describe_evidence
#' @noRd
verdict_story <- function(figures, rank, what) {
  if (is.null(figures)) {
    return(list(
      evidence = "unknown", basis = "unknown",
      text = "This timeline was saved by an earlier version. community_timeline(x$fit) judges it."
    ))
  }
  verdict <- judge_counts(figures)[c("evidence", "basis")]
  sentences <- c(
    sub("^\\w+[.] ", "", describe_evidence(figures, rank, what)),
    if (verdict$basis != "none") paste("They rest on", sub("^\\w+: ", "", describe_basis(figures)))
  )
  c(verdict, list(text = gsub("\\s+", " ", paste(sentences, collapse = " "))))
}

#' Each node's known group as text, or `NA`
#' @param nodes Character vector of ids.
#' @inheritParams match_groups
#' @noRd
node_groups <- function(groups, nodes) {
  labels <- as_labels(groups, nodes)
  labels$levels[labels$code[match(nodes, labels$ids)]]
}
