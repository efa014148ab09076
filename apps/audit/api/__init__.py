"""The read-only REST export, with one module for each resource."""
