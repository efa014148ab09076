"""The decoding of a text file's bytes, with the same result whichever editor saved them."""

import codecs
import re
import unicodedata

from apps.intake.reading.formats.limits import SAVE_AS, Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_COLOR_CODE = re.compile(r"\x1b\[[\d;]{0,20}m")
_UNLIKE_ENGLISH = re.compile(r"[À-ÿ][¡-ÿ]{3}|[^\x00-\x7f\xa0]{2}[ƒŠŒŽšœžŸ]|[ƒŠŒŽšœžŸ][^\x00-\x7f\xa0]{2}")
_UTF8_SEQUENCE = re.compile(b"\xe2[\x80-\xbf]{2}|[\xc2\xc3][\xa0-\xbf]")
_LINE_END = re.compile("[\r\x0b\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200d\u2060\ufeff\ufffe\uffff]")
_SPACE = re.compile("[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_TYPOGRAPHY = {
    **dict.fromkeys("‘’‚‛", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‐‑−", "-"),
    **{"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"},
}
_UNUSUAL = re.compile("[^ -~\n\t]")


def decode(data: bytes) -> str:
    text = _COLOR_CODE.sub("", _characters(data))
    if len(_CONTROL.findall(text[:100_000])) > max(2, len(text[:100_000]) // 200):
        raise Unreadable(f"The file is binary, and of no kind that can be read. {SAVE_AS}")
    text = normalize(text)
    if not text.strip():
        raise Unreadable("The file is empty.")
    return text


def normalize(text: str) -> str:
    """The text with one kind of line end, space, quotation mark and hyphen."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n")
    for character in set(_UNUSUAL.findall(text)):
        plain = _SPACE.sub(" ", _INVISIBLE.sub("", _LINE_END.sub("\n", character)))
        text = text.replace(character, _TYPOGRAPHY.get(character, plain))
    return unicodedata.normalize("NFC", text)


def _characters(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # Reading damaged UTF-8 as Windows-1252 would quietly turn every § into Â§.
        if encoding or (_UTF8_SEQUENCE.search(data) and not _CONTROL.search(data[:4096].decode("latin-1"))):
            line = data.count(b"\n", 0, error.start) + 1
            raise Unreadable(
                f"The file is cut off, or mixes two character sets, at line {line:,}. Save it again as UTF-8."
            ) from None
    text = data.decode("cp1252", errors="replace")
    # Nearly any bytes pass for Windows-1252, but other alphabets then come out as runs of accented letters.
    if "\ufffd" in text or _UNLIKE_ENGLISH.search(text):
        raise Unreadable(
            "The file is binary, or is in a character set other than UTF-8, UTF-16 or Windows-1252. "
            "Save the tariff as UTF-8 text, and try again."
        )
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """English in UTF-16 has a zero in every other byte."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros) and letters.count(0) < 0.1 * len(letters):
            return encoding
    return None
