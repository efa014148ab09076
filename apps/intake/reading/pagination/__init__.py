"""The division of a file's lines into pages, and of each page into paragraphs."""
