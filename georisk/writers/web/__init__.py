"""Maps as web pages that need no network."""
