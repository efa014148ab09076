"""Cross-references: found by their wording, then resolved against the outline."""

from apps.looseleaf.references.resolve import Reference, ReferenceKind, ReferenceStatus, Resolver

__all__ = ["Reference", "ReferenceKind", "ReferenceStatus", "Resolver"]
