from apps.integrity.admin.findings import FindingAdmin
from apps.integrity.admin.runs import CheckRunAdmin

__all__ = ["CheckRunAdmin", "FindingAdmin"]
