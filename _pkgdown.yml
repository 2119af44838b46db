destination: build/site

template:
  bootstrap: 5

reference:
  - title: Read
    desc: From files and public data sets to contacts, and from contacts to a sparse tensor.
    contents:
      - starts_with("read_")
      - contacts_from_sightings
      - sociopatterns_data
      - simulate_temporal_network
      - temporal_tensor
      - subset.ntf_tensor
      - summary.ntf_tensor
  - title: Fit
    contents:
      - ntf_communities
      - ntf_control
      - ntf_scan
      - summary.ntf_fit
      - summary.ntf_scan
      - update.ntf_fit
      - predict.ntf_fit
      - simulate.ntf_fit
      - augment.ntf_fit
  - title: Communities
    contents:
      - starts_with("community_")
      - ntf_factors
  - title: Members that change
    contents:
      - community_timeline
      - plot.ntf_timeline
  - title: Validate
    contents:
      - core_consistency
      - logLik.ntf_fit
      - match_groups
      - compare_static
      - colocation
  - title: Plot
    contents:
      - starts_with("plot")
      - ntf_explore
  - title: Other packages' forms
    contents:
      - matches("^(tidy|glance)\\.|igraph|^as[._]")
  - title: The package
    contents:
      - matches("^ntfnet-")

articles:
  - title: Start here
    navbar: ~
    contents:
      - ntfnet
      - data
  - title: Further
    navbar: Further
    contents:
      - matches("^(methods|beyond|spreading|hospital|paper|performance)$")
