"""The parser of the flags that tariffsite itself prints on a sheet, so that its own files read back as they were."""

import re
from enum import Enum


class PrintedFlag(Enum):
    """A line of the header or footer that is about the sheet, and no part of it."""

    INFERRED = r"\[The number of this \w+ is inferred, and has not been confirmed\.\]"
    REVISION_UNKNOWN = r"\[The revision of this \w+ is unknown\.\]"
    LEFT_IN = r"\[This seems to be a cancelled \w+, left in beside the one that replaced it\.\]"
    NO_TEXT = r"\[The text of this \w+ on .{4,20} is not on record\.\]"
    RUNS_OVER = r"\[Too long for one page: part 1 of \d+\]"
    RUNS_ON = r"\[Too long for one page: part \d+ of \d+\]"
    DRAFT = "DRAFT"


STAMPED = "Stamped: "
_NOTICE = re.compile("|".join(f"(?P<{notice.name}>{notice.value})" for notice in PrintedFlag))


def read_flag(text: str) -> PrintedFlag | None:
    found = _NOTICE.fullmatch(text)
    return PrintedFlag[found.lastgroup] if found and found.lastgroup else None


def is_own_line(text: str) -> bool:
    return text.startswith(STAMPED) or read_flag(text) is not None


def quoted_stamps(text: str) -> list[str]:
    return text.removeprefix(STAMPED).split(" / ")
