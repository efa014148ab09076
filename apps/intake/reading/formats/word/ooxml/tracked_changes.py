"""The acceptance of every tracked change in a part, and the removal of wrappers that print nothing."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

from apps.intake.reading.formats.word.ooxml.characters import check_box
from apps.intake.reading.formats.word.ooxml.values import flag
from apps.intake.reading.formats.word.remarks import Remark, Remarks

_REMOVED = frozenset(("del", "moveFrom"))
_ADDED = frozenset(("ins", "moveTo"))
_WRAPPERS = _ADDED | {"sdt", "sdtContent", "smartTag", "customXml", "hyperlink", "dir", "bdo", "ruby", "rubyBase"}
_SILENT = frozenset(("sdtPr", "sdtEndPr", "smartTagPr", "customXmlPr", "rubyPr", "rt"))
# Shapes, groups, canvases and equations. For any other extension, such as emoji or ink, the fallback is read.
_UNDERSTOOD = frozenset(("wps", "wpg", "wpc", "wp14", "w14", "a14", "v", "m"))
_DELETED_BY = {"tr": "trPr/del", "tc": "tcPr/cellDel"}


def accepted(part: Element, remarks: Remarks) -> Element:
    part[:] = _joined(list(_kept(part, remarks)))
    return part


def _kept(parent: Element, remarks: Remarks) -> Iterator[Element]:
    for child in parent:
        tag = child.tag
        is_deleted = tag in _DELETED_BY and child.find(_DELETED_BY[tag]) is not None
        is_former_setting = tag.endswith("Change")
        if is_deleted or is_former_setting or tag in _REMOVED or tag in _ADDED:
            remarks[Remark.TRACKED] += 1
        if tag in _REMOVED and parent.tag == "rPr":
            yield Element("del")  # on a paragraph's mark, for `_joined`
        elif is_deleted or is_former_setting or tag in _REMOVED or tag in _SILENT:
            continue
        elif tag == "AlternateContent":  # the same thing twice, for a newer Word and an older
            for choice in [each for each in child if _UNDERSTOOD.issuperset(each.get("Requires", "").split())][:1]:
                yield from _kept(choice, remarks)
        elif (
            tag == "sdt"
            and (box := child.find("sdtPr/checkbox")) is not None
            and child.find("sdtContent/r") is not None
        ):
            yield _run_of(check_box(flag(box, "checked")))
        elif tag in _WRAPPERS:
            yield from _kept(child, remarks)
        else:
            yield accepted(child, remarks) if len(child) else child


def _run_of(text: str) -> Element:
    run = Element("r")
    SubElement(run, "t").text = text
    return run


def _joined(children: list[Element]) -> list[Element]:
    """A paragraph whose mark is deleted or hidden runs on into the next."""
    kept: list[Element] = []
    waiting: int | None = None
    for child in children:
        if child.tag == "p" and waiting is not None:
            child[:0] = [each for each in kept.pop(waiting) if each.tag != "pPr"]
        if child.tag in ("p", "tbl"):
            waiting = len(kept) if child.find("pPr/rPr/del") is not None or _has_hidden_mark(child) else None
        kept.append(child)
    return kept


def _has_hidden_mark(paragraph: Element) -> bool:
    return flag(paragraph, "pPr/rPr/vanish") and paragraph.find("pPr/sectPr") is None
