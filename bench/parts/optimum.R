# How often a default call finds the best optimum known on the school.
#
# A call finds it if its relative error is below, or within 0.00001 of, the best of 150 random
# starts of a separate plain implementation. Those errors are in school_2014/reference.csv under
# NTFNET_DATA_DIR, with the columns `rank` and `relative_error`.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
score <- source("bench/lib/score.R", new.env())$value
inputs <- source("bench/lib/inputs.R", new.env())$value

file <- file.path(Sys.getenv("NTFNET_DATA_DIR"), "school_2014", "reference.csv")
if (!file.exists(file)) {
  message("Skipped: this part needs school_2014/reference.csv under NTFNET_DATA_DIR.")
  quit()
}
reference <- utils::read.csv(file)
tensor <- inputs$school()
links <- score$as_links(tensor)
calls <- expand.grid(rank = 2:15, seed = seq_len(report$sized(10L, 1L)))

results <- lapply(c(search = "search", random = "random"), function(init) {
  control <- ntfnet::ntf_control(init = init)
  runs <- Map(function(rank, seed) {
    run <- measure$timed(ntfnet::ntf_communities(tensor, rank, seed = seed, control = control))
    error <- score$relative_error(score$as_model(run$value), links)
    list(seconds = run$seconds, gap = error - reference$relative_error[reference$rank == rank])
  }, calls$rank, calls$seed)
  list(
    share = 100 * mean(vapply(runs, `[[`, 0, "gap") <= 1e-5),
    seconds = measure$median_of(runs, "seconds")
  )
})

report$save_part("optimum", rbind(
  report$figure("Default calls that find it", results$search$share, at_least = 95, unit = "%"),
  report$figure("Calls with `init = \"random\"` that find it", results$random$share, unit = "%"),
  report$figure(
    "Time of a call: default over random", results$search$seconds / results$random$seconds,
    unit = "×"
  )
))
