"""The provisions of a service, from the rates that its section prints."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from apps.looseleaf.changes.quantities import NUMBER, QuantityKind, quantities_in, value_of
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates import Rate, RateKind
from apps.pricing.plans.options import needs, terms_in, words_of
from apps.pricing.plans.plan import BY_TIME, USAGE, BandMeasure, PlanBand, Provision, ProvisionKind
from apps.pricing.proposing.labels import RateLabels, as_option, is_prose, periods_named, read_labels
from apps.pricing.proposing.text import TariffLine, TariffText

CALL_KINDS = frozenset(("card", "inbound", "outbound", "switched", "dedicated"))

_LACKS = {
    RateKind.INDIVIDUAL: "It is priced on an individual case basis.",
    RateKind.MIRRORED: "It mirrors another tariff.",
    RateKind.UNREAD: "It could not be read.",
}
_ELSEWHERE = re.compile(r"\binter(?:state|national)\b", re.IGNORECASE)
_A_SERVICE = re.compile(r"\b(?:outbound|inbound|toll.free|card|switched|dedicated|direct.dial|usage)\b", re.IGNORECASE)
_A_FEE = re.compile(r"\b(?:surcharge|fee|change|install|value|deposit|minimum|credit|payphone|pay tele)", re.IGNORECASE)
_MINIMUM = re.compile(
    r"\bminimum (?:\w+ ){0,2}(?:commitment|usage|billing|charge)|\b(?:volume|requirement|commitment|minimum)$", re.I
)
_STANDARD_FEE = re.compile(r"monthly(?: (?:access|service|recurring|plan|account))?(?: (?:fee|charge|rate))?\b", re.I)
_UNDER = re.compile(rf"\busage\b.{{0,30}}\b(?:less than|under|below) \$ ?({NUMBER})", re.IGNORECASE)
_IN_FULL = re.compile(r"\bin full for any (?:part|portion)|\bnot (?:be )?pro.?rated", re.IGNORECASE)


def is_usage(rate: Rate) -> bool:
    """Whether a rate is for a call's minutes. With no unit, that is a guess from its size and labels."""
    labels = f"{rate.row} {rate.column}"
    if rate.kind is RateKind.PERCENT or is_access(rate) or "per mile" in rate.unit:
        return False
    if rate.unit or not rate.amount:
        return bool(re.search(r"per (?:minute|\d+ seconds?)", rate.unit))
    has_the_size = 0 < Decimal(rate.amount) < 2 and not _A_FEE.search(labels)
    in_mills = len(rate.amount.partition(".")[2]) > 2
    return has_the_size and (in_mills or bool(_A_SERVICE.search(labels) or periods_named(labels)))


def is_access(rate: Rate) -> bool:
    words = f"{rate.row} {rate.column} {rate.service}"
    by_use = not rate.unit or "per minute" in rate.unit
    return "per query" in rate.unit or (
        by_use and bool(re.search(r"(?i)\b(?:origi|termi)nating\b|access minute", words))
    )


def is_directory_call(rate: Rate) -> bool:
    named = re.search(r"(?i)\bdirectory (?:assistance|help)", f"{rate.service} {rate.row}")
    is_completion = "completion" in f"{rate.service} {rate.row}".lower()
    return bool(named) and not is_completion and rate.unit in ("", "per call", "per request")


def provision_of(
    text: TariffText, line: TariffLine, rate: Rate, kind: ProvisionKind, *, named: bool = False
) -> Provision:
    """A rate as it is printed. One that is `named` has its service in its label."""
    service = rate.service.split(" › ")[-1:] if named or not (rate.row or rate.column) else ()
    label = ", ".join(dict.fromkeys(filter(None, (*service, rate.row, rate.column)))) or "Rate"
    return Provision(
        kind,
        Decimal(rate.amount) if rate.amount else None,
        label[0].upper() + label[1:],
        text.cite(line),
        unit=rate.unit,
        starts=rate.starts,
        ends=rate.ends,
        in_full=bool(_IN_FULL.search(line.text)),
        lack=_LACKS.get(rate.kind, ""),
    )


