# Real networks, most with known groups, and how the plain call is run and scored.
measure <- source("bench/lib/measure.R", new.env())$value

#' @param ... Strings: the parts of a path under `NTFNET_DATA_DIR`.
data_path <- function(...) file.path(Sys.getenv("NTFNET_DATA_DIR"), ...)

files <- c(
  primary_school = "primaryschool.csv.gz", highschool_2011 = "highschool_2011.csv.gz",
  highschool_2013 = "HighSchool2013_proximity_net.csv.gz",
  workplace_2013 = "workplace_InVS_tij.dat.zip", snap_email_eu = "email-Eu-core-temporal.txt.gz",
  nations = "contacts.csv.gz", kenya = "contacts.csv.gz", ants = "contacts.csv.gz"
)
unlabelled <- c(hospital = "hospital_lyon_contacts.dat.gz", malawi = "tnet_malawi_pilot.csv.gz")

#' End the part, with a message, unless the data are there
#' @param sets Character vector: names of `files` or of `unlabelled`.
skip_without <- function(sets) {
  absent <- sets[!file.exists(data_path(sets, c(files, unlabelled)[sets]))]
  if (length(absent) > 0L) {
    message("Skipped: NTFNET_DATA_DIR lacks ", toString(absent), ".")
    quit()
  }
}

#' The path of a set's contacts
#' @param name,file Strings: the set's folder, and its file of contacts.
contacts_file <- function(name, file = c(files, unlabelled)[[name]]) {
  file <- data_path(name, file)
  if (name == "ants") {
    # The ants change jobs, and the labels describe the first 11 days.
    contacts <- utils::read.csv(file)
    file <- tempfile(fileext = ".csv")
    utils::write.csv(contacts[contacts$time <= 11, ], file, row.names = FALSE)
  }
  file
}

#' A set's `file` of contacts, and the `groups` of its scored nodes, named by id
#' @inheritParams contacts_file
network <- function(name, file = files[[name]]) {
  file <- contacts_file(name, file)
  labels <- list.files(data_path(name), "^labels\\.csv$|metadata\\.txt$", full.names = TRUE)
  labels <- ntfnet::read_nodes(labels)
  labels <- labels[!grepl("^teacher", labels$group, ignore.case = TRUE), ]
  list(file = file, groups = stats::setNames(as.character(labels$group), labels$node))
}

#' Communities numbered from 1, where each node with `NA` is a community of its own
#' @param found Vector of communities.
as_partition <- function(found) as.integer(factor(ifelse(is.na(found), -seq_along(found), found)))

#' Normalised mutual information, over the nodes of the network that have a known group
#' @param found Vector of communities, named by id, as `as_partition()` takes them.
#' @param groups Vector of groups, named by id.
nmi <- function(found, groups) {
  found <- found[names(found) %in% names(groups)]
  stopifnot(length(found) > 0L)
  igraph::compare(as_partition(found), as.integer(factor(groups[names(found)])), "nmi")
}

#' @param expression Any expression.
quietly <- function(expression) suppressMessages(suppressWarnings(expression))

#' One call of `ntf_communities()`, as a row of `nmi`, `rank`, `evidence`, `basis` and `seconds`
#' @param x A path, a data frame of contacts or an `ntf_tensor`.
#' @param groups As in `nmi()`, or `NULL` if there are none to score.
#' @param seed Whole number.
#' @param ... Passed to `ntf_communities()`.
plain_call <- function(x, groups, seed, ...) {
  run <- measure$timed(quietly(ntfnet::ntf_communities(x, ..., seed = seed)))
  verdict <- generics::glance(run$value)[c("rank", "evidence", "basis")]
  stopifnot(verdict$evidence %in% verdicts, verdict$basis %in% bases)
  data.frame(
    nmi = if (is.null(groups)) NA else nmi(ntfnet::dominant_community(run$value), groups),
    verdict, seconds = run$seconds
  )
}

verdicts <- c("clear", "weak", "none")
bases <- c("partners", "timing", "none")

#' How many runs have each basis, as a row
#' @param runs Data frame of rows from `plain_call()`.
count_bases <- function(runs) list2DF(as.list(table(factor(runs$basis, bases))))

#' @param ranks Integer vector.
rank_range <- function(ranks) paste(unique(range(ranks)), collapse = " to ")

environment()
