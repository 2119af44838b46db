# What the public functions say about a saved object, as plain values. tools/make-saved.R stores
# these beside the object, and the tests ask again.
saved_answers <- function(x) {
  if (inherits(x, "ntf_tensor")) {
    return(list(
      dim = dim(x), dimnames = dimnames(x), array = as.array(x), links = as.data.frame(x)
    ))
  }
  if (inherits(x, "ntf_scan")) {
    return(list(starts = as.data.frame(x), factors = ntf_factors(ntf_communities(x, rank = 3))))
  }
  list(
    factors = ntf_factors(x), core_consistency = core_consistency(x),
    members = community_members(x), kmeans = community_members(x, rule = "kmeans"),
    dominant = dominant_community(x), activity = community_activity(x)
  )
}
