# Messages are wrapped to the console, so a space in `pattern` matches a line break too.
expect_refusal <- function(code, kind, pattern) {
  testthat::expect_error(
    code, gsub(" ", "\\s+", pattern, fixed = TRUE),
    class = paste0("ntfnet_error_", kind)
  )
}

# What printing shows, as one line.
printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

# The paper's contacts, with the night that the published file leaves out.
paper_contacts <- function() {
  contacts <- read_contacts(data_file("school_2014", "school.csv.gz"))
  contacts$time <- contacts$time + 52000 * (contacts$time > 32000)
  contacts
}

# The second column of a file, named by its first.
labels_in <- function(path, ...) {
  table <- utils::read.table(path, colClasses = "character", ...)
  stats::setNames(table[[2]], table[[1]])
}
