"""What is asked of each input. Anything raised but `Refused` is a finding."""

import json
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from functools import partial
from io import BytesIO, StringIO
from zipfile import ZipFile

from apps.intake.reading import kind_of, read_tariff
from apps.intake.reading.assembly import assemble
from apps.intake.reading.formats.kinds import is_text
from apps.intake.reading.formats.pdf.layout import lay_out_lines
from apps.intake.reading.formats.pdf.page import PrintedPage, Stroke, Word
from apps.intake.reading.furniture.boxed_headers import with_boxes_joined
from apps.intake.reading.furniture.dates import parse_date, read_dates
from apps.intake.reading.furniture.designations import DESIGNATION, state_designated
from apps.intake.reading.furniture.headers import read_label
from apps.intake.reading.pagination.pages import PageFurniture
from apps.intake.reading.style import read_style
from apps.intake.review.layouts import learn_layout, with_layout
from apps.intake.review.pages import ReviewPage
from apps.intake.review.past_filings import read_details
from apps.integrity.rules import check
from apps.looseleaf.changes import mark_filing, merge
from apps.looseleaf.drafting.company_names import name_forms, renamed
from apps.looseleaf.drafting.replacing import replaced
from apps.looseleaf.drafting.repricing import Adjustment, reprice
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.closed_days import WeekendRule, closed_days_in
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.promotions import promotions_in
from apps.looseleaf.rates import read_rates
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource, Sheet
from apps.looseleaf.text.body import Body, normalize_text
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.calculating.months import MonthUsage, price_month
from apps.pricing.calculating.payments import late_charge, outage_credit
from apps.pricing.calculating.recurring import price_line
from apps.pricing.callfiles.auditing import audit_call_file
from apps.pricing.callfiles.layout import CallLayout, inspect_calls
from apps.pricing.callfiles.results import calls_in
from apps.pricing.plans.options import options_of
from apps.pricing.plans.questions import questions_of
from apps.pricing.proposing.hours import spans_typed
from apps.pricing.proposing.proposal import propose_plans
from apps.printing.blocks import lay_out
from apps.printing.editable.excel import read_table
from apps.printing.editable.nodes import as_json, from_json
from apps.printing.editable.opening import open_sheet
from apps.printing.editable.saving import save_sheet
from apps.printing.pdf.sheets import fit
from apps.printing.redline import lay_out_redline
from apps.printing.word import write_word
from fuzz.files import pdf_of, word_file_of
from tests.pricing.tariffs import RATES, RULES, FixedPlans, plans_of

LEGEND = {"C": "changed regulation", "I": "increase", "M": "moved", "N": "new", "R": "reduction", "T": "text"}
_TOLL = plans_of(RULES, RATES)


def text(data: bytes) -> None:
    if is_text(data):
        _check(read_tariff(data, loose=True).edition)


def sheet(data: bytes) -> None:
    """A cancelled text and two drafts of it, with a form feed after each."""
    typed = [*data.decode(errors="replace").split("\f"), "", ""][:3]
    base, ours, theirs = texts = [normalize_text(each) for each in typed]
    assert [str(Body.parse(each)) for each in typed] == typed, "parsing changed the text"
    assert [normalize_text(each) for each in texts] == texts, "tidying twice differs from tidying once"
    merge(base, ours, theirs)
    revised(base, ours, theirs)
    edition = Edition((opened := Sheet(SheetNumber.parse("7"), 0, ours),))
    saved = save_sheet(from_json(json.dumps(as_json(open_sheet(edition, opened)))))
    assert Body.parse(saved).plain.split() == opened.body.plain.split(), "the editor changed the words"
    write_word([lay_out(edition, opened)], title="")
    repricings = reprice(opened, read_rates(edition, opened), Adjustment.typed("5"))
    replaced(ours, [(each.place, each.new) for each in repricings if each.new])


def document(data: bytes) -> None:
    """What the editor on the page sends."""
    revised("", save_sheet(from_json(data.decode(errors="replace"))))


def workbook(data: bytes) -> None:
    """The parts of a workbook, each after its name, with a zero byte after both."""
    file, parts = BytesIO(), data.split(b"\0")
    with ZipFile(file, "w") as archive:
        for name, part in dict(zip(parts[::2], parts[1::2], strict=False)).items():
            archive.writestr(name.decode(errors="replace")[:200] or "part", part)
    save_sheet([read_table(file.getvalue())[0]])


