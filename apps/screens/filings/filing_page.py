"""A filing's page: its changes, its findings and its next step. It is also the reviewer's screen."""

from typing import Any

from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from apps.accounts.access import CAN_CHECK, CAN_SEE_DRAFTS
from apps.filings import services
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import cached_composition
from apps.filings.models import Action, DraftFinding, Filing, FilingState
from apps.filings.services.access import OWN_WORK
from apps.filings.status import present_state, standing_outcomes, voided_steps
from apps.looseleaf.drafting.contents import missing_from_contents
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.notice_periods import governing_period
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.printing.html import MARKED
from apps.screens.base.filing_status import filing_url, status_badge
from apps.screens.base.job_admin import any_running
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.filings.filing_cards import package_context, particulars_to_enter, related_context
from apps.screens.filings.imported import imported_page
from apps.screens.filings.sheet_previews import PER_PAGE, finding_preview, sheet_preview, sheet_rows
from apps.screens.filings.steps import STEPS_WITHOUT_FORM, WORDING
from apps.tariffs.cache import cached_record

ON_FILE_LISTED = 25

_MAIN_ACTION = {
    FilingState.DRAFT: Action.SUBMIT,
    FilingState.IN_REVIEW: Action.APPROVE,
    FilingState.APPROVED: Action.FILE,
    FilingState.FILED: Action.ACCEPT,
    FilingState.DEFERRED: Action.ACCEPT,
    FilingState.SUSPENDED: Action.RELEASE,
}


