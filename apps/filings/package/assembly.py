"""The builder of a filing's package, as a ZIP."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import PurePosixPath

from django.utils.text import slugify

from apps.core.storage import read_stored_file
from apps.filings.composing import Composition
from apps.filings.models import Enclosure, Filing
from apps.filings.package.letters import FilingLetters
from apps.filings.package.parts import PackagePart, parts_of
from apps.printing.archive import write_archive
from apps.printing.blocks import SheetLayout, lay_out
from apps.printing.pdf import write_pdf
from apps.printing.prose import Prose, ProseParagraph, ProseStyle
from apps.printing.redline import lay_out_redline
from apps.printing.word import write_word

ENCLOSURES = "enclosures/"

_MARKS = "Deleted words are struck, and added words underlined."


def _cover(title: str, words: str) -> Prose:
    return Prose(title, (ProseParagraph(title, ProseStyle.HEADING), ProseParagraph(f"{words} {_MARKS}")))


_REDLINE_COVER = _cover("Redline", "The pages that follow are for information.")
_SUBSTITUTE_COVER = _cover(
    "Redline of the substitutes", "The pages that follow are compared with those that they displace."
)


@dataclass(frozen=True)
class BuiltFile:
    """A generated file: its name, its bytes, and anything that did not print as it should."""

    name: str
    data: bytes
    problems: tuple[str, ...] = ()
    gaps: tuple[str, ...] = ()  # what the record lacks for its dates


def build_package(
    filing: Filing, composition: Composition, *, draft: bool, progress: Callable[[str], None] = lambda stage: None
) -> BuiltFile:
    problems: dict[str, None] = {}
    has_word_copies = PackagePart.WORD_COPIES in parts_of(filing)

    def files() -> Iterator[tuple[str, bytes]]:
        for name, parts, as_word in _papers(filing, composition):
            progress(f"Printing {name}.pdf")
            title = f"{filing.title}: {name.replace('-', ' ')}"
            printed = write_pdf(parts, title=title, draft=draft)
            problems.update(dict.fromkeys(printed.problems))
            yield f"{name}.pdf", printed.data
            if as_word and has_word_copies:
                yield f"{name}.docx", write_word(parts, title=title, draft=draft)
        for count, paper in enumerate(filing.enclosures.all(), 1):
            yield _enclosed_as(count, paper), read_stored_file(paper.file, f"The file {paper.name}", paper.sha256)

    output = BytesIO()
    write_archive(output, files(), filing.issued)
    substitute = f"substitute {filing.pk}" if filing.substitutes_id else ""
    stem = slugify(f"{filing.tariff.slug} {filing.transmittal or filing.pk} {substitute} {'draft' * draft}")
    return BuiltFile(f"{stem}.zip", output.getvalue(), tuple(problems))


def _papers(filing: Filing, composition: Composition) -> Iterator[tuple[str, list[SheetLayout | Prose], bool]]:
    """Each file's name, its pages, and whether it comes as Word too."""
    edition, letters = composition.edition, FilingLetters(filing, composition)
    letter: list[SheetLayout | Prose] = [letters.transmittal()]
    sheets: list[SheetLayout | Prose] = [lay_out(edition, sheet) for sheet in composition.sheets]
    revised = composition.sheets if PackagePart.REDLINE in letters.parts else []
    redline: list[SheetLayout | Prose] = [
        lay_out_redline(edition, sheet, sheet.previous) for sheet in revised if not filing.whole_tariff
    ]
    substituted: list[SheetLayout | Prose] = [
        lay_out_redline(edition, sheet, displaced)
        for sheet in revised
        if (displaced := composition.displaced.get(sheet.number))
    ]
    rates: list[SheetLayout | Prose] = [letters.rate_table()] if PackagePart.RATE_EXHIBIT in letters.parts else []
    notice: list[SheetLayout | Prose] = list(filter(None, [letters.customer_notice()]))
    redlines = [
        *([_REDLINE_COVER, *redline] if redline else []),
        *([_SUBSTITUTE_COVER, *substituted] if substituted else []),
    ]
    everything = [*letter, *sheets, *redlines, *rates, *notice]
    papers = (
        ("transmittal-letter", letter, True),
        ("sheets", sheets, True),
        ("redline", redline, False),
        ("redline-of-substitutes", substituted, False),
        ("rate-changes", rates, False),
        ("customer-notice", notice, True),
        ("combined", everything, False),
    )
    return (paper for paper in papers if paper[1])


def _enclosed_as(count: int, paper: Enclosure) -> str:
    """Its name in the ZIP, which takes nothing from the name that it came with but a plain extension."""
    extension = slugify(PurePosixPath(paper.name).suffix)[:8]
    return f"{ENCLOSURES}{count}-{slugify(str(paper))[:80]}{'.' * bool(extension)}{extension}"
