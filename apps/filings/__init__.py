"""Drafting, review and outcomes: staff edit the words, and this does the bookkeeping."""
