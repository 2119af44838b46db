#' @section Start here:
#' `ntf_communities(file, width = "13 min")` goes from a file of contacts to a fit. Print the fit,
#' and plot it. `vignette("ntfnet")` walks through this, `vignette("data")` covers each kind of
#' input, `vignette("methods")` states the model,
#' `vignette("beyond")` says when to use each extension, `vignette("spreading")` removes a
#' community's links, `vignette("hospital")` puts an epidemiologist's questions to the model,
#' `vignette("paper")` reproduces the paper, and `vignette("performance")` has timings. The
#' vignettes come with an installation that builds them, such as
#' `remotes::install_local(build_vignettes = TRUE)`.
#'
#' @section Functions:
#' | Step | Functions |
#' |---|---|
#' | Get data | [read_contacts()], [read_nodes()], [sociopatterns_data()] |
#' | Pair sightings | [contacts_from_sightings()] |
#' | Simulate | [simulate_temporal_network()] |
#' | Slice contacts, graphs or arrays | [temporal_tensor()] |
#' | Fit | [ntf_communities()], [ntf_scan()], [ntf_control()], [update()][update.ntf_fit] |
#' | Who and when | [community_members()], [dominant_community()], [community_activity()] |
#' | Members that change | [community_timeline()], [plot()][plot.ntf_timeline] |
#' | The model | [ntf_factors()], [predict()][predict.ntf_fit], [simulate()][simulate.ntf_fit] |
#' | Judge | [core_consistency()], [community_stability()], [community_hierarchy()] |
#' | Compare models | [glance()][glance.ntf_fit], [logLik()][logLik.ntf_fit] |
#' | Validate | [match_groups()], [score_matrix()], [compare_static()], [colocation()] |
#' | Plot | [plot()][plot.ntf_fit], [plot_members()], [ntf_explore()], [a tensor][plot.ntf_tensor] |
#' | As tables | [tidy()][tidy.ntf_fit], [glance()][glance.ntf_fit], [augment()][augment.ntf_fit] |
#' | For igraph | [as.igraph()][as.igraph.ntf_fit], [as_communities()] |
#' | For statnet | [as.networkDynamic()][as.networkDynamic.ntf_tensor] |
#'
#' [ntfnet-limits] says how large the data may be.
#'
#' @section Settings:
#' | Option | Environment variable | Sets |
#' |---|---|---|
#' | `ntfnet.threads` | `NTFNET_THREADS` | The number of threads, by default 2 |
#' | `ntfnet.memory` | | The memory budget: see [ntfnet-limits] |
#' | `ntfnet.oslom` | `NTFNET_OSLOM` | The path of OSLOM: see [compare_static()] |
#' | `ntfnet.mirror` | | Another address for downloads: see [sociopatterns_data()] |
#' | | `NTFNET_DATA_DIR` | A folder of data sets: see [sociopatterns_data()] |
#'
#' @section Conditions:
#' Errors have the class `ntfnet_error`, and warnings `ntfnet_warning`. Each also has a class for
#' its cause, such as `ntfnet_error_argument` or `ntfnet_warning_labels`.
#'
#' @keywords internal
#' @importFrom rlang %||% .data
#' @importFrom Rcpp sourceCpp
#' @useDynLib ntfnet, .registration = TRUE
"_PACKAGE"
