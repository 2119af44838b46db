# Installing, starting and stopping the engines of `make test-engines` and of the benchmark. Each
# listens on loopback alone and keeps its data in a temporary folder. Written for Linux.
setup <- new.env()
sys.source("tools/setup.R", setup)

engines_folder <- file.path("build", "engines")

#' The names of the engines that ENGINES picks
chosen_engines <- function() {
  all <- c("PostgreSQL", "Spark")
  chosen <- grep(setup$setting("ENGINES", "."), all, ignore.case = TRUE, value = TRUE)
  if (length(chosen) == 0L) stop("ENGINES matches none of: ", toString(all), call. = FALSE)
  chosen
}

#' Install engines and their drivers, where they are lacking
#'
#' sparklyr needs a newer dbplyr than Debian has, so what comes from CRAN gets a library of its own,
#' which this process and those that it starts then use.
#' @param names Character vector from `chosen_engines()`.
install_engines <- function(names) {
  wanted <- c(DBI = "1.1.0", dbplyr = "2.3.0", dplyr = "1.0.0", bit64 = "4.0.0")
  if ("PostgreSQL" %in% names) {
    install_postgres()
    wanted <- c(wanted, RPostgres = "1.4.0")
  }
  if ("Spark" %in% names) {
    install_spark()
    wanted <- c(wanted, sparklyr = "1.9.0")
  }
  setup$use_library(file.path(engines_folder, "library"))
  if (length(setup$lacking(wanted)) > 0L) {
    setup$choose_mirror()
    needed <- setup$with_dependencies(setup$lacking(wanted), utils::available.packages())
    setup$install_from_apt(setdiff(needed, .packages(all.available = TRUE)))
    failed <- setup$install_lacking(wanted)
    if (length(failed) > 0L) stop("Could not install ", toString(failed), ".", call. = FALSE)
  }
}

is_root <- function() Sys.info()[["effective_user"]] == "root"

#' The path of one of PostgreSQL's programs, or `NA`. Debian keeps them off the PATH.
#' @param name String.
postgres_program <- function(name) {
  folder <- if (nzchar(Sys.which("pg_config"))) system2("pg_config", "--bindir", stdout = TRUE)
  Filter(file.exists, c(file.path(folder, name), unname(Sys.which(name))))[1L]
}

install_postgres <- function() {
  if (!is.na(postgres_program("initdb")) && nzchar(Sys.which("pg_config"))) {
    return(invisible())
  }
  packages <- c("postgresql", "libpq-dev")
  if (!is_root() || !nzchar(Sys.which("apt-get"))) {
    stop("Install PostgreSQL first: sudo apt-get install ", paste(packages, collapse = " "))
  }
  message("Installing PostgreSQL with apt-get")
  log <- file.path("build", "apt.log")
  setup$with_variables(c(DEBIAN_FRONTEND = "noninteractive"), {
    setup$run("apt-get", "update", log = log)
    setup$run("apt-get", "install", "-y", "--no-install-recommends", packages, log = log)
  })
}

#' Spark's folder: SPARK_HOME, or that of the pyspark under build/, or `NA`
spark_home <- function() {
  installed <- file.path(engines_folder, "spark", "lib", "python3*", "site-packages", "pyspark")
  setup$setting("SPARK_HOME", normalizePath(Sys.glob(installed))[1L])
}

install_spark <- function() {
  if (!is.na(spark_home())) {
    return(invisible())
  }
  if (!nzchar(Sys.which("micromamba"))) {
    stop("Install micromamba, or set SPARK_HOME to a Spark of yours.", call. = FALSE)
  }
  message("Installing pyspark from conda-forge (log: build/spark.log)")
  setup$run(
    "micromamba", "create", "-y", "-p", file.path(getwd(), engines_folder, "spark"),
    "--override-channels", "-c", "conda-forge", "pyspark=3.5",
    if (!nzchar(Sys.which("java"))) "openjdk=17",
    log = file.path("build", "spark.log")
  )
}

#' A port that nothing on this machine uses
free_port <- function() {
  sockets <- unlist(lapply(Filter(file.exists, c("/proc/net/tcp", "/proc/net/tcp6")), readLines))
  used <- strtoi(sub("^ *[0-9]+: [0-9A-F]+:([0-9A-F]+) .*", "\\1", sockets), 16L)
  withr::with_preserve_seed(sample(setdiff(20000:32000, used), 1L))
}

