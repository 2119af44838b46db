# The data that several parts share.
report <- source("bench/lib/report.R", new.env())$value

#' @param name String: a set of `sociopatterns_data()`.
contacts <- function(name) ntfnet::sociopatterns_data(name, quiet = TRUE)$contacts

#' The paper's tensor
school <- function() ntfnet::temporal_tensor(contacts("school_2014"), slices = 150)

#' Contacts in planted groups of equal size
#' @param nodes,links,groups Whole numbers. A few more contacts are drawn, since some fall on one
#'   link.
planted <- function(nodes, links, groups = 32L) {
  ntfnet::simulate_temporal_network(
    nodes = nodes, groups = groups, slices = 500, contacts = round(1.002 * links), seed = 1
  )
}

#' The large `tensor`, and the `members` of its planted groups
large <- function() {
  network <- planted(report$sized(5e4, 2000), report$sized(4e6, 2e5))
  list(
    tensor = ntfnet::temporal_tensor(network$contacts, slices = 500),
    members = network$truth$members
  )
}

environment()
