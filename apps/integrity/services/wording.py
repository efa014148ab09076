"""Services that store a carrier's accepted words and the rules on wording that it has turned off."""

from collections.abc import Collection

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import Carrier, EventKind, Role
from apps.core import history
from apps.integrity.models import Trigger
from apps.integrity.rules import rule_title, wording_rules
from apps.integrity.services.runs import request_check
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import normalize_text


@events.atomic()
def save_wording_choices(carrier: Carrier, *, accepted_words: str, turned_off: Collection[str], by: User) -> None:
    """Whoever may waive a finding may accept a word. Only an administrator turns a rule off or on."""
    carrier = Carrier.objects.select_for_update().get(pk=carrier.pk)
    if unknown := set(turned_off) - {each.id for each in wording_rules()}:
        raise Refused(f"{min(unknown)[:40]} is not a rule on wording, so it cannot be turned off.")
    was_off, were = set(carrier.rules_turned_off), set(carrier.accepted_words.splitlines())
    words = set(filter(None, normalize_text(accepted_words).splitlines()))
    if not access.has_role(by, Role.ADMINISTRATOR, carrier.pk):
        access.require_role(by, Role.ADMINISTRATOR if was_off != set(turned_off) else access.CAN_CHECK, carrier)
    done = {
        "Turned off the rules": map(rule_title, set(turned_off) - was_off),
        "Turned on the rules": map(rule_title, was_off - set(turned_off)),
        "Accepted the words": words - were,
        "No longer accepts the words": were - words,
    }
    sentences = [f"{what}: {', '.join(names)}." for what, which in done.items() if (names := sorted(which))]
    if sentences:
        carrier.accepted_words, carrier.rules_turned_off = (
            "\n".join(sorted(words, key=str.casefold)),
            sorted(set(turned_off)),
        )
        history.validate(carrier)
        history.save(carrier, by=by)
        events.log(EventKind.EDIT, " ".join(sentences), by=by, about=carrier)
        for tariff in carrier.tariffs.filter(archived_on=None).order_by("pk"):
            request_check(tariff, by=by, trigger=Trigger.CHANGE)


@events.atomic()
def accept_word(carrier: Carrier, word: str, *, by: User) -> None:
    carrier = Carrier.objects.select_for_update().get(pk=carrier.pk)
    save_wording_choices(
        carrier, accepted_words=f"{carrier.accepted_words}\n{word}", turned_off=carrier.rules_turned_off, by=by
    )
