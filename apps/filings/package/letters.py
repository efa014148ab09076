"""The transmittal letter, the rate exhibit and the notice to customers."""

from collections.abc import Iterator

from apps.filings.composing import Composition
from apps.filings.models import Filing, Stationery
from apps.filings.package.contents import PackageContents
from apps.filings.package.exhibit import NONE
from apps.filings.package.parts import PackagePart, parts_of
from apps.filings.package.wording import CUSTOMER_NOTICE, LETTER
from apps.looseleaf.dates import long_date
from apps.looseleaf.sheets import Sheet, full_name
from apps.printing.mail_merge import fields_in, fill
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable

_SET_AT_FILING = ("issued", "effective", "sheets", "rates", "docket", "timing")


def caption_of(filing: Filing) -> str:
    """What the commission calls the letter, with the carrier's number."""
    name = filing.tariff.commission.letter_name or "Transmittal"
    return f"{name} No. {filing.transmittal or '(given on approval)'}"


class FilingLetters:
    """The writer of one filing's letters."""

    def __init__(self, filing: Filing, composition: Composition) -> None:
        self.filing, self.composition, self.edition = filing, composition, composition.edition
        self.carrier, self.commission = filing.tariff.carrier, filing.tariff.commission
        self.stationery = Stationery.objects.filter(tariff=filing.tariff).first() or Stationery()
        self.contents, self.parts = PackageContents(filing, composition), parts_of(filing)

    def transmittal(self) -> Prose:
        wording = self.stationery.letter or LETTER
        for needed in ("sheets", "enclosures"):  # every commission requires the list
            if needed not in fields_in(wording) and (needed == "sheets" or self.filing.enclosures.exists()):
                wording += f"\n\n{{{needed}}}"
        fields = self._fields() | {"sheets": self._sheets(), "rates": self._exhibit() or ""}
        return Prose("Transmittal letter", (self._letterhead(), *fill(wording, fields)))

    def rate_table(self) -> Prose:
        effective = long_date(self.filing.effective)
        heading = f"{self.edition.carrier}\n{caption_of(self.filing)}: rate changes, effective {effective}"
        none = "No rate is listed." if self.contents.derived_rows else "This filing changes no rate."
        return Prose(
            "Rate changes", (ProseParagraph(heading, ProseStyle.LETTERHEAD), self._exhibit() or ProseParagraph(none))
        )

    def customer_notice(self) -> Prose | None:
        if PackagePart.CUSTOMER_NOTICE not in self.parts:
            return None
        rows = tuple((row.service, row.unit, row.old, row.new, row.change) for row in self.contents.rows)
        rates = _table(("Service", "Unit", "Current", "New", "Change"), rows)
        wording = self.stationery.customer_notice or CUSTOMER_NOTICE
        fields = self._fields() | {"sheets": self._sheets(), "rates": rates or ""}
        return Prose("Notice to customers", (self._letterhead(), *fill(wording, fields)))

    def wording(self) -> dict[str, str]:
        """The text of each letter, by name, with placeholders for what may change between approval and filing.

        That is the dates, the docket, the reason for less notice, and the tables, which follow from the sheets and
        from the edits that are listed here too.
        """
        fields = {name: text for name, text in self._fields().items() if name not in _SET_AT_FILING}
        fields["notices"] = " ".join(self._customers_told())
        letters = {"the transmittal letter": self.stationery.letter or LETTER}
        if PackagePart.CUSTOMER_NOTICE in self.parts:
            letters["the notice to customers"] = self.stationery.customer_notice or CUSTOMER_NOTICE
        texts = {
            name: "\n\n".join(
                block.text for block in (self._letterhead(), *fill(text, fields)) if isinstance(block, ProseParagraph)
            )
            for name, text in letters.items()
        }
        return texts | dict(self._choices())

    def _choices(self) -> Iterator[tuple[str, str]]:
        filing = self.filing
        yield "the list of parts", ", ".join(part.label for part in self.parts)
        yield from ((f"the reason for sheet {number}", own["text"]) for number, own in filing.reasons.items())
        for count, (_, cells) in enumerate(sorted(filing.exhibit_edits.items()), 1):
            yield f"edit {count} of the rate exhibit", ", ".join(f"{name} {cells[name]}" for name in sorted(cells))
        for count, paper in enumerate(filing.enclosures.all(), 1):
            yield f"enclosure {count}", f"{paper}, {paper.name}, {paper.sha256}"

    def _letterhead(self) -> ProseParagraph:
        carrier = self.carrier
        reach = " · ".join(filter(None, (carrier.telephone, carrier.email)))
        usual = carrier.name, carrier.dba and f"d/b/a {carrier.dba}", *carrier.address.splitlines(), reach
        lines = (line.strip() for line in carrier.letterhead.strip().splitlines() or usual)
        return ProseParagraph("\n".join(filter(None, lines)), ProseStyle.LETTERHEAD)

    def _fields(self) -> dict[str, str | ProseTable]:
        filing, carrier, commission, sheets = self.filing, self.carrier, self.commission, self.composition.sheets
        signed = (sheet.issuer for sheet in (*sheets, *reversed(self.edition.sheets)) if sheet.issuer)
        issuer = filing.issuer or carrier.issuer or next(signed, carrier.name)
        reach = " or ".join(filter(None, (carrier.telephone, carrier.email)))
        docket = filing.substitutes.docket if filing.substitutes else ""
        return {
            "carrier": full_name(carrier.name, carrier.dba),
            "tariff": filing.tariff.designation or f"{commission.state} tariff",
            "commission": commission.name,
            "state": commission.state,
            "addressee": f"{commission.recipient}\n{commission.name}\n{commission.address}",
            "transmittal": caption_of(filing),
            "docket": docket and f"Docket or tracking number {docket}",
            "title": filing.title,
            "request": self._request(),
            "purpose": filing.purpose,
            "issued": long_date(filing.issued),
            "timing": self._timing(),
            "effective": long_date(filing.effective),
            "notices": " ".join(self._notices()),
            "issuer": issuer,
            "contact": " at ".join(filter(None, (carrier.contact or "the undersigned", reach))),
            "telephone": carrier.telephone,
            "email": carrier.email,
            "enclosures": self._enclosures(),
        }

    def _request(self) -> str:
        filing, name = self.filing, self.carrier.name
        if filing.substitutes and filing.substitutes.issuance:
            filed_on, words = (
                long_date(filing.substitutes.issuance.filed_on),
                f"{self.edition.style.sheet_word.lower()}s",
            )
            return (
                f"{name} submits the enclosed substitute {words} for its filing of {filed_on}, which is still pending. "
                f"Please put them in the place of those {words}, whose revision numbers they keep."
            )
        if filing.ends and filing.ends == filing.tariff:
            return f"{name} gives notice that it withdraws this tariff in its entirety."
        if filing.ends:
            owner = filing.tariff.renaming.get("carrier", filing.ends.carrier)
            replaced = f"{filing.ends.designation or 'the tariff'} of {owner}"
            return f"{name} submits the enclosed tariff, which replaces {replaced} in its entirety."
        if filing.whole_tariff:
            return f"{name} submits the enclosed new tariff."
        return f"{name} submits the enclosed revision of its tariff."

    def _timing(self) -> str:
        filing = self.filing
        issued, effective = long_date(filing.sheets_issued), long_date(filing.effective)
        if filing.substitutes_id:
            return f"They bear the same dates: issued {issued}, and effective {effective}."
        return f"It is issued on {issued}, to take effect on {effective}."

    def _notices(self) -> Iterator[str]:
        if reason := self.filing.short_notice_reason:
            yield f"The company asks that this take effect on less than the usual notice, for this reason: {reason}"
        yield from self._customers_told()

    def _customers_told(self) -> Iterator[str]:
        if told := self.filing.customer_notice_on:
            yield f"Notice to customers is dated {long_date(told)}."

    def _enclosures(self) -> str:
        sheets = [f"Tariff {self.edition.style.sheet_word.lower()}s"] if self.composition.sheets else []
        parts = (str(part.label) for part in self.parts if part is not PackagePart.WORD_COPIES)
        names = [*sheets, *parts, *map(str, self.filing.enclosures.all())]
        return f"Enclosures: {'; '.join(names)}" if names else ""

    def _sheets(self) -> ProseTable | str:
        rows = tuple(
            (self.edition.label(sheet), self._cancels(sheet), text) for sheet, text, *_ in self.contents.reasons
        )
        return ProseTable((self.edition.style.sheet_word, "Cancels", "Reason"), rows) if rows else ""

    def _cancels(self, sheet: Sheet) -> str:
        return NONE if sheet.cancels is None else self.edition.style.revision(sheet.cancels)

    def _exhibit(self) -> ProseTable | None:
        rows = tuple(
            (str(row.sheet), row.section or NONE, row.service, row.unit, row.old, row.new, row.change)
            for row in self.contents.rows
        )
        return _table((self.edition.style.sheet_word, "Section", "Service", "Unit", "Old", "New", "Change"), rows)


def _table(head: tuple[str, ...], rows: tuple[tuple[str, ...], ...]) -> ProseTable | None:
    """A table of rates, whose last three columns are old, new and change. A column with nothing in it is left out."""
    kept = [column for column in range(len(head)) if any(row[column] for row in rows)]
    figures = frozenset(place for place, column in enumerate(kept) if column in (len(head) - 3, len(head) - 2))
    head, *cells = (tuple(row[column] for column in kept) for row in (head, *rows))
    return ProseTable(head, tuple(cells), figures) if rows else None
