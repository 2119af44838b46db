#' Read a file of contacts
#'
#' Reads who met whom and when from a text file, such as the `t i j` and `t i j Ci Cj` files of
#' SocioPatterns. Whatever the file leaves in doubt is an error that gives the line, or the argument
#' to pass.
#'
#' @section Files:
#' Fields are separated by tabs, spaces, commas, semicolons or bars, and may be in double quotes.
#' Blank lines, a title above the header, and comments (lines that start with `#` or `%`) are
#' skipped; the header may be a comment. The file may be packed with gzip, bzip2 or xz, or be an
#' Excel workbook (through readxl), Parquet (nanoparquet or arrow), GEXF or GraphML. Its content
#' tells which, whatever its name.
#'
#' Infomap's files (`*Intra` or `*Multilayer`) and multinet's give a `layer` for each link, and
#' leave out links between layers with a warning. Infomap's do not state a direction, so pass
#' `directed` to [temporal_tensor()]. multinet's do, and an undirected link that is listed from both
#' ends counts once. One that has nothing but edges needs a name that ends in `.mpx`.
#'
#' @section Several files:
#' Files are joined in the order given. A folder, or a zip or tar archive, stands for the files in
#' it, in the order of their names. Hidden files, READMEs, licences and files of nodes are left out,
#' and so are all others if some have a usual name such as `edges.csv` or `out.*`. The Parquet
#' parts that Spark or arrow write are one table: `_SUCCESS` and its like are left out, and a folder
#' named `key=value` gives the column `key`.
#'
#' Files of pairs with no time are each a period, named by the file, by its folder if the files'
#' names are alike, or by `names(file)`. Names that are all numbers or ISO dates give `time`, and
#' others give `layer`, as a factor.
#'
#' @section GEXF and GraphML:
#' The attributes of edges are the columns, and those of nodes are for [read_nodes()]. Nodes go by
#' their `label`, or in GraphML first by their `name`, if each has its own, and otherwise by their
#' ids. [temporal_tensor()] also keeps the graph's direction and its nodes with no link. Among
#' directed edges, an undirected one gives a contact each way. Nothing that a DOCTYPE points to is
#' opened, and only entities of short plain text are read.
#'
#' In GraphML, nested graphs are part of the graph that holds them. Several graphs are joined if
#' their edges have times or layers, and otherwise each is a slice, named by its id. Hyperedges are
#' left out with a warning.
#'
#' Dynamic GEXF has a contact for each spell, interval or timestamp of an edge, cut where its weight
#' changes. In the gaps of a dynamic weight the default holds, and never the static weight. Other
#' attributes, and `kind`, are read if `columns` names them, and cut the spells likewise. In a
#' single file with no times, each `kind` is a layer.
#'
#' Like any contact, a spell holds its start and not its end, but an `end` that is a date with no
#' clock time includes that day. An open spell lasts while both nodes and the graph do, and at most
#' from the file's first time to its last. If anything starts at that last time, it lasts one step
#' longer: that day, or the shortest gap between times, up to 1. A file's `timezone` holds for its
#' dates, and [temporal_tensor()] cuts days in it.
#'
#' @section Columns:
#' Plain names settle a role, in any case and with any punctuation: `t`, `time`, `timestamp` or
#' `date`; `from` and `to`, `i` and `j`, `source` and `target`, `id1` and `id2`; `start` and `end`;
#' `weight`; `layer`; `Ci` and `Cj`; and others like them.
#'
#' What they leave open, or all if there is no header, goes by up to 4000 rows. The pair is the two
#' columns that draw on the same ids. The time is a column of dates, of Unix times or of numbers in
#' order, and an end is never before its start. Words in the header add to that evidence, as in
#' `team1` and `team2`, `winner` and `loser`, `bee` and `bee (partner)`, or `start station` and
#' `end station`. Empty cells and the numbering of events count against a pair. A timestamp is taken
#' over a column that only repeats its date or year. Unless the pair has plain names, one further
#' column of numbers is the weight, and two columns of labels that follow the nodes are their
#' groups. In `layer i j w`, numbered layers are read as times unless the file's name has
#' "multiplex" or "layer" in it.
#'
#' A message shows what was guessed and which columns were left out. Where the evidence is not
#' clear, as when times and ids are small numbers of one range, the error lists the `columns` that
#' the values support, best first. Data that look like two kinds of node, or like a network with no
#' time, get a warning. A data frame given to [temporal_tensor()] is read in the same way.
#'
#' @section Lists in a cell:
#' With `split`, a cell of `from` or `to` may list several nodes, such as the recipients of a
#' message. Each node of `from` then has a contact with each of `to`. If `from` and `to` are one
#' column, such as the authors of a paper, each pair within a list has one. Every such contact has
#' its row's time and whole weight. Nothing is cut within double quotes or parentheses, nor at the
#' comma of `Smith, J.`. A list such as `['a', 'b']` loses its brackets and quotes. Without `split`,
#' cells that look like lists get a warning or an error that gives the call.
#'
#' @section Times:
#' Numbers stay numbers, in the file's own unit. Dates may be ISO, day first or month first, with
#' English month names, or digits alone such as `20240331`; the clock time may have a column of its
#' own, and so may `year`, `month`, `day`, `hour`, `minute` and `second`. A month such as `2024-03`
#' stands for its first day. Clock times with no date become seconds, and so do durations such as
#' `00:01:30`. Numbers that start again with each `day` or `date` are refused unless `columns` names
#' them. In the hour that comes twice when clocks go back, rows must be in order of time or state
#' their offset.
#'
#' ISO 8601's week dates (`2024-W11-4`, or `2024-W11` for its Monday), ordinal dates (`2024-074`)
#' and basic forms (`20240314T1305+0100`) are read too. Since ids look alike, `2024-074` alone needs
#' a column that is named as the time, and `2024074` one with "date" in its name. A date with no
#' clock time is the first instant of its day, also where the clocks skipped midnight. A zone's
#' abbreviation means what it did in `tz` at that time, so `PST` is Philippine time in
#' `"Asia/Manila"`. Otherwise the usual ones, such as `CET` and `PST`, have their usual meaning, and
#' others, such as `CST`, are refused. Parquet's DATE with TIME, and data.table's `IDate` with
#' `ITime`, are a day and what the clocks of `tz` showed on it.
#'
#' A tie whose end is empty, `NA` or `Inf` runs to the last time in the data. Gephi's lists give a
#' contact for each time, as in `<[1, 2]>`, or for each interval, as in `<[1, 2]; [4, 5]>`.
#'
#' @section Limits:
#' A text may have any size, and is read on the threads that `ntfnet.threads` sets. Lines, sheets
#' and what a packed file unpacks to are bounded: see [ntfnet-limits].
#'
#' @param file Character vector: the paths of one or more files, folders or archives.
#' @param columns Named vector or list of positions or header names, such as
#'   `c(from = 1, to = 2, time = 3)`. The roles are `time`, `from`, `to`, `weight`, `layer`, `end`,
#'   `from_group` and `to_group`. Roles that it leaves out are still found. A column named here as
#'   `duration` (in seconds, if the times are dates) gives `end`. One named as `to_layer` must equal
#'   `layer`, since links between layers are not supported. In a list, an id or a time may take
#'   several columns: `list(from = c("house1", "member1"), time = c("day", "hour"))`. The parts of
#'   an id are joined by a colon. A time's are a year, a date or a day's number, then finer units.
#'   Times and ends that are seconds since the dates of a column become dates if that is named as
#'   `time_zero`. `NA`, as in `c(weight = NA)`, leaves out a role other than the time and the pair.
#' @param ... Must be empty.
#' @param sep String: the separator, one of `"\t"`, `","`, `";"`, `"|"` and `" "` (any run of spaces
#'   and tabs). `NULL` detects it.
#' @param header `TRUE` or `FALSE`: whether the file names its columns. `NULL` detects it.
#' @param encoding String, such as `"windows-1252"`. `NULL` reads UTF-8 and UTF-16, and anything
#'   else as windows-1252 with a warning.
#' @param sheet The name or position of a workbook's sheet. `NULL` takes the first that has a table.
#' @param decimal String: the decimal mark, `"."` or `","`. `NULL` detects it.
#' @param na_ids Vector of the ids that stand for no node, such as `c(-1, -2)` or `"NA"`. An empty
#'   field always does.
#' @param tz String: the time zone of dates that state no offset, and of the result.
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`, for dates such as `01/02/2024`. `NULL`
#'   takes the only order that fits the whole file.
#' @param day_zero Date, or a string such as `"1899-12-30"`: numeric times are days since then, and
#'   become dates. That is the day zero of spreadsheets; old Mac workbooks have `"1904-01-01"`.
#' @param bipartite `TRUE` if `from` and `to` are two kinds of node, such as users and items, which
#'   need not share ids. The result's attribute `kinds` then has the names of the two columns, if
#'   there is a header. Pass `bipartite` to [temporal_tensor()] too.
#' @param split String, such as `";"`: what separates several nodes in one cell. `NULL` takes each
#'   cell for one node.
#' @return A data frame with a row for each contact, loops and duplicates included: `time` (numeric,
#'   or POSIXct for dates), `from` and `to` (character, as written: `007` is not `7`, and `NA` is an
#'   id), and whichever of `weight`, `layer`, `end`, `from_group` and `to_group` the file has. A
#'   file of layers may have no `time`. Rows that lack a node are dropped with a warning. Two
#'   spellings change, here and wherever ids are given: accents are composed (Unicode's NFC), and a
#'   whole number that R wrote as `1e+05` is `100000`. Codes such as `1e5` and `12E3` stay. A binary
#'   id in Parquet is the text that it holds, or else hexadecimal, as in `0x00ff`.
#' @seealso [read_nodes()] for the groups that nodes belong to.
#' @examples
#' file <- tempfile()
#' writeLines(c("20 007 12 1A 1B", "40 12 7 1B 1B", "40 007 7 1A 1B"), file)
#' read_contacts(file)
#'
#' writeLines(c("who;whom;when", "Ann;Bo;01/02/2024 09:30"), file)
#' read_contacts(file, columns = c(from = "who", to = "whom", time = "when"), date_order = "dmy")
#'
#' writeLines(c("authors,title,year", "Ann; Bo; Cy,One,2023", "Bo; Di,Two,2024"), file)
#' read_contacts(file, split = ";")
#' unlink(file)
#' @export
read_contacts <- function(file, columns = NULL, ..., sep = NULL, header = NULL, encoding = NULL,
                          sheet = NULL, decimal = NULL, na_ids = NULL, tz = "UTC",
                          date_order = NULL, day_zero = NULL, bipartite = FALSE, split = NULL) {
  check_dots(...)
  check_flag(bipartite)
  if (is.character(columns) && is.null(names(columns)) && all(file.exists(columns))) {
    abort_ntf(c(
      "{.arg columns} must name each column by its role, but is a path.",
      i = "Give several files as one vector: {.code read_contacts({deparse1(c(file, columns))})}."
    ), "argument")
  }
  columns <- check_contact_columns(columns)
  options <- read_options(
    sep, header, encoding, sheet, decimal, na_ids, tz, date_order, day_zero, split
  )
  expand_ids(read_coded_contacts(file, columns, options, bipartite))
}

#' Contacts whose ids and groups are text
#' @param contacts Data frame from `read_coded_contacts()`.
#' @noRd
expand_ids <- function(contacts) {
  for (role in intersect(c("from", "to", "from_group", "to_group"), names(contacts))) {
    contacts[[role]] <- factor_text(contacts[[role]])
  }
  contacts
}

#' What [read_contacts()] gives, but with ids and groups as factors, which is all a tensor needs
#' @inheritParams read_contact_file
#' @noRd
read_coded_contacts <- function(file, columns, options, bipartite) {
  kinds <- NULL
  read <- function(path, clues) {
    part <- read_contact_file(path, columns, options, clues, bipartite)
    kinds <<- kinds %||% attr(part, "kinds")
    part
  }
  contacts <- finish_times(read_files(file, read, "contacts", options$tz, options$keep), options)
  attr(contacts, "kinds") <- kinds
  contacts
}

#' @param clues Environment: what the files that are read together have shown.
#' @inheritParams open_table
#' @inheritParams settle_roles
#' @noRd
read_contact_file <- function(file, columns, options, clues, bipartite) {
  is_header <- function(fields) {
    # In a file of pairs, `a,b` may well be the first of them.
    has_named_columns(fields, columns) || (!identical(nchar(fields), c(1L, 1L)) &&
      !any(looks_like_value(fields)) && "from" %in% names(header_roles(fields)))
  }
  options$header <- clues$header <- options$header %||% clues$header
  options$asked <- list(columns = columns, periods = clues$periods)
  stamp <- if (!is.null(options$keep)) file_stamp(file)
  # The text of a lone file stays unpacked, in case it has to be read again.
  env <- if (length(clues$files) == 1L && !is.null(options$keep)) options$keep else environment()
  min_width <- 3L - (clues$periods || !is.null(options$split))
  table <- open_table(file, options, is_header, min_width, env)
  table$clues <- clues
  if (!is.null(table$names)) clues$has_names <- TRUE
  roles <- settle_roles(table, columns, bipartite, clues$periods && is.null(columns[["duration"]]))
  parse <- function(table) parse_contacts(table, roles, "time" %in% names(columns))
  if (reads_in_blocks(table, roles)) {
    table <- parse_in_blocks(table, roles, parse)
  } else {
    table <- load_columns(table, roles[!duplicated(roles)])
  }
  contacts <- table[["contacts"]] %||% parse(table)
  clues$rows <- sum(clues$rows, most_rows(table))
  if (is.character(contacts[["time"]])) clues$whole <- TRUE # Lists of times become more rows.
  if (!is.null(options$split)) contacts <- split_contacts(contacts, table, roles)
  warn_labels(contacts, table, roles, columns, bipartite)
  if (!is.null(table$held)) contacts <- stand_ins(table, file, stamp)
  if (!is.null(contacts[["duration"]])) contacts$end <- contacts$time + contacts$duration
  structure(
    contacts[intersect(contact_roles, names(contacts))],
    kinds = if (bipartite) kind_names(table, roles), ntf_rest = rest_of(contacts)
  )
}

#' Warn of a file's ids that look like lists, and of labels that differ only in case
#' @param contacts Data frame, whose ids and groups are factors.
#' @inheritParams parse_contacts
#' @inheritParams settle_roles
#' @noRd
warn_labels <- function(contacts, table, roles, columns, bipartite) {
  ends <- (table$held$text %||% table$columns)[roles[names(roles) %in% c("from", "to")]]
  # Whole numbers have neither fault, and looking at a million for each file would take long.
  if (!all(vapply(ends, function(column) isTRUE(column$verbatim), NA))) {
    ids <- lapply(contacts[c("from", "to")], levels)
    if (is.null(table$options$split)) warn_lists(table, roles, ids, columns)
    for (kind in if (bipartite) ids else list(c(ids$from, ids$to))) warn_case(kind, "ids")
  }
  warn_case(c(levels(contacts[["from_group"]]), levels(contacts[["to_group"]])), "groups")
}

#' The names of the two columns of ids, or `NULL` if they have none
#' @inheritParams parse_contacts
#' @noRd
kind_names <- function(table, roles) {
  names <- table$names[roles[c("from", "to")]]
  table$kinds %||% if (all(nzchar(names)) && !are_numbered(table$names)) names
}

#' Convert the columns that have roles
#' @param table A table with loaded columns.
#' @param roles Named integer vector.
#' @param chosen Logical: did the user name the column of times?
#' @return A data frame, or for a data frame's table a list of columns that are yet to be checked.
#' @noRd
parse_contacts <- function(table, roles, chosen) {
  at <- split(unname(roles), names(roles))
  ends <- c(from = "from", to = "to")
  contacts <- lapply(ends, function(role) parse_ids(role_table(table, role), at[[role]]))
  if (is.null(table$frame)) table$nameless <- nameless_rows(contacts, table)
  for (role in intersect(c(contact_roles[-(2:3)], "duration"), names(roles))) {
    table <- role_table(table, role)
    contacts[[role]] <- switch(role,
      time = parse_starts(table, roles, chosen || !is.null(at[["time_zero"]])),
      end = parse_ends(table, at$end, contacts[["time"]]),
      duration = parse_durations(table, at$duration),
      weight = table$frame[[at$weight]] %||% parse_weights(table, roles),
      layer = table$frame[[at$layer]] %||% parse_labels(table, at$layer, role),
      parse_ids(table, at[[role]], role)
    )
  }
  contacts <- count_from_zero(contacts, role_table(table, "time_zero"), at[["time_zero"]])
  if (!is.null(at[["to_layer"]]) && !is.null(at[["layer"]])) {
    between <- which(id_text(contacts$layer) != id_text(parse_ids(table, at$to_layer, "layer")))
    if (length(between) > 0L) {
      abort_ntf(c(
        "{.file {table$file}} has {length(between)} link{?s} between layers, first in row
         {between[1L]}, and those are not supported.",
        i = "Keep the rows whose two layers are the same."
      ), "unsupported")
    }
  }
  if (is.null(table$frame)) drop_nameless(contacts, role_table(table, "from")) else contacts
}

#' A file's weights. A column may only be named like one, so a refusal says how to do without it.
#' @inheritParams parse_contacts
#' @noRd
parse_weights <- function(table, roles) {
  withCallingHandlers(parse_numbers(table, roles[["weight"]], "weight"), ntfnet_error = \(error) {
    code <- columns_code(replace(roles, "weight", NA), table$names)
    error$body <- c(error$body, i = sprintf("To read no weights, pass `%s`.", code))
    stop(error)
  })
}
