"""The method's rules for rooms: how often they burn, what burns, and how people get out."""
