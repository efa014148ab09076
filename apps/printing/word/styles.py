"""The named styles. Each paragraph says by its style what it is, to counsel and to a program that reads it back."""

from collections.abc import Iterable, Iterator

from apps.looseleaf.text.codes import ALIGNMENTS, Code
from apps.printing.blocks import DEEPEST_INDENT
from apps.printing.tables import TableKind
from apps.printing.word import geometry
from apps.printing.word.geometry import BAR_GAP, FULL_SIZE, FURNITURE_SIZE, LEFT, MEASURE, SMALL_SIZE, STEP
from apps.printing.word.markup import NOTHING, Xml, border, joined, style_id, twips, type_size, w

FONT = "Times New Roman"
TABLE_STYLES = {
    TableKind.RATES: "Rates Table",
    TableKind.CONTENTS: "Contents Table",
    TableKind.CHECK_SHEET: "Check Sheet Table",
}
STATED_TABLE, BOXED_TABLE, BLANK_LINE = "Stated Table", "Boxed Table", "Blank Line"

_BESIDE = 2 * BAR_GAP + geometry.SYMBOL_WIDTH

# Frames. A symbol stands level with the paragraph after it. LibreOffice heeds a frame only on the paragraph itself.
IN_THE_MARGIN = w(
    "framePr",
    w=twips(geometry.SYMBOL_WIDTH),
    wrap="around",
    vAnchor="text",
    hAnchor="page",
    x=twips(LEFT + MEASURE + 2 * BAR_GAP),
    y=1,
)
AT_THE_FOOT = w(
    "framePr",
    w=twips(MEASURE + _BESIDE),
    wrap="notBeside",
    vAnchor="margin",
    hAnchor="page",
    x=twips(LEFT),
    yAlign="bottom",
)

_BOLD, _KEEP, _CENTER, _RIGHT = w("b"), w("keepNext"), w("jc", val="center"), w("jc", val="right")
_FURNITURE, _SMALL = type_size(FURNITURE_SIZE), type_size(SMALL_SIZE)


def indented(indent: int) -> str:
    return f"Text {indent}"


def aligned(style: str, side: Code) -> str:
    return f"{style} {side.title()}"


def numbered(indent: int, *, is_title: bool) -> str:
    return f"{'Titled' if is_title else 'Numbered'} {indent + 1}"


def space_after(points: float) -> Xml:
    return w("spacing", after=twips(points))


def blank_line(points: float) -> Xml:
    return w("spacing", line=twips(points), lineRule="exact")


def hanging(indent: int, width: float) -> Xml:
    return w("ind", left=twips(indent * STEP + width), hanging=twips(width))


def styles() -> Xml:
    font = w("rPr", w("rFonts", ascii=FONT, hAnsi=FONT, cs=FONT), type_size(FULL_SIZE), w("lang", val="en-US"))
    return joined(
        [
            w("docDefaults", w("rPrDefault", font)),
            w("style", w("name", val="Normal"), w("qFormat"), type="paragraph", default=1, styleId="Normal"),
            *_body_styles(),
            *_table_styles(),
            *_furniture_styles(),
            _style("character", "Struck", w("rPr", w("strike"), w("color", val="A3201A"))),
            _style("character", "Inserted", w("rPr", w("color", val="12408C"), w("u", val="single"))),
            _style("character", "Symbol In Line"),
        ]
    )


