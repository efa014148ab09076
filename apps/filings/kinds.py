"""The suggestion of a filing's kinds (increase, text change and so on) from its changes."""

import re
from collections.abc import Iterable

from apps.looseleaf.changes import ChangeKind, MarkedChange
from apps.looseleaf.effect.notice_periods import FilingKind

_PROMOTION = re.compile(r"\bpromot(?:ion|ional)\b", re.IGNORECASE)
_RATE = re.compile(r"\$ ?\.?\d|\d ?¢|\t0?\.\d{2}")


def suggest_kinds(changes: Iterable[MarkedChange]) -> list[FilingKind]:
    kinds: set[FilingKind] = set()
    for change in changes:
        is_new = ChangeKind.NEW in change.kinds
        if ChangeKind.INCREASE in change.kinds or change.question:
            kinds.add(FilingKind.INCREASE)  # until the drafter says which way it goes, allow for the worse
        elif is_new and _PROMOTION.search(change.new):
            kinds.add(FilingKind.PROMOTION)
        elif is_new and _RATE.search(change.new):
            kinds.add(FilingKind.NEW_SERVICE)
        elif ChangeKind.DELETED in change.kinds and not change.new and _RATE.search(change.old):
            kinds.add(FilingKind.DISCONTINUANCE)
        elif ChangeKind.REDUCTION not in change.kinds:
            kinds.add(FilingKind.TEXT)
        if ChangeKind.REDUCTION in change.kinds:
            kinds.add(FilingKind.REDUCTION)
    if kinds & {FilingKind.PROMOTION, FilingKind.NEW_SERVICE, FilingKind.DISCONTINUANCE}:
        kinds.discard(FilingKind.TEXT)  # its description is part of it
    if FilingKind.PROMOTION in kinds:
        kinds.discard(FilingKind.NEW_SERVICE)
    return [kind for kind in FilingKind if kind in kinds]
