"""The evidence bundle: everything about one tariff and one period, in a ZIP that an outsider can verify."""

from apps.audit.evidence.bundle import gather_evidence, refuse_unless_period, write_evidence

__all__ = ["gather_evidence", "refuse_unless_period", "write_evidence"]
