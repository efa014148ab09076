"""The conversion of symbol fonts, superscripts and equations to plain characters."""

from xml.etree.ElementTree import Element

from apps.intake.reading.formats.typography import RAISED_DIGITS
from apps.intake.reading.formats.word.ooxml.values import value

UNKNOWN = "\ufffd"

_GREEK = dict(zip(b"abdelmpqstwDFPSW", "αβδελμπθστωΔΦΠΣΩ", strict=True))
_SIGNS = dict(zip(b"-\xa2\xa3\xae\xb0\xb1\xb2\xb3\xb4\xb7\xb8\xb9\xbb\xbd\xbe", "-′≤→°±″≥×•÷≠≈|—", strict=True))
_MARKS = dict(zip(b"\xd2\xd3\xd4\xd6\xd7\xe2\xe3\xe4\xe5\xe7\xea\xef\xf7\xfa", "®©™√·®©™Σ|||||", strict=True))
_FONTS = {
    "symbol": {code: chr(code) for code in b" !#%&()*+,./0123456789:;<=>?[]_{|}"} | _GREEK | _SIGNS | _MARKS,
    "wingdings": dict(zip(b" lnoqv\x9f\xa7\xa8\xd8\xe0\xfb\xfc\xfd\xfe", " ••☐☐•••☐•→✗✓☒☑", strict=True)),
    # What Word pages of the punctuation of a file that began in WordPerfect.
    "wp typographicsymbols": dict(zip(b"!\"#$&'()*+1234578=>?@ABCHI", "••••¶§¡¿«»½¼¢²ⁿ®©’‘”“”–—†‡", strict=True)),
}


def is_symbol_font(font: str) -> bool:
    return font.lower() in _FONTS


def from_font(code: int, font: str) -> str:
    """The character that a symbol font draws for a code.

    Word writes the characters of a symbol font either as they are or from U+F000 up.
    """
    is_private = 0xF000 <= code <= 0xF0FF
    low = code - 0xF000 if is_private else code
    if low > 0xFF:
        return chr(low) if low < 0xD800 else UNKNOWN
    if is_symbol_font(font):
        return _FONTS[font.lower()].get(low, UNKNOWN)
    is_pictorial = "dings" in font.lower() or font.lower().startswith("wp ")
    return UNKNOWN if is_pictorial or low < 0x20 else bytes([low]).decode("cp1252", "replace")


def check_box(is_checked: bool) -> str:
    return "☒" if is_checked else "☐"


def raised(words: str) -> str:
    """The words as a superscript, so that a footnote's mark does not become the last digit of a rate."""
    return words.translate(RAISED_DIGITS)


def equation(element: Element) -> str:
    def inner(name: str) -> str:
        return "".join(map(equation, element.iterfind(f"m_{name}")))

    def term(name: str, sign: str = "") -> str:
        words = inner(name).strip()
        return words and sign + (words if words.replace(".", "").isalnum() else f"({words})")

    match element.tag.removeprefix("m_"):
        case "t":
            return element.text or ""
        case "f":
            return f"{term('num')} / {term('den')}"
        case "sSup" | "sSub" | "sSubSup":
            return inner("e") + term("sub", "_") + term("sup", "^")
        case "rad":
            return f"{raised(inner('deg'))}√({inner('e')})"
        case "nary":
            return f"{value(element, 'm_naryPr/m_chr') or '∫'}{term('sub', '_')}{term('sup', '^')} {inner('e')}"
        case "d":
            within = ", ".join(map(equation, element.iterfind("m_e")))
            return f"{value(element, 'm_dPr/m_begChr') or '('}{within}{value(element, 'm_dPr/m_endChr') or ')'}"
        case "eqArr" | "m" | "mr":
            return "; ".join(filter(None, map(equation, element)))
    return "".join(map(equation, element))
