"""Single calculations that need no site. Nothing here loads a GIS library, scipy or numba."""
