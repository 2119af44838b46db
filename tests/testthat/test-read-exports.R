case <- function(name) test_path("cases", name)
in_utc <- function(...) as.POSIXct(c(...), tz = "UTC")
sighted <- function(...) suppressMessages(contacts_from_sightings(...))

# Headers as real exports have them. After each colon stands what fills the column.
export_headers <- c(
  "tripduration:many,starttime:start,stoptime:end,start station id:a,start station name:A,
   end station id:b,end station name:B,bikeid:many,usertype:word,birth year:year,gender:few",
  "ride_id:key,rideable_type:word,started_at:start,ended_at:end,start_station_name:A,
   start_station_id:a,end_station_name:B,end_station_id:b,member_casual:word",
  "trip_id:row,start_time:start,end_time:end,bikeid:many,from_station_id:a,from_station_name:A,
   to_station_id:b,to_station_name:B",
  "Rental Id:row,Duration:many,Bike Id:many,End Date:end,EndStation Id:b,EndStation Name:B,
   Start Date:start,StartStation Id:a,StartStation Name:A",
  "Departure:start,Return:end,Departure station id:a,Return station id:b,Distance (m):many",
  "VendorID:few,tpep_pickup_datetime:start,tpep_dropoff_datetime:end,passenger_count:few,
   PULocationID:a,DOLocationID:b",
  "tourney_date:start,match_num:row,winner_id:a,winner_entry:rare,winner_name:A,loser_id:b,
   loser_entry:rare,loser_name:B,winner_rank:many,loser_rank:many",
  "Date:start,HomeTeam:A,AwayTeam:B,FTHG:few,FTAG:few,FTR:word,HTHG:few,HTAG:few,HTR:word",
  "date:start,home_team:A,away_team:B,home_score:few,away_score:few,country:A",
  "Colony:few,Bee_ID:a,Bee_ID_(partner):b,synced_start:tick,synced_end:tock",
  "trial:few,ant_id:a,partner_ant_id:b,first_frame:tick,last_frame:tock",
  "event_no:row,event_id:row,date:start,giver:A,taker:B",
  "Event:row,Event_in_day:cycle,time:start,Bird:a,Neighbour:b",
  "eventnum_1:row,eventnum_2:row,date:start,groomer:A,groomee:B",
  "tag_a:a,tag_b:b,release_date:long_ago,detection_timestamp_utc:start",
  "tag_a:a,tag_b:b,year:this_year,detection_timestamp_utc:start",
  "tag_a:a,tag_b:b,date:day,detection_timestamp_utc:start"
)

export_fillings <- function(rows) {
  draw <- function(values) sample(values, rows, TRUE)
  ends <- replicate(rows, sample(min(rows, 24L), 2L))
  start <- in_utc("2021-03-01") + sort(sample(2e6, rows))
  tick <- sort(sample(50L * rows, rows))
  list(
    a = 100 + ends[1L, ], b = 100 + ends[2L, ], A = paste(LETTERS[ends[1L, ]], "Street"),
    B = paste(LETTERS[ends[2L, ]], "Street"), start = start, end = start + draw(60:1800),
    tick = tick, tock = tick + draw(2:400), row = seq_len(rows), cycle = seq_len(rows) %% 3L,
    key = paste0("K", sample(1e6, rows)), many = draw(900L), few = draw(0:3),
    word = draw(c("H", "A", "D")), rare = draw(c("Q", "WC", "", "", "", "")), this_year = 2021,
    long_ago = "2020-01-01", day = format(start, "%F"), year = draw(1960:1999)
  )
}

test_that("exports of trips, matches and interactions give their nodes, times and ends", {
  withr::local_seed(1)
  file <- withr::local_tempfile()
  for (rows in c(6L, 150L)) {
    for (header in export_headers) {
      parts <- do.call(rbind, strsplit(strsplit(header, ",\\s*")[[1L]], ":"))
      values <- export_fillings(rows)[parts[, 2L]]
      table <- stats::setNames(data.frame(values), parts[, 1L])
      utils::write.csv(table, file, row.names = FALSE)
      # A few rows may leave a doubt, but the first suggestion is then right.
      contacts <- tryCatch(read_quietly(file), ntfnet_error = function(error) {
        if (rows > 6L) stop(error)
        eval(str2lang(sprintf("read_quietly(file, %s)", error$suggestions[1L])))
      })
      nodes <- values[if (contacts$from[1L] %in% values[["A"]]) c("A", "B") else c("a", "b")]
      expect_identical(c(contacts$from, contacts$to), as.character(unlist(nodes)), info = header)
      expect_equal(contacts$time, values[["start"]] %||% values[["tick"]], info = header)
      expect_equal(contacts$end, values[["end"]] %||% values[["tock"]], info = header)
    }
  }
})

