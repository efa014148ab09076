"""Cross-references: found by their wording, then resolved against the outline."""

from apps.looseleaf.references.resolve import Kind, Reference, Status, resolve_references

__all__ = ["Kind", "Reference", "Status", "resolve_references"]
