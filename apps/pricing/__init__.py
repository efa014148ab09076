"""Pricing by the tariff: the plan of each service, the calculators, and audits of call files."""
