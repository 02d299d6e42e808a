"""The types of equipment."""
