"""Deaths in single accidents, and the social risk."""
