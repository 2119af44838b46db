# Slices in SQL. The engine takes the steps of `locate_slices()` and `spread_contacts()` in doubles,
# and so rounds as they do. The calendar stays in R: the engine sees only its edges.

# Each run of evenly spaced edges is a branch of the query.
most_runs <- 5000L

#' The SQL of the entries' `slice` and, if contacts last, their `reach`, from the columns t and e
#'
#' A `slice` of 0 is outside the axis. For a contact that lasts, both are numbers of edges: those up
#' to its start and up to its end. For an instant among such contacts, `reach` is -1.
#' @param db List from `cut_in_database()`.
#' @noRd
slice_fields <- function(db) {
  axis <- db$axis
  slice <- locate_sql(db, "t")
  fields <- if (is.null(db$sql[["end"]])) {
    c(slice = slice)
  } else {
    slack <- axis_slack(axis)
    runs <- even_runs(c(axis$start, max(axis$end)), axis[["width"]])
    passed <- function(format) passed_sql(db, sprintf(format, sql_number(db, slack)), runs)
    instant <- paste("e - t <=", sql_number(db, 2 * slack))
    c(
      slice = case_sql(instant, slice, passed("(t + %s)")),
      reach = case_sql(instant, "-1", passed("(e - %s)"))
    )
  }
  replace(fields, TRUE, sprintf("CAST(%s AS INTEGER)", fields))
}

#' @param condition,yes,no Strings of SQL, or integers.
#' @noRd
case_sql <- function(condition, yes, no) {
  sprintf("CASE WHEN %s THEN %s ELSE %s END", condition, yes, no)
}

#' What `locate_slices()` gives, with 0 for `NA`
#' @param time String of SQL.
#' @inheritParams slice_fields
#' @noRd
locate_sql <- function(db, time) {
  axis <- db$axis
  number <- function(x) sql_number(db, x)
  count <- length(axis$start)
  first <- axis$start[1L]
  last <- axis$end[count]
  since <- sprintf("(%s - %s)", time, number(first))
  counted <- function(before, beyond) {
    case_sql(paste(before, "<", count), paste(sprintf(db$dialect$floor, before), "+ 1"), beyond)
  }
  slice <- if (axis$rule == "width") {
    nudge <- width_nudge(first, axis$width)
    counted(paste(since, "/", number(axis$width), "+", number(nudge)), 0L)
  } else if (axis$rule != "slices") {
    passed_sql(db, time, even_runs(axis$start))
  } else if (last > first) {
    counted(paste(since, "*", count, "/", number(last - first)), count)
  } else {
    count
  }
  case_sql(paste(time, "BETWEEN", number(first), "AND", number(last)), slice, 0L)
}

#' Edges as runs, in each of which edge k from 0 is exactly `first + span * k / parts`
#' @param edges Numeric vector, in order.
#' @param width Number or `NULL`: a step that may have made them.
#' @return List of runs, each also with its `size`, its `last` edge and the number `before` it.
#' @noRd
even_runs <- function(edges, width = NULL) {
  count <- length(edges)
  runs <- list()
  before <- 0L
  while (before < count) {
    if (length(runs) == most_runs) {
      abort_ntf(c(
        "A database can cut time at up to {big(most_runs)} unevenly spaced {.arg breaks}.",
        i = "Give fewer, or even ones, or a {.arg width}."
      ), "limit")
    }
    first <- edges[before + 1L]
    step <- edges[before + 2L] - first
    spans <- c(step, signif(step, 6L), width, edges[count] - first)
    parts <- c(rep(1L, length(spans) - 1L), count - before - 1L)
    sizes <- mapply(run_size, spans, parts, MoreArgs = list(edges = edges, before = before))
    best <- which.max(sizes)
    runs[[length(runs) + 1L]] <- list(
      first = first, span = spans[best], parts = parts[best], size = sizes[best],
      last = edges[before + sizes[best]], before = before
    )
    before <- before + sizes[best]
  }
  runs
}

#' How many edges keep to a run, or 1 if too few do for a formula to pay
#' @param span,parts Numbers.
#' @param before Integer: how many edges precede the run.
#' @inheritParams even_runs
#' @noRd
run_size <- function(span, parts, edges, before) {
  left <- length(edges) - before
  size <- 1L
  while (size < left) {
    k <- seq_len(min(8 * size, left)) - 1L
    own <- edges[before + 1L + k]
    kept <- own == own[1L] + span * k / parts & floor((own - own[1L]) * parts / span + 0.5) == k
    size <- match(FALSE, kept %in% TRUE, length(k) + 1L) - 1L
    if (size < length(k)) break
  }
  if (size < 4L) 1L else size
}

#' How many edges lie at or before a time, by bisection among their runs
#' @param runs List from `even_runs()`.
#' @inheritParams locate_sql
#' @noRd
passed_sql <- function(db, time, runs) {
  reaches <- function(edge) paste(time, ">=", sql_number(db, edge))
  within <- function(run) {
    if (run$size == 1L) {
      return(run$before + 1L)
    }
    first <- sql_number(db, run$first)
    span <- sql_number(db, run$span)
    # A division may round across an edge, so it only finds the nearest, which is then compared.
    nearest <- sprintf("(%s - %s) * %d / %s + 0.5", time, first, run$parts, span)
    nearest <- sprintf(db$dialect$floor, nearest)
    edge <- sprintf("%s + %s * %s / %d", first, span, nearest, run$parts)
    passed <- case_sql(paste(time, ">=", edge), 1L, 0L)
    case_sql(reaches(run$last), run$before + run$size, paste(run$before, "+", nearest, "+", passed))
  }
  among <- function(runs) {
    if (length(runs) == 1L) {
      return(within(runs[[1L]]))
    }
    early <- seq_len(length(runs) %/% 2L)
    case_sql(reaches(runs[-early][[1L]]$first), among(runs[-early]), among(runs[early]))
  }
  case_sql(reaches(runs[[1L]]$first), among(runs), 0L)
}
