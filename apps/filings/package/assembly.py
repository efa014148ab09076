"""The builder of a filing's package, as a ZIP."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from io import BytesIO

from django.utils.text import slugify

from apps.filings.composing import Composition
from apps.filings.models import Filing
from apps.filings.package.letters import FilingLetters
from apps.printing.archive import write_archive
from apps.printing.blocks import SheetLayout, lay_out
from apps.printing.pdf import write_pdf
from apps.printing.prose import Prose, ProseParagraph, ProseStyle
from apps.printing.redline import lay_out_redline
from apps.printing.word import write_word

_REDLINE_COVER = Prose(
    "Redline",
    (
        ProseParagraph("Redline", ProseStyle.HEADING),
        ProseParagraph(
            "The pages that follow are for information. Deleted words are struck, and added words underlined."
        ),
    ),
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

    def files() -> Iterator[tuple[str, bytes]]:
        for name, parts, as_word in _papers(filing, composition):
            progress(f"Printing {name}.pdf")
            title = f"{filing.title}: {name.replace('-', ' ')}"
            printed = write_pdf(parts, title=title, draft=draft)
            problems.update(dict.fromkeys(printed.problems))
            yield f"{name}.pdf", printed.data
            if as_word:
                yield f"{name}.docx", write_word(parts, title=title, draft=draft)

    output = BytesIO()
    write_archive(output, files(), filing.issued)
    stem = slugify(f"{filing.tariff.slug} {filing.transmittal or filing.pk} {'draft' * draft}")
    return BuiltFile(f"{stem}.zip", output.getvalue(), tuple(problems))


def _papers(filing: Filing, composition: Composition) -> Iterator[tuple[str, list[SheetLayout | Prose], bool]]:
    """Each file's name, its pages, and whether it comes as Word too."""
    edition, letters = composition.edition, FilingLetters(filing, composition)
    revised = [] if filing.whole_tariff else composition.sheets
    letter: list[SheetLayout | Prose] = [letters.transmittal()]
    sheets: list[SheetLayout | Prose] = [lay_out(edition, sheet) for sheet in composition.sheets]
    redline: list[SheetLayout | Prose] = [lay_out_redline(edition, sheet, sheet.previous) for sheet in revised]
    rates: list[SheetLayout | Prose] = [letters.rate_table()] if revised else []
    notice: list[SheetLayout | Prose] = list(filter(None, [letters.customer_notice()]))
    everything = [*letter, *sheets, *([_REDLINE_COVER, *redline] if redline else []), *rates, *notice]
    papers = (
        ("transmittal-letter", letter, True),
        ("sheets", sheets, True),
        ("redline", redline, False),
        ("rate-changes", rates, False),
        ("customer-notice", notice, True),
        ("combined", everything, False),
    )
    return (paper for paper in papers if paper[1])
