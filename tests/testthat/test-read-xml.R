with_prolog <- function(prolog, id = "a") {
  edge <- sprintf("<edge source='%s' target='b' timestamp='1'/>", id)
  c(prolog, "<gexf><graph><edges>", edge, "</edges></graph></gexf>")
}
first_id <- function(...) contacts_from(with_prolog(...))$from

test_that("references stand for their characters, once", {
  contacts <- read_contacts(test_path("cases", "entities.graphml"))
  expect_identical(contacts, data.frame(
    time = c(1, 2), from = c("R&D", "Sales"), to = c("Sales", "Legal")
  ))
  id <- "&lt;Zo&#235;&#x41;&gt; &quot;&apos;&amp;amp; >"
  expect_identical(first_id("", id), "<Zo\u00ebA> \"'&amp; >")
  expect_identical(first_id("", "&#x20AC;&#x1F600;"), "\u20ac\U1F600")
  for (id in c("R&D", "a&", "&nbsp;", "&#0;", "&#xD800;", "&&amp;")) {
    expect_file_error(first_id("", id), "cannot be read as XML")
  }
})

test_that("a DOCTYPE is read past, and gives only short plain entities", {
  expect_identical(first_id("<!DOCTYPE gexf SYSTEM 'gexf.dtd'>"), "a")
  subset <- "<!DOCTYPE gexf [ <!-- it's ] > --> <!ELEMENT gexf ANY> <!ENTITY e 'R&amp;D ]>'> ]>"
  expect_identical(first_id(subset, "&e;"), "R&D ]>")
  expect_identical(first_id(paste("<!--", strrep("<edge/> ", 2000L), "-->")), "a")
  outside <- sprintf("<!DOCTYPE gexf [<!ENTITY e SYSTEM '%s'>]>", local_file_of("text"))
  expect_identical(first_id(outside), "a")
  expect_file_error(first_id(outside, "&e;"), "plain text")
  sizes <- c(1L, 150L)
  nested <- sprintf("<!DOCTYPE gexf [<!ENTITY d '%s'><!ENTITY e '&d;&d;'>]>", strrep("x", sizes))
  expect_identical(first_id(nested[1L], "&e;"), "xx")
  expect_file_error(first_id(nested[2L], "&e;"), "plain text")
  expect_file_error(first_id("<!DOCTYPE gexf [<!ATTLIST edge type CDATA 'directed'>]>"), "default")
})

test_that("XML is decoded by its mark or its declaration", {
  for (encoding in c("UTF-8", "ISO-8859-1", "UTF-16LE", "UTF-16BE")) {
    for (mark in c("", if (encoding != "ISO-8859-1") "\ufeff")) {
      prolog <- sprintf("%s<?xml version='1.0' encoding='%s'?>", mark, encoding)
      text <- paste(with_prolog(prolog, "Zo\u00eb"), collapse = "\r\n")
      bytes <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1L]]
      expect_identical(contacts_from(bytes)$from, "Zo\u00eb")
    }
  }
})

test_that("XML that is broken, or is no graph, is refused as XML", {
  broken <- c(
    "<gexf><graph></gexf></graph>", "<gexf><graph>", "<gexf/><gexf/>", "<gexf a=1/>",
    "<gexf a='1' a='2'/>", "<!DOCTYPE gexf [<gexf/>",
    "<gexf><!-- a </gexf>", "<?xml version='1.0'?>", "<?xml version='1.0'?>a,b,1", "<gexf></a></b>"
  )
  for (text in broken) expect_file_error(contacts_from(text), "cannot be read as XML")
  for (text in c("<?xml version='1.0'?><rows/>", "<rows>\n<row/></rows>", "<rows n='1'/>")) {
    expect_file_error(contacts_from(text), "XML with the root")
  }
  expect_identical(contacts_from(c("<time> <from> <to>", "1 a b"))$to, "b")
  bytes <- file_bytes(test_path("cases", "entities.graphml"))
  for (size in seq(10L, length(bytes) - 2L, 23L)) {
    expect_file_error(contacts_from(bytes[seq_len(size)]), "cannot be read as XML")
  }
})
