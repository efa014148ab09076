"""The event log: a hash chain of who did what, with the hashes (seals) of the rows that each event wrote."""
