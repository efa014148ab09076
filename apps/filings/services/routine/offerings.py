"""Services that draft the grandfathering or discontinuance of a service, or a promotion."""

import re
from collections.abc import Sequence
from datetime import date

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.filings.models import Filing
from apps.filings.services.attachments import comment
from apps.filings.services.details import store_new_filing
from apps.filings.services.draft_sheets import worded_edition
from apps.filings.services.recompute import editing
from apps.filings.services.routine.sections import refuse_unless_read_as, write_edit
from apps.looseleaf.dates import long_date, refuse_unless_days
from apps.looseleaf.drafting.sections.adding import SectionEdit, destination, paragraph_heading, with_text_at
from apps.looseleaf.drafting.sections.grandfathering import grandfather
from apps.looseleaf.drafting.sections.mentions import mentions_of, named_sections
from apps.looseleaf.drafting.sections.reserving import reserve_section, start_of_section
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.headings import in_a_sentence
from apps.tariffs.models import Tariff

CLOSING_WORDS = "As of {date}, this service is available only to existing customers at their existing locations."

_PROMOTIONS = re.compile(r"(?:special |current )?promotion(?:s|al (?:offering|rate|program|offer)s)", re.IGNORECASE)


@events.atomic()
def discontinue_service(tariff: Tariff, sections: Sequence[str], *, by: User, effective: date | None = None) -> Filing:
    """Reserve a service's sections. The places that still mention it are listed in a comment on the draft."""
    filing = _open(tariff, FilingKind.DISCONTINUANCE, effective, by)
    with editing(filing, by=by) as baseline:
        edition = worded_edition(baseline)
        numbers, name = _chosen(edition, sections)
        mentions = mentions_of(edition, numbers)
        for number in numbers:
            write_edit(baseline, SectionEdit(reserve_section(worded_edition(baseline), number)), by)
        filing.title, filing.purpose = f"Discontinuance of {name}"[:200], f"This filing discontinues {name}."
    if mentions:
        places = (f"{edition.name(each.sheet)}: “{each.quote}”" for each in mentions)
        comment(filing, "\n".join([f"When this was drafted, these places still mentioned {name}:", *places]), by=by)
    return filing


@events.atomic()
def grandfather_service(
    tariff: Tariff, sections: Sequence[str], *, by: User, effective: date | None = None, words: str = CLOSING_WORDS
) -> Filing:
    """Move a service's sections among the grandfathered services, under these words, and reserve their old numbers.

    "{date}" in the words stands for the effective date, which then no longer follows the calendar.
    """
    filing = _open(tariff, FilingKind.GRANDFATHERING, effective, by)
    if not (words := " ".join(words.replace("{date}", long_date(filing.effective)).split())):
        raise Refused("Give the words that close the service to new customers.")
    with editing(filing, by=by) as baseline:
        numbers, name = _chosen(worded_edition(baseline), sections)
        for number in numbers:
            new, edit = grandfather(worded_edition(baseline), number, words)
            write_edit(baseline, edit, by)
            refuse_unless_read_as(baseline, new)
        filing.title, filing.effective_chosen = f"Grandfathering of {name}"[:200], True
        filing.purpose = f"This filing closes {name} to new customers. Those who have it now may keep it."
    return filing


@events.atomic()
def add_promotion(tariff: Tariff, *, by: User, name: str, terms: str, starts: date, ends: date) -> Filing:
    """Add a promotion, with its first and last day, after the tariff's others. The filing takes effect on the first."""
    refuse_unless_days(starts, ends)
    if not ((name := " ".join(name.split())) and terms.strip()):
        raise Refused("Give the promotion's name and its terms.")
    if ends < starts:
        raise Refused("The promotion's last day is before its first.")
    filing, period = (
        _open(tariff, FilingKind.PROMOTION, starts, by),
        f"from {long_date(starts)} through {long_date(ends)}",
    )
    with editing(filing, by=by) as baseline:
        edition = worded_edition(baseline)
        place = destination(edition, _PROMOTIONS, "Promotions")
        text = f"{paragraph_heading(edition, place.number, name)}\n\nThis promotion is offered {period}.\n\n{terms}"
        write_edit(baseline, with_text_at(edition, place, text), by)
        refuse_unless_read_as(baseline, place.number)
        filing.title, filing.purpose = name[:200], f"This filing adds a promotion, {name}, which is offered {period}."
    return filing


def _open(tariff: Tariff, kind: FilingKind, effective: date | None, by: User) -> Filing:
    refuse_unless_days(effective)
    filing = Filing(tariff=tariff, title=kind.label, chosen_kinds=[kind.value])
    if effective:
        filing.effective, filing.effective_chosen = effective, True
    return store_new_filing(filing, by=by)


def _chosen(edition: Edition, sections: Sequence[str]) -> tuple[list[ParagraphNumber], str]:
    """The outermost of these sections, and the name of the first."""
    numbers = list(dict.fromkeys(start_of_section(edition, ParagraphNumber.parse(each)).number for each in sections))
    if not numbers:
        raise Refused("Choose the section that offers the service.")
    numbers = [number for number in numbers if set(numbers).isdisjoint(number.parent.lineage)]
    return numbers, in_a_sentence(named_sections(edition).get(numbers[0], "")) or f"Section {numbers[0]}"
