"""What a person changed in a proposed plan, as it is stored, and the plan that results."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypedDict

from apps.pricing.plans.plan import (
    BandMeasure,
    PeriodSpan,
    Plan,
    PlanBand,
    PlanHolidays,
    PlanRule,
    Provision,
    ProvisionKind,
)


class PlanCorrections(TypedDict, total=False):
    """A stored format. Each key is there only if a person changed what it holds."""

    provisions: dict[str, dict[str, Any]]  # by place in the plan. Those that were added follow the proposed ones.
    periods: list[list[Any]]  # name, start, end, days
    holidays: list[Any]  # names, period
    rules: dict[str, str]


def provision_json(provision: Provision, proposed: Provision | None) -> dict[str, Any]:
    """An amount is stored only if it differs from the sheet's, so that the plan follows a filing that changes that."""
    band, was = provision.band, proposed.amount if proposed else None
    stored: dict[str, Any] = {
        "kind": provision.kind.value,
        "options": list(provision.options),
        "periods": list(provision.periods),
        "band": band and [band.measure.value, _text(band.low), _text(band.high), band.excludes_high],
    }
    if proposed is None or provision.amount != was:
        stored |= {"amount": _text(provision.amount), "instead_of": _text(was)}
    return stored | ({} if proposed else {"label": provision.label})


def corrected(plan: Plan, corrections: PlanCorrections, *, confirmed: bool) -> Plan:
    provisions = list(plan.provisions)
    for place, stored in sorted((int(place), stored) for place, stored in corrections.get("provisions", {}).items()):
        added = Provision(ProvisionKind.UNUSED, None, stored.get("label", ""), None)
        provisions[place : place + 1] = [_provision(provisions[place] if place < len(provisions) else added, stored)]
    rules = {**plan.rules, **{name: PlanRule(answer) for name, answer in corrections.get("rules", {}).items()}}
    plan = replace(plan, provisions=tuple(provisions), rules=rules, confirmed=confirmed)
    if "periods" in corrections:
        spans = (
            PeriodSpan(name, start, end, days and tuple(days)) for name, start, end, days in corrections["periods"]
        )
        plan = replace(
            plan, periods=tuple(spans), doubts={**plan.doubts, "periods": "A person entered the rate periods."}
        )
    if "holidays" in corrections:
        names, period = corrections["holidays"]
        doubts = {**plan.doubts, "holidays": "A person entered the holidays."}
        plan = replace(plan, holidays=PlanHolidays(tuple(names), period), doubts=doubts)
    return plan


def _provision(proposed: Provision, stored: Mapping[str, Any]) -> Provision:
    band = None
    if stored["band"]:
        measure, low, high, excludes_high = stored["band"]
        band = PlanBand(BandMeasure(measure), Decimal(low), _number(high), excludes_high)
    kind, options, periods = ProvisionKind(stored["kind"]), tuple(stored["options"]), tuple(stored["periods"])
    provision = replace(proposed, kind=kind, options=options, periods=periods, band=band)
    if "amount" not in stored or _number(stored["instead_of"]) != proposed.amount:
        return provision
    provision = replace(provision, amount=_number(stored["amount"]))
    return replace(provision, assumed=f"A person entered {provision.written} for “{provision.label}”.")


def _text(number: Decimal | None) -> str | None:
    return None if number is None else f"{number:f}"


def _number(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)
