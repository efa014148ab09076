"""The screen of a person's notices and calendar feed."""
