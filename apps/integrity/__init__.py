"""Checking: the rules, their runs and their findings."""
