"""A page's furniture: its header, footer, stamps and margin symbols."""
