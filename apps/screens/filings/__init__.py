"""The screens of filings: the list, one filing's page, its steps and the editor."""
