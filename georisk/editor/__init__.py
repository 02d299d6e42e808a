"""The page of `georisk edit`: a thin front on `georisk.api.editing`. Its routes are internal."""
