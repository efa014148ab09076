"""Word files written by hand, with none of the product's code, and LibreOffice to convert them."""

import subprocess
from html import escape
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

SCHEMAS = "http://schemas.openxmlformats.org"
RELATIONS = f"{SCHEMAS}/officeDocument/2006/relationships"
SHAPES = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"
NAMESPACES = {
    "w": f"{SCHEMAS}/wordprocessingml/2006/main",
    "r": RELATIONS,
    "m": f"{SCHEMAS}/officeDocument/2006/math",
    "mc": f"{SCHEMAS}/markup-compatibility/2006",
    "wp": f"{SCHEMAS}/drawingml/2006/wordprocessingDrawing",
    "a": f"{SCHEMAS}/drawingml/2006/main",
    "wps": SHAPES,
    "v": "urn:schemas-microsoft-com:vml",
}
MEASURE = 432  # points, from a left margin of 72
LINE = 13.8  # Times New Roman at 12 points
TYPE = (
    '<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman"/>'
    '<w:sz w:val="24"/></w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>'
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>'
)
PAGE_BREAK = '<w:r><w:br w:type="page"/></w:r>'
RECORDED_BREAK = "<w:r><w:lastRenderedPageBreak/></w:r>"
TRACKED = 'w:id="1" w:author="Paralegal" w:date="2019-10-01T00:00:00Z"'


def run(words, setting=""):
    written = escape(words).replace("\t", "</w:t><w:tab/><w:t>").replace("\n", "</w:t><w:br/><w:t>")
    return f"<w:r><w:rPr>{setting}</w:rPr><w:t>{written}</w:t></w:r>".replace("<w:t>", '<w:t xml:space="preserve">')


def para(*runs, setting=""):
    """Each of `runs` is XML if it opens with "<", and otherwise words."""
    inner = "".join(each if each.startswith("<") else run(each) for each in runs if each)
    return f"<w:p><w:pPr>{setting}</w:pPr>{inner}</w:p>"


def tabs(*stops):
    listed = "".join(f'<w:tab w:val="{kind}" w:pos="{place * 20}"/>' for kind, place in stops)
    return f"<w:tabs>{listed}</w:tabs>"


def cell(content, setting=""):
    content = content if content.startswith("<") else "".join(map(para, content.split("\n")))
    return f"<w:tc><w:tcPr>{setting}</w:tcPr>{content}{para() * content.endswith('</w:tbl>')}</w:tc>"


def row(*cells, setting=""):
    return f"<w:tr><w:trPr>{setting}</w:trPr>{''.join(c if c.startswith('<w:tc>') else cell(c) for c in cells)}</w:tr>"


def table(widths, *rows):
    grid = "".join(f'<w:gridCol w:w="{round(width * 20)}"/>' for width in widths)
    setting = (
        f'<w:tblW w:w="{round(sum(widths) * 20)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        '<w:tblCellMar><w:left w:w="108" w:type="dxa"/><w:right w:w="108" w:type="dxa"/></w:tblCellMar>'
    )
    return f"<w:tbl><w:tblPr>{setting}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def field(code, saved):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    code = code if code.startswith("<") else instruction(code)
    return f"{begin}{code}{separate + run(saved) if saved else ''}{end}"


def instruction(code):
    return f'<w:r><w:instrText xml:space="preserve"> {escape(code)} </w:instrText></w:r>'


def old_box(content, down=0, origin="text", across=MEASURE + 10, width=50, height=20):
    style = (
        f"position:absolute;margin-left:{across}pt;margin-top:{down:.1f}pt;width:{width}pt;height:{height:.1f}pt;"
        f"mso-position-horizontal-relative:text;mso-position-vertical-relative:{origin}"
    )
    box = f'<v:textbox inset="0,0,0,0"><w:txbxContent>{content}</w:txbxContent></v:textbox>'
    return f'<w:pict><v:rect style="{style}" stroked="f" filled="f">{box}</v:rect></w:pict>'


def drawing(shape, down, origin, across, width, height):
    size = f'cx="{round(width * 12700)}" cy="{round(height * 12700)}"'
    return (
        '<w:drawing><wp:anchor simplePos="0" relativeHeight="1" behindDoc="0" locked="0" layoutInCell="1" '
        'allowOverlap="1"><wp:simplePos x="0" y="0"/>'
        f'<wp:positionH relativeFrom="column"><wp:posOffset>{across * 12700}</wp:posOffset></wp:positionH>'
        f'<wp:positionV relativeFrom="{origin}"><wp:posOffset>{round(down * 12700)}</wp:posOffset></wp:positionV>'
        f'<wp:extent {size}/><wp:wrapNone/><wp:docPr id="1" name="Shape"/><a:graphic><a:graphicData uri="{SHAPES}">'
        f'<wps:wsp><wps:cNvSpPr/><wps:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>{shape}'
        '<wps:bodyPr lIns="0" tIns="0" rIns="0" bIns="0"/></wps:wsp></a:graphicData></a:graphic>'
        "</wp:anchor></w:drawing>"
    )


