from apps.intake.models.proofreadings import PageLayout, Proofreading
from apps.intake.models.uploads import Purpose, SourcePage, Upload

__all__ = ["PageLayout", "Proofreading", "Purpose", "SourcePage", "Upload"]
