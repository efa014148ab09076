"""`Worksheet`, on which a calculator notes its steps, assumptions and sources, and its `PriceAnswer`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from typing import NamedTuple

from apps.pricing.plans.options import PlanOption, listed, matching_options, ordinary
from apps.pricing.plans.plan import Citation, NoPriceError, Plan, PlanRule, Provision
from apps.pricing.plans.questions import QUESTIONS

CENT, MILLIONTH = Decimal("0.01"), Decimal("0.000001")
ROUNDINGS = {"up": ROUND_UP, "nearest": ROUND_HALF_UP, "down": ROUND_DOWN}


class Assumption(NamedTuple):
    name: str  # one of the `QUESTIONS`, or the topic of a remark
    text: str
    otherwise: tuple[str, ...] = ()  # what each other answer would come to


@dataclass(frozen=True)
class PriceAnswer:
    """An amount in dollars, and all that it rests on."""

    amount: Decimal
    steps: tuple[str, ...]
    assumptions: tuple[Assumption, ...]
    sources: tuple[Citation, ...]
    confirmed: bool
    billed_seconds: int | None = None


class Worksheet:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.steps: list[str] = []
        self.assumptions: dict[Assumption, None] = {}
        self.sources: dict[Citation, None] = {}
        self.doubt("record")

    def rule(self, name: str) -> str:
        """The plan's answer to a question. Ask only where it matters, since each assumption that is used is listed."""
        question = QUESTIONS[name]
        answer, source = self.plan.rules.get(name) or PlanRule(next(iter(question.answers)))
        self.cite(None if name == "unit" else source)  # the line of the rate that is used says that
        if source is None:
            self.assume(name, f"{question.title}: {question.answers[answer]}")
        return answer

    def amount(self, provision: Provision) -> Decimal:
        if provision.amount is None:
            place = f" on {provision.source.label}" if provision.source else ""
            raise NoPriceError(f"“{provision.label}”{place} has no figure. {provision.lack}".strip())
        self.cite(provision.source)
        self.assume("provision", provision.assumed)
        return provision.amount

    def only(self, provisions: Iterable[Provision], what: str) -> Provision:
        """The one provision that applies. Several will do only if they agree."""
        found = list(provisions)
        if not found:
            raise NoPriceError(f"The plan of {self.plan} has no {what}.")
        if len({each.amount for each in found}) > 1:
            several = f"{self.plan} has more than one {what} ({listed((each.written for each in found), 4)})"
            raise NoPriceError(f"{several}, and nothing says which applies. {found[0].lack}".strip())
        return found[0]

    def cite(self, source: Citation | None) -> None:
        if source:
            self.sources[source] = None
            self.assume("sheet", source.doubt)

    def assume(self, name: str, text: str) -> None:
        if text:
            self.assumptions[Assumption(name, text)] = None

    def doubt(self, topic: str) -> None:
        self.assume(topic, self.plan.doubts.get(topic, ""))

    def take_over(self, answer: PriceAnswer) -> None:
        """Add what another answer rests on."""
        self.assumptions |= dict.fromkeys(answer.assumptions)
        self.sources |= dict.fromkeys(answer.sources)

    def answer(self, amount: Decimal, billed_seconds: int | None = None) -> PriceAnswer:
        rested_on = tuple(self.assumptions), tuple(self.sources)
        return PriceAnswer(amount, tuple(self.steps), *rested_on, self.plan.confirmed, billed_seconds)


def for_option(plan: Plan, typed: str, work: Callable[[Worksheet, PlanOption], PriceAnswer]) -> PriceAnswer:
    """The answer for the option that some words choose. If they leave several with different prices, it asks."""
    matching = matching_options(plan, typed)
    options, answers = ordinary(matching), []
    for option in options:
        sheet = Worksheet(plan)
        if len(options) == 1 and str(option):
            sheet.steps.append(f"Option: {option}.")
        if len(options) < len(matching):
            sheet.assume("option", "Option: Unless another is named, calls are direct dialed and there is no term.")
        answers.append(work(sheet, option))
        if answers[-1].amount != answers[0].amount:
            raise NoPriceError(f"The price of {plan} depends on the option. Choose one of: {listed(options)}.")
    return answers[0]


def with_other_readings(plan: Plan, work: Callable[[Plan], PriceAnswer]) -> PriceAnswer:
    """An answer in which each assumption says what the other readings of the tariff would come to."""
    answer = work(plan)

    def otherwise(name: str) -> Iterable[str]:
        for other, words in QUESTIONS[name].answers.items() if name in QUESTIONS else ():
            try:
                amount = work(assuming(plan, name, other)).amount
            except NoPriceError:
                continue
            if amount != answer.amount:
                yield f"{words} That would give {dollars(amount)}."

    readings = (each._replace(otherwise=tuple(otherwise(each.name))) for each in answer.assumptions)
    return replace(answer, assumptions=tuple(readings))


def assuming(plan: Plan, name: str, answer: str) -> Plan:
    return plan.with_rules({name: PlanRule(answer)})


def to_cents(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_HALF_UP)


def plain_dollars(amount: Decimal) -> str:
    """Like 0.42 or 0.27472: with cents, and any finer digits to the millionth."""
    whole, _, places = f"{amount.quantize(MILLIONTH, ROUND_HALF_UP) + 0:f}".partition(".")
    return f"{whole}.{places.rstrip('0').ljust(2, '0')}"


def dollars(amount: Decimal) -> str:
    return f"{'-' * (amount < 0)}${Decimal(plain_dollars(abs(amount))):,f}"


def figure(number: Decimal) -> str:
    """A count of minutes, miles or hours, with no idle zeros."""
    return f"{number.quantize(Decimal('0.0001')).normalize():,f}"
