"""The numbers of a tariff: of sheets, revisions and paragraphs."""
