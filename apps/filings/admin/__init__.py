from apps.filings.admin.filings import FilingAdmin

__all__ = ["FilingAdmin"]
