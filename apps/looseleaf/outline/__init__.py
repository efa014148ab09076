"""The outline of a tariff: its sections and numbered paragraphs."""
