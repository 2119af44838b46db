test_that("published contact files agree with read.table()", {
  groups <- c("time", "from", "to", "from_group", "to_group")
  files <- list(
    "primary_school/primaryschool.csv.gz" = groups,
    "highschool_2011/highschool_2011.csv.gz" = groups,
    "highschool_2013/HighSchool2013_proximity_net.csv.gz" = groups,
    "hospital/hospital_lyon_contacts.dat.gz" = groups,
    "snap_collegemsg/CollegeMsg.txt.gz" = c("from", "to", "time"),
    "snap_email_eu/email-Eu-core-temporal.txt.gz" = c("from", "to", "time"),
    "konect_ucsocial/out.opsahl-ucsocial.gz" = c("from", "to", "weight", "time"),
    "networkrepository/ia-enron-employees.edges.gz" = c("from", "to", "weight", "time")
  )
  for (name in names(files)) {
    roles <- files[[name]]
    expected <- utils::read.table(
      data_file(name),
      col.names = roles, comment.char = "%",
      colClasses = ifelse(roles %in% c("time", "weight"), "numeric", "character")
    )
    expect_identical(read_quietly(data_file(name))[roles], expected, info = name)
  }
})

test_that("the other published files have their known rows, nodes and times", {
  facts <- list(
    "school_2014/school.csv.gz" = c(158575, 241, 0, 64900),
    "workplace_2013/workplace_InVS_tij.dat.zip" = c(9827, 92, 28820, 1016440),
    "malawi/tnet_malawi_pilot.csv.gz" = c(102293, 86, 0, 1155800),
    "copenhagen/sms.csv.gz" = c(24333, 568, 18, 2418982),
    "snap_bitcoin_alpha/soc-sign-bitcoinalpha.csv.gz" = c(24186, 3783, 1289192400, 1453438800),
    "opsahl_datetime/OCnodeslinks_chars.txt.gz" = c(61734, 1899, 1080072715, 1098751942)
  )
  for (name in names(facts)) {
    x <- read_quietly(data_file(name))
    found <- c(nrow(x), length(union(x$from, x$to)), range(as.double(x$time)))
    expect_identical(found, facts[[name]], info = name)
  }
  expect_warning(baboons <- read_contacts(data_file("baboons/baboons_obs_data.txt.gz")), "2181")
  expect_identical(nrow(baboons), 3196L)
  expect_identical(format(range(baboons$time), "%F"), c("2019-06-13", "2019-07-10"))
  aucs <- read_quietly(data_file("aucs/CS-Aarhus_multiplex.edges"))
  expect_identical(
    c(nrow(aucs), length(union(aucs$from, aucs$to)), length(unique(aucs$layer))), c(620L, 61L, 5L)
  )
})

test_that("CollegeMsg and its KONECT copy give the same tensor", {
  files <- c("snap_collegemsg/CollegeMsg.txt.gz", "konect_ucsocial/out.opsahl-ucsocial.gz")
  cells <- lapply(files, function(name) {
    contacts <- read_quietly(data_file(name))
    tensor <- temporal_tensor(contacts, slices = 3, directed = TRUE, weights = "count")
    list(dimnames(tensor)[1:2], unname(as.array(tensor)))
  })
  expect_true(identical(cells[[1L]], cells[[2L]]))
})

test_that("published files of nodes agree with read.table()", {
  files <- c(
    "primary_school/primaryschool_metadata.txt", "highschool_2011/highschool_2011_metadata.txt",
    "highschool_2013/HighSchool2013_metadata.txt", "workplace_2013/workplace_InVS_metadata.txt",
    "school_2014/classes.csv", "copenhagen/genders.csv"
  )
  for (name in files) {
    read <- if (endsWith(name, ".csv")) utils::read.csv else utils::read.table
    expected <- read(data_file(name), colClasses = "character")
    names(expected)[1:2] <- c("node", "group")
    expect_identical(read_nodes(data_file(name)), expected, info = name)
  }
})
