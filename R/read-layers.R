# Part of stage 1: multilayer networks as Infomap and multinet write them, in sections of text.

#' `"infomap"`, `"multinet"` or `NULL`
#' @param start String: the start of the file.
#' @inheritParams read_bytes
#' @noRd
layers_format <- function(start, file) {
  opens <- function(comment, heading) {
    grepl(sprintf("^(?>\\s+|(?:%s)[^\r\n]*)*+%s", comment, heading), start, perl = TRUE)
  }
  # Any table may have the comment #EDGES, so that alone tells nothing.
  own <- "(?m)^ *#(TYPE\\s+(?i:multi(plex|layer))|LAYERS|ACTORS|[A-Z]+ ATTRIBUTES)\\s*$"
  if (opens("[#%]|(?i:[*]network)", "[*](?i:vertices|intra|multilayer|multiplex)\\s")) {
    "infomap"
  } else if (opens("--", "#[A-Z]") && grepl(own, start, perl = TRUE)) {
    "multinet"
  } else if (split_extension(file)$extension == ".mpx") {
    "multinet"
  }
}

#' A file's lines by section. `fields(sections, least, most)` splits those of some into a matrix.
#'
#' The matrix has `NA` past the end of a line, and more than `least` columns. `after` is a list of
#' what follows each heading, and `count` one of the sections' numbers of lines.
#' @param comment,heading Strings: patterns for a comment, and for a heading and what follows it.
#' @param known Character vector: the headings, in lower case. Lines above any belong to the first.
#' @param sep String, as for [scan()].
#' @inheritParams file_text
#' @noRd
read_sections <- function(file, options, comment, heading, known, sep) {
  text <- decode_text(read_bytes(file, environment()), options$encoding, c(file), environment())
  connection <- rawConnection(hold_bytes(text, file))
  on.exit(close(connection), add = TRUE)
  lines <- readLines(connection, warn = FALSE, encoding = "UTF-8")
  rows <- grep(sprintf("^\\s*+(%s|$)", comment), lines, perl = TRUE, invert = TRUE)
  heads <- rows[grepl(heading, lines[rows], perl = TRUE)]
  parts <- matrix(captures(lines[heads], heading), ncol = 2L)
  names <- tolower(parts[, 1L])
  for (line in heads[!names %in% known]) {
    abort_line(c(file), line, c(
      "opens the section {.val {lines[line]}}, which is not supported.",
      i = "The sections that are read are {.val {known}}."
    ))
  }
  rows <- setdiff(rows, heads)
  section <- c(known[1L], names)[findInterval(rows, heads) + 1L]
  fields <- function(sections, least, most = Inf) {
    at <- rows[section %in% sections]
    quoted <- grep("\"", lines[at], fixed = TRUE)
    for (line in at[quoted][nchar(gsub("[^\"]", "", lines[at[quoted]])) %% 2L == 1L]) {
      abort_line(c(file), line, "has a quotation mark that is never closed.")
    }
    source <- textConnection(lines[at], encoding = "UTF-8")
    on.exit(close(source))
    sizes <- as.integer(utils::count.fields(source, sep, "\"", comment.char = ""))
    for (k in which(sizes < least | sizes > min(most, limits$columns))) {
      abort_line(c(file), at[k], "has {sizes[k]} field{?s}, too
                 {if (sizes[k] < least) 'few' else 'many'} for {.val {sections[1L]}}.")
    }
    cells <- matrix(NA_character_, length(at), max(sizes, least + 1L))
    cells[cbind(rep(seq_along(at), sizes), sequence(sizes))] <- scan(
      text = lines[at], what = "", sep = sep, quote = "\"", na.strings = character(),
      strip.white = TRUE, quiet = TRUE
    )
    cells
  }
  list(fields = fields, after = split(parts[, 2L], names), count = as.list(table(section)))
}

#' A graph, as read-graphs.R describes it, from Infomap's extension of Pajek's format
#' @inheritParams graph_frame
#' @noRd
read_infomap <- function(file, options, asked) {
  plain <- c("edges", "arcs", "links")
  known <- c("vertices", "intra", "inter", "multilayer", "multiplex", plain, "network")
  text <- read_sections(file, options, "[#%]", "^\\s*[*](\\S*)\\s*(.*)", known, "")
  vertices <- text$fields("vertices", 1L)
  full <- text$fields(c("multilayer", "multiplex"), 4L, 5L)
  within <- full[, 1L] == full[, 3L]
  links <- rbind(text$fields("intra", 3L, 4L), full[within, -3L, drop = FALSE])
  flat <- nrow(links) == 0L
  if (flat) {
    pairs <- lapply(plain, text$fields, 2L, 3L)
    links <- do.call(rbind, pairs)
    links <- cbind(rep(NA, nrow(links)), links)
  } else if (any(plain %in% names(text$count))) {
    abort_ntf(c(
      "{.file {file}} has links with a layer and links without.", i = "Move them all under *Intra."
    ), "file")
  }
  if (!asked$nodes) {
    warn_left_out(sum(!within, text$count[["inter"]]), "link{?s} between layers", file)
  }
  ids <- union(vertices[, 1L], links[, 2:3])
  # Pajek numbers its vertices from 1, and need not list them.
  count <- suppressWarnings(as.numeric(sub("\\s.*", "", text$after$vertices[1L])))
  if (isTRUE(count > length(ids)) && nrow(vertices) == 0L) {
    if (count > limits$nodes) {
      abort_ntf("{.file {file}} declares more than {big(limits$nodes)} vertices.", "limit")
    }
    numbers <- as.character(seq_len(count))
    if (all(ids %in% numbers)) ids <- numbers
  }
  edges <- list(from = match(links[, 2L], ids), to = match(links[, 3L], ids))
  if (!flat) edges$layer <- links[, 1L]
  if (!all(is.na(links[, 4L]))) edges$weight <- or_else(links[, 4L], "1")
  list(
    ids = ids, names = list(or_else(vertices[match(ids, vertices[, 1L]), 2L], ids)), nodes = list(),
    edges = edges, one_way = if (flat && nrow(pairs[[3L]]) == 0L) {
      rep(plain == "arcs", vapply(pairs, nrow, 1L))
    }
  )
}

#' A graph, as read-graphs.R describes it, from multinet's format
#' @inheritParams graph_frame
#' @noRd
read_multinet <- function(file, options, asked) {
  known <- c(
    "edges", "type", "version", "layers", "actors", "vertices", "nodes",
    paste(c("actor", "node", "vertex", "edge", "layer"), "attributes")
  )
  heading <- "^\\s*#\\s*(?|((?i:type|version))\\s+(\\S+)|(.*?)())\\s*$"
  text <- read_sections(file, options, "--", heading, known, options[["sep"]] %||% ",")
  if ("multilayer" %in% tolower(c(text$after$type, text$fields("type", 1L)))) {
    links <- text$fields("edges", 4L)
    ends <- links[, c(1L, 3L)]
    within <- links[, 2L] == links[, 4L]
    if (!asked$nodes) warn_left_out(sum(!within), "link{?s} between layers", file)
    links <- links[within, c(1L, 3L, 2L, 5:ncol(links)), drop = FALSE]
  } else {
    links <- text$fields("edges", 3L)
    ends <- links[, 1:2]
  }
  actors <- text$fields("actors", 1L)
  ids <- unique(c(actors[, 1L], text$fields(c("vertices", "nodes"), 2L)[, 1L], ends))
  if (asked$nodes) {
    local <- text$fields(c("node attributes", "vertex attributes"), 2L)
    if (nrow(local) > 0L) inform_columns("Left out the attributes that actors have in one layer.")
    values <- actors[match(ids, actors[, 1L]), -1L, drop = FALSE]
    nodes <- multinet_columns(values, "", text$fields("actor attributes", 2L), file)
    return(list(ids = ids, nodes = nodes))
  }
  layers <- text$fields("layers", 2L)
  way <- toupper(ifelse(layers[, 1L] == layers[, 2L], layers[, 3L], layers[, 2L]))
  one_way <- links[, 3L] %in% layers[way %in% "DIRECTED", 1L]
  edges <- list(from = match(links[, 1L], ids), to = match(links[, 2L], ids), layer = links[, 3L])
  values <- links[, -(1:3), drop = FALSE]
  columns <- multinet_columns(values, edges$layer, text$fields("edge attributes", 2L), file)
  # A layer has each link once, though files often list an undirected one from both ends.
  low <- ifelse(one_way, edges$from, pmin(edges$from, edges$to))
  link <- data.table::frankv(list(low, edges$from + edges$to, edges$layer), ties.method = "dense")
  once <- !duplicated(link)
  distinct <- !duplicated(data.table::frankv(c(list(link), columns), ties.method = "dense"))
  roles <- c(names(header_roles(c("layer", names(columns)))), names(asked$columns))
  if ("time" %in% roles) once <- distinct
  clashes <- sum(distinct & !once)
  if (clashes > 0L) {
    warn_ntf(
      "{.file {file}} repeats {clashes} link{?s} with other values: took the first.", "dropped"
    )
  }
  edges <- c(edges, columns[!simplify_names(names(columns)) %in% names(edges)])
  list(ids = ids, edges = lapply(edges, `[`, once), one_way = one_way[once])
}

#' A list with a column for each attribute. A row has its layer's own, then those of all layers.
#' @param values Character matrix.
#' @param layer Character vector: the layer of each row, or `""` for all.
#' @param declared Character matrix: in each row up to two layers, then a name and a type.
#' @inheritParams read_bytes
#' @noRd
multinet_columns <- function(values, layer, declared, file) {
  size <- rowSums(!is.na(declared))
  names <- declared[cbind(seq_along(size), size - 1L)]
  names[tolower(names) == "weight"] <- "weight"
  local <- size == 3L | (size == 4L & declared[, 1L] == declared[, 2L])
  # A layer with no weights is unweighted.
  columns <- lapply(rlang::set_names(unique(names)), function(name) {
    rep(if (name == "weight" && any(nzchar(layer))) "1" else NA, nrow(values))
  })
  groups <- split(seq_len(nrow(values)), rep_len(layer, nrow(values)))
  spare <- 0L
  for (k in seq_along(groups)) {
    own <- c(names[local & declared[, 1L] == names(groups)[k]], names[size == 2L])
    cells <- values[groups[[k]], , drop = FALSE]
    for (j in seq_len(min(length(own), ncol(cells)))) columns[[own[j]]][groups[[k]]] <- cells[, j]
    spare <- spare + sum(!cells[, seq_len(ncol(cells)) > length(own)] %in% c(NA, ""))
  }
  if (spare > 0L) {
    warn_ntf(c(
      "Left out {spare} value{?s} of {.file {file}} for which no attribute is declared.",
      i = "Add a line such as {.val weight,NUMERIC} under #EDGE ATTRIBUTES or #ACTOR ATTRIBUTES."
    ), "dropped")
  }
  columns
}
