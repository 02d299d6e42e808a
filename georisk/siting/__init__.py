"""Where an item may stand so that every limit holds."""
