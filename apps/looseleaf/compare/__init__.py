"""Two tariffs side by side, with their sections matched by what they say and not by their numbers."""