test_that("partners, stations and players are the nodes of small files", {
  partners <- read_quietly(case("partner.csv"))
  expect_identical(partners, data.frame(
    time = c(5, 8, 25), from = c("11", "43", "42"), to = c("42", "11", "43"), end = c(20, 30, 45)
  ))
  expect_identical(read_quietly(case("partner.csv"), c(from = 2, to = 3)), partners)
  trips <- read_quietly(case("trips.csv"))
  expect_identical(paste(trips$from, trips$to), paste(3000 + c(1:3, 1), 3000 + c(2, 3, 1, 4)))
  expect_equal(as.double(trips$end) - as.double(trips$time), c(300, 600, 420, 240))
  reversed <- rev(utils::read.csv(case("trips.csv")))
  expect_equal(quiet_tensor(reversed), quiet_tensor(trips))
  matches <- read_quietly(case("sparse-pair.csv"))
  expect_identical(matches$from, c("101", "103", "101", "104", "102", "101"))
  expect_identical(matches$to, c("102", "104", "103", "102", "103", "104"))
  expect_identical(matches$time, rep(in_utc("2020-01-06", "2020-01-13", "2020-01-20"), each = 2L))
  for (name in c("partner.csv", "trips.csv")) {
    expect_equal(quiet_tensor(utils::read.csv(case(name))), quiet_tensor(case(name)))
  }
})

test_that("two numberings of the rows are not the pair, even under plain names", {
  players <- rep(c("ka", "lo", "mu"), 4L)
  lines <- paste(1:12, 12:1, 1.6e9 + 1:12, players, c(players[-1L], "ka"), sep = ",")
  expect_identical(contacts_from(c("id1,id2,time,winner,loser", lines))$from, players)
})

test_that("a timestamp of something else does not replace the date", {
  lines <- c("i,j,date,entry_timestamp", "a,b,2020-01-01,2023-05-01 10:00:00")
  expect_identical(contacts_from(lines)$time, in_utc("2020-01-01"))
})

test_that("the place is the column that tells places apart, and the time that of the detection", {
  seen <- utils::read.csv(case("stations.csv"))
  expected <- data.frame(
    time = in_utc("2020-06-01 10:00:00", "2020-06-02 12:00:00"), from = "f1", to = c("f3", "f2"),
    place = c("NORTH-001", "SOUTH-002")
  )
  expect_identical(sighted(case("stations.csv"), 60), expected)
  renamed <- function(...) stats::setNames(seen, c(...))
  for (x in list(
    seen, rev(seen), cbind(utc_release_date_time = "2019-01-01 08:00:00", seen),
    cbind(seen, year = 2020), cbind(date = substr(seen[[2L]], 1L, 10L), seen),
    cbind(seen, time_at_liberty = c(4, 9, 2, 10, 5), receiver_sn = 1:5),
    renamed("Transmitter", "Date and Time (UTC)", "Station Number", "Station Name"),
    renamed("pit_tag_code", "detected", "antenna_no", "antenna_label")[-3L],
    renamed("tag", "datetime", "station_no", "site")
  )) {
    expect_identical(sighted(x, 60), expected)
  }
  seen$station <- substr(seen$station, 1L, 5L)
  refusal <- expect_refusal(sighted(seen, 60), "data", "Cannot tell .* place")
  expect_length(refusal$suggestions, 2L)
  two_times <- renamed("tag", "receiver_datetime", "n", "station")
  two_times$corrected_datetime <- rev(two_times$receiver_datetime)
  expect_match(capture_messages(contacts_from_sightings(two_times, 60))[1L], "receiver_datetime")
})

