"""Bringing a tariff in from a file."""