#' Start an engine, which stops when a call ends
#' @param name String from `chosen_engines()`.
#' @param small Logical: will it run many queries on few rows?
#' @param frame Environment: that call.
#' @return List as tests/testthat/helper-database.R describes, with the engine's `version`.
start_engine <- function(name, small = FALSE, frame = parent.frame()) {
  c(list(name = name), if (name == "Spark") start_spark(small, frame) else start_postgres(frame))
}

#' @inheritParams start_engine
start_postgres <- function(frame) {
  # The server refuses to run as root, and another user cannot enter R's own temporary folder.
  folder <- withr::local_tempdir("postgres", dirname(tempdir()), .local_envir = frame)
  Sys.chmod(folder, "700")
  inside <- function(name) file.path(folder, name)
  random <- withr::local_connection(file("/dev/urandom", "rb", raw = TRUE))
  password <- paste(readBin(random, "raw", 16L), collapse = "")
  writeLines(password, inside("password"))
  if (is_root()) setup$run("chown", "-R", "postgres", folder)
  server <- function(program, ...) {
    command <- c(if (is_root()) c("runuser", "-u", "postgres", "--"), postgres_program(program))
    log <- tempfile()
    setup$run(command[1L], command[-1L], "-D", inside("data"), ..., wd = folder, log = log)
  }
  server(
    "initdb", "-U", "ntfnet", "-A", "scram-sha-256", "--pwfile", inside("password"), "-E", "UTF8",
    "--no-sync"
  )
  port <- free_port()
  cat(
    "listen_addresses = '127.0.0.1'", paste("port =", port), "unix_socket_directories = ''",
    "fsync = off", "work_mem = 256MB", "max_wal_size = 4GB",
    file = inside("data/postgresql.conf"), sep = "\n", append = TRUE
  )
  withr::defer(server("pg_ctl", "-m", "immediate", "stop"), frame)
  server("pg_ctl", "-w", "-l", inside("log"), "start")
  login <- list(host = "127.0.0.1", port = port, user = "ntfnet", password = password)
  login$dbname <- "postgres"
  connect <- function(...) do.call(DBI::dbConnect, c(RPostgres::Postgres(), login, list(...)))
  con <- withr::local_db_connection(connect(), .local_envir = frame)
  drop <- function(other) {
    pid <- as.integer(DBI::dbGetInfo(other)$pid)
    DBI::dbGetQuery(con, sprintf("SELECT pg_terminate_backend(%d, 5000)", pid))
  }
  list(
    con = con, connect = connect, drop = drop, unbuffered = 5e5,
    version = DBI::dbGetQuery(con, "SHOW server_version")[[1L]]
  )
}

#' @inheritParams start_engine
start_spark <- function(small, frame) {
  folder <- withr::local_tempdir("spark", .local_envir = frame)
  java <- normalizePath(file.path(engines_folder, "spark", "lib", "jvm"), mustWork = FALSE)
  variables <- c(SPARK_LOCAL_IP = "127.0.0.1", if (dir.exists(java)) c(JAVA_HOME = java))
  withr::local_envvar(variables, .local_envir = frame)
  config <- utils::modifyList(sparklyr::spark_config(), list(
    sparklyr.gateway.address = "127.0.0.1", sparklyr.gateway.port = free_port(),
    # The gateway opens its port for a moment to try it, and a connection made then is reset.
    sparklyr.gateway.wait = 2,
    sparklyr.connect.enablehivesupport = FALSE, `sparklyr.shell.driver-memory` = "4g",
    spark.driver.host = "127.0.0.1", spark.driver.bindAddress = "127.0.0.1",
    spark.ui.enabled = "false", spark.local.dir = folder, spark.sql.warehouse.dir = folder
  ))
  if (small) {
    config$spark.buffer.pageSize <- "1m"
    config$spark.sql.shuffle.partitions <- 2L
    config$`sparklyr.shell.driver-java-options` <- "-XX:TieredStopAtLevel=1"
  }
  home <- spark_home()
  # sparklyr warns that there is no web interface.
  con <- suppressWarnings(
    withr::with_dir(folder, sparklyr::spark_connect("local[2]", home, config = config))
  )
  withr::defer(sparklyr::spark_disconnect(con), frame)
  copy <- function(con, name, rows) sparklyr::sdf_copy_to(con, rows, name, memory = FALSE)
  list(con = con, copy = copy, version = format(sparklyr::spark_version(con)))
}

environment()
