# The count model with members that the user gives.

#' Refuse the arguments that have no meaning once the members are given
#' @inheritParams ntf_communities
#' @noRd
check_given <- function(rank, loss, smooth, checkpoint) {
  clash <- c(
    rank = !is.null(rank), loss = !is.null(loss) && !identical(loss, "negbin"),
    smooth = isTRUE(smooth != 0), checkpoint = !is.null(checkpoint)
  )
  if (any(clash)) {
    abort_ntf(c(
      "{.arg members} fixes the communities of the count model, so {.arg {names(which(clash))}}
       cannot apply.",
      i = "Leave {cli::qty(sum(clash))}{?it/them} out."
    ), "argument")
  }
}

#' The fit with those members, whose `counts` have a `label` for each community
#' @param job List from `new_job()`.
#' @inheritParams ntf_communities
#' @noRd
fit_given <- function(job, members) {
  given <- given_vertices(given_rows(members, job$tensor), job$tensor)
  fit <- fit_held(job, given, "none")
  fit$counts$labels <- names(given) %||% NA_character_
  fit
}

#' The count model from some members, with the communities in their order
#' @inheritParams fit_given
#' @inheritParams fit_counts
#' @noRd
fit_held <- function(job, members, freedom) {
  held <- c(job, list(members = unname(members), freedom = freedom))
  new_count_fit(job, run_ranks(held, max(length(members), 1L), 1L), sorted = FALSE)
}

#' A row for each membership: the `ids`, the `code` of each in `levels`, and any `role`
#' @param tensor An `ntf_tensor`.
#' @inheritParams ntf_communities
#' @noRd
given_rows <- function(members, tensor) {
  if (inherits(members, "ntf_fit")) {
    cells <- data.table::rbindlist(
      lapply(member_weights(check_fit(members, "members")), `[`, c("row", "column")), idcol = "role"
    )
    nodes <- members$tensor$nodes
    labels <- members[["counts"]][["labels"]]
    # The nodes in no community are listed too, with no code, since they are not missing.
    return(list(
      ids = id_text(c(nodes[cells$row], nodes), tensor$nodes),
      levels = or_else(labels %||% rep(NA, members$rank), as.character(seq_len(members$rank))),
      code = c(cells$column, rep(NA, length(nodes))),
      role = if (is_one_way(members$tensor)) c(cells$role, rep(NA, length(nodes)))
    ))
  }
  if (is.logical(members) && is.matrix(members) && !is.null(rownames(members))) {
    labels <- in_order(colnames(members) %||% as.character(seq_len(ncol(members))))
    members <- data.frame(
      node = rownames(members)[row(members)],
      community = labels[ifelse(members, col(members), NA)]
    )
  }
  rows <- label_rows(members, tensor$nodes, "members", c("community", "group"))
  role <- if (is.data.frame(members)) members[["role"]]
  if (all(role %in% c("sender", "receiver"))) rows$role <- role
  rows
}

#' The vertices of each community that can have links, named by its label
#' @param rows List from `given_rows()`.
#' @inheritParams given_rows
#' @noRd
given_vertices <- function(rows, tensor) {
  nodes <- tensor$nodes
  node <- data.table::chmatch(rows$ids, nodes)
  check_common_ids(node, rows$ids, nodes, "members")
  vertex <- node
  code <- rows$code
  if (tensor$directed) {
    role <- rows$role %||% rep(NA, length(node))
    vertex <- c(
      replace(node, role %in% "receiver", NA), replace(node, role %in% "sender", NA) + length(nodes)
    )
    code <- c(code, code)
  }
  linked <- which(linked_vertices(tensor))
  kept <- vertex %in% linked
  members <- lapply(split(vertex[kept], factor(code[kept], seq_along(rows$levels))), unique)
  names(members) <- rows$levels
  able <- vapply(members, function(x) {
    length(unique((x - 1L) %% length(nodes))) > 1L &&
      (!tensor$directed || min(x) <= length(nodes) && max(x) > length(nodes))
  }, NA)
  if (!any(able)) {
    abort_ntf(c(
      "No community of {.arg members} has two nodes that could link with each other.",
      i = "A community needs two nodes with links, and with two kinds of node one of each."
    ), "labels")
  }
  report_given(list(
    "in `members` but not in the network, left out" = unique(rows$ids[is.na(node)]),
    "missing from `members`, left in no community" = setdiff(nodes, rows$ids)
  ), names(members)[!able])
  members <- members[able]
  # One community of all is the background.
  if (length(members) == 1L && length(members[[1L]]) == length(linked)) list() else members
}

#' @param cases List of character vectors of ids, named by what befell them.
#' @param dropped Character vector: the labels of the communities that are left out.
#' @noRd
report_given <- function(cases, dropped) {
  lines <- c(
    case_lines(cases),
    case_lines(
      list("with no two members that could link, left out" = dropped), "community", "communities"
    )
  )
  if (length(lines) > 0L) {
    cli::cli_inform(
      c("{.arg members} and the network do not match in full.", plain_bullets("lines", lines)),
      class = "ntfnet_message"
    )
  }
}
