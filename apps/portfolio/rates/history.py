"""The history of one rate, followed backward and forward through the revisions of its tariff."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import prefetch_related_objects
from django.utils.formats import date_format

from apps.looseleaf.effect.outcomes import EffectStatus
from apps.looseleaf.effect.revisions import sheet_in_effect
from apps.looseleaf.rates import RateKind
from apps.portfolio.index.full_text import match_terms
from apps.portfolio.models import Rate
from apps.portfolio.rates.matching import RateMatch, counterpart, rate_similarity, wording_of
from apps.portfolio.rates.register import DAY, FirstDayBasis, RateDates, first_day_basis, with_tenures
from apps.portfolio.rates.terms import counterpart_terms
from apps.tariffs.cache import cached_record
from apps.tariffs.editions import TariffRecord

NOT_ON_RECORD = "Not on record"
_MAY_END_SOONER = "A later revision that is not on record may have changed it sooner."


@dataclass(frozen=True, slots=True)
class RatePeriod:
    """A run of days in a rate's history, and the rate on them, if it is known."""

    first: date
    last: date | None
    rate: Rate | None  # None in a gap
    doubt: str = ""  # about the match that led here from the rate asked for
    remark: str = ""  # why there is a gap, or why an earlier sheet came back

    @property
    def start(self) -> str:
        """Its first day in words. The day on which an undated sheet was imported is no effective date."""
        basis = first_day_basis(self.rate, self.first) if self.rate else FirstDayBasis.DATED
        day = date_format(self.first, "M j, Y")
        return {FirstDayBasis.DATED: day, FirstDayBasis.ATTESTED: f"By {day}"}.get(basis, "Undated")


def history_of(rate: Rate) -> list[RatePeriod]:
    """A rate's history. Oldest first, with no day left out. Empty for a dated step that never counts."""
    terms = _terms_like(rate)
    own = next((term for term in terms if term.rate == rate), None)
    if own is None:
        return []
    lasts = (term.last for term in terms if term.last and term.last < date.max)
    days = sorted({term.first for term in terms} | {last + DAY for last in lasts})
    at = days.index(own.first)
    found = dict(_followed(own.rate, days[at::-1], terms)) | dict(_followed(own.rate, days[at:], terms))
    steps: list[RatePeriod] = []
    for day in days:
        now, doubt = found[day] or (None, "")
        if now != (steps[-1].rate if steps else None):
            steps[-1:] = [replace(step, last=day - DAY) for step in steps[-1:]]
            steps.append(RatePeriod(day, None, now, doubt))
    revision = "indexed__revision__"
    wanted = ("sheet__tariff", "issuance__filing", "issuance__outcomes")
    prefetch_related_objects([step.rate for step in steps if step.rate], *(revision + path for path in wanted))
    record = cached_record(rate.tariff)
    unsure = {term.rate: _MAY_END_SOONER for term in terms if term.may_end_sooner}
    return [
        replace(step, remark=_remark(step, steps[:place], record) or (unsure.get(step.rate, "") if step.rate else ""))
        for place, step in enumerate(steps)
    ]


def _terms_like(rate: Rate) -> list[RateDates]:
    rows = Rate.objects.filter(
        match_terms(Rate, counterpart_terms(rate)).condition, indexed__tariff=rate.indexed.tariff_id
    )
    rows = rows.exclude(kind=RateKind.UNREAD)
    rows, wording = with_tenures(rows).order_by("indexed__revision__sheet__sort_key", "start"), wording_of(rate)
    terms = (RateDates.of(row) for row in rows if rate_similarity(wording, wording_of(row)))
    return [term for term in terms if term.covers(term.first)]


def _followed(rate: Rate, days: Sequence[date], terms: Sequence[RateDates]) -> Iterator[tuple[date, RateMatch | None]]:
    """All that lies beyond a doubtful match is as doubtful, until the rate asked for stands again."""
    current, peers = RateMatch(rate), list[Rate]()
    for day in days:
        standing = [term.rate for term in terms if term.covers(day)]
        match = RateMatch(rate) if rate in standing else counterpart(current.rate, peers, standing)
        if match:
            current = match if match.rate == rate else RateMatch(match.rate, match.doubt or current.doubt)
            peers = standing
        yield day, match and current


def _remark(step: RatePeriod, before: Sequence[RatePeriod], record: TariffRecord) -> str:
    earlier = next((other.rate for other in reversed(before) if other.rate), None)
    if earlier is None:
        return ""
    revision = earlier.revision
    status = revision.issuance.timeline.status_on(step.first) if revision.issuance else None
    if status in (EffectStatus.SUSPENDED, EffectStatus.REJECTED, EffectStatus.WITHDRAWN):
        return f"{revision} {status}"
    if step.rate:
        return ""
    if ending := record.ending_on(step.first):
        return f"Tariff {ending.kind}"
    if earlier.ends and earlier.ends < step.first:
        return "No dated step covers these days"
    stored = next(
        pages for pages in record.revisions_by_sheet.values() if any(page.key == revision.pk for page in pages)
    )
    place = sheet_in_effect(stored, step.first)
    return NOT_ON_RECORD if place and not place.current else "No such rate was found on the sheets in effect"
