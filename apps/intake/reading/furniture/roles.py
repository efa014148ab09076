"""The classifier of each line as furniture (header, footer, stamp) or body."""

from collections.abc import Iterable
from dataclasses import replace

from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.headers import take_label
from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole
from apps.intake.reading.furniture.printed_flags import STAMPED, quoted_stamps, read_flag
from apps.intake.reading.furniture.recurrence import extend_by_recurrence
from apps.intake.reading.furniture.surroundings import extend_fields, extend_stamps
from apps.intake.reading.source import SourceLine, Zone
from apps.looseleaf.text.codes import GUARD


def classify(lines: Iterable[SourceLine]) -> list[ClassifiedLine]:
    parts = list(_parts(lines))
    _take_own_lines(parts)
    _keep_lists_of_sheets(parts)
    extend_stamps(parts)
    extend_fields(parts)
    extend_by_recurrence(parts)
    _return_lone_fields(parts)
    _return_lone_stamp_words(parts)
    _follow_zones(parts)
    return parts


def _parts(lines: Iterable[SourceLine]) -> Iterable[ClassifiedLine]:
    after_gap = after_rule = False
    above = ""
    for line in lines:
        if not (line.text or line.margin or line.page_break):
            after_gap, after_rule = True, after_rule or line.rule
            continue
        text = line.plain
        if line.page_break:
            yield ClassifiedLine(line, LineRole.BREAK, "", True, False)
        elif text.strip():
            fields = line_kinds.read_fields(text)
            if fields and not after_gap and "\t" not in text and _breaks_off(above):
                fields = None
            role = LineRole.FIELDS if fields else LineRole.STAMP if line_kinds.is_stamp(text) else LineRole.BODY
            yield ClassifiedLine(line, role, text, after_gap, after_rule, fields)
            above = text if role is LineRole.BODY else ""
        elif line.margin or GUARD in line.text:
            yield ClassifiedLine(line, LineRole.MARK, "", after_gap, after_rule)
        after_rule = line.rule or (after_rule and not text)
        after_gap = not (text.strip() or line.margin or GUARD in line.text)


def _take_own_lines(parts: list[ClassifiedLine]) -> None:
    """The notices and quoted stamps that we print ourselves. The stamps end a footer, and may wrap."""
    for index in reversed([index for index, part in enumerate(parts) if part.text.startswith(("[", "DRAFT", STAMPED))]):
        part = parts[index]
        if part.line.zone is Zone.BODY:
            continue
        if read_flag(part.text) and (part.line.zone or part.text != "DRAFT"):
            part.role, part.fields = LineRole.NOTICE, None
        elif part.text.startswith(STAMPED) and part.line.zone is Zone.FOOT:
            end = index + 1
            while end < len(parts) and parts[end].line.zone is Zone.FOOT and parts[end].role is not LineRole.BREAK:
                end += 1
            line = replace(part.line, zone=Zone.STAMP)
            stamps = quoted_stamps(" ".join(member.text for member in parts[index:end]))
            parts[index:end] = [ClassifiedLine(line, LineRole.STAMP, stamp, False, False) for stamp in stamps]


def _follow_zones(parts: list[ClassifiedLine]) -> None:
    """Where the file shows in which part of the page a line stood, that overrules what its words suggest."""
    for part in parts:
        zone = part.line.zone
        if zone is None or part.role in (LineRole.BREAK, LineRole.MARK, LineRole.NOTICE):
            continue
        if zone is Zone.BODY or zone is Zone.STAMP:
            part.role, part.fields = LineRole.BODY if zone is Zone.BODY else LineRole.STAMP, None
        elif part.role is LineRole.BODY:
            part.fields = line_kinds.read_fields(part.text)
            part.role = LineRole.FIELDS if part.fields else LineRole.BANNER if zone is Zone.HEAD else LineRole.TRAILER
        if zone is Zone.HEAD and not part.fields and part.text.lower().endswith(("title page", "title sheet")):
            label, rest = take_label(part.text)  # in the body, these words alone would be a heading
            part.role, part.fields = LineRole.FIELDS, line_kinds.HeaderFields(label, rest=rest.strip())


def _breaks_off(text: str) -> bool:
    """Whether a sentence runs on into the next line, which is then no header whatever it says."""
    return text.rpartition(" ")[2].casefold() in ("the", "on", "see", "to", "from", "of", "a", "and", "example,", "is")


def _keep_lists_of_sheets(parts: list[ClassifiedLine]) -> None:
    """Labels one under another, naming three sheets or more, are a list in the body."""
    run: list[ClassifiedLine] = []
    for part in [*parts, None]:
        if part and part.fields and part.names_sheet and not part.gives_dates:
            run.append(part)
            continue
        if (
            len(run) > 2
            and len({member.fields.label.number for member in run if member.fields and member.fields.label}) > 2
        ):
            for member in run:
                member.role, member.fields = LineRole.BODY, None
        run = []


def _return_lone_fields(parts: list[ClassifiedLine]) -> None:
    """ "Effective July 1, 2021" or "Page 4" among the text, with no other field near, is part of the text."""
    run: list[ClassifiedLine] = []
    at_edge = True
    for part in [*parts, None]:
        if part and part.role not in (LineRole.BODY, LineRole.BREAK):
            run.append(part)
            continue
        ends_page = part is None or part.role is LineRole.BREAK
        if run and not (at_edge or ends_page or _stands_as_furniture(run)):
            for member in run:
                if member.role not in (LineRole.STAMP, LineRole.MARK):
                    member.role, member.fields = LineRole.BODY, None
        run, at_edge = [], ends_page


def _return_lone_stamp_words(parts: list[ClassifiedLine]) -> None:
    """One word amid the text, with no date or commission by it, is no stamp."""
    for above, part, below in zip(parts, parts[1:], parts[2:], strict=False):
        if part.role is LineRole.STAMP and part.text.isalpha() and above.role is LineRole.BODY:
            ends_its_sentence = not part.after_gap and above.text[-1].isalpha() and below.role is not LineRole.STAMP
            if ends_its_sentence or below.role is LineRole.BODY:
                part.role = LineRole.BODY


def _stands_as_furniture(run: list[ClassifiedLine]) -> bool:
    fields = [part.fields for part in run if part.fields]
    if any("issued" in found.dates or found.issuer is not None for found in fields):
        return True
    has_company = len(run) > sum(part.role is LineRole.MARK for part in run) + 1 or any(found.rest for found in fields)
    return any(found.label and (found.label.revision is not None or has_company) for found in fields)
