"""The screen that shows the check sheet as filed beside what it should say."""

from dataclasses import dataclass

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.check_sheet import CheckSheetComparison, compare_check_sheet
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.sheets import CheckSheetEntry
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.base.tariff_as_of import TariffAsOf
from apps.screens.base.tariff_context import tariff_context
from apps.screens.tariffs.tariff_page import SHEETS_PER_PAGE, is_inferred
from apps.tariffs.models import Tariff

DIFFERENCES_SHOWN = 20


@dataclass(frozen=True, slots=True)
class CheckSheetRow:
    """One line of the screen: a sheet's revision as listed and as expected."""

    comparison: CheckSheetComparison
    number: str
    name: str
    url: str
    filed: list[str]
    expected: str
    difference: str


def check_sheet_page(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch(request, key)
    viewed = TariffAsOf.open(request, tariff)
    edition = viewed.edition
    lines = edition.once(compare_check_sheet) if edition.check_sheet else []
    page = Paginator(lines, SHEETS_PER_PAGE).get_page(request.GET.get("p"))
    differing = edition.once(differing_lines) if lines else []
    return admin.screen(
        request,
        "tariffs/check_sheet.html",
        f"Check sheet of {tariff.carrier.name}",
        **tariff_context(admin, request, tariff),
        viewed=viewed,
        page=page,
        rows=[_row(viewed, line) for line in page],
        differing=differing,
        first_differing=[(_row(viewed, lines[at]), at // SHEETS_PER_PAGE + 1) for at in differing[:DIFFERENCES_SHOWN]],
        inferred=sum(map(is_inferred, edition.by_number.values())),
        printed_on=[(edition.label(sheet), viewed.url(sheet)) for sheet in edition.check_sheets],
    )


def differing_lines(edition: Edition) -> list[int]:
    return [place for place, line in enumerate(edition.once(compare_check_sheet)) if _difference(line)]


def _row(viewed: TariffAsOf, comparison: CheckSheetComparison) -> CheckSheetRow:
    style, sheet = viewed.edition.style, comparison.sheet
    held = comparison.expected if sheet and sheet.on_record and not sheet.last_known else None
    return CheckSheetRow(
        comparison,
        number=str(comparison.number),
        name=style.name(comparison.number),
        url=viewed.url(sheet) if sheet else "",
        filed=[_entry(style, entry) for entry in comparison.listed],
        expected=_entry(style, held) if held else "",
        difference=_difference(comparison),
    )


def _entry(style: HouseStyle, entry: CheckSheetEntry) -> str:
    return style.revision(entry.revision) + (" *" if entry.in_filing else "")


def _difference(comparison: CheckSheetComparison) -> str:
    listed, expected = comparison.listed, comparison.expected
    if comparison.agrees or (comparison.sheet and (comparison.sheet.last_known or not comparison.sheet.on_record)):
        return ""
    if expected is None:
        return "Listed, but the tariff has no such sheet"
    if not listed:
        return "Not listed"
    if len(listed) > 1:
        return "Listed more than once"
    if listed[0].revision != expected.revision:
        return "Listed at another revision"
    return "Lacks its asterisk" if expected.in_filing else "Has an asterisk, but is not in the latest filing"
