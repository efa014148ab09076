"""Signing in: the throttle, the second step, passwords, and each person's own account page."""
