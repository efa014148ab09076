from apps.intake.models.proofreadings import Proofreading
from apps.intake.models.uploads import Purpose, SourcePage, Upload

__all__ = ["Proofreading", "Purpose", "SourcePage", "Upload"]
