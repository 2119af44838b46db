#' Who is in each community
#'
#' `community_members()` turns the weights of [ntf_factors()] into memberships, which may overlap.
#' `dominant_community()` gives each node the one community that accounts for most of its links: the
#' one in which the fit expects the most of them.
#'
#' @section Members of the count model:
#' The count model decides its own members, and `rule = "links"` gives those: the nodes with a
#' positive weight. A node's dominant community is its primary one, and any other is secondary. A
#' node in none is unassigned, and its dominant community is `NA`.
#'
#' @inheritParams ntf_factors
#' @param rule String or number. `"kmeans"` is the paper's rule: split each community's weights
#'   into a low and a high class, by exact 2-means. It leaves out quiet nodes, so `"links"` also
#'   admits a node to its dominant community when at least half of its links, counted over slices,
#'   go to that community's 2-means members. A number is a threshold that a weight must exceed, on
#'   columns of unit length.
#' @param role String, for directed fits: `"sender"`, `"receiver"`, or `"any"` for both together.
#'   `"links"` counts sent and received links together, and admits a node in the role that most of
#'   its links with the members have. With two kinds of node, it is `"any"` or the name of one.
#' @return `community_members()`: a logical matrix, nodes by rank, with ids as row names. With two
#'   kinds of node, its attribute `kind` has that of each row.
#'
#'   `dominant_community()`: an integer vector named by id, `NA` for a node that no community
#'   explains. Under the other losses a node can have one and yet be a member of none.
#' @examples
#' file <- system.file("extdata", "school.tsv.gz", package = "ntfnet")
#' fit <- ntf_communities(file, rank = 8, width = "13 min", starts = 4, seed = 1)
#' members <- community_members(fit)
#' colSums(members)
#' names(which(members[, 1]))
#' table(dominant_community(fit), useNA = "ifany")
#' @export
community_members <- function(fit, rule = "links", role = "any") {
  members <- as_pattern(memberships(fit, rule, role))
  dimnames(members) <- list(fit$tensor$nodes, NULL)
  attr(members, "kind") <- node_kind(fit$tensor)
  members
}

#' What `community_members()` gives, as cells
#' @inheritParams community_members
#' @noRd
memberships <- function(fit, rule = "links", role = "any") {
  roles <- member_roles(check_fit(fit), role)
  add_cells(member_weights(fit, rule)[roles])
}

#' The members on each side of a link, as the cells of their weights, which may be 0
#' @inheritParams community_members
#' @return List of `sender`, and `receiver` if the fit is directed.
#' @noRd
member_weights <- function(fit, rule = "links") {
  if (!(is_number(rule) && rule >= 0) && !rlang::is_string(rule, c("links", "kmeans"))) {
    abort_argument(rule, "\"links\", \"kmeans\" or a non-negative number", "rule")
  }
  weights <- lapply(rlang::set_names(member_roles(fit, "any")), stored_weights, fit = fit)
  weigh <- function(cells, x) replace(cells, "value", list(values_at(x, cells$row, cells$column)))
  if (has_own_members(fit, rule)) {
    if (is.null(fit[["cover"]])) {
      return(lapply(weights, as_cells))
    }
    return(Map(weigh, cover_members(fit$cover, fit$tensor), weights))
  }
  split <- lapply(lapply(weights, as_cells), function(cells) {
    thresholds <- vapply(by_column(cells, cells$value), member_threshold, 0, rule, cells$dim[1L])
    keep_cells(cells, cells$value > thresholds[cells$column])
  })
  if (!identical(rule, "links")) {
    return(split)
  }
  dominant <- dominant_for(fit, names(split))
  Map(function(members, tied, x) {
    node <- which(tied & !is.na(dominant))
    weigh(add_cells(list(members, new_cells(node, dominant[node], 0, members$dim))), x)
  }, split, tied_by_links(fit$tensor, dominant, lapply(split, as_pattern)), weights)
}

#' Whether the fit holds its members, which then have no threshold
#' @inheritParams community_members
#' @noRd
has_own_members <- function(fit, rule = "links") {
  identical(rule, "links") && !is.null(fit[["counts"]] %||% fit[["cover"]])
}

