"""The screens that upload a file, and review what was read from it."""
