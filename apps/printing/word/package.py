"""The writer of a .docx file's ZIP.

It is written directly: python-docx searches every part and section each time that it adds one, and dates its files.
"""

from dataclasses import dataclass
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from apps.printing.word import geometry
from apps.printing.word.markup import NOTHING, Xml, escaped, joined, paragraph, twips, w
from apps.printing.word.styles import styles

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{_RELATIONS}"'
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_PACKAGE_TYPE = "application/vnd.openxmlformats-package"
_CURRENT_WORD = w("compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15)


@dataclass(frozen=True, slots=True)
class DocxSection:
    """One section of the document: its body, header, footer and margins."""

    body: Xml
    header: Xml
    footer: Xml
    first_header: Xml | None = None  # if its first page is headed differently
    top: float = 72  # the margins, which a taller header or footer pushes in
    bottom: float = 72


class DocxWriter:
    def __init__(self, title: str) -> None:
        self._title = title
        self._parts: list[tuple[str, str, str]] = []  # name, kind, content
        self._body: list[Xml] = []
        self._last_setup = NOTHING
        self._add_part("styles", "styles", styles())
        self._add_part("settings", "settings", w("compat", _CURRENT_WORD))

    def add(self, section: DocxSection) -> None:
        if self._last_setup:
            self._body.append(paragraph("Sheet End", properties=[self._last_setup]))
        self._body.append(section.body)
        self._last_setup = self._setup(section)

    def finish(self) -> bytes:
        body = w("body", *self._body, paragraph("Sheet End"), self._last_setup)
        files = {
            "[Content_Types].xml": self._content_types(),
            "_rels/.rels": _relationships(
                ("document", f"{_RELATIONS}/officeDocument", "word/document.xml"),
                ("core", f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties", "docProps/core.xml"),
            ),
            "docProps/core.xml": (
                f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
                f'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{escaped(self._title)}</dc:title>'
                "</cp:coreProperties>"
            ),
            "word/document.xml": _rooted("document", body),
            "word/_rels/document.xml.rels": _relationships(
                *((name, f"{_RELATIONS}/{kind}", f"{name}.xml") for name, kind, _ in self._parts)
            ),
        } | {f"word/{name}.xml": content for name, _, content in self._parts}
        output = BytesIO()
        with ZipFile(output, "w") as archive:
            for name, content in files.items():
                declared = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{content}'
                archive.writestr(ZipInfo(name), declared, ZIP_DEFLATED)
        return output.getvalue()

    def _setup(self, section: DocxSection) -> Xml:
        furniture = [("header", "default", section.header), ("footer", "default", section.footer)]
        if section.first_header:
            furniture += [("header", "first", section.first_header), ("footer", "first", section.footer)]
        margins = {
            "top": section.top,
            "right": geometry.PAGE_WIDTH - geometry.LEFT - geometry.MEASURE,
            "bottom": section.bottom,
            "left": geometry.LEFT,
            "header": geometry.HEADER_TOP,
            "footer": geometry.FOOTER_BOTTOM,
            "gutter": 0,
        }
        return w(
            "sectPr",
            joined(self._reference(*each) for each in furniture),
            w("type", val="nextPage"),
            w("pgSz", w=twips(geometry.PAGE_WIDTH), h=twips(geometry.PAGE_HEIGHT)),
            w("pgMar", **{side: twips(points) for side, points in margins.items()}),
            joined([w("pgNumType", start=1), w("titlePg")] if section.first_header else []),
        )

    def _reference(self, kind: str, pages: str, content: Xml) -> Xml:
        name = f"{kind}{len(self._parts)}"
        self._add_part(name, kind, content)
        return Xml(f'<w:{kind}Reference w:type="{pages}" r:id="{name}"/>')

    def _add_part(self, name: str, kind: str, content: Xml) -> None:
        self._parts.append((name, kind, _rooted({"header": "hdr", "footer": "ftr"}.get(kind, kind), content)))

    def _content_types(self) -> str:
        types = {
            "/docProps/core.xml": f"{_PACKAGE_TYPE}.core-properties+xml",
            "/word/document.xml": f"{_WORD_TYPE}.document.main+xml",
        } | {f"/word/{name}.xml": f"{_WORD_TYPE}.{kind}+xml" for name, kind, _ in self._parts}
        return (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_PACKAGE_TYPE}.relationships+xml"/>'
            '<Default Extension="xml" ContentType="application/xml"/>'
            + "".join(f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in types.items())
            + "</Types>"
        )


def _rooted(tag: str, content: Xml) -> str:
    return f"<w:{tag} {_NAMESPACES}>{content}</w:{tag}>"


def _relationships(*related: tuple[str, str, str]) -> str:
    listed = "".join(f'<Relationship Id="{key}" Type="{kind}" Target="{target}"/>' for key, kind, target in related)
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
