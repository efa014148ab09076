"""The layout of a sheet as on paper, and the writers of HTML, PDF and Word."""
