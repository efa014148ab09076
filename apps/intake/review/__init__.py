"""Correcting what was read from a file, before it is relied on. Nothing here imports Django."""
