"""The context of the cards on a filing's page that concern its package and what follows its filing."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from apps.accounts.models import Role
from apps.commissions.models import FilingChannel
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import Composition
from apps.filings.models import UNFILED, Filing, FilingState
from apps.filings.package.contents import PackageContents
from apps.filings.package.parts import PackagePart, parts_of, usual_parts
from apps.filings.package.sending import values_to_copy
from apps.filings.particulars import Particular, missing_particulars
from apps.filings.services.outcomes import refuse_unless_pending
from apps.looseleaf.effect.failures import carried_by
from apps.looseleaf.effect.outcomes import EffectStatus
from apps.looseleaf.refusal import Refused
from apps.screens.base.screen_admin import ScreenAdmin
from apps.tariffs.cache import cached_record


def package_context(filing: Filing, composition: Composition) -> dict[str, Any]:
    is_ready = filing.state == FilingState.APPROVED or bool(filing.issuance_id)
    is_typed_in = filing.tariff.commission.channel == FilingChannel.WEBSITE
    reasons = PackageContents(filing, composition).reasons if filing.is_open and filing.reasons else []
    return {
        "parts": parts_of(filing),
        "has_exhibit": PackagePart.RATE_EXHIBIT in usual_parts(filing),
        "enclosures": filing.enclosures.all(),
        "stale_reasons": [composition.edition.name(reason.sheet) for reason in reasons if reason.is_stale],
        "is_ready": is_ready,
        "values_to_copy": values_to_copy(filing, composition) if is_ready and is_typed_in else {},
    }


def particulars_to_enter(
    admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing
) -> list[tuple[str, str, str]]:
    """Each thing that the sheets lack, with the words and address of a link to where this user can enter it."""
    if not filing.is_open:
        return []
    tariff = filing.tariff
    links = {
        Particular.DESIGNATION: ("Open the tariff's details", reverse("admin:tariffs_tariff_change", args=[tariff.pk]))
    }
    if admin.may(request, Role.ADMINISTRATOR, filing) and not filing.issuer:
        usual = "Open the carrier's page", reverse("admin:accounts_carrier_change", args=[tariff.carrier_id])
    else:
        usual = (
            "Enter it for this filing",
            reverse("admin:filings_filing_details", args=[filing.pk], fragment="id_issuer"),
        )
    missing = missing_particulars(tariff, FilingBaseline(filing, cached_record(tariff)).issuer())
    return [(each.value, *links.get(each, usual)) for each in missing]


def related_context(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> dict[str, Any]:
    visible = admin.get_queryset(request)
    substitutions, refilings = (list(visible.filter(**{name: filing})) for name in ("substitutes", "refiles"))
    has_failed = filing.state in (FilingState.REJECTED, FilingState.WITHDRAWN) and not filing.substitutes_id
    return {
        "substitutions": [each for each in reversed(substitutions) if each.state != FilingState.WITHDRAWN],
        "refilings": refilings,
        "refiled_from": visible.filter(pk=filing.refiles_id).first() if filing.refiles_id else None,
        "may_substitute": _is_pending(filing) and not any(each.state in UNFILED for each in substitutions),
        "may_refile": has_failed and not any(each.state in UNFILED for each in refilings),
        "staff_requests": filing.staff_requests.all(),
        "built_on_displaced": _built_on_displaced(filing),
    }


def _is_pending(filing: Filing) -> bool:
    if filing.issuance_id and not filing.substitutes_id and filing.ends_id != filing.tariff_id:
        with suppress(Refused):
            refuse_unless_pending(filing)
            return True
    return False


def _built_on_displaced(filing: Filing) -> list[str]:
    """The sheets of a filed filing that were built on a text for which a substitute has since been filed."""
    record = cached_record(filing.tariff)
    timeline = record.timelines.get(filing.issuance_id or 0)
    if timeline is None or timeline.failed or not any(row.substitutes_id for row in record.issuances):
        return []
    edition = record.sheets_on(timeline.takes_effect or timeline.due)
    own = (sheet for sheet in edition.sheets if sheet.issuance == filing.issuance_id)
    return [
        edition.label(sheet)
        for sheet in own
        if any(earlier.held_back is EffectStatus.DISPLACED for earlier in carried_by(sheet))
    ]
