"""Edits of a whole section: adding one, reserving one, grandfathering one, and finding what mentions one.

Each takes an edition whose sheets have no change symbols, and gives the new text of those that change.
"""
