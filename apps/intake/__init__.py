"""The import of tariffs from files: the reader, uploads, and the review of what was read."""
