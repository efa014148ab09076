"""The conversion of other word processors' files with LibreOffice, where it is installed."""

import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

import psutil

from apps.intake.reading.formats import limits
from apps.intake.reading.formats.kinds import FileKind
from apps.intake.reading.formats.limits import Unreadable


class ConvertibleFormat(NamedTuple):
    name: str
    suffix: str


FORMATS = {
    FileKind.WORD: ConvertibleFormat("a Word file", "docx"),
    FileKind.OLD_WORD: ConvertibleFormat("an old Word file (.doc)", "doc"),
    FileKind.RTF: ConvertibleFormat("an RTF file", "rtf"),
    FileKind.WORDPERFECT: ConvertibleFormat("a WordPerfect file", "wpd"),
    FileKind.OPENDOCUMENT: ConvertibleFormat("an OpenDocument file (.odt)", "odt"),
}
_PROGRAMS = ("soffice", "libreoffice", "/Applications/LibreOffice.app/Contents/MacOS/soffice")
_SAVE_AS_DOCX = 'Open it in your word processor, choose Save As and "Word Document (.docx)", and upload that.'
# No macro runs, and nothing that the file links to is fetched, from the network or from this machine.
_SETTINGS = (
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "MacroSecurityLevel", "3"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Writer/Content/Update", "Link", "2"),  # never
)


def libreoffice() -> str | None:
    return next(filter(None, map(shutil.which, _PROGRAMS)), None)


def convert(data: bytes, kind: FileKind, to: Literal["docx", "pdf"]) -> bytes:
    name, suffix = FORMATS[kind]
    if not (program := libreoffice()):
        raise Unreadable(f"The file is {name}, which is read only where LibreOffice is installed. {_SAVE_AS_DOCX}")
    with TemporaryDirectory(ignore_cleanup_errors=True) as directory:
        folder = Path(directory)
        (source := folder / f"tariff.{suffix}").write_bytes(data)
        profile = f"-env:UserInstallation={_new_profile(folder).as_uri()}"
        options = ["--headless", "--norestore", "--convert-to", to, "--outdir", str(folder / "out")]
        try:
            status = _run([program, profile, *options, str(source)])
        except subprocess.TimeoutExpired:
            raise Unreadable(
                f"The file is {name}, and converting it took longer than the limit of "
                f"{limits.MAX_CONVERSION_SECONDS} seconds. {_SAVE_AS_DOCX}"
            ) from None
        converted = folder / "out" / f"tariff.{to}"
        if status or not converted.exists():
            raise Unreadable(f"The file is {name} that LibreOffice could not open: it may be damaged. {_SAVE_AS_DOCX}")
        return converted.read_bytes()


def conversion_note(kind: FileKind) -> str:
    return f"The file is {FORMATS[kind].name}. LibreOffice converted it to be read, which can move a page break."


def _new_profile(folder: Path) -> Path:
    """With a profile of its own, LibreOffice shares nothing with any other copy that is running."""
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    (user := folder / "profile" / "user").mkdir(parents=True)
    (user / "registrymodifications.xcu").write_text(
        f'<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
    )
    return user.parent


def _run(command: list[str]) -> int:
    """It stays in the caller's process group, so that whatever ends the caller's group ends it too."""
    silent = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent) as launcher:
        try:
            return launcher.wait(limits.MAX_CONVERSION_SECONDS)
        finally:
            if launcher.poll() is None:
                for process in psutil.Process(launcher.pid).children(recursive=True):
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
                launcher.kill()
