# A membership matrix over the nodes a, b, c and so on, from a string of members for each community.
members_of <- function(..., nodes = letters[1:8]) {
  members <- vapply(strsplit(c(...), ""), function(set) nodes %in% set, logical(length(nodes)))
  rownames(members) <- nodes
  members
}

toy_groups <- c(a = "x", b = "x", c = "x", d = "y", e = "y", f = "y", g = "z", h = "staff")

planted_fit <- function(directed = FALSE, ...) {
  sim <- simulate_temporal_network(groups = 3, directed = directed, seed = 1, ...)
  fit <- ntf_communities(sim$contacts, rank = 3, directed = directed, starts = 4, seed = 1)
  list(fit = fit, groups = sim$nodes, contacts = sim$contacts)
}
