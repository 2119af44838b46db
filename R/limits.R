# Bounds that sit above real use and keep a slip from exhausting the machine.
limits <- list(nodes = 1e8, slices = 1e7, rank = 250L, jobs = 100L, array_cells = 2^31 - 1)
