# What a release promises, as plain values. tools/make-promises.R records these with the release
# installed, and test-promises.R asks the present version the same. Nothing here may use what the
# recorded release lacks, so later calls are behind `is_at_least()`.

is_at_least <- function(version) utils::packageVersion("ntfnet") >= version

# The arguments of every export and S3 method: their defaults as text, named and in order.
promised_arguments <- function() {
  space <- asNamespace("ntfnet")
  methods <- getNamespaceInfo(space, "S3methods")
  exports <- sort(getNamespaceExports(space))
  functions <- c(
    lapply(stats::setNames(nm = exports), getExportedValue, ns = space),
    stats::setNames(
      mget(unlist(methods[, 3L]), space), paste(methods[, 1L], methods[, 2L], sep = ".")
    )
  )
  # The arguments of a re-exported generic belong to its own package.
  lapply(functions, function(f) {
    if (identical(environment(f), space)) vapply(formals(f), deparse1, "") else character()
  })
}

# The class of a result and of its named parts, without values.
shape_of <- function(x) {
  plain <- is.data.frame(x) || (is.list(x) && !is.object(x) && !is.null(names(x)))
  number <- is.numeric(x) && !is.object(x)
  list(
    class = if (number) c("numeric", if (is.array(x)) "array") else class(x),
    parts = if (plain) lapply(as.list(x), shape_of)
  )
}

# A result of every export and of every method that returns data.
promised_shapes <- function() {
  bundled <- function(name) system.file("extdata", name, package = "ntfnet", mustWork = TRUE)
  sim <- simulate_temporal_network(nodes = 24, groups = 3, slices = 12, seed = 1)
  groups <- sim$nodes
  tensor <- temporal_tensor(sim$contacts, slices = 12)
  fit <- ntf_communities(tensor, rank = 3, starts = 4, seed = 1)
  scan <- ntf_scan(tensor, ranks = 2:4, starts = 4, seed = 1)
  hierarchy <- community_hierarchy(scan, groups)
  stability <- community_stability(fit, resamples = 2, seed = 1)
  comparison <- compare_static(fit, groups, methods = "walktrap")
  arrows <- simulate_temporal_network(nodes = 24, slices = 12, directed = TRUE, seed = 1)
  directed <- ntf_communities(arrows$contacts, 3, directed = TRUE, starts = 1, seed = 1)
  graph <- igraph::as.igraph(fit)
  results <- list(
    simulation = sim, directed_simulation = arrows, tensor = tensor, fit = fit, scan = scan,
    hierarchy = hierarchy, stability = stability, comparison = comparison, control = ntf_control(),
    read_contacts = suppressMessages(read_contacts(bundled("school.tsv.gz"))),
    read_nodes = read_nodes(bundled("school_nodes.txt")),
    array = as.array(tensor), links = as.data.frame(tensor), dimnames = dimnames(tensor),
    factors = ntf_factors(fit), directed_factors = ntf_factors(directed),
    members = community_members(fit), activity = community_activity(fit),
    dominant = dominant_community(fit), consistency = core_consistency(fit),
    glance = glance(fit), tidy = tidy(fit), tidy_activity = tidy(fit, "activity"),
    tidy_directed = tidy(directed), predict = predict(fit),
    summary = summary(fit), summary_communities = summary(fit)$communities,
    starts = as.data.frame(scan), summary_scan = summary(scan, groups),
    hierarchy_table = as.data.frame(hierarchy), stability_table = as.data.frame(stability),
    stability_members = as.data.frame(stability, type = "members"),
    summary_comparison = summary(comparison), matches = match_groups(fit, groups),
    scores = score_matrix(fit, groups), colocation = colocation(fit, sim$locations),
    communities = as_communities(fit), graph = igraph::as_data_frame(graph, "both"),
    tensor_graph = igraph::as_data_frame(igraph::as.igraph(tensor), "both")
  )
  lapply(c(results, if (is_at_least("0.2.0")) second_results(sim, fit, scan, stability)), shape_of)
}

