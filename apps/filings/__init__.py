"""Filings: drafts, their review, and what the commission does with them."""
