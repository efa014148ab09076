"""Sheet text as Word runs."""

from apps.printing.captions import bracketed
from apps.printing.word.geometry import FULL_SIZE, SMALL_SIZE
from apps.printing.word.markup import NOTHING, Xml, joined, style_id, text, type_size, w
from apps.printing.words import RedlineEdit, Words

_EDIT_STYLES = {RedlineEdit.STRUCK: "Struck", RedlineEdit.INSERTED: "Inserted"}


def sized(size: float) -> Xml:
    """The markup of a type size. Nothing at full size, so that the styles alone govern any sheet that fits."""
    return NOTHING if size == FULL_SIZE else type_size(size)


def paragraph_mark(size: float) -> Xml:
    """The markup of a paragraph mark, which gives an empty paragraph its height."""
    return NOTHING if size == FULL_SIZE else w("rPr", type_size(size))


def printed(words: Words) -> str:
    """All the text that takes up room, struck words included."""
    return "".join(piece.text for piece in words.pieces) + _symbols(words)


def has_bold(words: Words) -> bool:
    return any(piece.bold for piece in words.pieces)


def runs(words: Words, size: float) -> Xml:
    pieces = (
        text(
            piece.text,
            _styled(_EDIT_STYLES[piece.edit]) if piece.edit else NOTHING,
            w("b") if piece.bold else NOTHING,
            w("i") if piece.italic else NOTHING,
            sized(size),
            w("u", val="single") if piece.underline else NOTHING,
        )
        for piece in words.pieces
    )
    return joined([*pieces, text(_symbols(words), _styled("Symbol In Line"), sized(size))])


def note_runs(words: Words, size: float) -> Xml:
    """The runs of a note. A note keeps the size of its style until the sheet's type is smaller still."""
    return runs(words, size if size < SMALL_SIZE else FULL_SIZE)


def _symbols(words: Words) -> str:
    return f" {bracketed(words.symbols)}" if words.symbols else ""


def _styled(name: str) -> Xml:
    return w("rStyle", val=style_id(name))
