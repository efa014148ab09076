"""A sheet laid out as on paper, and the writers that draw that layout."""
