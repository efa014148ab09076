"""The rules of notifications: what causes one, who gets it, and the dates in a calendar feed."""
