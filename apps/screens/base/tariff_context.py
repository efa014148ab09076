"""The template context that every screen of one tariff shares."""

from typing import Any

from django.http import HttpRequest

from apps.accounts.access import CAN_CHECK
from apps.accounts.models import Role
from apps.filings.models import UNFILED, Filing
from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline
from apps.screens.base.screen_admin import ScreenAdmin
from apps.tariffs.cache import cached_record
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import why_not_postable

# The rules whose findings a corrective filing fixes.
FIXABLE_RULES = (
    "check-sheet-revision",
    "check-sheet-unlisted",
    "check-sheet-absent",
    "check-sheet-duplicate",
    "check-sheet-asterisk",
    "contents-missing",
    "contents-sheet",
    "contents-title",
    "failed-text",
    "overtaken-revision",
    "replacement-outdated",
)


def tariff_context(admin: ScreenAdmin[Tariff], request: HttpRequest, tariff: Tariff) -> dict[str, Any]:
    """What every screen of one tariff needs."""
    record, today = cached_record(tariff), tariff.commission.today()
    ending = record.ending_on(today)
    days = (day for row in record.issuances if row.ends_id == tariff.pk and (day := row.timeline.takes_effect))
    filings = admin.visible(request, Filing)
    is_live = not (ending or tariff.archived_on)
    return {
        "tariff": tariff,
        "ended": ending,
        "ending": ending or record.ending_on(min(days, default=today)),
        "successor": filings.filter(ends=tariff, issuance__isnull=False).exclude(tariff=tariff).first(),
        "drafts": filings.filter(tariff=tariff, state__in=UNFILED),
        "may_change": admin.has_change_permission(request, tariff),
        "may_file": admin.may(request, Role.PREPARER, tariff) and is_live,
        "may_end": admin.has_change_permission(request, tariff) and is_live,
        "may_post": admin.may(request, Role.ADMINISTRATOR, tariff),
        "withheld": tariff.is_posted and why_not_postable(tariff),
        "may_check": admin.may(request, CAN_CHECK, tariff),
    }


def why_not_in_effect(revision: SheetRevision, tariff: Tariff) -> EffectStatus | None:
    """Why a revision filed from here does not count today, if it does not."""
    if revision.issuance is None:
        return None
    if revision.is_displaced:
        return EffectStatus.DISPLACED
    timeline: FilingTimeline = revision.issuance.timeline
    status = timeline.status_on(tariff.commission.today())
    if status is EffectStatus.PENDING and timeline.takes_effect is None:
        return timeline.status_on(max(timeline.change_dates))  # it is already known that it will not take effect
    return None if status is EffectStatus.IN_EFFECT else status
