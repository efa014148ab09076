"""The readers of each kind of file, which reduce it to source lines."""
