"""Value types and parsers for the numbers of sheets, revisions and paragraphs."""
