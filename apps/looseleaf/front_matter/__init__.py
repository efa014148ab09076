"""The check sheet, the table of contents and the legend."""
