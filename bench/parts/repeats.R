# Whether the call with which a printed fit ends gives that fit again.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value

sets <- report$sized(c(names(labelled$files), names(labelled$unlabelled)), c("kenya", "malawi"))
labelled$skip_without(sets)

#' @param fit An `ntf_fit`.
answer <- function(fit) {
  list(
    ntfnet::dominant_community(fit), ntfnet::community_members(fit),
    generics::glance(fit)[c("evidence", "basis")]
  )
}

#' The fit draws its own seed, so that the printed call has to supply it.
#' @param name String: a set.
is_repeated <- function(name) {
  file <- labelled$contacts_file(name)
  fit <- withr::with_seed(1L, labelled$quietly(ntfnet::ntf_communities(file)))
  call <- str2lang(utils::tail(utils::capture.output(print(fit)), 1L))
  again <- labelled$quietly(eval(call, list(fit = fit), asNamespace("ntfnet")))
  identical(answer(again), answer(fit))
}

repeated <- unlist(measure$untimed(sets, is_repeated))
report$save_part(
  "repeats",
  if (!all(repeated)) sprintf("The answer differs on %s.", toString(sets[!repeated])),
  report$figure(
    sprintf("Of %d sets, those on which the printed call gives the same answer", length(sets)),
    sum(repeated),
    at_least = length(sets)
  )
)
