"""The number and revision of each page, as printed or as inferred."""
