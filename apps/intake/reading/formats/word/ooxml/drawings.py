"""The parser of text boxes, frames and drawn lines, in both of Word's notations: DrawingML and the older VML."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.ooxml.styles import Format
from apps.intake.reading.formats.word.ooxml.values import EMU, length, value
from apps.intake.reading.formats.word.strips import FloatOrigin

_THINNEST_BOX = 4
_INSET = 3.6
_FAR = 10_000  # stands for "at the right" and "at the foot", whatever the paper
_ALIGNED = {"right": _FAR, "outside": _FAR, "bottom": _FAR, "center": 230}
_ORIGINS = {
    "page": FloatOrigin.PAGE,
    "topMargin": FloatOrigin.PAGE,
    "top-margin-area": FloatOrigin.PAGE,
    "margin": FloatOrigin.MARGIN,
}
_RIGHT_MARGIN = ("rightMargin", "outsideMargin", "right-margin-area", "outer-margin-area", "character", "char")
_BOTTOM_MARGIN = ("bottomMargin", "bottom-margin-area")
_VML_SHAPES = ("shape", "rect", "roundrect", "oval", "line", "group")
_USUAL_MARGIN = 72


@dataclass(frozen=True, slots=True)
class DrawnShape:
    """A text box, frame or line, with its position and size."""

    across: float = 0  # from the left margin
    down: float = 0
    width: float = 0
    height: float = 0
    origin: FloatOrigin = FloatOrigin.ANCHOR
    words: Element | None = None
    inset: float = 0

    @property
    def is_upright_line(self) -> bool:
        return self.width < _THINNEST_BOX < self.height

    def part(self, box: list[float], space: list[float]) -> "DrawnShape":
        """A member of this group, whose left, top, width and height are in the group's own `space`."""
        wide, tall = self.width / (space[2] or 1), self.height / (space[3] or 1)
        across, down = self.across + (box[0] - space[0]) * wide, self.down + (box[1] - space[1]) * tall
        return DrawnShape(across, down, box[2] * wide, box[3] * tall, self.origin)


def has_picture(drawing: Element) -> bool:
    return drawing.tag == "object" or any(
        each.tag in ("blip", "imagedata", "chart", "relIds") for each in drawing.iter()
    )


def shapes(drawing: Element) -> Iterator[DrawnShape]:
    for each in drawing:
        if each.tag in ("anchor", "inline"):
            across, down = (
                _ALIGNED.get(each.findtext(f"{axis}/align", ""), length(each.findtext(f"{axis}/posOffset"), unit=EMU))
                for axis in ("positionH", "positionV")
            )
            size = [length(value(each, "extent", name), unit=EMU) for name in ("cx", "cy")]
            origins = [value(each, axis, "relativeFrom") for axis in ("positionH", "positionV")]
            for drawn in each.iterfind("graphic/graphicData/*"):
                yield from _drawn(drawn, _placed([across, down, *size], *origins))
        elif each.tag in _VML_SHAPES:
            style = _style(each)
            box = _vml_box(each, 0.75)
            for index, axis in enumerate(("horizontal", "vertical")):
                box[index] = _ALIGNED.get(style.get(f"mso-position-{axis}", ""), box[index])
            origins = [style.get(f"mso-position-{axis}-relative", "") for axis in ("horizontal", "vertical")]
            yield from _drawn_in_vml(each, _placed(box, *origins))


def paragraph_frame(setting: Format) -> DrawnShape | None:
    """The frame that a paragraph stands in. A dropped capital is no frame."""
    if "framePr" not in setting or setting.get("framePr.dropCap", "none") != "none":
        return None
    box = [
        _ALIGNED.get(setting.get(f"framePr.{axis}Align", ""), length(setting.get(f"framePr.{axis}"))) for axis in "xy"
    ]
    is_placed = "framePr.y" in setting or setting.get("framePr.yAlign", "inline") != "inline"
    origin = setting.get("framePr.vAnchor", "margin") if is_placed else "text"
    return _placed([*box, length(setting.get("framePr.w")), 0], setting.get("framePr.hAnchor", ""), origin)


def _placed(box: list[float], beside: str, beneath: str) -> DrawnShape:
    across = _FAR if beside in _RIGHT_MARGIN else box[0] - _USUAL_MARGIN * (beside in ("page", "leftMargin"))
    down = _FAR if beneath in _BOTTOM_MARGIN else box[1]
    return DrawnShape(across, down, box[2], box[3], _ORIGINS.get(beneath, FloatOrigin.ANCHOR))


def _drawn(element: Element, shape: DrawnShape) -> Iterator[DrawnShape]:
    if element.tag not in ("wgp", "grpSp", "wpc"):
        inset = length(value(element, "bodyPr", "tIns"), _INSET, EMU)
        yield replace(shape, words=element.find("txbx/txbxContent"), inset=inset)
        return
    space = _box(element.find("grpSpPr/xfrm"), "chOff", "chExt")
    for member in element:
        if member.tag in ("wsp", "pic", "grpSp", "wgp"):
            box = _box(member.find("*/xfrm"), "off", "ext")
            yield from _drawn(member, shape.part(box, space if any(space) else [0, 0, shape.width, shape.height]))


def _box(transform: Element | None, corner: str, size: str) -> list[float]:
    names = ((corner, "x"), (corner, "y"), (size, "cx"), (size, "cy"))
    return [length(value(transform, *name), unit=EMU) for name in names]


def _drawn_in_vml(element: Element, shape: DrawnShape) -> Iterator[DrawnShape]:
    if element.tag != "group":
        insets = [*value(element, "textbox", "inset").split(","), ""]
        yield replace(shape, words=element.find("textbox/txbxContent"), inset=length(insets[1], _INSET, EMU))
        return
    space = _pair(element.get("coordorigin", ""), 1) + _pair(element.get("coordsize", "1000,1000"), 1)
    for member in element:
        if member.tag in _VML_SHAPES:
            yield from _drawn_in_vml(member, shape.part(_vml_box(member, 1), space))


def _vml_box(element: Element, unit: float) -> list[float]:
    if element.tag == "line":
        (left, top), (right, bottom) = (_pair(element.get(end, ""), unit) for end in ("from", "to"))
        return [min(left, right), min(top, bottom), abs(right - left), abs(bottom - top)]
    style = _style(element)
    names = (("left", "margin-left"), ("top", "margin-top"), ("width",), ("height",))
    return [sum(length(style.get(name), unit=unit) for name in each) for each in names]


def _pair(written: str, unit: float) -> list[float]:
    return [length(each, unit=unit) for each in written.partition(",")[::2]]


def _style(element: Element) -> dict[str, str]:
    settings = (each.partition(":") for each in element.get("style", "").split(";"))
    return {name.strip(): setting.strip() for name, _, setting in settings}