class ServiceReader:
    """The reader of one service's rates."""

    def __init__(self, text: TariffText, number: ParagraphNumber, discounts: list[TariffLine]) -> None:
        """`discounts` are lines of another section, which gives discounts on this one."""
        self.text, self.number, self.lines = text, number, [*text.under(number), *discounts]
        self.rates = [(line, rate) for line in self.lines for rate in line.rates]
        self._places = {(line.sheet.number, line.at): at for at, line in enumerate(self.lines)}
        self._is_line = not any(is_usage(rate) for _, rate in self.rates) and any(
            rate.unit.startswith("per mile") for _, rate in self.rates
        )

    def provisions(self) -> list[Provision]:
        found = [self._priced(line, rate) for line, rate in self.rates]
        usage = [each for each in found if each.kind in USAGE]
        for at, (line, rate) in enumerate(self.rates):
            if found[at].kind is ProvisionKind.UNUSED and usage:
                found[at] = self._further(found[at], line, rate, usage)
        return _tidied(found)

    def timings(self) -> Iterator[Provision]:
        """Those that columns like "Initial 18 Seconds" state."""
        for line, rate in (each for each in self.rates if is_usage(each[1])):
            labels, per = self._labels(line, rate), re.search(r"per (\d{1,3}) second", rate.unit)
            if seconds := labels.seconds or (per and int(per[1])):
                kind = ProvisionKind.INITIAL if labels.part is ProvisionKind.FIRST else ProvisionKind.INCREMENT
                yield Provision(kind, Decimal(seconds), kind.words, self.text.cite(line))

    def _priced(self, line: TariffLine, rate: Rate) -> Provision:
        """A rate for calls or for a private line, or else one that is not used so far."""
        provision = provision_of(self.text, line, rate, ProvisionKind.UNUSED)
        labels = self._labels(line, rate)
        placed = replace(provision, options=labels.options, periods=labels.periods, band=labels.band)
        own = f"{rate.row} {rate.column}"
        if self._is_line:
            return self._of_a_line(placed, rate) or provision
        if _ELSEWHERE.search(f"{own} {self._captions(rate)}") and "intrastate" not in own.lower():
            return provision
        if is_directory_call(rate):
            assumed = "" if rate.unit else f"“{provision.label}” prints no unit, and is taken to be per call."
            return replace(placed, kind=ProvisionKind.CALL, assumed=assumed)
        is_unread_cell = rate.kind is RateKind.UNREAD and any(map(is_usage, line.rates))
        if not (is_usage(rate) or is_unread_cell):
            return provision
        if rate.row.startswith("Unlabeled row"):
            placed = replace(placed, lack="Their bands were lost from this copy.")
        by_seconds = labels.seconds or "second" in rate.unit
        return replace(placed, kind=labels.part, unit="per increment" if by_seconds else rate.unit)

    def _of_a_line(self, placed: Provision, rate: Rate) -> Provision | None:
        if "per mile" in rate.unit:
            return replace(placed, kind=ProvisionKind.MILE)
        if re.search(r"(?i)\b(?:zero|0) mile", rate.column):
            return replace(placed, kind=ProvisionKind.FIXED, band=PlanBand(BandMeasure.MILES, Decimal(0), Decimal(0)))
        return replace(placed, kind=ProvisionKind.FIXED) if "fixed" in f"{rate.row} {rate.column}".lower() else None

    def _further(self, provision: Provision, line: TariffLine, rate: Rate, usage: list[Provision]) -> Provision:
        """A discount, a minimum, a charge per call or a monthly charge."""
        words = " ".join((*self._captions(rate), rate.row, rate.column))
        if rate.kind is RateKind.PERCENT:
            return self._discount(provision, line, rate) if "discount" in words.lower() else provision
        if _ELSEWHERE.search(f"{rate.row} {rate.column}") or re.search(r"(?i)cancel|terminat|expir", line.text):
            return provision
        fitting = replace(provision, options=_options_named(words, usage))
        if _MINIMUM.search(rate.column or rate.row):
            beside = next((each for each in usage if each.source == provision.source), None)
            return replace(fitting, kind=ProvisionKind.MINIMUM, options=(beside or fitting).options)
        if "per call" in rate.unit or (not rate.unit and "surcharge" in words.lower()):
            labels = self._labels(line, rate)
            if re.search(r"(?i)\boperator|\bcollect\b|person.to.person|third (?:party|number)", words):
                options = tuple(each for each in labels.options if words_of(each) != {"operator"})
                return replace(provision, kind=ProvisionKind.OPERATOR, options=options, label=", ".join(options))
            if "payphone" in words_of(words):
                fitting = replace(fitting, options=("Payphone",))
            elif rate.condition or "completion" in words.lower():
                return provision
            label = rate.column if labels.periods else fitting.label
            return replace(fitting, kind=ProvisionKind.SURCHARGE, periods=labels.periods, label=label)
        if "per month" not in rate.unit:
            return provision
        under = _UNDER.search(rate.condition)
        is_standard = _STANDARD_FEE.match(rate.row) or (fitting.options and _STANDARD_FEE.search(words))
        if not is_standard or "per number" in rate.unit or (rate.condition and not under):
            return replace(provision, kind=ProvisionKind.FEATURE)
        band = PlanBand(BandMeasure.DOLLARS, Decimal(0), value_of(under[1]), True) if under else None
        return replace(fitting, kind=ProvisionKind.MONTHLY, band=band)

    def _discount(self, provision: Provision, line: TariffLine, rate: Rate) -> Provision:
        labels = read_labels([rate.row], self._heading(line)) if "\t" in line.text else None
        terms = terms_in(words_of(f"{rate.row} {rate.column}"))
        if len(terms) > 1 or not (terms or (labels and labels.band)):
            return provision
        options = *(labels.options if labels and not terms_in(words_of(rate.row)) else ()), *map(term_name, terms)
        return replace(provision, kind=ProvisionKind.DISCOUNT, options=options, band=labels.band if labels else None)

    def _labels(self, line: TariffLine, rate: Rate) -> RateLabels:
        captions = self._captions(rate)
        if "\t" in line.text or not is_prose(rate.row):
            return read_labels([*captions, rate.row, rate.column], self._heading(line))
        # A sentence names no option, unless a table has the usual rates.
        subject, _, purpose = rate.row.partition(", ")
        is_exception = any("\t" in other.text and is_usage(each) for other, each in self.rates)
        kinds = [kind.capitalize() for kind in sorted(words_of(purpose or subject) & CALL_KINDS)]
        options = [*filter(None, map(as_option, captions)), *([subject] if is_exception else kinds)]
        periods = () if is_exception else tuple(periods_named(purpose))
        return RateLabels(tuple(options), periods, None, ProvisionKind.MINUTE, 0)

    def _captions(self, rate: Rate) -> list[str]:
        """The headings between the service's and the rate."""
        above = {self.text.name(number) for number in self.number.lineage}
        return [name for name in rate.service.split(" › ") if name and name not in above]

    def _heading(self, line: TariffLine) -> str:
        """The first cells of the rows that head a line's table."""
        at, found = self._places[line.sheet.number, line.at], list[str]()
        for above in reversed(self.lines[:at]) if "\t" in line.text else ():
            if "\t" not in above.text or (found and above.rates):
                break
            found += [] if above.rates else [above.text.partition("\t")[0]]
        return " ".join(found)


