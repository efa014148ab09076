"""Work across all tariffs: the search index, the register of rates, notifications and rollouts."""