#' The members of each community as the vertices that `fit_counts()` takes
#' @inheritParams community_members
#' @noRd
member_vertices <- function(fit) {
  sides <- member_weights(fit)
  vertex <- c(sides$sender$row, length(fit$tensor$nodes) + sides$receiver$row)
  unname(split(vertex, factor(c(sides$sender$column, sides$receiver$column), seq_len(fit$rank))))
}

#' Whether each vertex has links
#' @param tensor An `ntf_tensor`.
#' @noRd
linked_vertices <- function(tensor) {
  sends <- diff(tensor$row_start) > 0L
  receives <- tabulate(tensor$partner + 1L, length(sends)) > 0L
  if (tensor$directed) c(sends, receives) else sends | receives
}

#' Whether the one community of a fit is the count model's background
#' @inheritParams community_members
#' @noRd
is_groupless <- function(fit) !is.null(fit[["counts"]]) && is.null(fit$counts$background)

#' Whether the user gave a fit's members
#' @inheritParams community_members
#' @noRd
has_given_members <- function(fit) !is.null(fit[["counts"]][["labels"]])

#' @rdname community_members
#' @export
dominant_community <- function(fit, role = "any") {
  roles <- member_roles(check_fit(fit), role)
  dominant <- dominant_for(fit, roles)
  if (!is.null(fit[["cover"]])) {
    home <- cover_homes(fit, roles)
    dominant <- replace(dominant, !is.na(home), home[!is.na(home)])
  }
  stats::setNames(dominant, fit$tensor$nodes)
}

#' For each role, which nodes have at least half of their links with their community's members
#'
#' Both directions count together, or one stray message would make a sender of a mere receiver.
#' @param tensor An `ntf_tensor`.
#' @param dominant Integer vector: each node's dominant community.
#' @param split List of logical matrices: the 2-means members in each role.
#' @noRd
tied_by_links <- function(tensor, dominant, split) {
  if (!tensor$directed) {
    return(list(sender = cpp_share_to_members(tensor, dominant, split$sender, TRUE) >= 0.5))
  }
  links <- links_per_node(tensor)
  sent <- round(links$sender * cpp_share_to_members(tensor, dominant, split$receiver, TRUE))
  received <- round(links$receiver * cpp_share_to_members(tensor, dominant, split$sender, FALSE))
  tied <- 2 * (sent + received) >= pmax(links$sender + links$receiver, 1)
  list(sender = tied & sent >= received, receiver = tied & received >= sent)
}

#' The sides of a link that `role` stands for
#' @inheritParams community_members
#' @noRd
member_roles <- function(fit, role) {
  kinds <- fit$tensor[["kinds"]]$names
  check_choice(role, c("any", kinds %||% c("sender", "receiver")))
  if (role %in% kinds) role <- c("sender", "receiver")[match(role, kinds)]
  if (!fit$tensor$directed) "sender" else if (role == "any") c("sender", "receiver") else role
}

#' @param fit An `ntf_fit`.
#' @param roles Character vector from `member_roles()`.
#' @noRd
dominant_for <- function(fit, roles) {
  mass <- component_mass(fit)
  sides <- lapply(roles, function(role) {
    x <- stored_weights(fit, role)
    cells <- as_cells(x)
    cells$value <- cells$value * (mass / column_sums(x))[cells$column]
    cells
  })
  links <- add_cells(sides)
  links <- keep_cells(links, which(links$value > 0))
  links$column[row_peaks(links)]
}

#' The weight that a member of one community must exceed
#' @inheritParams two_means_threshold
#' @inheritParams community_members
#' @noRd
member_threshold <- function(x, rule, n = length(x)) {
  if (is.numeric(rule)) as.double(rule) else two_means_threshold(x, n)
}

#' The best split of non-negative numbers into two classes, found by sorting
#' @param x Numeric vector.
#' @param n Integer: how many numbers there are. Those that `x` lacks are 0.
#' @return The midpoint of the two class means, or 0 if the numbers are all alike.
#' @noRd
two_means_threshold <- function(x, n = length(x)) {
  span <- range(x, if (length(x) < n) 0)
  if (diff(span) <= 1e-3 * span[2L]) {
    return(0)
  }
  sums <- cumsum(sort(x[x > 0], decreasing = TRUE))
  size <- seq_len(min(length(sums), n - 1L))
  high <- sums[size] / size
  low <- (sums[length(sums)] - sums[size]) / (n - size)
  best <- which.max((high - low)^2 * size * (n - size))
  (high[best] + low[best]) / 2
}
