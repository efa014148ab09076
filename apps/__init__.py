"""The Django apps and the plain Python packages. docs/architecture.md has their layers."""
