planted_fit <- function(x, rank, loss, ...) {
  ntf_communities(x, rank, ..., loss = loss, starts = 4, seed = 1)
}

members_f1 <- function(fit, sim) oracle_f1(community_members(fit), sim$truth$members)

# The mean of each figure that `measure(seed)` returns.
over_seeds <- function(measure) rowMeans(do.call(cbind, lapply(1:4, measure)))

for (loss in c("squares", "poisson")) {
  test_that(paste("groups that cross each other are recovered:", loss), {
    grid <- matrix(1:100, 10)
    groups <- unname(c(split(grid, (row(grid) + 1) %/% 2), split(grid, (col(grid) + 1) %/% 2)))
    expect_gte(over_seeds(function(seed) {
      sim <- simulate_temporal_network(groups = groups, seed = seed)
      members_f1(planted_fit(sim$contacts, 10, loss, width = 1), sim)
    }), 0.97)
  })

  test_that(paste("declaring absences beats taking them for zeros:", loss), {
    f1 <- over_seeds(function(seed) {
      sim <- simulate_temporal_network(groups = 4, overlap = 0.3, slices = 80, seed = seed)
      withr::local_seed(seed)
      start <- sample(c(-Inf, 21), 24, replace = TRUE)
      away <- data.frame(node = sample(80, 24), start, end = ifelse(start > 0, Inf, 61))
      expect_warning(
        tensor <- temporal_tensor(sim$contacts, width = 1, unobserved = away),
        class = "ntfnet_warning_dropped"
      )
      zeros <- temporal_tensor(as.data.frame(tensor), breaks = 1:81, nodes = 1:80)
      vapply(list(plain = zeros, masked = tensor), function(x) {
        members_f1(planted_fit(x, 4, loss), sim)
      }, 1)
    })
    expect_gt(f1[["masked"]], f1[["plain"]] + 0.02)
  })

  test_that(paste("smoothing recovers activity from noisy short slices:", loss), {
    schedule <- outer(1:300 / 150, 1:3 / 3, function(t, shift) pmax(sinpi(2 * (t + shift)), 0))
    agreement <- over_seeds(function(seed) {
      sim <- simulate_temporal_network(
        groups = 3, schedule = schedule, contacts = 1200, noise = 0.3, seed = seed
      )
      vapply(c(plain = 0, smooth = 25), function(smooth) {
        fit <- planted_fit(sim$contacts, 3, loss, width = 1, smooth = smooth)
        mean(apply(cor(community_activity(fit), schedule), 2, max))
      }, 1)
    })
    expect_gt(agreement[["smooth"]], max(0.95, agreement[["plain"]] + 0.15))
  })

  test_that(paste("a directed fit tells the senders of a flow from its receivers:", loss), {
    flows <- list(
      list(from = 1:15, to = 16:40), list(from = 16:30, to = 41:60), list(from = 41:50, to = 1:15)
    )
    f1 <- over_seeds(function(seed) {
      sim <- simulate_temporal_network(groups = flows, directed = TRUE, seed = seed)
      vapply(c(plain = FALSE, directed = TRUE), function(directed) {
        fit <- planted_fit(sim$contacts, 3, loss, width = 1, directed = directed)
        found <- lapply(c("sender", "receiver"), community_members, fit = fit, rule = "links")
        oracle_f1(do.call(rbind, found), rbind(sim$truth$senders, sim$truth$receivers))
      }, 1)
    })
    expect_gt(f1[["directed"]], max(0.97, f1[["plain"]] + 0.2))
  })

  test_that(paste("weights reveal groups that presence alone hides:", loss), {
    withr::local_seed(1)
    contacts <- subset(expand.grid(from = 1:30, to = 1:30, time = 1:12), from < to)
    group <- rep(1:3, each = 10)
    inside <- with(contacts, group[from] == group[to] & (time + group[from]) %% 3 > 0)
    contacts$weight <- rgamma(nrow(contacts), ifelse(inside, 8, 0.5))
    f1 <- vapply(c("binary", "sum"), function(weights) {
      fit <- suppressWarnings(planted_fit(contacts, 3, loss, weights = weights))
      oracle_f1(community_members(fit), outer(group, 1:3, `==`))
    }, 1)
    expect_equal(f1[["sum"]], 1)
    expect_lt(f1[["binary"]], 0.7)
  })
}
