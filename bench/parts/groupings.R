# Whether the description length tells a grouping that explains the contacts from one that does not.
#
# The primary school is fitted with `members` held fixed. The teachers count as a class, and unknown
# gender as a gender. Description lengths are in nats, and less is better.
report <- source("bench/lib/report.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value

labelled$skip_without("primary_school")
tensor <- labelled$quietly(ntfnet::temporal_tensor(labelled$contacts_file("primary_school")))
people <- utils::read.table(
  labelled$data_path("primary_school", "primaryschool_metadata.txt"),
  col.names = c("node", "class", "gender")
)

#' @param groups Vector with a label for each of `people`, or `NULL` for the free fit.
description_length <- function(groups) {
  members <- if (!is.null(groups)) stats::setNames(groups, people$node)
  fit <- labelled$quietly(ntfnet::ntf_communities(tensor, members = members, seed = 1L))
  generics::glance(fit)$description_length
}

shuffles <- withr::with_seed(1L, {
  replicate(report$sized(10L, 1L), sample(people$class), simplify = FALSE)
})
nats <- c(
  free = description_length(NULL), classes = description_length(people$class),
  gender = description_length(people$gender),
  shuffled = min(vapply(shuffles, description_length, 0)),
  one = description_length(rep("all", nrow(people)))
)
saved <- nats[["one"]] - nats

report$save_part(
  "groupings",
  data.frame(
    Members = c(
      "Free fit", "Classes", "Gender", sprintf("Shuffled classes, best of %d", length(shuffles)),
      "One group"
    ),
    `Description length` = report$number(round(nats), 7L),
    `Saved against one group` = report$number(round(saved), 7L), check.names = FALSE
  ),
  rbind(
    report$figure(
      "Classes are shorter than gender by", nats[["gender"]] - nats[["classes"]],
      at_least = 1000, unit = " nats"
    ),
    report$figure(
      "Shuffled classes are longer than one group by", -saved[["shuffled"]],
      at_least = 0, unit = " nats"
    )
  )
)
