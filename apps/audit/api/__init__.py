"""The read-only REST export."""
