"""What one fire or explosion does around it, with no knowledge of sites."""
