from apps.audit.admin.events import EventAdmin
from apps.audit.admin.exports import ExportAdmin

__all__ = ["EventAdmin", "ExportAdmin"]
