"""What an accident sets on fire."""
