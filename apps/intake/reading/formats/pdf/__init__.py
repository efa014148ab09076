"""The reader of PDFs and scans, whose pages are known only by where their words stand."""
