# One resample of community_stability(): two fits that share no link, lined up with the original.

stability_rule <- list(
  # A pair less alike than this was only assigned because nothing else was left.
  paired = 0.5,
  # Two communities more alike than this, across halves, differ by noise alone.
  twins = 0.5,
  # The Jaccard index that a community must exceed to count as found again.
  found = 0.5,
  # The share of resamples from which a community is called stable.
  stable = 0.8
)

#' A tensor with only some of its links
#' @param tensor An `ntf_tensor`.
#' @param keep Logical vector, with a value for each link.
#' @noRd
keep_links <- function(tensor, keep) {
  starts <- c(0L, cumsum(keep))[tensor$pair_start + 1L]
  alive <- diff(starts) > 0L
  tensor$row_start <- c(0L, cumsum(alive))[tensor$row_start + 1L]
  tensor$partner <- tensor$partner[alive]
  tensor$pair_start <- starts[c(TRUE, alive)]
  tensor$slice <- tensor$slice[keep]
  tensor["value"] <- list(tensor$value[keep])
  tensor
}

#' Deal the links into two halves at random, and fit each from scratch
#' @param job List from `new_job()`.
#' @param rank Integer, or `NULL` for each half to choose its own.
#' @noRd
fit_halves <- function(job, rank) {
  first <- sample.int(length(job$tensor$slice)) %% 2L == 0L
  lapply(list(first, !first), function(keep) {
    job$tensor <- keep_links(job$tensor, keep)
    job$seed <- resolve_seed(NULL)
    if (is.null(rank) || job$loss == "negbin") {
      job$loss <- "negbin"
      searches <- seq_len(count_searches(job$starts, job$tensor))
      return(new_count_fit(job, run_tasks(job, data.frame(rank = rank %||% 0L, start = searches))))
    }
    tasks <- data.frame(rank = rank, start = seq_len(job$starts))
    new_fit(job, run_tasks(job, tasks), rank)
  })
}

#' The community of `fit` that each component of `refit` stands for
#'
#' At too high a rank every fit cuts some real group in pieces, and each fit another. A piece that
#' the assignment leaves with a stranger goes back to the community that it is most like.
#' @param fit,refit Objects of class `ntf_fit`.
#' @noRd
find_owners <- function(fit, refit) {
  similarity <- congruence(fit, refit)
  owner <- match_labels(similarity)
  strays <- values_at(similarity, owner, seq_along(owner)) < stability_rule$paired
  turned <- transpose_cells(similarity)
  replace(owner, strays, or_else(turned$column[row_peaks(turned)], 1L)[strays])
}

#' A fit whose component r pools those that r owns, and is empty if it owns none
#' @param fit An `ntf_fit`.
#' @param owner Integer vector, with a value for each component.
#' @param rank Integer: how many owners there are.
#' @noRd
pool_components <- function(fit, owner, rank) {
  mass <- component_mass(fit)
  inverse <- function(x) ifelse(x > 0, 1 / x, 0)
  modes <- c("A", if (fit$tensor$directed) "B", "C")
  fit$factors[modes] <- lapply(fit$factors[modes], function(x) {
    pooled <- pool_columns(as_cells(x), owner, rank, mass * inverse(column_sums(x)))
    pooled <- keep_cells(pooled, pooled$value > 0)
    norm <- sqrt(sum_by(pooled$value^2, pooled$column, rank))
    pooled$value <- pooled$value * inverse(norm)[pooled$column]
    if (is.matrix(x)) as_dense(pooled) else pooled
  })
  fit$rank <- rank
  fit$factors$lambda <- 1
  fit$factors$lambda <- sum_by(mass, owner, rank) * inverse(component_mass(fit))
  fit
}

#' The sum of the columns that each owner has
#' @param cells List of cells.
#' @param scale Numeric vector: what each column is multiplied by.
#' @inheritParams pool_components
#' @noRd
pool_columns <- function(cells, owner, rank, scale = rep(1, length(owner))) {
  value <- cells$value * scale[cells$column]
  sum_cells(cells$row, owner[cells$column], value, c(cells$dim[1L], rank))
}

#' For each community, the heavier one that the halves cannot tell it from, or else itself
#'
#' Within one fit, pieces of a group look distinct, since they divide the same noise between them.
#' Across halves, a piece is about as like its twin as it is like itself.
#' @param fit An `ntf_fit`.
#' @param halves List of two fits from `pool_components()`.
#' @noRd
find_twins <- function(fit, halves) {
  across <- congruence(halves[[1L]], halves[[2L]])
  twin <- seq_len(fit$rank)
  own <- values_at(across, twin, twin)
  both <- add_cells(list(across, transpose_cells(across)))
  both$value <- both$value / pmax(own[both$row] + own[both$column], stability_rule$paired)
  # Where a half has one component for two communities, either could have been assigned it.
  merged <- lapply(halves, function(half) {
    cells <- congruence(half, fit)
    keep_cells(cells, half$factors$lambda[cells$column] == 0)
  })
  alike <- data.table::rbindlist(lapply(c(list(both), merged), `[`, c("row", "column", "value")))
  place <- order(order(-component_mass(fit)))
  pairs <- which(alike$value > stability_rule$twins & place[alike$column] < place[alike$row])
  row <- alike$row[pairs]
  column <- alike$column[pairs]
  # From the heaviest down, each takes the closest of the heavier ones that are no twins themselves.
  for (i in order(place[row], -alike$value[pairs], place[column])) {
    if (twin[row[i]] == row[i] && twin[column[i]] == column[i]) twin[row[i]] <- column[i]
  }
  twin
}

#' The members of each community of `fit`, as each of two halves of its links has them
#' @param job List from `new_job()`.
#' @inheritParams community_members
#' @return List of two results of `stacked_members()`.
#' @noRd
resample_members <- function(fit, job, rule) {
  halves <- fit_halves(job, if (!has_own_members(fit, rule)) fit$rank)
  owners <- lapply(halves, find_owners, fit = fit)
  twin <- find_twins(fit, Map(pool_components, halves, owners, fit$rank))
  Map(function(half, owner) {
    if (has_own_members(half, rule)) {
      as_ones(pool_columns(stacked_members(half, rule), twin[owner], fit$rank))
    } else {
      stacked_members(pool_components(half, twin[owner], fit$rank), rule)
    }
  }, halves, owners)
}
