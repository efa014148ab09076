"""Carriers, people, roles, sign-in and API tokens, and the event log."""
