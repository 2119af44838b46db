share_fits <- variant_fits()

# The links, with the model's term for each community, from the exported functions alone.
plain_terms <- function(fit) {
  links <- as.data.frame(fit$tensor)
  f <- ntf_factors(fit)
  unname(f$A[links$from, ] * f$B[links$to, ] * f$C[links$slice, ]) %*% diag(f$lambda)
}

all_shares <- function(fit, ...) {
  fold_shares(fit, function(x, links, shares) rbind(x, shares), NULL, ...)
}

test_that("shares are the model's terms over their sum, in chunks of any size", {
  for (fit in share_fits) {
    terms <- plain_terms(fit)
    shares <- all_shares(fit)
    explained <- rowSums(terms) > 1e-40
    expect_equal(shares[explained, ], (terms / rowSums(terms))[explained, ])
    expect_equal(rowSums(shares), rep(1, nrow(terms)))
    expect_identical(all_shares(fit, cells = 1000), shares)
    by_node <- function(...) {
      tally_shares(fit, function(links) links[c("from", "to")], length(fit$tensor$nodes), ...)
    }
    expect_equal(by_node(cells = 1000), by_node())
    expect_identical(likeliest_communities(fit, cells = 1000), likeliest_communities(fit))
  }
})

test_that("a link with no term goes to the community that comes nearest", {
  fit <- share_fits$plain1
  first <- tensor_links(fit$tensor)[1, ]
  fit$factors$A[first$from, ] <- c(0, 0.1, 0)
  fit$factors$A[first$to, ] <- 0
  fit$factors$C[first$slice, ] <- 0.1
  expect_equal(all_shares(fit)[1, ], c(0, 1, 0))
})

test_that("the count model's shares are those of all its weights, also outside its communities", {
  variants <- planted_variants()
  members <- data.frame(node = c(1:24, 21:40), community = rep(1:2, c(24, 20)))
  for (variant in variants[c("weighted", "directed")]) {
    fit <- suppressMessages(ntf_communities(variant_tensor(variant), members = members))
    plain <- replace(fit, "counts", list(NULL))
    plain$format_version <- 1L
    expect_equal(likeliest_communities(fit, cells = 1000), likeliest_communities(plain))
    expect_equal(community_activity(fit, "weight"), community_activity(plain, "weight"))
    expect_equal(node_table(fit, 0), node_table(plain, 0))
    expect_equal(gathering_cells(fit, 2L), gathering_cells(plain, 2L))
  }
})

test_that("activity in links adds up to what each slice holds", {
  for (fit in share_fits) {
    links <- as.data.frame(fit$tensor)
    in_slice <- outer(seq_len(dim(fit$tensor)[3]), links$slice, `==`)
    in_slice[fit$tensor$unobserved$slices, ] <- NA
    activity <- community_activity(fit, unit = "links")
    expect_identical(dimnames(activity), dimnames(community_activity(fit)))
    expect_equal(unname(activity), in_slice %*% all_shares(fit))
    expect_equal(unname(rowSums(activity)), rowSums(in_slice))
    expect_equal(unname(rowSums(community_activity(fit, "weight"))), drop(in_slice %*% links$value))
    expect_identical(tidy(fit, "activity", unit = "links")$activity, as.vector(activity))
  }
  expect_refusal(community_activity(fit, "link"), "argument", "one of")
  expect_refusal(tidy(fit, "nodes", unit = "links"), "argument", "only to activity")
})

test_that("the tables of nodes and of mixing agree with plain R", {
  for (fit in share_fits) {
    links <- as.data.frame(fit$tensor)
    dominant <- dominant_community(fit)
    at <- outer(names(dominant), links$from, `==`) + outer(names(dominant), links$to, `==`)
    shares <- at %*% all_shares(fit) / rowSums(at)
    nodes <- tidy(fit, "nodes")
    expect_identical(nodes$node, names(dominant))
    expect_identical(nodes$community, unname(dominant))
    expect_identical(nodes[["kind"]], attr(community_members(fit), "kind"))
    expect_equal(nodes$links, rowSums(at))
    expect_equal(nodes$share, shares[cbind(seq_along(dominant), dominant)])
    expect_equal(nodes$bridging, 1 - rowSums(shares^2))
    expect_equal(nodes$communities, unname(rowSums(community_members(fit))))

    mixing <- tidy(fit, "mixing")
    from <- dominant[links$from]
    to <- dominant[links$to]
    between <- mapply(function(a, b) {
      from %in% a & to %in% b | !fit$tensor$directed & from %in% b & to %in% a
    }, mixing$from, mixing$to)
    expect_equal(mixing$links, colSums(between))
    expect_equal(mixing[["weight"]] %||% mixing$links, colSums(between * links$value))
    expect_identical(sum(mixing$links), nrow(links))
  }
})

test_that("a chosen rank's tables follow its members, and keep nodes that have no community", {
  fit <- ntf_communities(planted_variants()$plain$contacts, nodes = "idle", starts = 1, seed = 1)
  nodes <- tidy(fit, "nodes")
  expect_identical(nodes$community, unname(dominant_community(fit)))
  expect_equal(nodes$communities, unname(rowSums(community_members(fit))))
  expect_equal(unlist(nodes[nodes$node == "idle", -1], use.names = FALSE), c(NA, NA, 0, NA, 0))

  fit <- share_fits$plain1
  fit$factors$A[1, ] <- 0
  mixing <- tidy(fit, "mixing")
  expect_identical(sum(mixing$links[is.na(mixing$to)]), tidy(fit, "nodes")$links[1])
})
