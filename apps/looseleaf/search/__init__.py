"""Search in plain Python: the terms of a sheet, the terms of a query, and where they meet."""
