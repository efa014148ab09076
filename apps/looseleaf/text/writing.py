"""The writer of sheet text from styled runs. It uses a layout code only where nothing plainer will do."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from apps.looseleaf.text.body import Line, TextRun, normalize_text
from apps.looseleaf.text.codes import GUARD, Code

_AMID_MARKUP = re.compile(r"(?<=\*)(?=\*)|(?<=\[)(?=\[)")


def write_cell(runs: Iterable[TextRun], codes: Iterable[Code] = ()) -> str:
    """One paragraph or cell. It reads back as these runs, whatever characters they hold, with its spaces tidied."""
    tidy = tidy_runs(runs)
    written = "".join(_starred(list(alike), bold) for bold, alike in groupby(tidy, lambda run: run.bold))
    if Line.parse(normalize_text(written)).runs() != [tidy]:
        written = "".join(_coded(run._replace(text=_AMID_MARKUP.sub(Code.NOTHING.written, run.text))) for run in tidy)
    return "".join(code.written for code in codes) + written


def tidy_runs(runs: Iterable[TextRun]) -> list[TextRun]:
    """The runs with single spaces, none at either end, and none in bold at the edge of bold words."""
    letters: list[TextRun] = []
    for run in runs:
        for letter in run.text.replace(GUARD, ""):
            if letter.isspace():
                letters += [run._replace(text=" ")] if letters and letters[-1].text != " " else []
            elif letter.isprintable() or normalize_text(letter):
                letters.append(run._replace(text=letter))
    if letters and letters[-1].text == " ":
        letters.pop()
    for index, each in enumerate(letters):
        if each.text == " " and each.bold and not (letters[index - 1].bold and letters[index + 1].bold):
            letters[index] = each._replace(bold=False)
    styled = groupby(letters, lambda each: each[1:])
    return [TextRun("".join(each.text for each in alike), *style) for style, alike in styled]


def _starred(runs: Sequence[TextRun], bold: bool) -> str:
    words = "".join(_coded(run._replace(bold=False)) for run in runs)
    return f"**{words}**" if bold else words


def _coded(run: TextRun) -> str:
    text = run.text
    for is_on, opening, closing in (
        (run.underline, Code.UNDERLINE, Code.UNDERLINE_END),
        (run.italic, Code.ITALIC, Code.ITALIC_END),
        (run.bold, Code.BOLD, Code.BOLD_END),
    ):
        text = f"{opening.written}{text}{closing.written}" if is_on else text
    return text
