# Each set is read once.
sets <- new.env()
labelled_set <- function(name) {
  if (is.null(sets[[name]])) {
    data <- labelled_files[[name]]
    groups <- labels_in(data_file(name, data[2]))
    sets[[name]] <- list(
      tensor = suppressMessages(temporal_tensor(data_file(name, data[1]), width = 780)),
      groups = groups[!grepl("^teacher", groups, ignore.case = TRUE)]
    )
  }
  sets[[name]]
}

# One start makes as many searches for the rank as the default of 20, and spares the other fits.
poisson_rank <- function(tensor, seed) {
  ntf_communities(tensor, loss = "poisson", starts = 1, seed = seed)$rank
}

labelled_files <- list(
  primary_school = c("primaryschool.csv.gz", "primaryschool_metadata.txt"),
  highschool_2011 = c("highschool_2011.csv.gz", "highschool_2011_metadata.txt"),
  highschool_2013 = c("HighSchool2013_proximity_net.csv.gz", "HighSchool2013_metadata.txt"),
  workplace_2013 = c("workplace_InVS_tij.dat.zip", "workplace_InVS_metadata.txt")
)

test_that("the Poisson loss finds the labelled groups", {
  ranks <- c(13, 3, 9, 5)
  least <- c(0.98, 0.99, 0.98, 0.73)
  for (i in seq_along(labelled_files)) {
    set <- labelled_set(names(labelled_files)[i])
    found <- dominant_community(ntf_communities(set$tensor, ranks[i], loss = "poisson", seed = 1))
    ids <- intersect(names(found), names(set$groups))
    nmi <- igraph::compare(found[ids], as.integer(factor(set$groups[ids])), "nmi")
    expect_gte(nmi, least[i], label = names(labelled_files)[i])
  }
})

test_that("the Poisson rank is within 1 of the number of classes in both high schools", {
  for (name in c("highschool_2011", "highschool_2013")) {
    set <- labelled_set(name)
    expect_lte(abs(poisson_rank(set$tensor, 1) - length(unique(set$groups))), 1, label = name)
  }
})

test_that("the plain call finds the labelled groups, and is sure of them", {
  least <- c(0.99, 0.99, 0.99, 0.85)
  for (i in seq_along(labelled_files)) {
    set <- labelled_set(names(labelled_files)[i])
    fit <- ntf_communities(set$tensor, seed = 1)
    found <- dominant_community(fit)
    expect_lt(mean(is.na(found)), 0.1)
    found <- found[!is.na(found)]
    ids <- intersect(names(found), names(set$groups))
    nmi <- igraph::compare(found[ids], as.integer(factor(set$groups[ids])), "nmi")
    expect_gte(nmi, least[i], label = names(labelled_files)[i])
    expect_identical(glance(fit)$evidence, "clear")
  }
})

test_that("the chosen rank is steady in a village, and above 2 in a hospital", {
  ranks <- function(width, ...) {
    tensor <- suppressMessages(temporal_tensor(data_file(...), width = width))
    vapply(1:10, poisson_rank, 1L, tensor = tensor)
  }
  village <- ranks("1 hour", "malawi", "tnet_malawi_pilot.csv.gz")
  expect_lte(max(village), 1.2 * min(village))
  expect_gte(min(ranks("30 min", "hospital", "hospital_lyon_contacts.dat.gz")), 3)
})
