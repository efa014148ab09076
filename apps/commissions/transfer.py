"""Commissions and their rules as a JSON file, to carry from one site to another."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import BooleanField, Model
from django.forms import modelform_factory

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.commissions.models import RULE_FIELDS, Commission, NoticeRule
from apps.commissions.services import save_commission, save_notice_rule
from apps.looseleaf.refusal import Refused

FORMAT = 1
MAX_BYTES = 2 << 20

_FIELDS = [field.name for field in Commission._meta.fields if not field.primary_key]
_RULE_FIELDS = ["kind", *RULE_FIELDS]


class ImportedCodes(NamedTuple):
    """The codes of a file's commissions, by what an import did with each."""

    added: list[str]
    replaced: list[str]
    left_alone: list[str]


def export_commissions(commissions: Iterable[Commission]) -> bytes:
    listed = [
        {name: getattr(commission, name) for name in _FIELDS}
        | {"notice_rules": list(commission.notice_rules.values(*_RULE_FIELDS))}
        for commission in commissions
    ]
    return json.dumps(
        {"tariffsite_commissions": FORMAT, "commissions": listed}, cls=DjangoJSONEncoder, indent=2
    ).encode()


@events.atomic()
def import_commissions(data: bytes, *, by: User, replace: bool = False) -> ImportedCodes:
    """All of the file or none of it. Without `replace`, a commission that is here stays as it is."""
    access.require_superuser(by)
    done = ImportedCodes([], [], [])
    for entry in _entries(data):
        code, rules = entry["code"], entry.pop("notice_rules", [])
        stored = Commission.objects.select_for_update(no_key=True).filter(code=code).first()
        (done.added if not stored else done.replaced if replace else done.left_alone).append(code)
        if stored and not replace:
            continue
        commission = save_commission(_filled(stored or Commission(), entry, _FIELDS, code), by=by)
        known = {rule.kind: rule for rule in commission.notice_rules.all()}
        for rule in rules:
            row = known.get(str(rule.get("kind"))) or NoticeRule(commission=commission)
            save_notice_rule(_filled(row, rule, _RULE_FIELDS, f"{code}, notice rule"), by=by)
    return done


def _entries(data: bytes) -> list[dict[str, Any]]:
    if len(data) > MAX_BYTES:
        raise Refused(f"The file is over {MAX_BYTES >> 20} MB, which is more than any list of commissions.")
    try:
        document = json.loads(data)
        if document["tariffsite_commissions"] > FORMAT:
            raise Refused("The file was made by a later version of tariffsite. Upgrade this one first.")
        entries = [{**entry} for entry in document["commissions"]]
        for entry in entries:
            entry["notice_rules"] = [{**rule} for rule in entry.get("notice_rules", [])]
        codes = [entry["code"] for entry in entries]
        if not all(isinstance(code, str) and code.isascii() and code.isalpha() and len(code) == 2 for code in codes):
            raise Refused("Each commission in the file needs its state's two letters as its code.")
    except (KeyError, RecursionError, TypeError, ValueError) as error:
        raise Refused("This is not a file of commissions that tariffsite exported.") from error
    if len(set(codes)) < len(codes):
        raise Refused("The file has one commission twice.")
    return entries


def _filled(row: Model, values: dict[str, Any], fields: Sequence[str], where: str) -> Any:
    """The row with these values, checked as if they had been typed on its screen. Any other keeps what it has."""
    if unknown := values.keys() - {*fields}:
        raise Refused(f"{where}: “{min(unknown)[:50]}” is not known here.")
    typed = {name: getattr(row, name) for name in fields} | values
    for name, value in values.items():
        is_yes_or_no = isinstance(row._meta.get_field(name), BooleanField)  # a form takes "no" for yes
        if is_yes_or_no != isinstance(value, bool) or isinstance(value, list | dict):
            raise Refused(f"{where}, {name}: this must be {'true or false' if is_yes_or_no else 'text or a number'}.")
        if isinstance(value, str) and value != value.encode(errors="replace").decode():
            raise Refused(f"{where}, {name}: this holds a character that cannot be stored.")
    typed = {name: value if isinstance(value, bool | None) else str(value) for name, value in typed.items()}
    form = modelform_factory(type(row), fields=fields)(typed, instance=row)
    if wrong := next(iter(form.errors.items()), None):
        name, errors = wrong
        raise Refused(f"{where}{f', {name}' * (name in fields)}: {errors[0]}")
    return row
