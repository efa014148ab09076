from apps.accounts.admin.carriers import CarrierAdmin

__all__ = ["CarrierAdmin"]
