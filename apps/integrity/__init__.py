"""Checks of a tariff: the rules, the runs of them, and the findings."""
