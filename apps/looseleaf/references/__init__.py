"""Cross-references: found by their wording, then resolved against the outline."""

from apps.looseleaf.references.resolve import Kind, Reference, Resolver, Status

__all__ = ["Kind", "Reference", "Resolver", "Status"]
