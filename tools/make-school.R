# Writes the simulated school in inst/extdata. With the package installed, run from the root of the
# checkout: Rscript tools/make-school.R

set.seed(1, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")

# One slice for each 20 s reading of the badges, from the first morning to the second evening.
clock <- seq(8.5 * 3600, (24 + 16.5) * 3600 - 20, by = 20)
hour <- (clock / 3600) %% 24
between <- function(from, to) hour >= from & hour < to

class_names <- c("1A", "1B", "2A", "2B", "3A", "3B")
pupils_per_class <- c(21, 19, 22, 20, 18, 20)
room <- rep(class_names, pupils_per_class + 1)
is_teacher <- !duplicated(room)
label <- ifelse(is_teacher, "Teachers", room)
# Shuffled, so that the order of the ids gives nothing away.
id <- 1000L + sample.int(length(room))

# Each class passes through quiet and lively half hours of its own.
lesson <- clock %/% 1800 - min(clock %/% 1800) + 1
in_class <- between(8.5, 12) | between(14, 16.5)
lessons <- replicate(length(class_names), stats::runif(max(lesson), 0.2, 1)[lesson] * in_class)

# Twelve pupils of each class stay for lunch, in two sittings. The others go home.
stay_for_lunch <- function(classes) {
  unlist(lapply(classes, function(name) sample(which(label == name), 12L)))
}
gatherings <- list(
  first_lunch = stay_for_lunch(c("1A", "1B", "2A")),
  second_lunch = stay_for_lunch(c("2B", "3A", "3B"))
)

sim <- ntfnet::simulate_temporal_network(
  groups = c(split(seq_along(room), room), gatherings),
  schedule = cbind(lessons, 1.3 * between(12, 13), 1.3 * between(13, 14)),
  places = c(paste0("room_", class_names), "canteen", "playground"),
  contacts = 45000, unevenness = 0.3, noise = 0.03
)

write_school_file <- function(table, name, sep, header = FALSE) {
  path <- file.path("inst", "extdata", name)
  connection <- if (endsWith(name, ".gz")) gzfile(path, "wb", compression = 9) else file(path, "wb")
  on.exit(close(connection))
  sorted <- table[do.call(order, unname(table)), ]
  utils::write.table(
    sorted, connection,
    sep = sep, quote = FALSE, row.names = FALSE, col.names = header
  )
}

# A badge reports a pair at most once in a reading.
met <- unique(sim$contacts)
write_school_file(
  data.frame(as.integer(clock[met$time]), id[met$from], id[met$to], label[met$from], label[met$to]),
  "school.tsv.gz", "\t"
)
write_school_file(data.frame(id, label), "school_nodes.txt", "\t")

seen <- sim$locations[clock[sim$locations$time] %% 300 == 0, ]
write_school_file(
  data.frame(time = as.integer(clock[seen$time]), node = id[seen$node], place = seen$place),
  "school_locations.csv.gz", ",",
  header = TRUE
)
