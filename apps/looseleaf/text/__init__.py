"""Sheet text, and what can be read from one line of it."""
