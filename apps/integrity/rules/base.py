"""The `@rule` decorator, the registry of rules, and what a rule may yield."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from apps.looseleaf.drafting.replacing import replacement
from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Span

_SENTENCE_BREAK = re.compile(r"""(?<=[a-z\d)"]{2}[.?!])(?<!\bNo\.)(?<!\bInc\.) (?=[A-Z])|\n""")
_MAX_QUOTE_LENGTH = 220  # characters on each side of the place
_SHEETS_NAMED = 5


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Fix:
    """The edit that would evidently put a fault right."""

    summary: str  # like "Change “Idaho” to “Missouri”"
    sheet: Sheet
    changes: tuple[tuple[Span, str], ...] = ()  # ranges of its plain text, and their new words
    added: tuple[int, str] | None = None  # a line, and a new one to follow it

    @classmethod
    def replacing(cls, sheet: Sheet, spans: Sequence[Span], new: str) -> "Fix":
        """Words in capitals stay in capitals."""
        olds = [sheet.body.plain[start:end] for start, end in spans]
        changes = tuple((span, replacement(old, new)) for span, old in zip(spans, olds, strict=True))
        return cls(f"Change “{olds[0]}” to “{changes[0][1]}”", sheet, changes)


@dataclass(frozen=True)
class Finding:
    """One fault that a rule found: where it is, and a sentence that says what to do."""

    subject: str  # what it is about, like a sheet or section number. It tells the rule's findings apart.
    sheet: Sheet | None
    message: str
    quote: str = ""
    offset: int | None = None  # of the quote in the sheet's plain text; None if it is from the header or footer
    doubt: str = ""  # why it may be no fault at all, which makes it a warning at most
    rule: str = ""
    severity: Severity = Severity.ERROR
    identity: str = ""  # the same from run to run
    fix: Fix | None = None
    cause: str = ""  # what it shares with other findings, in a sentence. They are shown as one.

    def on_line(self, index: int) -> "Finding":
        assert self.sheet is not None
        span = self.sheet.body.spans[index]
        return self._quoting(span.start, min(span.end, span.start + _MAX_QUOTE_LENGTH))

    def in_sentence(self, span: Span) -> "Finding":
        assert self.sheet is not None
        text = self.sheet.body.plain
        earliest, latest = max(0, span.start - _MAX_QUOTE_LENGTH), min(len(text), span.end + _MAX_QUOTE_LENGTH)
        starts = [found.end() for found in _SENTENCE_BREAK.finditer(text, earliest, span.start + 1)]
        start = starts[-1] if starts else (text.find(" ", earliest, span.start) + 1 or earliest) if earliest else 0
        ending = _SENTENCE_BREAK.search(text, span.end, latest)
        end = ending.start() if ending else latest if latest == len(text) else max(text.rfind(" ", 0, latest), span.end)
        return self._quoting(min(start, span.start), end)

    def _quoting(self, start: int, end: int) -> "Finding":
        assert self.sheet is not None
        words = self.sheet.body.plain[start:end]
        return replace(self, quote=words.strip(), offset=start + len(words) - len(words.lstrip()))

    def as_json(self) -> dict[str, Any]:
        return {
            "rule": self.rule,
            "severity": self.severity.value,
            "subject": self.subject,
            "sheet": str(self.sheet.number) if self.sheet else None,
            "message": self.message,
            "quote": self.quote or None,
            "cause": self.cause or None,
        }


@dataclass(frozen=True)
class Checked:
    """A sentence that a rule yields beside its findings, to say what it covered."""

    sentence: str


@dataclass(frozen=True)
class NotChecked:
    """A sentence that a rule yields beside its findings, to say what it could not check, and why."""

    sentence: str


Result = Finding | Checked | NotChecked
Finder = Callable[[Edition], Iterable[Result]]


@dataclass(frozen=True)
class Rule:
    """A registered rule: its id, severity, description and function."""

    id: str
    severity: Severity
    summary: str
    find: Finder
    in_draft: Severity  # what can still be fixed may be graver
    title: str = ""  # what users see in place of the id
    on_wording: bool = False  # a carrier may turn it off, and it is graver only on a drafted sheet


RULES: dict[str, Rule] = {}


def rule(
    rule_id: str, severity: Severity, title: str = "", *, in_draft: Severity | None = None, on_wording: bool = False
) -> Callable[[Finder], Finder]:
    """Register a rule. Users see its title, which names the fault, and its docstring, which says what is right.

    A rule yields its findings, and a `NotChecked` for whatever it had to pass over.
    """

    def register(find: Finder) -> Finder:
        summary = " ".join((find.__doc__ or "").split())
        RULES[rule_id] = Rule(rule_id, severity, summary, find, in_draft or severity, title, on_wording)
        return find

    return register


def wording_rules() -> list[Rule]:
    return [each for each in RULES.values() if each.on_wording]


def rule_title(rule_id: str) -> str:
    """A rule in words. A stored finding may name a rule that is no longer registered, which goes by its id."""
    return (rule_id in RULES and RULES[rule_id].title) or rule_id.replace("-", " ").capitalize()


def if_inferred(*sheets: Sheet | None) -> str:
    """The doubt of a finding that would vanish if these sheets had other numbers."""
    inferred = any(sheet is not None and sheet.inferred for sheet in sheets)
    return "This rests on inferred sheet numbers, so compare with the filed copy first." if inferred else ""


def name_sheets(edition: Edition, sheets: Sequence[Sheet]) -> str:
    """Some sheets, for the middle of a sentence: "Page 4", "2 pages (4, 9)", "all 40 pages"."""
    word = edition.style.sheet_word.lower()
    plural = "leaves" if word == "leaf" else f"{word}s"
    if len(sheets) == 1:
        return edition.name(sheets[0])
    if len(sheets) == len(edition.sheets):
        return f"all {len(sheets):,} {plural}"
    numbers = ", ".join(str(sheet.number) for sheet in sheets[:_SHEETS_NAMED])
    return f"{len(sheets):,} {plural} ({numbers}{' and others' if len(sheets) > _SHEETS_NAMED else ''})"
