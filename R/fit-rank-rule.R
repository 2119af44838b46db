# Reading the rank off the curves of loss and core consistency.
#
# Each real group lowers the loss by about as much as its peers, and the components after the last
# one fit noise, which lowers it much less. So the gain of a further component drops there, and
# core consistency starts to fall.

rank_rule <- list(
  sharp = 2.5, # A drop in gain by this factor speaks for itself.
  modest = 1.5, # This one needs core consistency to fall after it too.
  first = 5, # The first component also takes the background, so its drop proves less.
  reach = 4L, # How many ranks on each side of a break bear on it.
  fall = 5, # Points of core consistency that count as a fall.
  sound = 90, fair = 80, poor = 50
)

#' A row for each rank, with the lowest loss, its gain for each component added since the rank
#' before, and the selected starts' median core consistency
#' @param starts Data frame with a row for each start, in order of rank.
#' @noRd
rank_curve <- function(starts) {
  rank <- unique(starts$rank)
  selected <- select_starts(starts)
  by_rank <- function(x, rows, f) unname(vapply(split(x[rows], starts$rank[rows]), f, numeric(1L)))
  loss <- cummin(by_rank(starts$loss, TRUE, min))
  data.frame(
    rank = rank, loss = loss,
    # The floor makes the gains after an exact fit equal, whatever their rounding.
    gain = pmax(-diff(c(1, loss)) / diff(c(0L, rank)), 1e-6 * (1 - min(loss)), 1e-15),
    core_consistency = by_rank(starts$core_consistency, selected, stats::median)
  )
}

#' Each rank's gain over the largest later one. A drop needs two later ranks to show.
#' @param curve Data frame from `rank_curve()`.
#' @noRd
gain_drops <- function(curve) {
  later <- c(rev(cummax(rev(curve$gain)))[-1L], Inf)
  ifelse(seq_along(later) > length(later) - 2L, 0, curve$gain / later)
}

#' Whether core consistency is fair at each rank, and falls faster after it than before
#' @inheritParams gain_drops
#' @noRd
consistency_turns <- function(curve) {
  value <- curve$core_consistency
  at <- seq_along(value)
  after <- value - value[pmin(at + rank_rule$reach, length(value))]
  before <- value[pmax(at - rank_rule$reach, 1L)] - value
  value >= rank_rule$fair & after >= pmax(rank_rule$fall, 2 * before)
}

#' @param curve Data frame from `rank_curve()`.
#' @param loss String: the loss that was fitted.
#' @return List of `rank`, `clear` and `reason`.
#' @noRd
choose_rank <- function(curve, loss) {
  drops <- gain_drops(curve)
  breaks <- drops >= rank_rule$sharp | (drops >= rank_rule$modest & consistency_turns(curve))
  breaks[curve$rank == 1L] <- drops[curve$rank == 1L] >= rank_rule$first
  if (!any(breaks)) {
    return(choose_by_consistency(curve))
  }
  at <- max(which(breaks))
  ahead <- min(at + 2L, nrow(curve))
  value <- curve$core_consistency
  list(rank = curve$rank[at], clear = TRUE, reason = paste0(
    describe_drop(drops[at]),
    if (value[at] - value[ahead] >= rank_rule$fall) {
      sprintf(
        ", and core consistency falls from %.0f to %.0f by rank %d",
        value[at], value[ahead], curve$rank[ahead]
      )
    },
    "."
  ))
}

#' @param drop Number from `gain_drops()`.
#' @noRd
describe_drop <- function(drop) {
  if (drop > 1000) {
    "Further components add nothing"
  } else {
    sprintf("The last component explains %s times as much as any further one", signif(drop, 2L))
  }
}

#' The highest rank that is sound, for curves whose gain shows no break
#' @inheritParams gain_drops
#' @noRd
choose_by_consistency <- function(curve) {
  value <- curve$core_consistency
  last <- nrow(curve)
  at <- max(which.max(value), which(value >= rank_rule$sound))
  clear <- value[at] >= rank_rule$sound && at < last && curve$rank[at] > 1L &&
    all(value[(at + 1L):last] < rank_rule$poor)
  reason <- if (clear) {
    sprintf("Core consistency collapses after it, from %.0f to %.0f.", value[at], value[at + 1L])
  } else if (value[at] < rank_rule$sound) {
    "It has the highest core consistency, though no rank reaches 90."
  } else if (at == last) {
    "It is the highest rank tried, and its core consistency is still above 90."
  } else {
    "It is the highest rank with core consistency above 90, but the decline is gradual."
  }
  list(rank = curve$rank[at], clear = clear, reason = reason)
}

#' @param choice List from `choose_rank()`.
#' @noRd
describe_choice <- function(choice) {
  if (choice$clear) {
    sprintf("%d, where the curves break. %s", choice$rank, choice$reason)
  } else {
    sprintf("%d, but there is NO clear break, so try other ranks. %s", choice$rank, choice$reason)
  }
}
