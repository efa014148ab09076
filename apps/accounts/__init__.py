"""Carriers, acting users, and what every app shares: history and background jobs."""
