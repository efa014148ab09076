"""The HTML writer of one sheet, with links on its references and one passage marked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from django.template.loader import render_to_string
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

from apps.looseleaf.text.body import Span
from apps.printing.blocks import Block, HeadingBlock, NoteBlock, SheetLayout, TextBlock, is_close
from apps.printing.captions import bracketed, issued_by
from apps.printing.margins import Margin
from apps.printing.tables import TableBlock, TableCell, TableRow
from apps.printing.words import Piece, Words

MARKED = "marked"  # the anchor of the marked passage


@dataclass(frozen=True, slots=True)
class Link:
    """A link over a range of a sheet's text."""

    span: Span
    title: str
    url: str = ""
    fault: str = ""  # a word or two shown beside a broken reference, so that color is not the only sign


def line_anchor(line: int, prefix: str = "") -> str:
    return f"{prefix}line-{line}"


def sheet_html(
    page: SheetLayout, links: Sequence[Link] = (), marked: Span | None = None, *, prefix: str = ""
) -> SafeString:
    """A laid-out sheet as HTML.

    `prefix` keeps the anchors of this sheet's lines apart from those of other sheets in the same document.
    """
    writer = _Writer(links, marked, prefix)
    body, notes = writer.blocks(page.blocks), writer.blocks(page.notes)
    context = {"page": page, "body": body, "notes": notes, "issuer": issued_by(page.issuer)}
    return render_to_string("printing/sheet.html", context)


class _Writer:
    def __init__(self, links: Sequence[Link], marked: Span | None, prefix: str) -> None:
        self.prefix = prefix
        self.links = links
        self.marked = marked
        self.anchored = False
        spans = [link.span for link in links] + ([marked] if marked else [])
        self.stops = sorted({offset for span in spans for offset in (span.start, span.end)})

    def blocks(self, blocks: Sequence[Block]) -> SafeString:
        return _joined(
            self._block(block, is_close(above, block)) for above, block in pairwise([None, *blocks]) if block
        )

    def _block(self, block: Block, close: bool) -> SafeString:
        match block:
            case TableBlock():
                return self._table(block)
            case HeadingBlock():
                inner = format_html('<h2 class="centered">{}</h2>', self._words(block.words))
            case NoteBlock():
                inner = format_html('<p class="note">{}</p>', self._words(block.words))
            case TextBlock():
                inner = self._text(block)
        return format_html(
            '<div class="line{}" id="{}">{}{}</div>',
            " close" if close else "",
            line_anchor(block.line, self.prefix),
            inner,
            _margin(block.margin, "div"),
        )

    def _text(self, text: TextBlock) -> SafeString:
        if text.align:
            return format_html('<p class="align-{}">{}</p>', text.align, self._words(text.words))
        if not text.marker:
            return format_html('<p class="indent-{}">{}</p>', text.indent, self._words(text.words))
        return format_html(
            '<p class="numbered indent-{}{}"><span class="marker">{}</span> <span>{}</span></p>',
            text.indent,
            " title" if text.is_title else "",
            self._words(text.marker),
            self._words(text.words),
        )

    def _table(self, table: TableBlock) -> SafeString:
        head, rows = (
            _joined(self._row(row, tag) for row in rows) for rows, tag in ((table.head, "th"), (table.rows, "td"))
        )
        if table.rows and any(not cell.rows for cell in table.rows[0].cells):  # no cell can span out of <thead>
            head, rows = SafeString(), _joined([head, rows])
        return format_html(
            '<div class="grid {} indent-{}{}"><table><thead>{}</thead><tbody>{}</tbody></table></div>',
            table.kind,
            table.indent,
            " boxed" if table.boxed else "",
            head,
            rows,
        )

    def _row(self, row: TableRow, tag: str) -> SafeString:
        cells = _joined(self._cell(cell, tag) for cell in row.cells if cell.rows)
        return format_html(
            '<tr id="{}">{}{}</tr>', line_anchor(row.line, self.prefix), cells, _margin(row.margin, "td")
        )

    def _cell(self, cell: TableCell, tag: str) -> SafeString:
        side = f"align-{cell.align}" if cell.align else "figure" if cell.right else ""
        return format_html(
            "<{tag}{columns}{rows}{side}>{words}</{tag}>",
            tag=tag if cell.words else "td",
            columns=format_html(' colspan="{}"', cell.columns) if cell.columns > 1 else "",
            rows=format_html(' rowspan="{}"', cell.rows) if cell.rows > 1 else "",
            side=format_html(' class="{}"', side) if side else "",
            words=self._words(cell.words),
        )

    def _words(self, words: Words) -> SafeString:
        parts = []
        for marked, pieces in groupby(words.cut(self.stops), lambda piece: _holds(self.marked, piece)):
            html = _joined(_linked(link, run) for link, run in groupby(pieces, self._link_at))
            parts.append(self._mark(html) if marked else html)
        if words.symbols:
            parts.append(format_html(' <span class="symbol">{}</span>', bracketed(words.symbols)))
        return _joined(parts)

    def _link_at(self, piece: Piece) -> Link | None:
        return next((link for link in self.links if _holds(link.span, piece)), None)

    def _mark(self, html: SafeString) -> SafeString:
        if self.anchored:
            return format_html("<mark>{}</mark>", html)
        self.anchored = True
        return format_html('<mark id="{}">{}</mark>', MARKED, html)


def _holds(span: Span | None, piece: Piece) -> bool:
    return span is not None and span.start <= piece.start < span.end


def _piece(piece: Piece) -> SafeString:
    html = conditional_escape(piece.text)
    for tag in filter(None, ("u" * piece.underline, "i" * piece.italic, "b" * piece.bold, piece.edit)):
        html = format_html("<{0}>{1}</{0}>", tag, html)
    return html


def _linked(link: Link | None, pieces: Iterable[Piece]) -> SafeString:
    html = _joined(map(_piece, pieces))
    if link is None:
        return html
    fault = format_html(' class="broken" data-fault="{}"', link.fault) if link.fault else ""
    if link.url:
        return format_html('<a href="{}" title="{}"{}>{}</a>', link.url, link.title, fault, html)
    return format_html('<span title="{}"{}>{}</span>', link.title, fault, html)


def _margin(margin: Margin, tag: str) -> SafeString:
    bars = (" bar-above" if margin.bar_above else "") + (" bar-below" if margin.bar_below else "")
    symbols = format_html('<span class="symbol">{}</span>', bracketed(margin.symbols)) if margin.symbols else ""
    return format_html('<{0} class="margin{1}">{2}</{0}>', tag, bars, symbols)


def _joined(parts: Iterable[SafeString]) -> SafeString:
    return SafeString("".join(map(conditional_escape, parts)))
