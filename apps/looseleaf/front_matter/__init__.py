"""Parsers of a tariff's front matter: the check sheet, the table of contents and the legend."""
