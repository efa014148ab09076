"""Services that correct and confirm a plan. A plan that is corrected must be confirmed again."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from datetime import date

from django.contrib.auth.models import User

from apps.accounts.access import CAN_SEE_DRAFTS, require_role
from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import refuse_if_altered, seals_of
from apps.accounts.models import EventKind
from apps.looseleaf.refusal import Refused
from apps.pricing.book import PlanBook
from apps.pricing.models import PlanReview
from apps.pricing.plans.corrections import PlanCorrections, corrected, provision_json
from apps.pricing.plans.plan import PeriodSpan, Plan, PlanHolidays, Provision
from apps.pricing.plans.questions import QUESTIONS
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff


def confirm_plan(tariff: Tariff, service: str, day: date, *, by: User) -> None:
    """Confirm the plan for every day on which it has the words that it has on this one."""
    with _reviewing(tariff, service, day, by, "Confirmed the plan of {}", confirmed=True):
        pass


def correct_provision(
    tariff: Tariff, service: str, day: date, place: int | None, provision: Provision, *, by: User
) -> None:
    """Change the provision at one place in the plan or, with no place, add one."""
    what = f"{provision.kind.words}, {provision.written}"
    with _reviewing(tariff, service, day, by, "Corrected the plan of {}", what) as (proposed, corrections):
        count = len(corrected(proposed, corrections, confirmed=False).provisions)
        if place is not None and not 0 <= place < count:
            raise Refused("The plan has no such figure.")
        place = count if place is None else place
        original = proposed.provisions[place] if place < len(proposed.provisions) else None
        corrections.setdefault("provisions", {})[str(place)] = provision_json(provision, original)


def correct_rules(
    tariff: Tariff,
    service: str,
    day: date,
    *,
    by: User,
    answers: Mapping[str, str],
    periods: Sequence[PeriodSpan] | None = None,
    holidays: PlanHolidays | None = None,
) -> None:
    """Change a plan's assumptions, and its rate periods or holidays if those are given."""
    if any(name not in QUESTIONS or answer not in QUESTIONS[name].answers for name, answer in answers.items()):
        raise Refused("That is not one of the answers.")
    changed = [QUESTIONS[name].answers[answer] for name, answer in answers.items()]
    what = " ".join([*changed, *["Rate periods."] * (periods is not None), *["Holidays."] * (holidays is not None)])
    with _reviewing(tariff, service, day, by, "Corrected the plan of {}", what) as (_, corrections):
        corrections["rules"] = {**corrections.get("rules", {}), **answers}
        if periods is not None:
            corrections["periods"] = [[*span[:3], span.days and list(span.days)] for span in periods]
        if holidays is not None:
            corrections["holidays"] = [list(holidays.names), holidays.period]


@contextmanager
def _reviewing(
    tariff: Tariff, service: str, day: date, by: User, summary: str, detail: str = "", *, confirmed: bool = False
) -> Iterator[tuple[Plan, PlanCorrections]]:
    """Gives the proposed plan and its corrections so far, which are stored as they are left."""
    require_role(by, CAN_SEE_DRAFTS, tariff.carrier)
    with events.atomic():
        book = PlanBook(lock_tariff(tariff))
        if (proposed := book.proposals(day).get(service)) is None:
            raise Refused("The tariff has no such service on that day.")
        earlier = book.review_of(proposed)
        refuse_if_altered(filter(None, [earlier]))
        corrections: PlanCorrections = deepcopy(earlier.corrections) if earlier else {}
        yield proposed, corrections
        facts = {"service": service, "name": proposed.name, "wording": proposed.wording, "corrections": corrections}
        review = PlanReview.objects.create(tariff=tariff, confirmed=confirmed, by=by, **facts)
        events.log(
            EventKind.REVIEW, summary.format(proposed), by=by, about=tariff, reason=detail, seals=seals_of([review])
        )
