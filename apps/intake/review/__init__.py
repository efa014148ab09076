"""The review of what was read from a file: its doubts and corrections. Nothing here imports Django."""
