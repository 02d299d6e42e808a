"""Buildings, their rooms and their routes."""
