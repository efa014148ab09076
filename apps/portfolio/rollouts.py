"""The search for every place in a tariff that a rollout's change could touch."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from zlib import crc32

from apps.filings.baseline import FilingBaseline
from apps.filings.models import Filing
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting.replacing import Occurrence, find_occurrences, replacement
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.headings import without_continued
from apps.tariffs.models import Tariff

_AROUND = 160  # characters shown on each side


@dataclass(frozen=True, slots=True)
class RolloutChange:
    """What a rollout changes: a wording, an amount or the issuing officer."""

    old: tuple[str, ...] = ()  # any of these
    new: str = ""
    near: str = ""  # words that single out the hits that are meant
    issuer: str = ""  # new lines for the foot of the sheet
    effective: date | None = None


@dataclass(frozen=True, slots=True)
class RolloutHit:
    """One place that a change could touch, with the text before and after."""

    tariff: Tariff
    sheet: Sheet  # as the filing would build on it
    place: Occurrence | None  # in its text without symbols; None for its footer
    section: str
    before: str
    old: str
    new: str
    after: str
    likely: bool  # selected at first

    @property
    def key(self) -> str:
        """Its value in a form.

        Names the revision and its words too, so that a selection never lands on text that the user did not see.
        """
        parts = self.sheet.key, crc32(self.sheet.text.encode()), *(self.place or ("foot",))
        return "-".join(map(str, parts))


def hits_in(tariff: Tariff, change: RolloutChange) -> list[RolloutHit]:
    today = tariff.commission.today()
    baseline = FilingBaseline(Filing(tariff=tariff, issued=today, effective=max(change.effective or today, today)))
    latest = baseline.record.sheets_on(baseline.record.last_day)
    bases = [
        base for number, sheet in latest.by_number.items() if not sheet.entries and (base := baseline.base(number))
    ]
    edition = Edition(tuple(bases))
    return [
        hit
        for sheet in bases
        for hit in (*_in_text(tariff, edition, sheet, change), *_in_footer(tariff, sheet, change, bases))
    ]


def _in_text(tariff: Tariff, edition: Edition, sheet: Sheet, change: RolloutChange) -> Iterator[RolloutHit]:
    body = Body.parse(strip_change_marks(sheet.text))
    if not (places := find_occurrences(body, change.old)):
        return
    contents = {row.line for row in read_rows(body)}  # these follow the headings by themselves
    worded = [index for index, text in enumerate(sheet.body.texts) if text]
    on_file = dict(zip((index for index, text in enumerate(body.texts) if text), worded, strict=False))
    for place in places:
        text = body.texts[place.line]
        before, old, after = text[: place.start], text[place.start : place.end], text[place.end :]
        lineage = edition.outline.at(sheet, on_file.get(place.line, 0)).lineage
        headings = [
            start for number in lineage if (start := edition.outline.starts.get(number)) and start.number == number
        ]
        named = [
            f"{start.number} {without_continued(start.title)}"
            for start in headings
            if start.in_full and start.is_heading
        ]
        setting = " ".join([text, *(start.title for start in headings)]).casefold()
        likely = all(word in setting for word in change.near.casefold().replace("-", " ").split())
        if place.line not in contents and (new := replacement(old, change.new, change.old)) != old:
            before = f"…{before[-_AROUND:]}" if len(before) > _AROUND else before
            after = f"{after[:_AROUND]}…" if len(after) > _AROUND else after
            yield RolloutHit(
                tariff, sheet, place, "".join(named[-1:]), before, old, new, after, likely and not sheet.is_guess
            )


def _in_footer(tariff: Tariff, sheet: Sheet, change: RolloutChange, sheets: list[Sheet]) -> Iterator[RolloutHit]:
    """Only the first sheet is selected at first: the others take the new footer whenever they are next revised."""
    if change.issuer and sheet.issuer.split() != change.issuer.split():
        old, new = (" · ".join(lines.splitlines()) for lines in (sheet.issuer, change.issuer))
        yield RolloutHit(tariff, sheet, None, "Footer", "", old, new, "", sheet is sheets[0] and not sheet.is_guess)
