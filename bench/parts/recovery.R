# Planted groups that cross each other and differ in when they are active, as noise grows.
report <- source("bench/lib/report.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
options(cli.progress_show_after = Inf)

grid <- matrix(1:200, 20L)
groups <- unname(c(split(grid, (row(grid) - 1L) %/% 4L), split(grid, (col(grid) - 1L) %/% 2L)))
noises <- report$sized(c(0.05, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9), c(0.05, 0.8))
seeds <- seq_len(report$sized(3L, 1L))

# The methods of compare_static(), which itself takes only one known group for each node.
internal <- asNamespace("ntfnet")
oslom <- if (nzchar(Sys.getenv("OSLOM"))) normalizePath(Sys.getenv("OSLOM"))
labels <- c("Infomap", "Walktrap", "Louvain", "Leiden", if (!is.null(oslom)) "OSLOM")
static <- internal$static_methods(stats::setNames(nm = labels), oslom)

static_members <- function(name, tensor, seed) {
  nodes <- dimnames(tensor)[[1L]]
  graph <- igraph::as.igraph(tensor)
  cover <- withr::with_seed(seed, internal$run_static(static[[name]], name, graph, nodes))
  members <- matrix(FALSE, length(nodes), length(cover$names), dimnames = list(nodes, NULL))
  replace(members, cbind(cover$node, cover$community), TRUE)
}

recover_groups <- function(seed, noise) {
  network <- ntfnet::simulate_temporal_network(
    groups = groups, slices = 60, contacts = 25000, noise = noise, seed = seed
  )
  tensor <- ntfnet::temporal_tensor(network$contacts, slices = 60)
  fitted <- lapply(c(Squares = "squares", Poisson = "poisson"), function(loss) {
    ntfnet::community_members(suppressWarnings(
      ntfnet::ntf_communities(tensor, length(groups), loss = loss, seed = seed, threads = 1)
    ))
  })
  found <- lapply(stats::setNames(nm = labels), static_members, tensor, seed)
  vapply(c(fitted, found), score$best_match_f1, 0, network$truth$members)
}

# Nothing is timed here, so the simulations may share the machine.
cases <- expand.grid(seed = seeds, noise = noises)
scores <- parallel::mcmapply(
  recover_groups, cases$seed, cases$noise,
  mc.cores = if (.Platform$OS.type == "unix") 2L else 1L, mc.preschedule = FALSE
)
stopifnot(is.numeric(scores))
f1 <- rowsum(t(scores), cases$noise) / length(seeds)
failure <- function(loss) {
  failed <- 100 * noises[f1[, loss] < 0.9]
  report$figure(sprintf("Least noise with F1 below 0.9, %s", loss), failed[1L], unit = "%")
}

report$save_part(
  "recovery", data.frame(Noise = paste0(100 * noises, "%"), report$decimal(f1, 3L)),
  details = rbind(
    report$figure("F1 at 5% noise, Squares", f1[1L, "Squares"], at_least = 0.97),
    report$figure("F1 at 5% noise, Poisson", f1[1L, "Poisson"], at_least = 0.97),
    failure("Squares"), failure("Poisson")
  )
)
