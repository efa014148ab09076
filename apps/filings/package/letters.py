"""The transmittal letter, the table of rate changes and the notice to customers."""

from collections.abc import Iterator
from functools import cached_property

from apps.filings.composing import Composition
from apps.filings.models import Filing, Stationery
from apps.filings.package.wording import CUSTOMER_NOTICE, LETTER
from apps.looseleaf.changes import ChangeKind, RateChange
from apps.looseleaf.changes.proposals import propose
from apps.looseleaf.dates import long_date
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet, full_name
from apps.printing.mail_merge import fields_in, fill
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable

_REASONS = {
    ChangeKind.INCREASE: "increase",
    ChangeKind.REDUCTION: "reduction",
    ChangeKind.NEW: "new material",
    ChangeKind.DELETED: "material discontinued",
    ChangeKind.MOVED: "material moved",
    ChangeKind.TEXT: "change in text",
}
_DIRECTIONS = {
    ChangeKind.INCREASE: "Increase",
    ChangeKind.REDUCTION: "Reduction",
    ChangeKind.NEW: "New",
    ChangeKind.DELETED: "Discontinued",
}
_SET_AT_FILING = ("issued", "effective", "sheets", "rates")
_SECTIONS_NAMED = 5
_NONE = "—"


class FilingLetters:
    """The writer of one filing's letters."""

    def __init__(self, filing: Filing, composition: Composition) -> None:
        self.filing, self.composition, self.edition = filing, composition, composition.edition
        self.carrier, self.commission = filing.tariff.carrier, filing.tariff.commission
        self.stationery = Stationery.objects.filter(tariff=filing.tariff).first() or Stationery()

    def transmittal(self) -> Prose:
        wording = self.stationery.letter or LETTER
        if "sheets" not in fields_in(wording):
            wording += "\n\n{sheets}"  # every commission requires the list
        return Prose("Transmittal letter", (self._letterhead(), *fill(wording, self._fields(self._rates()))))

    def rate_table(self) -> Prose:
        heading = (
            f"{self.edition.carrier}\n{self._caption()}: rate changes, effective {long_date(self.filing.effective)}"
        )
        table = self._rates()
        body = table if table.rows else ProseParagraph("This filing changes no rate.")
        return Prose("Rate changes", (ProseParagraph(heading, ProseStyle.LETTERHEAD), body))

    def customer_notice(self) -> Prose | None:
        if not self._tells_customers:
            return None
        rows = tuple((label, old, new) for _, _, label, old, new, _ in self._rates().rows)
        rates = ProseTable(("Service", "Now", f"From {long_date(self.filing.effective)}"), rows, frozenset([1, 2]))
        wording = self.stationery.customer_notice or CUSTOMER_NOTICE
        return Prose("Notice to customers", (self._letterhead(), *fill(wording, self._fields(rates))))

    def wording(self) -> dict[str, str]:
        """The text of each letter, by name, with placeholders for what may change between approval and filing.

        That is the dates, the reason for less notice, and the tables, which follow from the sheets.
        """
        fields = {name: text for name, text in self._fields(ProseTable((), ())).items() if name not in _SET_AT_FILING}
        fields["notices"] = " ".join(self._customers_told())
        letters = {"the transmittal letter": self.stationery.letter or LETTER}
        if self._tells_customers:
            letters["the notice to customers"] = self.stationery.customer_notice or CUSTOMER_NOTICE
        return {
            name: "\n\n".join(
                block.text for block in (self._letterhead(), *fill(text, fields)) if isinstance(block, ProseParagraph)
            )
            for name, text in letters.items()
        }

    @property
    def _tells_customers(self) -> bool:
        return any(notice.customer_notice for notice in self.commission.notices(self.filing.kinds))

    def _letterhead(self) -> ProseParagraph:
        dba = self.carrier.dba and f"d/b/a {self.carrier.dba}"
        lines = self.carrier.name, dba, *self.carrier.address.splitlines()
        return ProseParagraph("\n".join(filter(None, lines)), ProseStyle.LETTERHEAD)

    def _caption(self) -> str:
        return f"{self.commission.letter_name or 'Transmittal'} No. {self.filing.transmittal or '(given on approval)'}"

    def _fields(self, rates: ProseTable) -> dict[str, str | ProseTable]:
        filing, carrier, commission, sheets = self.filing, self.carrier, self.commission, self.composition.sheets
        listed = tuple((self.edition.label(sheet), self._cancels(sheet), self._reason(sheet)) for sheet in sheets)
        signed = (sheet.issuer for sheet in (*sheets, *reversed(self.edition.sheets)) if sheet.issuer)
        return {
            "carrier": full_name(carrier.name, carrier.dba),
            "tariff": filing.tariff.designation or f"{commission.state} tariff",
            "commission": commission.name,
            "state": commission.state,
            "addressee": f"{commission.recipient}\n{commission.name}\n{commission.address}",
            "transmittal": self._caption(),
            "title": filing.title,
            "request": self._request(),
            "purpose": filing.purpose,
            "issued": long_date(filing.issued),
            "effective": long_date(filing.effective),
            "sheets": ProseTable((self.edition.style.sheet_word, "Cancels", "Reason"), listed) if listed else "",
            "rates": rates if rates.rows else "",
            "notices": " ".join(self._notices()),
            "issuer": self.filing.issuer or carrier.issuer or next(signed, carrier.name),
        }

    def _request(self) -> str:
        filing, name = self.filing, self.carrier.name
        if filing.ends and filing.ends == filing.tariff:
            return f"{name} gives notice that it withdraws this tariff in its entirety."
        if filing.ends:
            replaced = f"{filing.ends.designation or 'the tariff'} of {filing.ends.carrier}"
            return f"{name} submits the enclosed tariff, which replaces {replaced} in its entirety."
        if filing.whole_tariff:
            return f"{name} submits the enclosed new tariff."
        return f"{name} submits the enclosed revision of its tariff."

    def _notices(self) -> Iterator[str]:
        if reason := self.filing.short_notice_reason:
            yield f"The company asks that this take effect on less than the usual notice, for this reason: {reason}"
        yield from self._customers_told()

    def _customers_told(self) -> Iterator[str]:
        if told := self.filing.customer_notice_on:
            yield f"Notice to customers is dated {long_date(told)}."

    def _cancels(self, sheet: Sheet) -> str:
        return _NONE if sheet.cancels is None else self.edition.style.revision(sheet.cancels)

    def _reason(self, sheet: Sheet) -> str:
        marked = self.composition.marked.get(sheet.number)
        if self.filing.whole_tariff:
            return "Replacement tariff" if self.filing.ends else "New tariff"
        if sheet.entries or read_rows(sheet.body):
            return f"Updates the {'check sheet' if sheet.entries else 'table of contents'}"
        reasons = []
        for kind, words in _REASONS.items():
            lines = [change.line for change in marked.changes if kind in change.kinds] if marked else []
            sections = list(dict.fromkeys(filter(None, (self._section(sheet, line) for line in lines))))
            named = ", ".join(sections[:_SECTIONS_NAMED]) + " and others" * (len(sections) > _SECTIONS_NAMED)
            # What was taken out has no place in the new outline.
            reasons += [f"{words} in {named}" if named and kind is not ChangeKind.DELETED else words] if lines else []
        text = "; ".join(reasons) or "reissued with no change in its text"
        return text[0].upper() + text[1:]

    def _section(self, sheet: Sheet, line: int) -> str:
        return str(self.edition.outline.at(sheet, line))

    @cached_property
    def _changes(self) -> dict[SheetNumber, list[RateChange]]:
        texts = {
            sheet.number: (sheet.cancelled_text, sheet.text) for sheet in self.composition.sheets if not sheet.entries
        }
        revised = {} if self.filing.whole_tariff else propose(texts)
        return {number: [rate for each in sheet.proposals for rate in each.rates] for number, sheet in revised.items()}

    def _rates(self) -> ProseTable:
        rows = []
        for number, rates in self._changes.items():
            sheet, marked = self.edition.by_number[number], self.composition.marked.get(number)
            answered = {change.line: change.kinds for change in marked.changes} if marked else {}
            for rate in rates:
                kinds = [rate.kind] if rate.kind else sorted(answered.get(rate.line, ()))
                direction = next((_DIRECTIONS[kind] for kind in kinds if kind in _DIRECTIONS), "Changed")
                section = self._section(sheet, rate.line) if rate.new else ""
                rows.append(
                    (str(number), section or _NONE, rate.label, rate.old or _NONE, rate.new or _NONE, direction)
                )
        head = self.edition.style.sheet_word, "Section", "Service", "Old", "New", "Change"
        return ProseTable(head, tuple(rows), frozenset([3, 4]))
