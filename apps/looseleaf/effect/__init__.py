"""What is in effect on a date: filings' outcomes, the revision of each sheet, and notice periods."""
