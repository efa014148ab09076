"""Bringing files into the record."""

from apps.intake.services.uploads import import_file, load_samples, run_upload, submit_upload

__all__ = ["import_file", "load_samples", "run_upload", "submit_upload"]
