"""The screens of rollouts, which make one change in several states."""