# The same for what 0.2.0 added.
second_results <- function(sim, fit, scan, stability) {
  merging <- simulate_temporal_network(
    nodes = 45, groups = 3, slices = 16, seed = 1,
    events = data.frame(time = 9, event = "merge", from = 2, to = 1)
  )
  timeline <- community_timeline(merging$contacts, seed = 1)
  chosen <- ntf_communities(fit$tensor, seed = 1)
  kinds <- ntf_communities(sim$contacts, 3, bipartite = c("user", "item"), starts = 1, seed = 1)
  seen <- data.frame(time = c(1, 1, 2, 2), node = c("a", "b", "a", "c"), place = "nest")
  list(
    merging = merging, timeline = timeline, timeline_fit = timeline$fit,
    timeline_figures = timeline[c("stray", "mobility")], timeline_matrix = as.matrix(timeline),
    timeline_probability = as.matrix(timeline, "probability"), spells = tidy(timeline),
    events = tidy(timeline, "events"), augment = augment(fit), fitted = fitted(fit),
    residuals = residuals(fit), tidy_nodes = tidy(fit, "nodes"), tidy_mixing = tidy(fit, "mixing"),
    tidy_scan = tidy(scan), tidy_starts = tidy(scan, "starts"), tidy_stability = tidy(stability),
    chosen_glance = glance(chosen), chosen_tidy = tidy(chosen),
    chosen_factors = ntf_factors(chosen), chosen_summary = summary(chosen)$communities,
    two_fits = match_groups(fit, chosen), kinds_tidy = tidy(kinds),
    kinds_nodes = tidy(kinds, "nodes"), kinds_factors = ntf_factors(kinds),
    kinds_summary = summary(kinds)$communities, part = fit$tensor[1:12, 1:12, 1:6],
    tensor_summary = summary(fit$tensor), slicings = summary(fit$tensor)$slicings,
    sightings = suppressMessages(contacts_from_sightings(seen)),
    link_activity = community_activity(fit, unit = "links")
  )
}

# Calls with a given rank, on the contacts that the record holds. They run to a tight tolerance, so
# that every processor ends at the same optimum.
promised_fits <- function(contacts) {
  fit <- function(x, ..., solver = "hals") {
    control <- ntf_control(tol = 1e-12, solver = solver)
    ntf_communities(x, rank = 3, ..., starts = 4, seed = 1, control = control)
  }
  plain <- temporal_tensor(contacts$plain, slices = 12)
  time <- as.numeric(contacts$plain$time)
  late <- time > stats::quantile(time, 0.75)
  fits <- list(
    default = ntf_communities(contacts$plain, rank = 3, seed = 1),
    squares = fit(plain), bpp = fit(plain, solver = "bpp"), smooth = fit(plain, smooth = 0.5),
    poisson = fit(plain, loss = "poisson"),
    counts = fit(contacts$plain, slices = 12, weights = "count"),
    diagonal = fit(contacts$plain, slices = 12, diagonal = "unobserved"),
    directed = fit(contacts$directed, slices = 12, directed = TRUE),
    from_scan = ntf_communities(ntf_scan(plain, ranks = 2:4, starts = 4, seed = 1), rank = 3),
    updated = update(fit(contacts$plain[!late, ], slices = 9), contacts$plain[late, ])
  )
  c(fits, if (is_at_least("0.2.0")) {
    list(
      two_kinds = fit(contacts$directed, slices = 12, bipartite = c("user", "item")),
      calendar = fit(contacts$plain, breaks = "2 s", origin = "2024-03-11 Europe/Paris"),
      part = fit(plain[-(1:3), , 3:12]), from_links = fit(augment(fit(plain))[-(1:50), ])
    )
  })
}

# Calls with a checkpoint in `folder`, on the tensors of the first format.
checkpointed_calls <- function(fixtures) {
  tensor <- function(name) readRDS(file.path(fixtures, "format-1", name))
  call <- function(f, name, ...) {
    function(folder, seed = 1) f(tensor(name), ..., starts = 4, seed = seed, checkpoint = folder)
  }
  list(
    rank = call(ntf_communities, "tensor.rds", rank = 3),
    scan = call(ntf_scan, "tensor.rds", ranks = 2:4),
    masked = call(ntf_scan, "masked-tensor.rds", ranks = 2:3, loss = "poisson", smooth = 0.5),
    search = call(ntf_communities, "tensor.rds")
  )
}
