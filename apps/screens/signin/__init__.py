"""The pages for signing in, resetting a password, and one's own account."""
