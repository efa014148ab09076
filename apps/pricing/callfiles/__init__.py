"""The reader of files of calls, and their audit against the plans."""
