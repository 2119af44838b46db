# Whether the basis tells real contacts from copies that keep only each slice's degrees.
#
# Within each default slice, pairs of links swap their ends. A copy so keeps who is active when, and
# loses who chooses whom. Its basis should never be partners, but may be timing, as when people work
# in shifts.
report <- source("bench/lib/report.R", new.env())$value
measure <- source("bench/lib/measure.R", new.env())$value
labelled <- source("bench/lib/labelled.R", new.env())$value
networks <- source("bench/lib/networks.R", new.env())$value

sets <- c("hospital", "malawi", "workplace_2013")
labelled$skip_without(sets)
seeds <- seq_len(report$sized(5L, 1L))

runs <- do.call(rbind, measure$untimed(sets, function(name) {
  tensor <- labelled$quietly(ntfnet::temporal_tensor(labelled$contacts_file(name)))
  do.call(rbind, lapply(seeds, function(seed) {
    versions <- list(real = tensor, rewired = networks$rewired_tensor(tensor, seed))
    runs <- lapply(versions, labelled$plain_call, NULL, seed, threads = 1L)
    data.frame(name, version = names(versions), do.call(rbind, runs))
  }))
}))

rows <- lapply(split(runs, runs[c("version", "name")]), function(own) {
  data.frame(
    Data = own$name[1L], Contacts = own$version[1L], Rank = labelled$rank_range(own$rank),
    labelled$count_bases(own)
  )
})
partners <- 100 * tapply(runs$basis == "partners", runs$version, mean)

report$save_part(
  "rewired", do.call(rbind, rows),
  rbind(
    report$figure("Real: basis is partners", partners[["real"]], at_least = 100, unit = "%"),
    report$figure("Rewired: basis is partners", partners[["rewired"]], at_most = 0, unit = "%")
  )
)
