gexf_of <- function(edges, graph = "", head = "", env = parent.frame()) {
  local_file_of(c(
    "<?xml version='1.0'?><!-- a > b -->", "<gexf xmlns='http://gexf.net/1.3'>",
    sprintf("<graph %s>", graph), head, "<edges>", edges, "</edges></graph></gexf>"
  ), env = env)
}
gexf_edge <- function(attributes = "", inside = "", pair = c("a", "b")) {
  sprintf("<edge source='%s' target='%s' %s>%s</edge>", pair[1L], pair[2L], attributes, inside)
}
spans_of <- function(...) {
  contacts <- read_quietly(gexf_of(...))
  do.call(paste, unname(contacts[intersect(c("time", "end", "weight"), names(contacts))]))
}
