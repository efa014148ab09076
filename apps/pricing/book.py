"""`PlanBook`: the plans of one tariff on any day, as proposed from that day's sheets and as people reviewed them."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.revisions import turning_days
from apps.looseleaf.numbering.paragraph_numbers import PARAGRAPH_NUMBER, ParagraphNumber
from apps.looseleaf.rates import RateKind
from apps.pricing.models import PlanReview
from apps.pricing.plans.corrections import corrected
from apps.pricing.plans.options import listed, words_of
from apps.pricing.plans.plan import ACCESS, GENERAL, NoPriceError, Plan
from apps.pricing.proposing.proposal import propose_plans
from apps.pricing.proposing.text import TariffText
from apps.tariffs.cache import cached_record
from apps.tariffs.models import Tariff

_NEIGHBORS = 12  # changes of the tariff, among which a service's other rates are looked for
_PASSED = r"pass(?:ed)?.through|underlying carrier"
_UNPRICED = (
    (r"individual case|\bICB\b|case.by.case", "is priced on an individual case basis"),
    (_PASSED, "is charged by another carrier, or passed through"),
    (r"\bmirror", "mirrors another tariff"),
)


class PlanBook:
    def __init__(self, tariff: Tariff) -> None:
        self.tariff, self.record = tariff, cached_record(tariff)
        self.reviews = list(PlanReview.objects.filter(tariff=tariff).select_related("by"))
        self._reviewed: dict[tuple[Plan, str], Plan] = {}
        self._narrowed: dict[tuple[Plan, str], Plan] = {}
        self._neighbors: dict[tuple[Plan, int], tuple[Plan, date] | None] = {}

    def local(self, at: datetime) -> datetime:
        """A moment by the commission's clock, which one with no zone is already."""
        return at.astimezone(ZoneInfo(self.tariff.commission.time_zone)).replace(tzinfo=None) if at.tzinfo else at

    def proposals(self, day: date) -> dict[str, Plan]:
        return self.record.edition_on(day).once(propose_plans)

    def plans(self, day: date) -> list[Plan]:
        return [self._as_reviewed(plan, day) for plan in self.proposals(day).values()]

    def review_of(self, plan: Plan) -> PlanReview | None:
        return next((each for each in reversed(self.reviews) if each.wording == plan.wording), None)

    def outdated_review(self, plan: Plan) -> PlanReview | None:
        """The latest review of the same service in other words, if its present words have none."""
        same = (each for each in reversed(self.reviews) if each.name == plan.name or each.service == plan.key)
        return None if self.review_of(plan) else next(same, None)

    def plan(self, section: str, day: date) -> Plan:
        """The plan of a service, by its name or by the number of any section that is part of it."""
        edition, section = self.record.edition_on(day), section.strip()[:200]
        if edition.ending:
            raise NoPriceError(f"The tariff was {edition.ending.kind} on {long_date(edition.ending.on)}.")
        proposed = _named(edition.once(propose_plans), section)
        self._refuse_gaps(edition, section, proposed)
        if proposed is None:
            raise NoPriceError(_why_none(edition, section))
        plan, number = self._as_reviewed(proposed, day), _number(section)
        if number and (plan, section) not in self._narrowed:
            lines = edition.once(TariffText).under(number)
            if not any(line.rates for line in lines) and any(re.search(_PASSED, line.text) for line in lines):
                raise NoPriceError(_why_none(edition, section))
            self._narrowed[plan, section] = plan.within(number)
        return self._narrowed.get((plan, section), plan)

    def neighbor(self, plan: Plan, day: date, step: int) -> tuple[Plan, date] | None:
        """The service's rates before these (-1) or after them (1), and the day on which they changed."""
        if (plan, step) not in self._neighbors:
            self._neighbors[plan, step] = None
            turns = [turn for turn in self._turning_days if (turn > day) == (step > 0)][::step][:_NEIGHBORS]
            for turn in turns:
                with suppress(NoPriceError):
                    other = self.plan(plan.key, turn - timedelta(step < 0))
                    if _amounts(other) != _amounts(self.plan(plan.key, day)):
                        self._neighbors[plan, step] = other, turn
                        break
        return self._neighbors[plan, step]

    @cached_property
    def _turning_days(self) -> list[date]:
        return sorted(set().union(*map(turning_days, self.record.revisions_by_sheet.values())))

    def _as_reviewed(self, proposed: Plan, day: date) -> Plan:
        is_of_all = proposed.key in (GENERAL, ACCESS) and any(gaps := self.record.edition_on(day).gaps)
        lacking = " ".join(gaps.sentences(day)) if is_of_all else ""
        if (proposed, lacking) not in self._reviewed:
            plan, doubts = proposed, [lacking]
            if review := self.review_of(proposed):
                plan = corrected(proposed, review.corrections, confirmed=review.confirmed)
            elif self.outdated_review(proposed):
                doubts.append("This plan was reviewed in other words, and that review's corrections are not used.")
            self._reviewed[proposed, lacking] = replace(
                plan, doubts={**plan.doubts, "record": " ".join(doubts).strip()}
            )
        return self._reviewed[proposed, lacking]

    def _refuse_gaps(self, edition: Edition, section: str, plan: Plan | None) -> None:
        """A plan that lacks one of its sheets would seem whole, so the latest plan says which sheets it needs."""
        if not edition.gaps.not_on_record or (plan and plan.key in (GENERAL, ACCESS)):
            return
        latest = _named(self.record.sheets_on(self.record.last_day).once(propose_plans), plan.name if plan else section)
        needed, numbers = set(latest.sheets if latest else ()), [str(sheet.number) for sheet in edition.sheets]
        if plan and (own := edition.once(TariffText).under(ParagraphNumber.parse(plan.key))):
            needed |= set(numbers[numbers.index(str(own[0].sheet.number)) : numbers.index(str(own[-1].sheet.number))])
        if lacking := [sheet for sheet in edition.sheets if not sheet.on_record and str(sheet.number) in needed]:
            names = listed(map(edition.name, lacking), 5)
            raise NoPriceError(f"The price rests on a sheet whose text on that day is not on record: {names}.")


