#' A tensor with further contacts
#' @param tensor An `ntf_tensor`.
#' @param contacts List from `as_contacts()`.
#' @inheritParams update.ntf_fit
#' @return List of the `tensor`, and the positions in it of the old `nodes` and `slices`.
#' @noRd
extend_tensor <- function(tensor, contacts, breaks, unobserved, newcomers) {
  cut <- extend_axis(tensor$axis, contacts, breaks)
  new <- c(extend_nodes(tensor, contacts), cut)
  source <- name_absent(contacts$source, new$kinds)
  rows <- c(new[c("from", "to", "slice")], list(weight = contacts[["weight"]]))
  rows <- spread_contacts(rows, contacts, cut$axis, tensor$weights)
  new[names(rows)] <- rows
  check_contact_count(length(tensor$slice) + as.double(length(new$slice)), tensor$weights)
  kept <- list(nodes = new$kept, slices = cut$moved)
  mask <- extend_unobserved(tensor$unobserved, new, kept, unobserved, newcomers, source)

  # An old link goes in as one contact that carries its value, so counts are summed like weights.
  old <- tensor_links(tensor)
  binary <- tensor$weights == "binary"
  ends <- lapply(c(from = "from", to = "to"), function(end) c(kept$nodes[old[[end]]], new[[end]]))
  slice <- c(kept$slices[old$slice], new$slice)
  weight <- if (!binary) c(old$value, new[["weight"]] %||% rep(1, length(new$slice)))
  rm(old)
  result <- new_tensor(
    c(ends, list(nodes = new$nodes, kinds = new$kinds)), slice, weight, new$axis, tensor$directed,
    if (binary) "binary" else "sum", mask
  )
  result$weights <- tensor$weights
  result$contacts <- tensor$contacts + length(contacts$from)
  if (isTRUE(tensor[["lasting"]]) || !is.null(contacts[["end"]])) result$lasting <- TRUE
  for (dropped in c("loops", "outside", "weightless", "hidden")) {
    result[[dropped]] <- result[[dropped]] + (tensor[[dropped]] %||% 0L)
  }
  c(list(tensor = result), kept)
}

#' The nodes of a tensor and of further contacts, numbered anew, and where the old ones are `kept`
#' @inheritParams extend_tensor
#' @noRd
extend_nodes <- function(tensor, contacts) {
  old <- tensor$nodes
  if (is.null(tensor[["kinds"]])) {
    new <- index_nodes(contacts$from, contacts$to, join_ids(old, contacts$source$nodes, old), old)
  } else {
    own <- own_ids(tensor)
    new <- index_kinds(contacts, tensor$kinds$names, own, own)
    old <- kind_ids(unlist(own), rep(1:2, lengths(own)), new$kinds)
  }
  c(new, list(kept = match(old, new$nodes)))
}

#' What was unobserved so far, together with what the update declares
#' @param old List or `NULL`: the old tensor's `unobserved`.
#' @param new List of the `nodes`, the `axis`, and each new contact's `from`, `to` and `slice`.
#' @param kept List of the new positions of the old `nodes` and `slices`.
#' @inheritParams update.ntf_fit
#' @inheritParams as_unobserved
#' @noRd
extend_unobserved <- function(old, new, kept, unobserved, newcomers, source) {
  as_spells <- function(mask) {
    list(
      node = c(rep(NA_integer_, length(mask$slices)), mask$node),
      first = c(mask$slices, mask$first), last = c(mask$slices, mask$last)
    )
  }
  spells <- Map(`[`, kept[c("nodes", "slices", "slices")], as_spells(old))
  names(spells) <- c("node", "first", "last")
  if (is_layered(new$axis)) spells <- skip_new_layers(spells, kept$slices)
  declared <- as_unobserved(unobserved, "zero", new$nodes, new$axis, source)
  spells <- Map(c, spells, as_spells(declared))
  if (newcomers == "unobserved") spells <- Map(c, spells, newcomer_spells(new, kept))
  new_unobserved(spells, isTRUE(old$diagonal), length(new$nodes), length(new$axis$start))
}

#' Spells cut into single layers, lest they cover a new layer that sorts between two old ones
#' @param spells List of `node`, `first` and `last`.
#' @param layers Integer vector: the positions of the old layers.
#' @noRd
skip_new_layers <- function(spells, layers) {
  lengths <- spells$last - spells$first + 1L
  layer <- sequence(lengths, spells$first)
  old <- layer %in% layers
  list(node = rep(spells$node, lengths)[old], first = layer[old], last = layer[old])
}

#' The old slices before each new node's first contact, or the old layers in which it has none
#' @inheritParams extend_unobserved
#' @noRd
newcomer_spells <- function(new, kept) {
  node <- setdiff(seq_along(new$nodes), kept$nodes)
  ends <- c(new$from, new$to)
  rows <- which(ends %in% node)
  ends <- ends[rows]
  slice <- rep(new$slice, 2L)[rows]
  if (is_layered(new$axis)) {
    count <- length(new$axis$start)
    layer <- rep(kept$slices, length(node))
    node <- rep(node, each = length(kept$slices))
    absent <- !spell_key(node, layer, count) %in% spell_key(ends, slice, count)
    return(list(node = node[absent], first = layer[absent], last = layer[absent]))
  }
  ranked <- order(slice)
  last <- pmin(slice[ranked][match(node, ends[ranked])] - 1L, max(kept$slices), na.rm = TRUE)
  absent <- last > 0L
  list(node = node[absent], first = rep(1L, sum(absent)), last = last[absent])
}
