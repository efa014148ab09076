"""The loose-leaf trade in plain Python. Nothing here imports Django."""
