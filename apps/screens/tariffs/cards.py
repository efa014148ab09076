"""The contents of the cards beside a sheet or a tariff: the lines that cite it, and its promotions."""

from typing import NamedTuple

from apps.looseleaf.promotions import Promotion, PromotionStatus, promotions_in
from apps.looseleaf.references import Reference
from apps.looseleaf.references.cited_by import cited_by
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.sheets import Sheet
from apps.printing.html import line_anchor
from apps.screens.base.tariff_as_of import TariffAsOf


class CitingLine(NamedTuple):
    """A line that cites a section."""

    sheet: str
    section: str
    words: str
    url: str


def citations_of(viewed: TariffAsOf, sheet: Sheet) -> list[tuple[str, str, list[CitingLine]]]:
    """The number and title of each section on the sheet that is cited, with the lines that cite it."""
    found = []
    for number, references in cited_by(viewed.edition, sheet).items():
        start = references[0].paragraph
        title = start.title if start and start.number == number and start.is_heading else ""
        found.append((str(number), title, list(dict.fromkeys(_citing(viewed, each) for each in references))))
    return found


def promotions_of(viewed: TariffAsOf) -> list[tuple[Promotion, PromotionStatus, str]]:
    day = viewed.as_of or viewed.tariff.commission.today()
    return [
        (promotion, promotion.status_on(day), viewed.url(promotion.sheet, line_anchor(promotion.line)))
        for promotion in viewed.edition.once(promotions_in)
    ]


def _citing(viewed: TariffAsOf, reference: Reference) -> CitingLine:
    edition, sheet = viewed.edition, reference.sheet
    line = line_at(sheet, reference.span.start)
    return CitingLine(
        edition.name(sheet), str(edition.outline.at(sheet, line)), reference.text, viewed.url(sheet, line_anchor(line))
    )
