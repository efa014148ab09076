"""The public pages of posted tariffs, which need no sign-in."""
