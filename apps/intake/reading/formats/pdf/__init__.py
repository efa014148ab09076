"""Pages that are known only by where their words stand: a PDF, or a scan."""