test_that("seconds that start again with each date get a warning, whose advice dates them", {
  file <- case("restarting-seconds.csv")
  days <- rep(in_utc("2023-04-01 09:00:00", "2023-04-02 09:00:00"), each = 2L)
  lines <- readLines(file)
  for (lines in list(
    lines, c("recorded,actor,receiver,onset,stop", lines[-1L]),
    c(lines[1L], sub("^2023-04-0(.)", "\\1 Apr 2023", lines[-1L])),
    c(sub("date", "date,Clock", lines[1L]), sub(" ", ",", lines[-1L])),
    c(lines[1L], sub(",(..),(..)$", ",00:00:\\1,00:00:\\2", lines[-1L]))
  )) {
    warning <- expect_warning(contacts_from(lines), class = "ntfnet_warning_restart")
    contacts <- eval(str2lang(sprintf("contacts_from(lines, %s)", advised_code(warning))))
    expect_identical(contacts$time, days + c(10, 30, 12, 31))
    expect_identical(contacts$end, days + c(20, 45, 18, 40))
  }
  frame <- utils::read.csv(file, check.names = FALSE)
  expect_warning(quiet_tensor(frame), class = "ntfnet_warning_restart")
  expect_equal(
    quiet_tensor(frame, columns = c(time_zero = 1), width = "1 hour"),
    quiet_tensor(file, columns = c(time_zero = 1), width = "1 hour")
  )
  expect_file_error(contacts_from(c("t,i,j,n", "1,a,b,3"), c(time_zero = "n")), "of dates")
  frame[4:5] <- frame[4:5] + c(0, 0, 86400, 86400)
  expect_no_warning(quiet_tensor(frame))
  expect_no_warning(contacts_from(c("t,i,j,birth date", "9,a,b,2001-01-01", "2,c,b,2002-01-01")))
  late <- c("date,i,j,time", "2023-04-01,a,b,500", "2023-04-01,a,c,600", "2023-04-02,b,c,10")
  expect_warning(contacts_from(late), class = "ntfnet_warning_restart")

  seen <- data.frame(video_date = days, seconds = c(10, 30, 12, 31), tag = letters[1:4], site = 1)
  expect_warning(sighted(seen, 25), class = "ntfnet_warning_restart")
  expect_identical(sighted(seen, 25, columns = c(time_zero = 1))$to, c("b", "d"))
  path <- withr::local_tempfile()
  utils::write.csv(seen, path, row.names = FALSE)
  expect_identical(sighted(path, 25, columns = c(time_zero = 1))$time, days[2:3] + c(10, 12))
})

test_that("a column that is no weight can be left out, and the refusal says how", {
  lines <- c("t,i,j,rating", "1,a,b,good", "2,b,c,poor")
  expect_file_error(contacts_from(lines), "weight = NA")
  expect_named(contacts_from(lines, c(weight = NA)), c("time", "from", "to"))
  expect_refusal(contacts_from(lines, c(time = NA)), "argument", "columns")
  frame <- utils::read.csv(text = lines)
  expect_refusal(quiet_tensor(frame, weights = "sum"), "data", "character.*Convert")
  expect_refusal(quiet_tensor(frame[1:3], weights = "sum"), "data", "role weight")
})

test_that("refusals of files that have no times say how to name them", {
  pairs <- c(local_file_of(c("ka,lo", "lo,mu")), local_file_of("ka,mu"))
  expect_file_error(read_quietly(pairs[1L]), "name it by that period")
  expect_identical(read_quietly(c("2024" = pairs[1L]))$time, c(2024, 2024))
  expect_refusal(read_contacts(pairs[1L], pairs[2L]), "argument", "one vector")
  expect_refusal(quiet_tensor(pairs, width = 2), "unsupported", "numbers or ISO dates")
  expect_identical(quiet_tensor(stats::setNames(pairs, 1:2), width = 2)$n_slices, 1L)
})

test_that("tiny tables that the first release read are still read", {
  times <- function(...) contacts_from(c(...))$time
  expect_identical(times("0,5,40,0.5", "5,2,200,0.8"), c(40, 200))
  expect_identical(times("20,40,1", "50,60,2"), c(1, 2))
  expect_identical(times("4 1 1 31220", "3 4 5 31300"), c(31220, 31300))
  expect_identical(times("101 102 31260 2", "102 101 31360 4"), c(31260, 31360))
  expect_identical(times("2 4 2 31220", "2 1 5 31240", "3 2 5 31260"), c(31220, 31240, 31260))
  expect_identical(contacts_from(c("40 60 3 2", "120 140 2 0"))$end, c(60, 140))
})

test_that("advice that does not work fails a test", {
  refused <- list(fun = read_contacts, arguments = list(file = local_file_of(three_lines)))
  expect_identical(suppressMessages(follow_advice("sep = \" \"", refused)), three_contacts)
  testthat::expect_error(follow_advice("sep = \";\"", refused), class = "ntfnet_error")
})
