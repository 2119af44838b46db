# How well a fit of the first half of the contacts ranks the pairs that meet in the second.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value

sets <- report$sized(
  c("primary_school", "highschool_2013", "workplace_2013", "snap_email_eu", "nations"),
  "workplace_2013"
)
labelled$skip_without(sets)

#' How many rows each two nodes have, as a symmetric matrix. Other nodes are left out.
#' @param rows Data frame with `from` and `to`.
#' @param nodes Character vector of ids.
count_pairs <- function(rows, nodes) {
  counts <- unclass(table(factor(rows$from, nodes), factor(rows$to, nodes)))
  counts + t(counts)
}

#' Each pair's forecast, summed over some slices
#'
#' The emails have 100 million such cells. A forecast is linear in the communities' activity, so the
#' sum is a weighted sum of a few slices. The weights come from one sample of pairs, and the result
#' is checked against the plain sum on another.
#' @param fit An `ntf_fit`.
#' @param pairs Data frame of `from` and `to`.
#' @param slices Integer vector.
summed_forecast <- function(fit, pairs, slices) {
  forecast <- function(rows, slices) {
    cells <- list2DF(lapply(pairs, function(ids) rep(ids[rows], length(slices))))
    cells$slice <- rep(slices, each = length(rows))
    matrix(stats::predict(fit, cells, history = TRUE), length(rows))
  }
  samples <- withr::with_seed(1L, replicate(2L, sample.int(nrow(pairs), 1e4, replace = TRUE)))
  known <- forecast(samples[, 1L], slices)
  weights <- qr.coef(qr(known), rowSums(known))
  total <- 0
  for (k in which(!is.na(weights))) {
    total <- total + weights[k] * drop(forecast(seq_len(nrow(pairs)), slices[k]))
  }
  stopifnot(abs(total[samples[, 2L]] / rowSums(forecast(samples[, 2L], slices)) - 1) < 1e-6)
  total
}

#' The average precision of each ranking
#' @param name String: a set.
judge <- function(name) {
  contacts <- labelled$quietly(ntfnet::read_contacts(labelled$contacts_file(name)))
  early <- contacts$time <= stats::median(contacts$time)
  fit <- labelled$quietly(ntfnet::ntf_communities(contacts[early, ], seed = 1L, threads = 1L))
  nodes <- dimnames(fit$tensor)[[1L]]
  pairs <- which(upper.tri(diag(length(nodes))), arr.ind = TRUE)

  ahead <- (max(contacts$time) - max(contacts$time[early])) / generics::glance(fit)$width
  asked <- data.frame(from = nodes[pairs[, 1L]], to = nodes[pairs[, 2L]])
  forecast <- summed_forecast(fit, asked, dim(fit$tensor)[3L] + seq_len(ceiling(ahead)))

  past <- list(
    links = count_pairs(as.data.frame(fit$tensor), nodes),
    contacts = count_pairs(contacts[early, ], nodes)
  )
  met <- past$links > 0
  allocation <- (met %*% (met / pmax(rowSums(met), 1)))[pairs]
  rankings <- list(
    ntfnet = forecast, Links = past$links[pairs], Contacts = past$contacts[pairs],
    `Links + RA` = past$links[pairs] + allocation,
    `Contacts + RA` = past$contacts[pairs] + allocation
  )
  vapply(rankings, score$average_precision, 0, count_pairs(contacts[!early, ], nodes)[pairs] > 0)
}

precision <- do.call(rbind, measure$untimed(sets, judge))
means <- colMeans(precision)
ahead <- precision[, "ntfnet"] > pmax(precision[, "Links"], precision[, "Contacts"])

report$save_part(
  "forecast",
  data.frame(
    `Average precision` = c(sets, "Mean"), report$decimal(rbind(precision, means), 3L),
    check.names = FALSE
  ),
  details = rbind(
    report$figure(
      sprintf("Of %d sets, those on which ntfnet is ahead of both counts", length(sets)),
      sum(ahead),
      at_least = length(sets)
    ),
    report$figure(
      "Mean, less that of the better count with RA",
      means[["ntfnet"]] - max(means[c("Links + RA", "Contacts + RA")]),
      at_least = 0, digits = 2L
    )
  )
)
