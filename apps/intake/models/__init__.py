"""The models of uploads and their reviews."""

from apps.intake.models.past_filings import PastFiling
from apps.intake.models.proofreadings import PageLayout, Proofreading
from apps.intake.models.uploads import SourcePage, Upload, UploadPurpose

__all__ = ["PageLayout", "PastFiling", "Proofreading", "SourcePage", "Upload", "UploadPurpose"]
