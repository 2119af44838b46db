# An empty cache, and a server on loopback in place of the publishers, so that no test can reach
# the network. httpuv serves static files from a thread of its own, while R waits for them.
local_mirror <- function(folder = withr::local_tempdir(.local_envir = envir),
                         envir = parent.frame()) {
  testthat::skip_if_not_installed("httpuv")
  force(folder)
  port <- httpuv::randomPort(host = "127.0.0.1")
  app <- list(staticPaths = list("/" = httpuv::staticPath(folder, fallthrough = FALSE)))
  server <- httpuv::startServer("127.0.0.1", port, app)
  withr::defer(server$stop(), envir)
  withr::local_options(ntfnet.mirror = sprintf("http://127.0.0.1:%d/", port), .local_envir = envir)
  cache <- withr::local_tempdir(.local_envir = envir)
  withr::local_envvar(
    R_USER_CACHE_DIR = cache, NTFNET_DATA_DIR = NA, no_proxy = "127.0.0.1", .local_envir = envir
  )
  list(
    server = server, folder = folder,
    cached = function() list.files(cache, recursive = TRUE, full.names = TRUE)
  )
}

# A published set, from NTFNET_DATA_DIR alone.
published_set <- function(name) {
  data_file() # nolint: object_usage_linter.
  sociopatterns_data(name, download = FALSE, quiet = TRUE)
}
