# What a community is called in a figure: always its number, then the user's name for it or else its
# nearest known group.

#' Each community's title
#' @param numbers Integer vector: all the communities that there are.
#' @param names Any object: the argument of that name in [plot.ntf_fit()].
#' @param nearest Character vector from `group_titles()`, one for each community, or `NULL`.
#' @noRd
community_titles <- function(numbers, names = NULL, nearest = NULL) {
  name <- or_else(short_text(check_names(names, numbers), 30L), nearest %||% NA)
  paste0(numbers, ifelse(is.na(name), "", paste0(": ", name)))
}

#' The user's name for each community, or `NA`
#' @inheritParams community_titles
#' @noRd
check_names <- function(names, numbers) {
  if (is.null(names)) {
    return(rep(NA_character_, length(numbers)))
  }
  keys <- names(names) %||% if (length(names) == length(numbers)) numbers
  known <- !is.null(keys) && all(keys %in% numbers) && anyDuplicated(keys) == 0L
  if (!is.character(names) || !known) {
    abort_ntf(c(
      "{.arg names} must be text, with a name for each of the {length(numbers)} communities or
       named by their numbers.",
      i = "The numbers are {numbers}. For example, pass
           {.code names = c(\"{numbers[1L]}\" = \"Lunch\")}."
    ), "argument")
  }
  name <- unname(names)[match(numbers, keys)]
  replace(name, !nzchar(name), NA)
}

#' A known group, after its share of the members unless they are all in it; `NA` for none
#' @param group Character vector.
#' @param share Numeric vector.
#' @noRd
group_titles <- function(group, share) {
  # A bare number would be taken for a community's.
  name <- ifelse(grepl("^[0-9.-]+$", group), paste("group", group), short_text(group))
  as.character(ifelse(share < 1, paste(as_percent(pmin(share, 0.99)), name), name))
}

#' The group nearest to each community, or the two that hold most of its two sides
#' @param members List from `member_weights()`.
#' @param labels List from `align_groups()`.
#' @param tensor An `ntf_tensor`.
#' @noRd
nearest_titles <- function(members, labels, tensor) {
  nearest <- function(side) match_cover(cells_cover(side, tensor$nodes), labels)
  whole <- nearest(add_cells(members))
  titles <- or_else(group_titles(whole$nearest, whole$share), "no label")
  if (length(members) == 1L) {
    return(titles)
  }
  sides <- lapply(members, nearest)
  ends <- lapply(sides, function(side) group_titles(side$nearest, side$share))
  clear <- pmin(sides[[1L]]$share, sides[[2L]]$share) >= 0.5
  apart <- which(clear & sides[[1L]]$nearest != sides[[2L]]$nearest)
  between <- paste(ends[[1L]], if (is_one_way(tensor)) "to" else "with", ends[[2L]])
  replace(titles, apart, between[apart])
}

#' Each community's size, which is in words if it has two sides
#' @param view List from `new_view()`.
#' @noRd
size_titles <- function(view) {
  sizes <- lapply(view$members, function(cells) tabulate(cells$column, cells$dim[2L]))
  tensor <- view$fit$tensor
  if (!tensor$directed) {
    return(sprintf("(%s)", big(sizes$sender)))
  }
  sides <- Map(function(size, side) {
    if (is_one_way(tensor)) vapply(size, count_of, "", side) else paste0(side, ": ", big(size))
  }, sizes, side_names(tensor))
  sprintf("(%s, %s)", sides[[1L]], sides[[2L]])
}

#' What the figures of `size_titles()` are, where they do not say so themselves
#' @inheritParams size_titles
#' @noRd
size_key <- function(view) if (view$fit$tensor$directed) "" else " (members)"

#' Titles that fit a panel: on one line, or else with the detail beneath, or else cut
#' @param title,detail Character vectors.
#' @param width Number of characters that a line holds.
#' @param sep String: what parts the two on one line.
#' @return A factor.
#' @noRd
fit_titles <- function(title, detail, width, sep = " ") {
  if (max(nchar(paste(title, detail, sep = sep))) > width) {
    title <- short_text(title, width)
    detail <- short_text(detail, width)
    sep <- "\n"
  }
  in_order(make.unique(paste0(title, ifelse(nzchar(detail), sep, ""), detail), " "))
}

#' The name of each side of a link, as a panel's title
#' @inheritParams size_titles
#' @noRd
side_titles <- function(view) {
  if (view$fit$tensor$directed) capitalise(side_headings(view$fit$tensor)) else "Members"
}
