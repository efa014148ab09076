"""The reader of a .docx file's ZIP, and of the XML of its parts."""

import posixpath
import zlib
from functools import lru_cache
from io import BytesIO
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from zipfile import BadZipFile, ZipFile

from apps.intake.reading.formats.limits import Unreadable

DEEPEST = 200  # elements within elements; a table within a table takes three

_BROKEN_ZIP = (BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


def damaged_docx(cause: str) -> Unreadable:
    return Unreadable(f"The Word file is damaged: {cause}. Open it in Word and save it again, or find another copy.")


class Relationship(NamedTuple):
    """A link from one part of a .docx file to another."""

    kind: str  # "header", "styles"
    part: str


class DocxReader:
    def __init__(self, data: bytes) -> None:
        try:
            self._archive = ZipFile(BytesIO(data))
        except _BROKEN_ZIP as error:
            raise damaged_docx("it is cut off, or its list of parts cannot be read") from error
        self._names = {name.replace("\\", "/").lower(): name for name in self._archive.namelist()}
        mains = (link.part for link in self._links_of("").values() if link.kind == "officeDocument")
        self.main = next(mains, "word/document.xml")
        self.links = self._links_of(self.main)

    def read(self, part: str) -> Element:
        if part.lower() not in self._names:
            raise damaged_docx(f"its part {part} is missing")
        try:
            written = self._archive.read(self._names[part.lower()])
        except _BROKEN_ZIP as error:
            raise damaged_docx(f"its part {part} cannot be unpacked") from error
        parser = XMLParser(target=_Builder(part))
        try:
            parser.feed(written)
            root: Element = parser.close()
        except (ParseError, LookupError, ValueError) as error:
            raise damaged_docx(f"its part {part} is not well-formed XML ({error})") from error
        return root

    def optional(self, kind: str) -> Element:
        """The part of this kind, or an empty one."""
        parts = (link.part for link in self.links.values() if link.kind == kind)
        return next(map(self.read, parts), Element(kind))

    def _links_of(self, part: str) -> dict[str, Relationship]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            each.get("Id", ""): Relationship(
                each.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(each.get("Target", "")))).lstrip("/"),
            )
            for each in (self.read(listing) if listing.lower() in self._names else ())
            if each.get("TargetMode") != "External"
        }


class _Builder:
    """Drops namespaces, which are all that sets Strict OOXML apart, and refuses the declarations that hold entities."""

    def __init__(self, part: str) -> None:
        self._part, self._tree, self._depth = part, TreeBuilder(), 0
        self.data, self.close = self._tree.data, self._tree.close

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > DEEPEST:
            raise damaged_docx(f"its part {self._part} is nested more than {DEEPEST} deep")
        self._tree.start(_short(tag), {name.rpartition("}")[2]: value for name, value in attributes.items()})

    def end(self, tag: str) -> None:
        self._depth -= 1
        self._tree.end(_short(tag))

    def doctype(self, *_: str) -> None:
        raise damaged_docx(f"its part {self._part} declares a document type, which Word never does")


@lru_cache(1024)
def _short(tag: str) -> str:
    """Equations have their own `r` and `t`, so their tags keep a prefix."""
    namespace, _, name = tag.rpartition("}")
    return f"m_{name}" if namespace.endswith("/math") else name