def filing_page(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing, user = admin.fetch(request, key), current_user(request)
    if filing.is_imported:
        return imported_page(admin, request, filing)
    prepares = admin.has_change_permission(request, filing)
    if prepares:
        with show_refusal(request):
            services.refresh_if_stale(filing, by=user)
    composition = cached_composition(filing)
    edition, view = composition.edition, request.GET.get("view")
    clean = view == "clean" or (filing.whole_tariff and not filing.substitutes_id)
    displaced = {} if view == "redline" and not filing.whole_tariff else composition.displaced
    rows = sheet_rows(filing, edition, clean=clean)
    page = Paginator(rows, PER_PAGE).get_page(request.GET.get("p"))
    findings = list(filing.findings.all())
    chosen = next((finding for finding in findings if finding.identity == request.GET.get("finding")), None)
    place = finding_preview(chosen, edition) if chosen else None
    check, printed = filing.checks.first(), filing.exports.exclude(filing_version=None).first()
    return admin.screen(
        request,
        "filings/filing.html",
        filing.title,
        filing=filing,
        tariff=filing.tariff,
        badge=status_badge(filing),
        may_prepare=prepares,
        may_edit=prepares and filing.is_open,
        may_comment=admin.may(request, CAN_CHECK, filing),
        sees_comments=admin.may(request, CAN_SEE_DRAFTS, filing),
        sheet_rows=rows,
        page=page,
        clean=clean,
        against_displaced=bool(displaced) and not clean,
        papers=[]
        if place
        else [
            (row, sheet_preview(edition, row.sheet, clean=clean, against=displaced.get(row.sheet.number)))
            for row in page
        ],
        chosen=chosen,
        place=place,
        check=check,
        printed_before_a_change=filing.state == FilingState.APPROVED
        and printed
        and printed.filing_version != filing.version,
        waiting=filing.is_open and any_running(check),
        fresh=not filing.is_open or services.is_fresh(filing),
        comments=filing.comments.select_related("by"),
        steps=filing.steps.select_related("by").prefetch_related("attachments"),
        voided=voided_steps(filing),
        **_actions(filing, user, is_empty=not rows and filing.ends_id != filing.tariff_id),
        **_findings(filing, findings, chosen, every=request.GET.get("on_file") == "all"),
        **_dates(filing),
        **package_context(filing, composition),
        **related_context(admin, request, filing),
        particulars=particulars_to_enter(admin, request, filing),
        to_correct=_to_correct(filing, edition) if prepares else [],
        **_check_sheet(filing, edition),
        missing_sections=_missing_sections(filing, edition) if prepares and filing.is_open else [],
    )


def _actions(filing: Filing, user: User, *, is_empty: bool) -> dict[str, Any]:
    open_to_user, main = services.next_actions(filing, user), _MAIN_ACTION.get(present_state(filing))
    waits_for = ""
    if filing.substitutes_id and filing.issuance_id:  # what becomes of them is recorded on their filing
        open_to_user = [action for action in open_to_user if action == Action.CORRECT]
    if main == Action.APPROVE and main not in open_to_user:
        edited = filing.tariff.carrier.second_person and filing.editors.filter(pk=user.pk).exists()
        waits_for = OWN_WORK if edited else "It awaits a reviewer."
    return {
        "is_empty": is_empty,
        "main": (main, WORDING[main].button, main in STEPS_WITHOUT_FORM)
        if main in open_to_user and not is_empty
        else None,
        "others": [(action, WORDING[action].button) for action in open_to_user if action not in (main, Action.CORRECT)],
        "correctable": standing_outcomes(filing)[-1] if Action.CORRECT in open_to_user else None,
        "waits_for": waits_for,
    }


def _findings(
    filing: Filing, findings: list[DraftFinding], chosen: DraftFinding | None, *, every: bool
) -> dict[str, Any]:
    """A large tariff may have hundreds on file, so only the first are listed until `every` one is asked for."""
    on_file = [finding for finding in findings if not finding.introduced]
    unlisted = set() if every or chosen in on_file[ON_FILE_LISTED:] else set(on_file[ON_FILE_LISTED:])
    waivers = {(waiver.identity, waiver.message): waiver for waiver in filing.waivers.select_related("by")}
    rows = [
        (
            finding,
            filing_url(filing, MARKED, finding=finding.identity) if finding.sheet_number else "",
            waivers.get((finding.identity, finding.message)),
        )
        for finding in findings
        if finding not in unlisted
    ]
    return {
        "introduced": [row for row in rows if row[0].introduced],
        "on_file": [row for row in rows if not row[0].introduced],
        "on_file_count": len(on_file),
        "every_url": filing_url(filing, "on-file", on_file="all") if unlisted else "",
        "unfolded": every or chosen in on_file,
        "blocking": len(services.blocking_errors(filing)) if filing.is_open else 0,
    }


def _to_correct(filing: Filing, edition: Edition) -> list[tuple[SheetNumber, str]]:
    """For a draft of substitutes: the sheets that staff wrote for its filing, and that it does not have yet."""
    if not (filing.substitutes_id and filing.is_open):
        return []
    sheets = (
        edition.by_number[number]
        for number in sorted(FilingBaseline(filing, cached_record(filing.tariff)).rows_on_file)
    )
    return [(sheet.number, edition.label(sheet)) for sheet in sheets if not sheet.drafted]


def _dates(filing: Filing) -> dict[str, Any]:
    commission = filing.tariff.commission
    notices = filing.tariff.notices(filing.kinds)
    notice = governing_period(notices)
    notice_from = (
        commission.filing_day() if filing.follows_today and not filing.substitutes_id else filing.sheets_issued
    )
    return {
        "notice": notice,
        "notice_from": notice_from,
        "earliest": notice.earliest(notice_from),
        "tells_customers": any(each.customer_notice for each in notices),
    }


def _check_sheet(filing: Filing, edition: Edition) -> dict[str, Any]:
    absent = {entry.sheet for entry in edition.check_sheet if entry.sheet not in edition.by_number}
    struck = {SheetNumber.parse(number) for number in filing.struck}
    return {
        "absent": [(number, edition.style.name(number), number in struck) for number in sorted(absent | struck)],
        "lacks_check_sheet": bool(edition.sheets) and not edition.check_sheet and filing.ends_id != filing.tariff_id,
    }


def _missing_sections(filing: Filing, edition: Edition) -> list[tuple[str, str, bool]]:
    """Each line of the contents that has no section: its number, its title, and whether it is taken out."""
    listed = [(str(row.section), row.title, False) for row in missing_from_contents(edition)]
    return [*listed, *((section, "", True) for section in filing.struck_sections)]
