# The mathematics on dense arrays in plain R. Nothing here calls the package, except to turn an
# array into its input and to read a fit's factors.

# `slice` is the slice of each contact, and `ids` the nodes in the order wanted.
oracle_array <- function(contacts, slice, ids, n_slices, directed = FALSE, weights = "binary") {
  x <- array(0, c(length(ids), length(ids), n_slices))
  cells <- cbind(match(contacts$from, ids), match(contacts$to, ids), slice)
  for (row in which(cells[, 1] != cells[, 2])) {
    cell <- cells[row, , drop = FALSE]
    x[cell] <- x[cell] + if (weights == "sum") contacts$weight[row] else 1
  }
  if (!directed) x <- x + aperm(x, c(2, 1, 3))
  if (weights == "binary") (x > 0) * 1 else x
}

unfold <- function(x, mode) matrix(aperm(x, c(mode, setdiff(1:3, mode))), dim(x)[mode])

# Column r is the outer product of the two columns r, with the rows of `fast` varying fastest.
khatri_rao <- function(fast, slow) {
  fast[rep(seq_len(nrow(fast)), nrow(slow)), , drop = FALSE] *
    slow[rep(seq_len(nrow(slow)), each = nrow(fast)), , drop = FALSE]
}

# The oracles take `factors` as list(A, B, C), with lambda in C.
plain_factors <- function(fit) {
  factors <- ntf_factors(fit)
  list(A = unname(factors$A), B = unname(factors$B), C = t(t(factors$C) * factors$lambda))
}

oracle_model <- function(factors) {
  array(khatri_rao(factors$A, factors$B) %*% t(factors$C), unname(vapply(factors, nrow, 1L)))
}

oracle_sums <- function(x, factors, mode) {
  unfold(x, mode) %*% do.call(khatri_rao, unname(factors[-mode]))
}

oracle_error <- function(x, factors) sqrt(sum((x - oracle_model(factors))^2) / sum(x^2))

oracle_consistency <- function(x, factors) {
  rank <- ncol(factors$A)
  # Each product moves the mode that it has reduced to the back.
  for (factor in factors) x <- t(qr.solve(factor, matrix(x, nrow(factor))))
  ideal <- array(0, rep(rank, 3))
  ideal[matrix(seq_len(rank), rank, 3)] <- 1
  100 * (1 - sum((c(x) - ideal)^2) / rank)
}

# The longest projected gradient step of any column, as a share of that column's length. It is 0
# exactly where the KKT conditions hold. With A = B and a symmetric array, the gradient of the
# symmetric model is twice that of the first mode, so the same conditions serve.
oracle_kkt <- function(x, factors) {
  residual <- oracle_model(factors) - x
  max(vapply(1:3, function(mode) {
    at <- factors[[mode]]
    curvature <- Reduce(`*`, lapply(factors[-mode], function(other) colSums(other^2)))
    step <- pmin(at, t(t(oracle_sums(residual, factors, mode)) / curvature))
    max(sqrt(colSums(step^2) / colSums(at^2)))
  }, 1))
}

# Which numbers are in the upper class of the split with the least sum of squares.
oracle_two_means <- function(x) {
  cuts <- utils::head(sort(unique(x)), -1)
  within <- vapply(cuts, function(cut) sum((x - stats::ave(x, x > cut))^2), 1)
  x > cuts[which.min(within)]
}

# The classes that some community lies wholly within, and how many of their nodes those cover.
oracle_match <- function(members, labels, ignore) {
  labels <- labels[rownames(members)]
  members <- members[!labels %in% ignore, , drop = FALSE]
  labels <- labels[!labels %in% ignore]
  pure <- apply(members, 2, function(inside) length(unique(labels[inside])) == 1)
  covered <- rowSums(members[, pure, drop = FALSE]) > 0
  classes <- unique(labels[covered])
  list(classes = length(classes), covered = sum(covered), nodes = sum(labels %in% classes))
}

# Links fall at random with the chance `density`: a number, or an array of the whole shape.
random_array <- function(nodes, slices, density, directed = FALSE, weighted = FALSE) {
  size <- nodes * nodes * slices
  x <- (stats::runif(size) < density) * if (weighted) stats::runif(size, 0.1, 5) else 1
  x <- array(x, c(nodes, nodes, slices))
  x <- x * c(if (directed) 1 - diag(nodes) else upper.tri(diag(nodes)))
  if (directed) x else x + aperm(x, c(2, 1, 3))
}

random_factors <- function(shape, rank, directed) {
  factors <- lapply(c(A = shape[1], B = shape[2], C = shape[3]), function(rows) {
    matrix(stats::runif(rows * rank) * (stats::runif(rows * rank) < 0.8), rows)
  })
  if (!directed) factors$B <- factors$A
  factors
}

# Noisy links around `rank` groups of consecutive nodes, each with a schedule of its own.
planted_array <- function(nodes, slices, rank, directed = FALSE, weighted = FALSE, noise = 0.03) {
  groups <- diag(rank)[sort(rep_len(seq_len(rank), nodes)), , drop = FALSE]
  schedule <- matrix(stats::runif(slices * rank)^2, slices)
  density <- noise + oracle_model(list(A = groups, B = groups, C = schedule))
  random_array(nodes, slices, density, directed, weighted)
}

array_contacts <- function(x, directed = FALSE) {
  cells <- which(x > 0, arr.ind = TRUE)
  if (!directed) cells <- cells[cells[, 1] < cells[, 2], , drop = FALSE]
  data.frame(time = cells[, 3], from = cells[, 1], to = cells[, 2], weight = x[cells])
}

array_tensor <- function(x, directed = FALSE, contacts = array_contacts(x, directed)) {
  temporal_tensor(
    contacts,
    breaks = 0:dim(x)[3] + 0.5, directed = directed, nodes = seq_len(nrow(x)),
    weights = if (all(contacts$weight == 1)) "binary" else "sum"
  )
}

# Runs `check(directed, weighted)` for the four kinds of tensor.
for_each_kind <- function(check) {
  for (directed in c(FALSE, TRUE)) for (weighted in c(FALSE, TRUE)) check(directed, weighted)
}
