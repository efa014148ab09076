"""Captions: unnumbered lines over rates, which name a service or are the headings of a table that OCR flattened."""

import re
from collections.abc import Sequence

from apps.looseleaf.rates.labels import clean_label, is_general
from apps.looseleaf.rates.rate import LabeledFigure
from apps.looseleaf.text.headings import is_title

_BAND = re.compile(r"\$?\d[\d,.]* ?(?:[-–—+]|to |and |or )|(?:over|under|up to) \$?\d", re.IGNORECASE)
_ROW = re.compile(r"\w,? per \w")


class CaptionTracker:
    """The captions that apply so far, as a sheet is read line by line."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.head = ""  # a line like "Rate per Minute"
        self._fresh: list[str] = []  # since the last rate

    def clear(self) -> None:
        self.names, self.head, self._fresh = [], "", []

    def see(self, text: str) -> None:
        title = clean_label(re.sub(r" \(\d\)$", "", text))
        if not re.search(r"\w", title):
            return
        if is_general(title) or title.lower().startswith("per "):
            self.head = title
        elif not (_BAND.match(title) or _ROW.search(title)):
            follows_a_name = self.names and self._fresh[-1:] == self.names[-1:]
            self.names = [*self.names[-1:], title] if follows_a_name else [title]
            if self.head not in self._fresh[-1:] or self.head.lower().startswith("per "):
                self.head = ""
        self._fresh.append(title)

    def under_head(self, entries: Sequence[LabeledFigure], text: str) -> list[LabeledFigure]:
        """The figures, labeled by the heading above.

        A line like "Day $0.10" is a row of the head above it, unless it is a head itself.
        """
        is_row = is_title(text[: entries[0].figure.start]) and not is_general(entries[0].row.partition(" ")[0])
        return self._spread([entry._replace(column=self.head if is_row else "") for entry in entries], text)

    def used(self) -> None:
        self._fresh = []

    def label(self, run: Sequence[LabeledFigure]) -> list[LabeledFigure]:
        """Names the figures that stand one to a line, from the lines of words just above them."""
        fresh = self._fresh
        rows = [each for each in fresh if each != self.head]
        if len(run) > 1 and len(rows) >= len(run):
            labels = rows[-len(run) :]
        elif len(run) == 1 and fresh:
            labels = fresh[-1:]
        else:
            labels = [f"Unlabeled row {count}" for count in range(1, len(run) + 1)] if len(run) > 1 else [""]
        if len(run) > 1:
            self.names = [name for name in self.names if name not in labels]
        column = "" if self.head in labels else self.head
        return [
            entry._replace(row=label, column=column, wording=(*entry.wording, label), step=f"{entry.step} | {label}")
            for entry, label in zip(run, labels, strict=True)
        ]

    def _spread(self, entries: Sequence[LabeledFigure], text: str) -> list[LabeledFigure]:
        """Gives columns to rows that have lost their tabs, if there is one word of heading for each."""
        runs: list[list[LabeledFigure]] = []
        for entry in entries:
            if not runs or text[runs[-1][-1].figure.end : entry.figure.start].strip() or not entry.figure.amount:
                runs.append([])
            runs[-1].append(entry)
        width = len(runs[0])
        if width == 1 or any(len(run) != width for run in runs):
            return list(entries)
        lead = text[: entries[0].figure.start].split()
        band = next((at for at, word in enumerate(lead) if word[0] in "$0123456789"), len(lead))
        in_line = band >= width
        heads = lead[:band] if in_line else " ".join(self.names[-1:]).split()
        if len(heads) not in (width, width + 1):
            return list(entries)
        first = " ".join(lead[band:]) if in_line else entries[0].row
        return [
            entry._replace(row=first if run is runs[0] else entry.row, column=head)
            for run in runs
            for entry, head in zip(run, heads[-width:], strict=True)
        ]
