# Part of stage 1: XML as a table of its elements, for GraphML and GEXF. src/text/xml.h parses it.

#' A document: the `tag` and `parent` of each element, in order, with the root as its own parent
#'
#' `get(at, name)` gives an attribute of the elements at some positions, and `text(at)` their text.
#' @inheritParams file_text
#' @noRd
read_xml <- function(file, options) {
  refuse <- function(problem) {
    abort_ntf(c(
      "{.file {file}} cannot be read as XML.",
      x = "{problem}", i = "Mend it, export it again, or save the table as CSV."
    ), "file")
  }
  text <- xml_string(file, options$encoding, refuse)
  xml <- tryCatch(cpp_parse_xml(text), `ntf::BadXml` = \(error) refuse(conditionMessage(error)))
  rm(text)
  get <- function(at, name) {
    rows <- which(xml$name == match(name, xml$names))
    codes <- replace(rep(NA_integer_, length(xml$tag)), xml$owner[rows], xml$value[rows])
    xml$values[codes[at]]
  }
  list(
    file = c(file), tag = sub(".*:", "", xml$names)[xml$tag], parent = xml$parent, get = get,
    text = function(at) xml$values[xml$text[at]]
  )
}

#' A file's content as one string of UTF-8
#' @param encoding String, or `NULL` to go by the byte-order mark or the declaration.
#' @param refuse Function of a sentence, which raises the error.
#' @inheritParams file_text
#' @noRd
xml_string <- function(file, encoding, refuse) {
  bytes <- hold_bytes(unpack_file(file, environment(), is_text = FALSE), file)
  start <- utils::head(bytes, 200L)
  mark <- Filter(function(mark) starts_with_bytes(start, mark), byte_order_marks)
  declared <- captures(ascii_of(start), "^<[?]xml[^>]*encoding\\s*=\\s*[\"']([^\"']+)")
  # Some programs declare UTF-16, and write a byte for each letter.
  declared <- grep("^$|^utf-?(8|16)", declared, ignore.case = TRUE, invert = TRUE, value = TRUE)
  encoding <- c(names(mark), encoding, declared, unmarked_encoding(start))[1L]
  if (length(mark) > 0L) bytes <- bytes[-seq_along(mark[[1L]])]
  text <- tryCatch(
    if (encoding == "UTF-8") rawToChar(bytes) else iconv(list(bytes), encoding, "UTF-8"),
    error = function(error) NA_character_
  )
  if (is.na(text) || !validUTF8(text)) refuse(sprintf("It is not valid %s text.", encoding))
  text
}

#' The positions of the elements with a tag whose parents are among some
#' @param doc List from `read_xml()`.
#' @param tag Character vector.
#' @param parents Integer vector of positions.
#' @noRd
xml_children <- function(doc, tag, parents) {
  at <- which(doc$tag %in% tag)
  at[doc$parent[at] %in% parents]
}
