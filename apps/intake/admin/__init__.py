from apps.intake.admin.reviews import ProofreadingAdmin
from apps.intake.admin.uploads import UploadAdmin

__all__ = ["ProofreadingAdmin", "UploadAdmin"]
