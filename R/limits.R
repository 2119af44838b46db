# Bounds that sit above real use and keep a slip from exhausting the machine.
limits <- list(nodes = 1e8, slices = 1e7, rank = 250L, jobs = 100L, array_cells = 2^31 - 1)

# The reader's bounds. A text must fit in one R string. Contact files pack to a twentieth or so of
# their size, so past `unpacked_bytes` a far higher ratio is refused before memory fills.
limits <- c(limits, list(
  text_bytes = 2^31 - 1, line_bytes = 2^20, columns = 20000L, unpacked_bytes = 2^26,
  unpacked_ratio = 200L, sheet_cells = 5e7
))
