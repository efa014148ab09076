"""The benchmark of every screen and API page in a large record: `python -m benchmarks.screens`."""
