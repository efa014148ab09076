"""A carrier's choices about the rules on wording, as the rules take them."""

from apps.accounts.models import Carrier
from apps.integrity.rules import WordingChoices


def choices_of(carrier: Carrier) -> WordingChoices:
    words = (" ".join(line.casefold().split()) for line in carrier.accepted_words.splitlines())
    return WordingChoices(frozenset(filter(None, words)), frozenset(carrier.rules_turned_off))
