"""The list of admin classes. Importing one registers it, and with it the routes of its screens."""

from apps.screens.audit.events import EventAdmin
from apps.screens.audit.exports import ExportAdmin
from apps.screens.filings.admin import FilingAdmin
from apps.screens.findings.findings import FindingAdmin
from apps.screens.findings.runs import CheckRunAdmin
from apps.screens.notices.admin import NoticeAdmin
from apps.screens.people.carriers import CarrierAdmin
from apps.screens.people.commissions import CommissionAdmin
from apps.screens.people.people import PersonAdmin
from apps.screens.people.tokens import TokenAdmin
from apps.screens.pricing.admin import PlanAdmin
from apps.screens.pricing.audits import CallAuditAdmin
from apps.screens.rates.admin import RateAdmin
from apps.screens.rollouts.admin import RolloutAdmin
from apps.screens.search.admin import PassageAdmin
from apps.screens.tariffs.admin import TariffAdmin
from apps.screens.tariffs.revisions import SheetRevisionAdmin
from apps.screens.uploads.reviews import ProofreadingAdmin
from apps.screens.uploads.uploads import UploadAdmin

__all__ = [
    "CallAuditAdmin",
    "CarrierAdmin",
    "CheckRunAdmin",
    "CommissionAdmin",
    "EventAdmin",
    "ExportAdmin",
    "FilingAdmin",
    "FindingAdmin",
    "NoticeAdmin",
    "PassageAdmin",
    "PersonAdmin",
    "PlanAdmin",
    "ProofreadingAdmin",
    "RateAdmin",
    "RolloutAdmin",
    "SheetRevisionAdmin",
    "TariffAdmin",
    "TokenAdmin",
    "UploadAdmin",
]
