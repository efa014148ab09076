"""The screens of findings and check runs."""
