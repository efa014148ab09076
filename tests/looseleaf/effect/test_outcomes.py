from datetime import date

import pytest

from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline, Outcome, OutcomeKind
from apps.looseleaf.effect.revisions import RevisionDates, sheet_in_effect, to_build_on


def june(day):
    return date(2030, 6, day)


def course(effective, *outcomes):
    return FilingTimeline(
        june(effective),
        tuple(Outcome(OutcomeKind(kind), june(on), until and june(until)) for kind, on, until in outcomes),
    )


def filed(revision, cancels, timeline):
    return RevisionDates(revision, revision, june(1), cancels, timeline.effective, timeline=timeline)


ORIGINAL = RevisionDates(0, 0, june(1), effective=june(1))


@pytest.mark.parametrize(
    ("outcomes", "takes_effect"),
    [
        ([], 10),
        ([("suspended", 5, 20)], 20),
        ([("suspended", 5, None)], None),
        ([("suspended", 5, None), ("released", 7, None)], 10),
        ([("suspended", 12, 15)], 15),
        ([("deferred", 5, 25), ("suspended", 6, 20)], 25),
        ([("rejected", 12, None)], None),
    ],
)
def test_the_day_from_which_a_filing_stays_in_effect(outcomes, takes_effect):
    assert course(10, *outcomes).takes_effect == (takes_effect and june(takes_effect))


def test_an_outcome_rewrites_no_earlier_day():
    withdrawn = course(10, ("withdrawn", 12, None))
    assert [withdrawn.status_on(june(day)) for day in (9, 11, 12)] == [
        EffectStatus.PENDING,
        EffectStatus.IN_EFFECT,
        EffectStatus.WITHDRAWN,
    ]


def test_a_new_sheet_does_not_exist_until_it_is_in_effect():
    held = [filed(0, None, course(10, ("suspended", 5, 20)))]
    assert (sheet_in_effect(held, june(19)), sheet_in_effect(held, june(20)).current) == (None, held[0])


def test_a_revision_knows_the_failed_one_that_it_was_built_on():
    held = [ORIGINAL, filed(1, 0, course(10, ("rejected", 5, None))), filed(2, 1, course(11)), filed(3, 2, course(12))]
    standing = sheet_in_effect(held, june(12))
    assert [page.revision for page in (standing.current, standing.previous, *standing.earlier)] == [3, 2, 1, 0]


@pytest.mark.parametrize(
    ("latest", "built_on"),
    [(course(25), 1), (course(10, ("suspended", 5, 15)), 1), (course(10, ("suspended", 5, 25)), 0),
     (course(10, ("rejected", 28, None)), 0)],
)  # fmt: skip
def test_what_a_draft_is_built_on(latest, built_on):
    assert to_build_on([ORIGINAL, filed(1, 0, latest)], june(20)).revision == built_on
