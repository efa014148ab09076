"""Plumbing that every app shares: background jobs, file storage and database helpers. It has no tables."""
