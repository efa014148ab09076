"""Paragraphs and tables, converted to measured strips."""