def term_name(word: str) -> str:
    return re.sub(r"(\d+)(\w+)", lambda found: f"{found[1]} {found[2].title()} Term", word)


def _options_named(words: str, usage: list[Provision]) -> tuple[str, ...]:
    """The options of the usage rates that some words name, or else the kinds of call."""
    said = words_of(words)
    labels = dict.fromkeys(label for each in usage for label in each.options)
    if named := tuple(label for label in labels if words_of(label) <= said):
        return named
    offered = frozenset().union(*map(needs, usage))
    return tuple(kind.capitalize() for kind in sorted(said & CALL_KINDS) if kind in offered or kind == "card")


def _tidied(found: list[Provision]) -> list[Provision]:
    fees = [at for at, each in enumerate(found) if each.kind is ProvisionKind.MONTHLY and not each.options]
    for at in fees if len(fees) > 1 else ():  # each follows the rate that it goes with
        before = next((each for each in reversed(found[:at]) if each.kind in BY_TIME), None)
        found[at] = replace(found[at], options=before.options if before else ())
    by_term = [each for each in found if each.kind is ProvisionKind.DISCOUNT and not each.band and each.options]
    percents = {(each.options[-1], each.amount) for each in by_term}
    if len(percents) == len({term for term, _ in percents}):  # the same whatever the commitment
        found = [replace(each, options=each.options[-1:]) if each in by_term else each for each in found]
    return found


def provisions_in_words(text: TariffText, lines: list[TariffLine]) -> Iterator[Provision]:
    """What sentences add: percentages for terms, free calls, and free minutes, which are not computed."""
    for line in lines:
        terms = re.search(r"\b((?:\d\d, ){0,4}\d\d,? or \d\d) months?\b", line.text)
        percents = re.search(r"((?:[\d.]{1,5}%,? (?:or |and )?){2,6})respectively", line.text)
        counts = re.findall(r"\d+", terms[1]) if terms else []
        shares = [
            each.value for each in quantities_in(percents[1] if percents else "") if each.kind is QuantityKind.PERCENT
        ]
        for months, share in zip(counts, shares, strict=True) if len(counts) == len(shares) else ():
            option = term_name(min(words_of(f"{months} months")))
            yield Provision(ProvisionKind.DISCOUNT, share, f"Discount, {option}", text.cite(line), (option,))
        if exempt := re.search(r"(?i)\bexempt\b[^.]{0,120}\bup to (?:and including )?(\d{1,4}) calls", line.text):
            assumed = "The customer is certified as exempt, and no other section makes every such call free."
            free = ProvisionKind.ALLOWANCE, Decimal(exempt[1]), "Exempt calls", text.cite(line), ("Exempt",)
            yield Provision(*free, assumed=assumed)
        if re.search(r"(?i)\b(?<!toll.)(?:free|promotional) minutes\b|\bminutes (?:are )?included\b", line.text):
            yield Provision(ProvisionKind.UNCOMPUTED, None, "Free or promotional minutes", text.cite(line))
