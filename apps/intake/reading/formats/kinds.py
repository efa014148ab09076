"""File type detection, from content and never from the name."""

import re
from collections.abc import Callable
from enum import StrEnum
from io import BytesIO

from apps.intake.reading.formats.archives import opened_archive
from apps.intake.reading.formats.limits import SAVE_AS, Unreadable, damaged, protected


class FileKind(StrEnum):
    TEXT = "text"
    PDF = "pdf"
    WORD = "word"
    OLD_WORD = "old_word"
    RTF = "rtf"
    WORDPERFECT = "wordperfect"
    OPENDOCUMENT = "opendocument"
    PICTURE = "picture"


def kind_of(data: bytes) -> FileKind:
    """The kind of a file.

    Raises `Unreadable` for a kind that holds no tariff, and for a file that is plainly protected or cut off.
    """
    tell = _signature(data)
    if isinstance(tell, str):
        raise _other(tell)
    return tell(data) if tell else FileKind.TEXT


def is_text(data: bytes) -> bool:
    """Whether a file looks like text. Unlike `kind_of`, this looks at the first bytes only, and refuses nothing."""
    return _signature(data) is None


def _signature(data: bytes) -> Callable[[bytes], FileKind] | str | None:
    return next((tell for signature, tell in _SIGNATURES.items() if re.match(signature, data, re.DOTALL)), None)


def _other(what: str) -> Unreadable:
    return Unreadable(f"The file is {what}. {SAVE_AS}")


def _zipped(data: bytes) -> FileKind:
    with opened_archive(data) as archive:
        names = set(archive.namelist())

        def opening(name: str) -> bytes:
            if name not in names:
                return b""
            with archive.open(name) as part:
                return part.read(1 << 20)

        declared = opening("mimetype")
        if declared.startswith(b"application/vnd.oasis.opendocument.text"):
            if b"encryption-data" in opening("META-INF/manifest.xml"):
                raise protected("OpenDocument file")
            return FileKind.OPENDOCUMENT
    folders = {name.partition("/")[0] for name in names} if "[Content_Types].xml" in names else set()
    if "word" in folders:
        return FileKind.WORD
    if "xl" in folders or b"spreadsheet" in declared:
        raise _other("a spreadsheet")
    if "ppt" in folders or b"presentation" in declared:
        raise _other("a slide presentation")
    if folders or declared or "Index/Document.iwa" in names:
        raise _other("a document of a kind that cannot be read")
    raise Unreadable("The file is a ZIP archive. Unpack it, and upload the tariff that it holds.")


def _compound(data: bytes) -> FileKind:
    """The container of Office files up to 2003, and of any later one that has a password."""
    import olefile

    try:
        with olefile.OleFileIO(BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT) as file:
            names = {path[0] for path in file.listdir()}
            header = file.openstream("WordDocument").read(12) if "WordDocument" in names else b""
    except (OSError, ValueError, IndexError, OverflowError, RecursionError) as error:
        raise damaged("Office file") from error
    if "EncryptedPackage" in names:
        raise protected("Office file")
    if len(header) == 12:
        if header[11] & 1:  # fEncrypted
            raise protected("Word file")
        return FileKind.OLD_WORD
    if "PerfectOffice_MAIN" in names:
        return FileKind.WORDPERFECT
    if names & {"Workbook", "Book"}:
        raise _other("a spreadsheet")
    if "__properties_version1.0" in names:
        raise Unreadable("The file is an Outlook message. Save its attachment, and upload that.")
    raise _other("a slide presentation" if "PowerPoint Document" in names else "an Office file, but not Word's")


def _rich_text(data: bytes) -> FileKind:
    # LibreOffice would convert what there is, and say nothing of the rest.
    marks = data.replace(b"\\\\", b"").replace(b"\\{", b"").replace(b"\\}", b"")
    holds_raw_bytes = re.search(rb"\\bin\d", marks)
    if not data.rstrip(b"\0\x1a\r\n\t ").endswith(b"}") or (
        not holds_raw_bytes and marks.count(b"{") > marks.count(b"}")
    ):
        raise damaged("RTF file")
    return FileKind.RTF


def _wordperfect(data: bytes) -> FileKind:
    if any(data[12:14]):  # the checksum of its password
        raise protected("WordPerfect file")
    return FileKind.WORDPERFECT


# Each leads to a closer look, or to the name of a kind that is not read.
_SIGNATURES: dict[bytes, Callable[[bytes], FileKind] | str] = {
    rb"PK(\x03\x04|\x05\x06)": _zipped,
    rb"\xd0\xcf\x11\xe0": _compound,
    rb"(\xef\xbb\xbf)?\s{0,9}\{\\rtf": _rich_text,
    rb"\xffWPC": _wordperfect,
    rb"\xdb\xa5\x2d\x00": lambda data: FileKind.OLD_WORD,  # Word 2
    rb"\x89PNG|\xff\xd8\xff|II[*+]\x00|MM\x00[*+]": lambda data: FileKind.PICTURE,
    # A web server or a mail program may have left a few lines before the header.
    rb"%PDF-|.{1,1024}%PDF-\d\.\d\s+(%[^\r\n]{0,80}\s+){0,9}\d+ \d+ obj": lambda data: FileKind.PDF,
    rb"GIF8[79]a|BM.{4}\0{4}|RIFF.{4}WEBP|\0.{3}ftyp(hei|mif|avi)": "a picture, but not PNG, JPEG or TIFF",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY": "a compressed archive",
    rb"%!PS": "PostScript, made for a printer",
}
