"""The `price_call` command, which gives the filed price of one call."""

import json
from typing import Any

from django.core.management.base import CommandParser
from django.http import QueryDict

from apps.audit.api.prices import PriceParams, priced
from apps.audit.commands import find_tariff
from apps.core.commands import RecordCommand
from apps.looseleaf.refusal import Refused
from apps.pricing.plans.plan import NoPriceError


class Command(RecordCommand):
    help = "Give the filed price of one call, with its arithmetic, its assumptions and the sheets that it rests on."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("slug", help="the tariff's short name")
        for name, field in PriceParams().fields.items():
            repeats = {"action": "append"} if name == "option" else {}
            parser.add_argument(f"--{name}", required=field.required, help=field.help_text, **repeats)  # type: ignore[arg-type]
        parser.add_argument("--format", choices=["text", "json"], default="text")

    def handle(self, *args: Any, **options: Any) -> None:
        tariff, typed = find_tariff(options["slug"]), QueryDict(mutable=True)
        if isinstance(options["option"], list):
            options["option"] = ", ".join(options["option"])
        typed.update({name: str(options[name]) for name in map(str, PriceParams().fields) if options[name] is not None})
        if not (asked := PriceParams(data=typed)).is_valid():
            raise Refused(" ".join(f"--{name}: {faults[0]}" for name, faults in asked.errors.items()))
        try:
            answer = priced(tariff, **asked.validated_data)
        except NoPriceError as reason:
            raise Refused(f"This call cannot be priced. {reason}") from None
        self.stdout.write(json.dumps(answer, indent=2) if options["format"] == "json" else _in_words(answer))


def _in_words(answer: dict[str, Any]) -> str:
    standing = "by the confirmed plan" if answer["confirmed"] else "unconfirmed: nobody has confirmed this plan"
    assumed = [
        " ".join([each["text"], *(f"Otherwise: {other}" for other in each["otherwise"])])
        for each in answer["assumptions"]
    ]
    sources = dict.fromkeys(f"{each['label']}, Section {each['section']}" for each in answer["sources"])
    parts = {"Arithmetic": answer["steps"], "Assumed": assumed, "Sources": list(sources)}
    blocks = ("\n  ".join([f"{title}:", *lines]) for title, lines in parts.items() if lines)
    return "\n".join([f"${answer['amount']} ({standing})", *blocks])
