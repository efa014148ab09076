"""The domain model of loose-leaf tariffs, in plain Python. Nothing here imports Django."""
