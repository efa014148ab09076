"""Queries of the search index, which is derived from the record."""
