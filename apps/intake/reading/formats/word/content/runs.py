"""The reader of a paragraph's runs, which cuts its text wherever a line or a page was ended."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.content.note_marks import NoteMarks
from apps.intake.reading.formats.word.ooxml import characters
from apps.intake.reading.formats.word.ooxml.fields import WordField, page_number
from apps.intake.reading.formats.word.ooxml.styles import Format, Styles, format_of
from apps.intake.reading.formats.word.ooxml.values import flag, integer, is_on, value
from apps.intake.reading.formats.word.remarks import Remark, Remarks
from apps.intake.reading.formats.word.strips import PageBreak
from apps.intake.reading.formats.word.symbols import symbols_in
from apps.looseleaf.text.body import TextRun, mark

BOLD, PLAIN = "\x02", "\x03"  # around bold words; XML can hold neither

_CHARACTERS = {"tab": "\t", "ptab": "\t", "noBreakHyphen": "-", "pgNum": page_number()}
_TYPED = str.maketrans({"\n": " ", "\r": " ", "\xa0": " ", "\u2011": "-", "\xad": None, "\ufdd0": None})
_PRIVATE = re.compile("[\uf000-\uf0ff]")
_STRUCK = "Words that are struck through on this sheet were left out."
_UNKNOWN = f"A character of a symbol font could not be read, and stands as {characters.UNKNOWN}."


@dataclass(slots=True)
class Segment:
    """The text of a paragraph between two breaks."""

    turn: PageBreak | None = None  # before it
    pieces: list[str] = field(default_factory=list)
    setting: Format | None = None  # of its longest run
    longest: int = 0
    drawings: list[Element] = field(default_factory=list)
    notes: list[tuple[str, Element]] = field(default_factory=list)  # a mark, and the reference to its footnote
    doubt: str = ""
    runs: list[TextRun] = field(default_factory=list)  # only in our own files


class RunReader:
    """Reads the paragraphs of one story in turn, since a field may run over several."""

    def __init__(self, styles: Styles, remarks: Remarks) -> None:
        self._styles, self._remarks = styles, remarks
        self._fields: list[WordField] = []
        self._segments: list[Segment] = []
        self.note_marks = NoteMarks()

    def read(self, paragraph: Element, beneath: Format) -> list[Segment]:
        self._segments = [Segment()]
        self._read(paragraph, beneath)
        while self._fields and not self._fields[-1].in_result:  # left open, it would swallow all that follows
            self._end_field(beneath)
        return self._segments

    def _read(self, parent: Element, beneath: Format) -> None:
        for child in parent:
            if child.tag == "r":
                self._run(child, beneath)
            elif child.tag == "fldSimple":
                self._fields.append(WordField(child.get("instr", ""), in_result=len(child) > 0))
                self._read(child, beneath)
                self._end_field(beneath | format_of(child.find("r/rPr")))
            elif child.tag in ("m_oMath", "m_oMathPara"):
                self._add(characters.equation(child), beneath)
            elif child.tag == "subDoc":
                self._remarks[Remark.ENCLOSURE] += 1

    def _run(self, run: Element, beneath: Format) -> None:
        style = value(run, "rPr/rStyle") if run.find("rPr") is not None else ""
        setting = beneath | self._styles.of("rPr", style) | format_of(run.find("rPr"))
        for child in run:
            if child.tag == "fldChar":
                self._field_mark(child, setting)
            elif child.tag == "instrText" and self._fields:
                self._fields[-1].code += child.text or ""
            elif is_on(setting.get("vanish")):
                self._remarks[Remark.HIDDEN] += bool(child.tag == "t" and child.text)
            elif child.tag == "t":
                self._words((child.text or "").translate(_TYPED), setting, style)
            else:
                self._other(child, setting)

    def _words(self, words: str, setting: Format, style: str) -> None:
        font = setting.get("rFonts.ascii", "")
        if words.strip() and (is_on(setting.get("strike")) or is_on(setting.get("dstrike"))):
            self._remarks[Remark.STRUCK] += 1
            self._segments[-1].doubt = _STRUCK
            return
        if characters.is_symbol_font(font):
            words = "".join(characters.from_font(ord(each), font) for each in words)
        elif not words.isascii():
            words = _PRIVATE.sub(lambda found: characters.from_font(ord(found[0]), font or "Symbol"), words)
        if is_on(setting.get("caps")):
            words = words.upper()
        if setting.get("vertAlign") == "superscript":
            words = characters.raised(words)
        if style and self._styles.name(style) == "symbol in line" and (symbols := symbols_in(words)):
            words, setting = f" {mark(symbols)}", setting | {"b": "0"}
        self._add(words, setting)

    def _other(self, child: Element, setting: Format) -> None:
        segment, tag = self._segments[-1], child.tag
        if tag == "lastRenderedPageBreak" or (tag == "br" and child.get("type") == "page"):
            self.note_marks.begin_page()
        if tag in _CHARACTERS:
            self._add(_CHARACTERS[tag], setting)
        elif tag in ("br", "cr"):
            self._segments.append(Segment(PageBreak.TYPED if child.get("type") == "page" else None))
        elif tag == "lastRenderedPageBreak":
            self._segments.append(Segment(PageBreak.RECORDED))
        elif tag == "sym":
            code = int(child.get("char", ""), 16) if re.fullmatch("[0-9a-fA-F]{1,4}", child.get("char", "")) else 0
            self._add(characters.from_font(code, child.get("font", "")), setting)
        elif tag in ("drawing", "pict", "object"):
            segment.drawings.append(child)
        elif tag in ("footnoteReference", "endnoteReference"):
            is_counted = not is_on(child.get("customMarkFollows"))
            sign = self.note_marks.next_mark(tag.removesuffix("Reference")) if is_counted else ""
            segment.notes.append((sign, child))
            self._add(sign, setting)
        elif tag == "commentReference":
            self._remarks[Remark.COMMENT] += 1

    def _field_mark(self, child: Element, setting: Format) -> None:
        kind = child.get("fldCharType")
        if kind == "begin":
            choices = [each.get("val", "") for each in child.iterfind("ffData/ddList/listEntry")]
            self._add("".join(choices[integer(value(child, "ffData/ddList/result")) :][:1]), setting)
            if (box := child.find("ffData/checkBox")) is not None:
                self._add(
                    characters.check_box(flag(box, "checked" if box.find("checked") is not None else "default")),
                    setting,
                )
            self._fields.append(WordField())
        elif kind == "separate" and self._fields:
            self._fields[-1].in_result = True
        elif kind == "end":
            self._end_field(setting)

    def _end_field(self, setting: Format) -> None:
        if self._fields:
            ended = self._fields.pop()
            self._segments[-1].doubt = self._segments[-1].doubt or ended.doubt
            self._add(ended.computed or "", setting)

    def _add(self, words: str, setting: Format) -> None:
        for open_field in reversed(self._fields):
            if not open_field.in_result:
                open_field.code += words
                return
            if open_field.computed is not None:
                return
        segment = self._segments[-1]
        if len(words) > segment.longest:
            segment.setting, segment.longest = setting, len(words)
        if characters.UNKNOWN in words:
            segment.doubt = _UNKNOWN
        segment.pieces.append(f"{BOLD}{words}{PLAIN}" if is_on(setting.get("b")) and words.strip() else words)
        if self._styles.are_ours:
            is_underlined = setting.get("u", "none") != "none" and setting.get("rStyle") != "Inserted"
            segment.runs.append(TextRun(words, is_on(setting.get("b")), False, is_on(setting.get("i")), is_underlined))
