"""The cleaning of users' text for a mail header or a calendar."""

import re

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def one_line(text: str) -> str:
    return " ".join(_CONTROLS.sub(" ", text).split())
