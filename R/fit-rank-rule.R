# Reading the rank off the curves of loss and core consistency.
#
# Each real group lowers the loss by about as much as its peers, and the components after the last
# one fit noise, which lowers it much less. So the gain of a further component drops there, and
# core consistency starts to fall.

rank_rule <- list(
  sharp = 2.5, # A drop in gain by this factor speaks for itself.
  modest = 1.5, # This one needs core consistency to fall after it too.
  first = 5, # The lowest rank's gain includes the first component's, which is always large.
  reach = 4L, # How many ranks on each side of a break bear on it.
  fall = 5, # Points of core consistency that count as a fall.
  spread = 0.75, faint = 0.5, # What marks a component as background.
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
  # A gain that only makes up for a poor optimum at the rank before is levelled with that one.
  level <- pmin(curve$gain, -stats::isoreg(-curve$gain)$yf)
  ifelse(seq_along(later) > length(later) - 2L, 0, level / later)
}

#' Whether core consistency falls faster after each rank than before, from a high enough level
#' @inheritParams gain_drops
#' @param loss String. Core consistency is a least-squares measure, so other fits score lower.
#' @noRd
consistency_turns <- function(curve, loss) {
  value <- curve$core_consistency
  at <- seq_along(value)
  after <- value - value[pmin(at + rank_rule$reach, length(value))]
  before <- value[pmax(at - rank_rule$reach, 1L)] - value
  if (loss == "poisson") {
    return(value >= rank_rule$poor & after >= rank_rule$fall)
  }
  value >= rank_rule$fair & after >= pmax(rank_rule$fall, 2 * before)
}

#' Whether a component stands for the stray contacts between all the others, and not for a group
#'
#' Such a component is spread over the other communities as their links are, and is faint: it gives
#' each of its nodes few links in a slice.
#' @param factors List of a fit's factors.
#' @noRd
has_background <- function(factors) {
  fit <- list(factors = factors, tensor = list(directed = !is.null(factors$B)))
  mass <- component_mass(fit)
  if (length(mass) < 3L || any(mass == 0)) {
    return(FALSE)
  }
  shares <- scale_columns(factors$A, 1 / colSums(factors$A))
  home <- factor(max.col(scale_columns(shares, mass), "first"), seq_along(mass))
  intensity <- mass / (colSums(factors$A) * colSums(factors$C))^2
  faintest <- which.min(intensity)
  visits <- tapply(shares[, faintest], home, sum, default = 0)[-faintest]
  spread <- sum(sqrt(visits * mass[-faintest] / sum(mass[-faintest])))
  spread >= rank_rule$spread &&
    intensity[faintest] < rank_rule$faint * stats::median(intensity[-faintest])
}

#' @param run List from `run_tasks()`.
#' @param loss String: the loss that was fitted.
#' @return List of `rank`, `clear` and `reason`.
#' @noRd
choose_rank <- function(run, loss) {
  curve <- rank_curve(run$starts)
  drops <- gain_drops(curve)
  breaks <- drops >= rank_rule$sharp | (drops >= rank_rule$modest & consistency_turns(curve, loss))
  breaks[1L] <- drops[1L] >= rank_rule$first
  if (!any(breaks)) {
    return(if (loss == "poisson") choose_by_drop(curve, drops) else choose_by_consistency(curve))
  }
  at <- max(which(breaks))
  background <- function(rank) {
    rank %in% curve$rank && has_background(run$best[[as.character(rank)]])
  }
  rank <- curve$rank[at]
  reason <- paste0(describe_drop(drops[at]), describe_fall(curve, at), ".")
  if (background(rank)) {
    # A background that outweighs a group is there at the rank below too, in that group's place.
    if ((rank - 1L) %in% curve$rank && !background(rank - 1L)) {
      rank <- rank - 1L
      reason <- "Further components take up only the background of stray contacts, and noise."
    } else {
      reason <- paste(reason, "One component is not a group but the background of stray contacts.")
    }
  }
  list(rank = rank, clear = TRUE, reason = reason)
}

#' @inheritParams gain_drops
#' @param at Integer: a row of `curve`.
#' @noRd
describe_fall <- function(curve, at) {
  ahead <- min(at + 2L, nrow(curve))
  value <- curve$core_consistency
  if (value[at] >= rank_rule$poor && value[at] - value[ahead] >= rank_rule$fall) {
    sprintf(
      ", and core consistency falls from %.0f to %.0f by rank %d",
      value[at], value[ahead], curve$rank[ahead]
    )
  }
}

#' The steepest drop in gain, for Poisson curves that show no break
#' @inheritParams gain_drops
#' @param drops Numeric vector from `gain_drops()`.
#' @noRd
choose_by_drop <- function(curve, drops) {
  if (max(drops) <= 0) {
    return(choose_by_consistency(curve))
  }
  at <- which.max(replace(drops, 1L, drops[1L] * rank_rule$sharp / rank_rule$first))
  reason <- sprintf("The gain drops after it, but only by a factor of %.1f.", drops[at])
  list(rank = curve$rank[at], clear = FALSE, reason = reason)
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
    "It is the highest rank with core consistency above 90, but no collapse follows at once."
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