def box(content, down=0, origin="paragraph", across=MEASURE + 10, width=50, height=20):
    """As Word saves one today: once for itself, and once for older versions."""
    shape = (
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom><a:noFill/><a:ln><a:noFill/></a:ln></wps:spPr>'
        f"<wps:txbx><w:txbxContent>{content}</w:txbxContent></wps:txbx>"
    )
    new = drawing(shape, down, origin, across, width, height)
    old = old_box(content, down, origin.replace("paragraph", "text"), across, width, height)
    return (
        f'<w:r><mc:AlternateContent><mc:Choice Requires="wps">{new}</mc:Choice>'
        f"<mc:Fallback>{old}</mc:Fallback></mc:AlternateContent></w:r>"
    )


def drawn_line(down, height, across=MEASURE + 16):
    shape = '<a:prstGeom prst="line"><a:avLst/></a:prstGeom></wps:spPr>'
    return f"<w:r>{drawing(shape, down, 'paragraph', across, 0, height)}</w:r>"


def frame(words):
    place = f'w:w="900" w:wrap="around" w:vAnchor="text" w:hAnchor="page" w:x="{(MEASURE + 82) * 20}" w:y="1"'
    return para(words, setting=f"<w:framePr {place}/>")


def level(depth, form, pattern, setting="", start=1):
    return (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{form}"/>{setting}'
        f'<w:lvlText w:val="{pattern}"/><w:pPr><w:ind w:left="720" w:hanging="720"/></w:pPr></w:lvl>'
    )


def numbered(key, depth=0):
    return f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{key}"/></w:numPr>'


class Document:
    def __init__(self, styles="", **parts):
        self.parts = [(kind, kind, content) for kind, content in {"styles": TYPE + styles, **parts}.items()]
        self.sections = []

    def section(self, body, setting="", **furniture):
        """`furniture` is any of header, footer, first_header, even_footer and so on. The rest are linked."""
        references = ""
        for name, content in furniture.items():
            pages, _, kind = name.rpartition("_")
            self.parts.append((part := f"{kind}{len(self.parts)}", kind, content))
            references += f'<w:{kind}Reference w:type="{pages or "default"}" r:id="{part}"/>'
        paper = (
            '<w:pgSz w:w="12240" w:h="15840"/>'
            '<w:pgMar w:top="2400" w:right="2160" w:bottom="2400" w:left="1440" w:header="720" w:footer="720"/>'
        )
        self.sections.append((body, f"<w:sectPr>{references}{paper}{setting}</w:sectPr>"))
        return self

    def save(self):
        *earlier, last = self.sections
        body = "".join(body + para(setting=setup) for body, setup in earlier) + "".join(last)
        word = "application/vnd.openxmlformats-officedocument.wordprocessingml"
        kinds = [("document", "document.main"), *((name, kind) for name, kind, _ in self.parts)]
        files = {
            "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            + "".join(
                f'<Override PartName="/word/{name}.xml" ContentType="{word}.{kind}+xml"/>' for name, kind in kinds
            )
            + "</Types>",
            "_rels/.rels": _links([("main", "officeDocument", "word/document.xml")]),
            "word/_rels/document.xml.rels": _links((name, kind, f"{name}.xml") for name, kind, _ in self.parts),
            "word/document.xml": _rooted("document", f"<w:body>{body}</w:body>"),
        } | {f"word/{name}.xml": _rooted(kind, content) for name, kind, content in self.parts}
        return zipped(files)


def _links(links):
    listed = "".join(f'<Relationship Id="{key}" Type="{RELATIONS}/{kind}" Target="{to}"/>' for key, kind, to in links)
    return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _rooted(kind, content):
    tag = {"header": "hdr", "footer": "ftr"}.get(kind, kind)
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    return f'<?xml version="1.0" encoding="UTF-8"?><w:{tag} {declared}>{content}</w:{tag}>'


def zipped(files):
    output = BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def unzipped(data):
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def converted(files, to, folder, suffix="docx"):
    """Named files as LibreOffice saves them in another format, all in one call."""
    sources, results = folder / f"{suffix}-to-{to}", folder / f"{suffix}-as-{to}"
    sources.mkdir()
    for name, data in files.items():
        (sources / f"{name}.{suffix}").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", to, "--outdir", results, *sorted(sources.iterdir())]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return {name: (results / f"{name}.{to}").read_bytes() for name in files}
