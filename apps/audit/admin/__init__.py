from apps.audit.admin.exports import ExportAdmin

__all__ = ["ExportAdmin"]
