"""Template filters for the screens."""
