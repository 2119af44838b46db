# Headless Chromium, driven over the pipe of its DevTools protocol, so that no port is opened. The
# browser is closed when `env` ends.
local_browser <- function(width = 1100L, height = 620L, env = parent.frame()) {
  lapply(c("htmlwidgets", "processx", "rmarkdown"), testthat::skip_if_not_installed)
  testthat::skip_on_cran()
  testthat::skip_on_os("windows")
  testthat::skip_if_not(rmarkdown::pandoc_available(), "pandoc is not installed")
  program <- Filter(nzchar, Sys.which(c("chromium", "chromium-browser", "google-chrome")))
  testthat::skip_if(length(program) == 0L, "Chromium is not on the PATH")

  folder <- withr::local_tempdir(.local_envir = env)
  replies <- file.path(folder, "replies")
  file.create(replies)
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
    paste0("--user-data-dir=", folder, "/profile"),
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox"
  )
  process <- processx::process$new(
    "sh", c("-c", 'exec "$@" 3<&0 4>>"$0"', replies, program[[1L]], flags),
    stdin = "|", env = c("current", TMPDIR = folder, HOME = folder)
  )
  input <- file(replies, "rb")
  pending <- raw()
  events <- list()
  session <- NULL
  sent <- 0L

  post <- function(method, params) {
    sent <<- sent + 1L
    message <- Filter(
      length, list(id = sent, method = method, params = params, sessionId = session)
    )
    process$write_input(c(charToRaw(jsonlite::toJSON(message, auto_unbox = TRUE)), as.raw(0L)))
  }
  withr::defer(envir = env, {
    session <- NULL
    if (process$is_alive()) post("Browser.close", NULL)
    process$wait(5000)
    process$kill()
    close(input)
  })
  receive <- function() {
    deadline <- Sys.time() + 60
    while (!any(pending == 0L)) {
      if (Sys.time() > deadline || !process$is_alive()) stop("The browser does not answer.")
      Sys.sleep(0.005)
      pending <<- c(pending, readBin(input, "raw", 2^20))
    }
    end <- which(pending == 0L)[1L]
    text <- `Encoding<-`(rawToChar(pending[seq_len(end - 1L)]), "UTF-8")
    pending <<- pending[-seq_len(end)]
    message <- jsonlite::fromJSON(text)
    if (!is.null(message$method)) events <<- c(events, list(message))
    message
  }
  send <- function(method, ...) {
    post(method, list(...))
    repeat {
      reply <- receive()
      if (identical(reply[["id"]], sent)) break
    }
    fault <- reply$error$message %||% reply$result$exceptionDetails$exception$description
    if (!is.null(fault)) stop(fault)
    reply$result
  }
  run <- function(code) {
    reply <- send("Runtime.evaluate", expression = code, returnByValue = TRUE, awaitPromise = TRUE)
    reply$result$value
  }
  heard <- function(methods) Filter(function(event) event$method %in% methods, events)
  click_at <- function(x, y) {
    for (type in c("mousePressed", "mouseReleased")) {
      send("Input.dispatchMouseEvent", type = type, x = x, y = y, button = "left", clickCount = 1L)
    }
  }

  target <- send("Target.createTarget", url = "about:blank")$targetId
  session <- send("Target.attachToTarget", targetId = target, flatten = TRUE)$sessionId
  for (domain in c("Page", "Runtime", "Log", "Network")) send(paste0(domain, ".enable"))
  resize <- function(width, height) {
    send(
      "Emulation.setDeviceMetricsOverride", width = width, height = height, deviceScaleFactor = 1L,
      mobile = FALSE
    )
    run("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
  }
  resize(width, height)
  box <- function(selector, n = 1L) {
    element <- sprintf("document.querySelectorAll('%s')[%d]", selector, n - 1L)
    run(paste0(element, ".getBoundingClientRect().toJSON()"))
  }

  list(
    send = send, run = run, click_at = click_at,
    resize = resize,
    # Saves a widget as one file, opens that, and returns its path. A path is opened as it is.
    open = function(widget) {
      path <- if (is.character(widget)) widget else tempfile("page", folder, ".html")
      if (!is.character(widget)) htmlwidgets::saveWidget(widget, path)
      unlink(paste0(tools::file_path_sans_ext(path), "_files"), recursive = TRUE)
      events <<- list()
      send("Page.navigate", url = paste0("file://", path))
      while (length(heard("Page.loadEventFired")) == 0L) receive()
      run("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
      invisible(path)
    },
    text = function(selector) {
      unlist(
        run(sprintf("[...document.querySelectorAll('%s')].map((x) => x.textContent)", selector))
      )
    },
    box = box,
    click = function(selector, n = 1L) {
      at <- box(selector, n)
      click_at(at$x + at$width / 2, at$y + at$height / 2)
    },
    type = function(text) send("Input.insertText", text = text),
    press = function(key) {
      code <- c(
        Tab = 9L, Enter = 13L, Escape = 27L, End = 35L, Home = 36L, ArrowLeft = 37L,
        ArrowRight = 39L
      )
      code <- code[[key]]
      text <- if (key == "Enter") "\r" else ""
      send(
        "Input.dispatchKeyEvent", type = "keyDown", key = key, windowsVirtualKeyCode = code,
        text = text
      )
      send("Input.dispatchKeyEvent", type = "keyUp", key = key, windowsVirtualKeyCode = code)
    },
    # Since the page was opened: whatever reached the console, and every address but its own.
    complaints = function() {
      heard(c("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"))
    },
    requests = function() {
      vapply(heard("Network.requestWillBeSent"), function(event) event$params$request$url, "")[-1L]
    },
    screenshot = function(path) {
      writeBin(jsonlite::base64_dec(send("Page.captureScreenshot")$data), path)
    }
  )
}
