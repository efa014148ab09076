"""Style resolution: the formatting of a paragraph or run once its styles are laid one over another."""

from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.ooxml.values import is_on, value

Format = dict[str, str]  # "b", "ind.left", "numPr.numId", "tabs.9360"

_NOT_INHERITED = ("rPr", "sectPr")
_OLDER_NAMES = {"ind.start": "ind.left", "ind.end": "ind.right"}
_OUR_STYLES = {"margin symbol", "sheet end", "symbol in line"}


def format_of(properties: Element | None) -> Format:
    found: Format = {}
    for each in () if properties is None else properties:
        if each.tag == "tabs":
            found |= {f"tabs.{stop.get('pos')}": stop.get("val", "left") for stop in each}
        elif each.tag not in _NOT_INHERITED:
            found[each.tag] = each.get("val", "1")
            found |= {f"{each.tag}.{child.tag}": child.get("val", "1") for child in each}
            for name, setting in each.items():
                key = f"{each.tag}.{name}"
                found[_OLDER_NAMES.get(key, key)] = setting
    if "ind.hanging" in found:  # either of the two overrules the other in a style beneath
        found["ind.firstLine"] = f"-{found['ind.hanging']}"
    return found


class Styles:
    """A document's styles, by id."""

    def __init__(self, part: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in part.iterfind("style")}
        self._known: dict[tuple[str, str], Format] = {}
        self._defaults = {kind: format_of(part.find(f"docDefaults/{kind}Default/{kind}")) for kind in ("pPr", "rPr")}
        usual = (
            key
            for key, style in self._styles.items()
            if style.get("type") == "paragraph" and is_on(style.get("default"))
        )
        self.usual = next(usual, "")
        # Our own files say by their styles what each thing is, so nothing in them need be guessed.
        self.are_ours = _OUR_STYLES.issubset(map(self.name, self._styles))

    def name(self, style: str) -> str:
        return value(self._styles.get(style), "name").lower()

    def beneath(self, kind: str, style: str, table_style: str) -> Format:
        """What a paragraph ("pPr") or its runs ("rPr") have before any setting of their own."""
        return self._defaults[kind] | self.of(kind, table_style) | self.of(kind, style)

    def of(self, kind: str, style: str) -> Format:
        if (kind, style) not in self._known:
            line: list[str] = []
            key = style
            while key in self._styles and key not in line:
                line.append(key)
                key = value(self._styles[key], "basedOn")
            layers = (format_of(self._styles[key].find(kind)) for key in reversed(line))
            self._known[kind, style] = {name: setting for layer in layers for name, setting in layer.items()}
        return self._known[kind, style]
