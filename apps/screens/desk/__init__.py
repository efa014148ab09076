"""The desk, which is the front page: a dashboard of what needs one person's attention, as cards."""
