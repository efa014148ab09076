"""The comparison of two tariffs, with their sections matched by what they say and not by their numbers."""