def _body_styles() -> Iterator[Xml]:
    gap = space_after(geometry.gap_at(FULL_SIZE))
    yield _paragraph("heading 1", [_KEEP, gap, _CENTER, w("outlineLvl", val=0)], [_BOLD])
    yield _paragraph("heading 2", [_KEEP, gap, w("outlineLvl", val=1)], [_BOLD])
    yield _paragraph("Letterhead", [space_after(18), _CENTER])
    for indent in range(DEEPEST_INDENT + 1):
        yield _paragraph(indented(indent), [gap, w("ind", left=twips(indent * STEP))])
    for indent in range(DEEPEST_INDENT):
        plain = numbered(indent, is_title=False)
        yield _paragraph(plain, [gap, hanging(indent, STEP)])
        yield _paragraph(numbered(indent, is_title=True), [w("outlineLvl", val=indent + 1)], [_BOLD], base=plain)
    yield from _aligned(indented(0))
    yield _paragraph(BLANK_LINE, base=indented(0))
    yield _paragraph("Note", [space_after(2)], [_SMALL])
    yield _paragraph("Note At Foot", [AT_THE_FOOT, w("ind", right=twips(_BESIDE))], base="Note")
    yield _paragraph("Margin Symbol", [IN_THE_MARGIN])
    yield _paragraph("Sheet End", [blank_line(1)])


def _table_styles() -> Iterator[Xml]:
    yield _paragraph("Table Text", [space_after(1)])
    yield _paragraph("Table Figure", [_RIGHT], base="Table Text")
    yield _paragraph("Table Heading", [], [_BOLD], base="Table Text")
    yield from (*_aligned("Table Text"), *_aligned("Table Heading"))
    yield _paragraph("Table Symbol", [w("ind", left=twips(BAR_GAP))])
    yield _paragraph("Table End", [blank_line(geometry.gap_at(FULL_SIZE))])
    padding = w("tblCellMar", w("left", w=0, type="dxa"), w("right", w=twips(geometry.CELL_GAP), type="dxa"))
    for name in (*TABLE_STYLES.values(), STATED_TABLE):
        yield _style("table", name, w("tblPr", padding))
    inset = (w(side, w=twips(geometry.CELL_GAP / 2), type="dxa") for side in ("left", "right"))
    yield _style("table", BOXED_TABLE, w("tblPr", w("tblCellMar", *inset)))
    lines = w("tblBorders", *(w(side, val="single", sz=2, color="999999") for side in ("bottom", "insideH")))
    yield _style("table", "Report Table", w("tblPr", lines, padding))
    flush = w("tblCellMar", w("left", w=0, type="dxa"), w("right", w=0, type="dxa"))
    yield _style("table", "Masthead", w("tblPr", w("tblBorders", border("bottom")), flush))


def _furniture_styles() -> Iterator[Xml]:
    right_tab = w("tabs", w("tab", val="right", pos=twips(MEASURE)))
    yield _paragraph("header", [right_tab], [_FURNITURE])
    yield _paragraph("footer", [right_tab], [_FURNITURE])
    yield _paragraph("Carrier", base="header")
    yield _paragraph("Caption Line", [_RIGHT], base="header")
    yield _paragraph("Draft", [_CENTER], [_BOLD, w("color", val="A3201A"), w("spacing", val=20), type_size(12)])
    yield _paragraph("Notice", [_CENTER], [_BOLD, _SMALL])
    yield _paragraph("Dates", [w("pBdr", border("top", 2))], base="footer")
    yield _paragraph("Issuer", [_CENTER], base="footer")
    yield _paragraph("Stamp", [_CENTER], [_SMALL])
    yield _paragraph("Stamp Room", [blank_line(geometry.STAMP_ROOM)])


def _aligned(base: str) -> Iterator[Xml]:
    return (_paragraph(aligned(base, side), [w("jc", val=side)], base=base) for side in ALIGNMENTS)


def _paragraph(name: str, layout: Iterable[Xml] = (), face: Iterable[Xml] = (), base: str = "Normal") -> Xml:
    # Whatever is typed after a symbol belongs in the text again.
    following = w("next", val=style_id(indented(0))) if name in ("Margin Symbol", "heading 1") else NOTHING
    based = w("basedOn", val=style_id(base))
    return _style("paragraph", name, based, following, w("qFormat"), w("pPr", *layout), w("rPr", *face))


def _style(kind: str, name: str, *properties: Xml) -> Xml:
    return w("style", w("name", val=name), *properties, type=kind, styleId=style_id(name))