def revised(cancelled: str, source: str, added: str = "") -> None:
    """All that the editor and the index ask of a revised sheet, and of a new one after it."""
    first, second, day = SheetNumber.parse("7"), SheetNumber.parse("8"), date(2020, 1, 1)
    edition = Edition((), "RI", "Example Telephone Company", designation="Tariff No. 1", legend=LEGEND, as_of=day)
    marked = mark_filing({first: (cancelled, source), second: (None, added)}, LEGEND, edition.style)
    sheets = (
        Sheet(first, 1, marked[first].text, cancels=0, effective=day, previous=Sheet(first, 0, cancelled)),
        Sheet(second, 0, marked[second].text, effective=day),
    )
    _check(edition := replace(edition, sheets=sheets))
    promotions_in(edition)
    for each in sheets:
        read_rates(edition, each)
        fit(lay_out(edition, each))
        lay_out_redline(edition, each, each.previous)


def header(data: bytes) -> None:
    """The lines of a header and footer. What a label says must print, and a layout shown on it must find it again."""
    lines = with_boxes_joined(data.decode(errors="replace").split("\n"))
    for printed in read_dates(lines).values():
        parse_date(printed)
    for designation in DESIGNATION.finditer(lines[0][:300]):
        state_designated(designation[0])
    label, cancels = read_label(lines)
    if label:
        furniture = tuple(" ".join(line.split()) for line in lines)
        page = Sheet(label.number, label.revision, "Text.", number_source=NumberSource.INFERRED, furniture=furniture)
        style = read_style([PageFurniture(label, cancels)], [page])
        assert HouseStyle.from_json(style.as_json()) == style, "the style was not stored whole"
        assert str(label.number).split()[-1] in style.printed_label(label.number, 1), "the label lost its number"
        layout = learn_layout(page, {"number": (1, str(label.number))})
        assert not with_layout(ReviewPage(page), layout, style).sheet.inferred, "the layout missed its own page"


def letter(data: bytes) -> None:
    """A cover letter, whose details are read, and whose first line is taken for the carrier's name."""
    text = normalize_text(data.decode(errors="replace"))
    read_details(text, [])
    name, sheets = text.partition("\n")[0][:200], [Sheet(SheetNumber.parse("1"), text=text)]
    for form in name_forms(sheets, (name, ""), ("New Company, Inc.", "")):
        assert renamed(text, {form.old: form.new}).count("\n") == text.count("\n"), "renaming changed the lines"


def word(data: bytes) -> None:
    _check(read_tariff(word_file_of(data), loose=True).edition)


def boxes(data: bytes) -> None:
    """Pages as JSON: the words of each, and its strokes."""
    pages = [
        PrintedPage(number, 612, 792, [Word(*each) for each in words], [Stroke(*each) for each in strokes], scanned)
        for number, (words, strokes, scanned) in enumerate(json.loads(data or "[]"), 1)
    ]
    assemble(lay_out_lines(pages), loose=True)


def pdf(data: bytes) -> None:
    read_tariff(pdf_of(data), loose=True)


def plan(data: bytes) -> None:
    """Sheets, with a form feed after each. Every plan that is proposed from them is asked for a price."""
    texts = normalize_text(data.decode(errors="replace").replace("\f", "\n<page>\n")).split("<page>")[:4]
    edition = Edition(tuple(Sheet(SheetNumber.parse(str(at)), 0, each) for at, each in enumerate(texts, 1)))
    at, one = datetime.fromisoformat("2027-03-05 16:59"), Decimal(12)
    for each in propose_plans(edition).values():
        questions_of(each)
        works = [partial(outage_credit, each, one, one), partial(late_charge, each, one)]
        for option in map(str, options_of(each)[:3]):
            works.append(partial(price_call, each, PricedCall(at, 200, one, option)))
            works.append(partial(price_month, each, MonthUsage(at.date(), option, minutes=100 * one)))
            works.append(partial(price_line, each, one, option))
        for work in works:
            with suppress(Refused):
                work()
    spans_typed(texts[0].split("\n"))


def calls(data: bytes) -> None:
    """A file of calls, which is answered for whatever it leaves open."""
    file = BytesIO(data)
    found = inspect_calls(file, CallLayout("2.1", date_order="mdy" * (len(data) % 2), unit="minutes" * (len(data) % 2)))
    if not found.questions:
        result = audit_call_file(file, found, FixedPlans(_TOLL), "America/Boise", detail := StringIO(newline=""))
        detail.seek(0)
        rows = list(calls_in(detail))
        assert len(rows) == result.summary["calls"], "a call is missing from the detail"


def closed_days(data: bytes) -> None:
    """A commission's list of closed days."""
    for weekend in WeekendRule:
        for year in (1, 2027, 2028, 9999):
            assert all(day.year == year for day in closed_days_in(year, data.decode(errors="replace"), weekend))


def kind(data: bytes) -> None:
    kind_of(data)


def _check(edition: Edition) -> None:
    for trace in check(edition).crashed.values():
        raise AssertionError(f"A rule crashed:\n{trace}")
