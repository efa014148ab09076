"""The style in which a check sheet words its revisions: 2nd Rev., Second, Release 2, or a bare 2."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Self

from apps.looseleaf.front_matter.check_sheet_text import read_listing
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.numerals import ordinal, ordinal_words
from apps.looseleaf.numbering.revisions import ORDINAL, REVISION_IN_LIST, revision_number
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body

_REVISION = re.compile(rf"\b{REVISION_IN_LIST}", re.IGNORECASE)
_COUNT = re.compile(rf"(?P<ordinal>{ORDINAL})|\d+", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class RevisionWording:
    """One check sheet's way of writing a revision number."""

    original: str
    revised: str  # a template

    @classmethod
    def of(cls, pages: Iterable[Sheet], style: HouseStyle) -> Self:
        """The commonest forms on these pages, or else those of the headers."""
        forms = Counter(chain.from_iterable(map(_forms_on, pages)))
        originals = {form: count for (is_revised, form), count in forms.items() if not is_revised}
        revised = {form: count for (is_revised, form), count in forms.items() if is_revised}
        original = max(originals, key=originals.__getitem__, default=style.revision(0))
        usual = _template(original if "0" in original else style.revision(2))
        return cls(original, max(revised, key=revised.__getitem__, default=usual))

    def __call__(self, revision: int) -> str:
        if revision == 0:
            return self.original
        words = ordinal_words(revision)
        return self.revised.format(bare=revision, figures=ordinal(revision), words=words, capitals=words.upper())


@memoize_by_text
def _forms_on(body: Body) -> tuple[tuple[bool, str], ...]:
    """Whether each entry is of a revised sheet, and how it is worded."""
    found = []
    for listed in read_listing(body):
        if (revision := listed.entry.revision) is not None:
            forms = _REVISION.findall(body.texts[listed.line])
            form = next((form for form in forms if revision_number(form) == revision), str(revision))
            found.append((bool(revision), _template(form) if revision else form))
    return tuple(found)


def _template(form: str) -> str:
    def field(count: re.Match[str]) -> str:
        if not count["ordinal"]:
            return "{bare}"
        return "{figures}" if count[0][0].isdigit() else "{capitals}" if count[0].isupper() else "{words}"

    return _COUNT.sub(field, form, count=1)
