"""Strips divided into pages, each with its header and footer, and written as source lines."""
