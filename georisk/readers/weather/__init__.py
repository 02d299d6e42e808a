"""Wind roses and weather archives."""
