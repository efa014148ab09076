"""What kind of filing a set of changes makes."""

import re
from collections.abc import Iterable

from apps.looseleaf.changes import Change, Nature
from apps.looseleaf.effect.notice_periods import FilingKind

_PROMOTION = re.compile(r"\bpromot(?:ion|ional)\b", re.IGNORECASE)
_RATE = re.compile(r"\$ ?\.?\d|\d ?¢|\t0?\.\d{2}")


def suggest_kinds(changes: Iterable[Change]) -> list[FilingKind]:
    kinds: set[FilingKind] = set()
    for change in changes:
        is_new = Nature.NEW in change.natures
        if Nature.INCREASE in change.natures or change.question:
            kinds.add(FilingKind.INCREASE)  # until the drafter says which way it goes, allow for the worse
        elif is_new and _PROMOTION.search(change.new):
            kinds.add(FilingKind.PROMOTION)
        elif is_new and _RATE.search(change.new):
            kinds.add(FilingKind.NEW_SERVICE)
        elif Nature.REDUCTION not in change.natures:
            kinds.add(FilingKind.TEXT)
        if Nature.REDUCTION in change.natures:
            kinds.add(FilingKind.REDUCTION)
    if kinds & {FilingKind.PROMOTION, FilingKind.NEW_SERVICE}:
        kinds.discard(FilingKind.TEXT)  # its description is part of it
    if FilingKind.PROMOTION in kinds:
        kinds.discard(FilingKind.NEW_SERVICE)
    return [kind for kind in FilingKind if kind in kinds]
