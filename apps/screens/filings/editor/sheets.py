"""The sheet picker, and the screens that reserve a sheet, drop it or move its paragraphs."""

from bisect import bisect_left
from dataclasses import dataclass

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.filings import services
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import cached_composition
from apps.filings.models import Filing
from apps.looseleaf.drafting import is_check_sheet
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.filings.editor.access import load_baseline, redirect_if_not_editable, sheet_number
from apps.screens.filings.editor.preview import fingerprint

HEADINGS_SHOWN = 4
PER_PAGE = 50
NEARBY = 60  # sheets on each side, in the list of those to move to


@dataclass(frozen=True)
class SheetChoice:
    """One sheet in the picker."""

    sheet: Sheet
    name: str
    revision: str
    headings: str
    passage: str  # the first line that holds the words looked for


def pick(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    baseline = load_baseline(admin, request, key)
    wanted = " ".join(request.GET.get("q", "").split())
    if elsewhere := redirect_if_not_editable(request, baseline):
        return elsewhere
    edition = cached_composition(baseline.filing).edition
    page = Paginator(_matching(edition, wanted.casefold()), PER_PAGE).get_page(request.GET.get("p"))
    return admin.screen(
        request,
        "filings/editor_pick.html",
        "Choose a sheet",
        filing=baseline.filing,
        wanted=wanted,
        page=page,
        choices=[_choice(edition, sheet, wanted.casefold()) for sheet in page],
    )


def reserve(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str) -> HttpResponse:
    baseline, place = load_baseline(admin, request, key), sheet_number(number)
    with show_refusal(request):
        _refuse_unless_seen(request, baseline, place)
        row = services.reserve_sheet(baseline.filing, place, by=current_user(request))
        messages.success(request, f"{row} is reserved for future use.")
    return redirect("admin:filings_filing_edit", key, place)


def drop(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str) -> HttpResponse:
    baseline, place = load_baseline(admin, request, key), sheet_number(number)
    with show_refusal(request):
        _refuse_unless_seen(request, baseline, place)
        services.drop_sheet(baseline.filing, place, by=current_user(request))
        messages.success(request, f"{baseline.style.name(place)} was dropped from this filing.")
    return redirect("admin:filings_filing_page", key)


def move(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str) -> HttpResponse:
    baseline, place = load_baseline(admin, request, key), sheet_number(number)
    if elsewhere := redirect_if_not_editable(request, baseline, place):
        return elsewhere
    filing, name, text = baseline.filing, baseline.style.name(place), None
    with show_refusal(request):
        text = services.working_text(filing, place)
    if text is None:
        return redirect("admin:filings_filing_pick", key)
    lines = {index: words for index, words in enumerate(Body.parse(text).texts) if words}
    checked = [index for index in lines if str(index) in request.POST.getlist("lines")]
    to = request.POST.get("to_other", "").strip() or request.POST.get("to") or None
    if request.method == "POST":
        with show_refusal(request):
            if request.POST.get("seen") != fingerprint(text):
                checked = []
                raise Refused(f"{name} has changed since you opened it, so nothing was moved. Select the lines again.")
            if not checked:
                raise Refused("Select the paragraphs to move.")
            row = services.move_paragraphs(filing, place, checked, to, by=current_user(request))
            messages.success(request, f"Moved from {name} to {row}. Both sheets carry the note.")
            return redirect("admin:filings_filing_edit", key, row.number)
    edition = cached_composition(filing).edition
    numbers = list(edition.by_number)
    in_binder = edition.style.binding.place
    here = bisect_left(numbers, in_binder(place), key=in_binder)
    nearby = [edition.by_number[other] for other in numbers[max(here - NEARBY, 0) : here + NEARBY + 1]]
    return admin.screen(
        request,
        "filings/editor_move.html",
        f"Move paragraphs from {name}",
        filing=filing,
        number=place,
        name=name,
        lines=[(index, words, index in checked) for index, words in lines.items()],
        seen=fingerprint(text),
        to=to,
        targets=[_choice(edition, sheet) for sheet in nearby if sheet.number != place and not is_check_sheet(sheet)],
        has_others=len(nearby) < len(numbers),
    )


def _refuse_unless_seen(request: HttpRequest, baseline: FilingBaseline, number: SheetNumber) -> None:
    if (seen := request.POST.get("opened")) and seen != fingerprint(services.working_text(baseline.filing, number)):
        raise Refused(f"{baseline.style.name(number)} has changed since you opened it. Look it over again first.")


def _matching(edition: Edition, wanted: str) -> list[Sheet]:
    named = SheetNumber.read(wanted) or SheetNumber.read(wanted.rpartition(" ")[2])
    if named and wanted not in (edition.style.name(named).casefold(), str(named).casefold()):
        named = None
    return [sheet for number, sheet in edition.by_number.items() if number == named or _says(sheet, wanted)]


def _says(sheet: Sheet, wanted: str) -> bool:
    """The first two tests spare going through its lines."""
    text = sheet.body.folded if wanted else ""
    return wanted in text or (wanted.partition(" ")[0] in text and bool(_passage(sheet, wanted)))


def _choice(edition: Edition, sheet: Sheet, wanted: str = "") -> SheetChoice:
    revision = edition.style.revision(sheet.revision)
    return SheetChoice(sheet, edition.name(sheet), revision, _headings(edition, sheet), _passage(sheet, wanted))


def _passage(sheet: Sheet, wanted: str) -> str:
    lines = (" ".join(line.split()) for line in sheet.body.texts) if wanted else ()
    return next((line for line in lines if wanted in line.casefold()), "")


def _headings(edition: Edition, sheet: Sheet) -> str:
    titled = [paragraph for paragraph in edition.outline.on(sheet) if paragraph.is_heading and paragraph.in_full]
    starting = [paragraph for paragraph in titled if not paragraph.continued] or titled[-1:]
    headings = [sheet.body.texts[paragraph.line] for paragraph in starting[:HEADINGS_SHOWN]]
    return " · ".join(headings) or next(filter(None, sheet.body.texts), "")
