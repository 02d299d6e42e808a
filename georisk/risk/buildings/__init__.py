"""The risk in rooms."""