def _number(section: str) -> ParagraphNumber | None:
    found = re.fullmatch(rf"(?:section |§ ?)?([A-Z]?{PARAGRAPH_NUMBER})\.?", section.replace(",", "."), re.IGNORECASE)
    return ParagraphNumber.parse(found[1]) if found and sum(map(str.isdigit, section)) < 7 else None


def _named(plans: dict[str, Plan], section: str) -> Plan | None:
    if section in plans:
        return plans[section]
    if (number := _number(section)) is None:
        found = [plan for plan in plans.values() if words_of(section) in (words_of(plan.name), words_of(str(plan)))]
    else:
        numbered = [(plan, ParagraphNumber.parse(each)) for plan in plans.values() for each in plan.sections]
        found = [plan for plan, each in numbered if each.holds(number)]
        found = found or [plan for plan, each in numbered if number.holds(each) and len(number) > 1]
    return found[0] if len(set(found)) == 1 else None


def _why_none(edition: Edition, section: str) -> str:
    """It repeats only a section's number, since other words may come from a file of calls."""
    number, text = _number(section), edition.once(TariffText)
    if not edition.sheets:
        return "No sheet of the tariff on record was in effect on that day."
    if number is None or not (lines := text.under(number)):
        what = f"Section {number}" if number else "service of that name"
        return f"The tariff has no {what} on that day" + ("." if edition.complete else ", among the sheets on record.")
    if inside := [
        plan
        for plan in edition.once(propose_plans).values()
        if plan.sections and number.holds(ParagraphNumber.parse(plan.key))
    ]:
        return f"Section {number} holds several services. Choose one of: {listed(inside)}."
    is_unread = any(rate.kind is RateKind.UNREAD for line in lines for rate in line.rates)
    words = " ".join(line.text for line in lines)
    otherwise = "has rates that could not be read" if is_unread else "prints no rate for calls"
    return f"Section {number} {next((why for pattern, why in _UNPRICED if re.search(pattern, words)), otherwise)}."


def _amounts(plan: Plan) -> list[object]:
    return [each.amount for each in plan.provisions]
