"""Map layers, rasters and coordinate systems."""
