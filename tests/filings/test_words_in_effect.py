"""Random overlapping work by several people. Each edit adds a word of its own, so every word has a known origin."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import count
from random import Random

import pytest
from django.db import transaction

from apps.filings import services
from apps.filings.baseline import FilingBaseline
from apps.filings.services import Refused
from apps.integrity.rules import check
from apps.looseleaf.changes import strip_change_marks
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff
from apps.tariffs.replacements import TariffCopy
from tests.filings.office import day

pytestmark = pytest.mark.full

# Two cells of one row, another row of that table, and a sentence on another page.
PLACES = [("10", "$35.00"), ("10", "$55.00"), ("10", "$18.00"), ("5", "one month")]
REPLACED = 150
DAYS = (30, 45, 55, 65, 85, 200)
WORD = re.compile(r"\bzq[a-z]+")
ERRORS = ("failed-text", "overtaken-revision", "replacement-outdated")


@dataclass
class Work:
    filing: object
    edits: list = field(default_factory=list)  # (sheet, the words that it follows, its own word)
    words: set = field(default_factory=set)


class Overlaps:
    def __init__(self, office, tally):
        self.office, self.by, self.tally, self.counter = office, office.preparer, tally, count(1)
        self.drafts, self.filed, self.editors, self.replacements, self.cited = [], [], [], [], {}

    def word(self):
        return "zq" + "".join("abcdefghij"[int(digit)] for digit in str(next(self.counter)))

    def start(self, effective):
        self.drafts.append(work := Work(self.office.open(effective)))
        return work

    def step(self, random):
        choice, effective = random.randrange(10), random.choice([30, 40, 40, 50])
        place, (one, other) = random.choice(PLACES), (random.random() < 0.35 for _ in range(2))
        steps = [
            (4, lambda: self.draft(place, effective, insert=one, left_open=not other)),
            (1, lambda: self.renumber(effective)),
            (1, lambda: self.cite(effective)),
            (0.5 * (len(self.replacements) < 2), self.replace),
            (1.5 * bool(self.editors), lambda: self.save_an_editor_that_was_left_open(choice)),
            (4 * bool(self.drafts), lambda: self.file(choice, late=one, between=other)),
            (bool(self.untouched()), lambda: self.fail(choice, on=45 if one else 5, until=60 if other else None)),
        ]
        random.choices([step for _, step in steps], [weight for weight, _ in steps])[0]()

    def draft(self, place, effective, insert, left_open):
        work, (number, anchor) = self.start(effective), place
        self.office.change(work.filing, number, anchor, f"{anchor} {(word := self.word())}")
        work.edits.append((*place, word))
        work.words.add(word)
        if insert:
            work.words.add(word := self.word())
            number = services.append_sheet(work.filing, f"A note {word}.", by=self.by).number
        if left_open:
            row = work.filing.sheets.get(number=number)
            self.editors.append((work, number, row.source, row.conflicts_digest))

    def renumber(self, effective):
        services.renumber_section(self.start(effective).filing, "2.5.4", "2.5.2", by=self.by, make_room=True)

    def cite(self, effective):
        work, word = self.start(effective), self.word()
        self.office.change(work.filing, "3", "these letters:", f"these letters:\nSee {word} Section 2.5.2.")
        work.words.add(word)
        self.cited[word] = self.meanings(FilingBaseline(work.filing).before)["2.5.2"]

    def replace(self):
        tariff = self.office.tariff
        if not TariffRecord(tariff).endings:
            filing = services.replace_tariff(tariff, by=self.by, carrier=tariff.carrier, designation="No. 2")
            services.save_details(filing, by=self.by, title="Sale", issued=day(0), effective=day(REPLACED))
            self.drafts.append(work := Work(filing))
            self.replacements.append(work)

    def save_an_editor_that_was_left_open(self, choice):
        work, number, text, conflicts = self.editors.pop(choice % len(self.editors))
        word = self.word()
        try:
            seen = {"started_from": text, "conflicts_seen": conflicts}
            row = services.revise_sheet(work.filing, number, f"{text}\n\nMore {word}.", by=self.by, **seen)
        except Refused:
            self.tally["stale saves refused"] += work.filing.is_open
        else:
            work.words.add(word)
            work.edits += [(row.number, None, word)]

    def file(self, choice, late, between):
        work = self.drafts.pop(choice % len(self.drafts))
        try:
            self.approve(work)
            if between and self.drafts:
                self.file(0, late=False, between=False)
            later = {"on": day(20), "effective": day(80)} if late and not work.filing.whole_tariff else {"on": day(0)}
            self.office.then(work.filing, "file", **later)
        except Refused:
            self.tally["stopped"] += 1
        else:
            self.filed.append(work)
            self.tally["replaced" if work.filing.whole_tariff else "late" if late else "filed"] += 1

    def approve(self, work):
        """As careful people would: a conflict is resolved by making the edit again on what is now on file."""
        filing = work.filing
        services.refresh_if_stale(filing, by=self.by)
        for row in filing.sheets.exclude(conflicts=[]) if work.edits else ():
            text = strip_change_marks(FilingBaseline(filing).base(row.sheet_number).text)
            for _, anchor, word in (edit for edit in work.edits if edit[0] == row.number):
                text = text.replace(anchor, f"{anchor} {word}") if anchor else f"{text}\n\nMore {word}."
            services.revise_sheet(filing, row.number, text, by=self.by)
            self.tally["conflicts"] += 1
        services.check_now(filing, by=self.by)
        for error in services.blocking_errors(filing):
            services.waive(filing, error.identity, "To be corrected.", by=self.by)
        self.office.approve(filing)

    def fail(self, choice, on, until):
        filing = (untouched := self.untouched())[choice % len(untouched)]
        on = max(day(on), filing.issuance.filed_on)
        self.office.then(
            filing, *(["suspend"] if until else ["reject"]), on=on, **{"until": day(until)} if until else {}
        )

    def untouched(self):
        return [work.filing for work in self.filed if work.filing.state == "filed" and not work.filing.whole_tariff]

    def editions(self):
        old = self.office.tariff
        record = TariffRecord(old)
        assert len(record.endings) <= 1
        for offset in DAYS:
            if offset >= REPLACED and record.endings:
                new = Tariff.objects.get(pk=record.endings[0].tariff_id)
                yield replace(TariffRecord(new).edition_on(day(offset)), replaced=TariffCopy(old, new).for_checks())
            else:
                yield record.edition_on(day(offset))

    def check_words(self):
        """The words in effect are those of the filings in effect, or else a finding says otherwise."""
        for edition in self.editions():
            standing = [
                work for work in self.filed if work.filing.issuance.timeline.status_on(edition.as_of) == "in effect"
            ]
            approved = set().union(*(work.words for work in standing))
            report = check(edition, only=ERRORS)
            assert not report.crashed
            in_error = {found.subject for found in report.findings if found.severity == "error"}
            for sheet in edition.sheets:
                if set(WORD.findall(sheet.text)) - approved:
                    assert str(sheet.number) in in_error
                    self.tally["failed words found"] += 1
            lost = approved - {word for sheet in edition.sheets for word in WORD.findall(sheet.text)}
            assert not lost or report.findings

    def check_references(self):
        """A reference means what it did when it was written."""
        if all(work.filing.state == "filed" for work in self.filed):
            edition = TariffRecord(self.office.tariff).sheets_on(day(DAYS[-1]))
            for word, number in re.findall(r"See (zq\w+) Section ([\d.]+\d)", edition.sheets[3].text):
                assert self.meanings(edition)[number] == self.cited[word]
                self.tally["references held"] += 1

    def meanings(self, edition):
        return {str(number): start.title for number, start in edition.outline.starts.items()}


def test_every_word_in_effect_was_imported_or_approved(office):
    tally = Counter()
    for seed in range(8):
        with transaction.atomic():
            overlaps, random = Overlaps(office, tally), Random(seed)
            for _ in range(24):
                overlaps.step(random)
                overlaps.check_words()
                overlaps.check_references()
            transaction.set_rollback(True)
    seen = {"filed", "late", "replaced", "stopped", "conflicts", "stale saves refused", "failed words found"}
    assert {*seen, "references held"} <= (+tally).keys(), "The runs never met some of the cases."
