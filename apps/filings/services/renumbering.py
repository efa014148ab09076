"""The service that renumbers or moves a section, and adds every sheet that cites it to the filing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from hashlib import sha256

from django.contrib.auth.models import User

from apps.filings.baseline import FilingBaseline
from apps.filings.composing import compose, sources_of
from apps.filings.models import Filing
from apps.filings.services.draft_sheets import clean_text, unconfirmed_refusal, worded_edition, write_sheet
from apps.filings.services.recompute import editing
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting import is_check_sheet
from apps.looseleaf.drafting.renumbering import Renumbering, renumber
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.headings import same_meaning


@dataclass(frozen=True)
class RenumberingPlan:
    """What a renumbering would do: the tariff before and after it."""

    renumbering: Renumbering
    before: Edition  # the tariff as the filing leaves it now
    after: Edition

    @property
    def changed(self) -> list[Sheet]:
        """The sheets that would change, apart from the check sheet."""
        drafted = (sheet for sheet in self.after.sheets if sheet.drafted and not is_check_sheet(sheet))
        return [
            sheet
            for sheet in drafted
            if strip_change_marks(sheet.text) != strip_change_marks(self.before.by_number[sheet.number].text)
        ]

    @property
    def cautions(self) -> list[str]:
        return [*self.renumbering.cautions, *self._contents_left_behind()]

    @property
    def fingerprint(self) -> str:
        shown = [(str(number), text) for number, text in self.renumbering.texts.items()], self.cautions
        return sha256(repr(shown).encode()).hexdigest()

    def _contents_left_behind(self) -> Iterator[str]:
        titles = {row.section: row.title for row in self.after.contents}
        for row in self.before.contents:
            new = row.section and self.renumbering.numbers.of(row.section)
            if new != row.section and (new not in titles or not same_meaning(titles[new], row.title)):
                where = self.before.name(row.sheet)
                yield f'The contents on {where} list "{row.title}" as {row.section}, but will not list it as {new}.'


def plan_renumbering(
    baseline: FilingBaseline, old: str, new: str, *, make_room: bool = False, close_gap: bool = False
) -> RenumberingPlan:
    """What `renumber_section` would do. Nothing is stored."""
    sources = sources_of(baseline.filing)
    before = compose(baseline, sources).edition
    renumbering = renumber(worded_edition(baseline, before), old, new, make_room=make_room, close_gap=close_gap)
    texts = {number: clean_text(text) for number, text in renumbering.texts.items()}
    plan = RenumberingPlan(replace(renumbering, texts=texts), before, compose(baseline, sources | texts).edition)
    if guess := next((sheet for sheet in plan.changed if sheet.is_guess), None):
        raise unconfirmed_refusal(baseline, guess.number)
    return plan


def renumber_section(
    filing: Filing,
    old: str,
    new: str,
    *,
    by: User,
    make_room: bool = False,
    close_gap: bool = False,
    previewed: str | None = None,
) -> RenumberingPlan:
    """Give section `old` the number `new`. Show the user the plan's `cautions`.

    `make_room` shifts the section that has that number, and those after it. `close_gap` shifts back those that followed
    `old`. A screen passes the fingerprint of the plan that it `previewed`, and is refused if that no longer holds.
    """
    with editing(filing, by=by) as baseline:
        plan = plan_renumbering(baseline, old, new, make_room=make_room, close_gap=close_gap)
        if previewed not in (None, plan.fingerprint):
            raise Refused("The sheets have changed since the preview, so nothing was renumbered. Look it over again.")
        for number, text in plan.renumbering.texts.items():
            write_sheet(baseline, number, text, by)
    return plan
