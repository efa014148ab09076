"""Detection and parsing of a page's furniture: its header, footer, stamps and margin symbols."""
