"""The Django apps and the plain Python packages. docs/architecture.md has their layers."""

from apps import deprecated

deprecated.install()
