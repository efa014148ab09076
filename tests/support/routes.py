"""Every address that the resolver knows, with its arguments filled from a world."""

import re
from dataclasses import dataclass

from django.apps import apps
from django.contrib import admin
from django.contrib.contenttypes.models import ContentType
from django.urls import URLResolver, get_resolver, resolve
from django.utils.regex_helper import normalize

# Arguments that name no row, or one within a row that is named already.
WORDS = {
    "number": "2",
    "page": "1",
    "service": "1.2",
    "name": "withdraw",
    "url": "nowhere",
    "rest": "nowhere",
    "app_label": "tariffs",
    "uidb64": "MQ",
    "token": "x-y",
}
PARTS = {
    "revision": "tariffs.SheetRevision",
    "step": "filings.Step",
    "attachment": "filings.Attachment",
    "enclosure": "filings.Enclosure",
    "staff_request": "filings.StaffRequest",
}
KEYS = ("key", "object_id", "pk", "id", "slug", "_0")  # `_0` and `_1` are simple_history's row and version


@dataclass(frozen=True)
class Route:
    name: str  # or, where it has none, its form
    form: str  # like "/admin/tariffs/tariff/%(key)s/"
    arguments: tuple
    view: object

    def addresses(self, world):
        """(address, row) for each row of the kind that it names. The row is None if it names none."""
        rows = self._rows(world) if set(self.arguments) & set(KEYS) else [None]
        found = [(self.form % {name: self._value(name, row, world) for name in self.arguments}, row) for row in rows]
        for address, _ in found:
            assert resolve(address).func == self.view, f"{address} was made for {self.name}, but leads elsewhere."
        return found

    def _rows(self, world):
        """Of the model named last before the key."""
        models = {str(word): model for model in apps.get_models() for word in _names(model)}
        named = [models[word] for word in self.form.partition("%(")[0].split("/") if word in models]
        if self.name in ("admin:view_on_site", "posted", "posted_pdf"):
            return [world.tariff]
        model = named[-1] if named else None
        assert model in world.rows, f"{self.name} needs a row of {model or 'some model'}: add one in support/world.py."
        return world.rows[model]

    def _value(self, name, row, world):
        if name in KEYS:
            return row.slug if name == "slug" else row.pk
        if name == "_1":
            return getattr(row.history.first(), "pk", 0)
        if name == "content_type_id":
            return ContentType.objects.get_for_model(row).pk
        if name in PARTS:
            return world.rows[apps.get_model(PARTS[name])][0].pk
        assert name in WORDS, f"The walk cannot fill <{name}> in {self.name}: give it a value in support/routes.py."
        return WORDS[name]


def routes(patterns=None):
    """Of two with the very same form, only the first can be reached."""
    reachable = {}
    for route in _flattened(patterns or get_resolver().url_patterns):
        reachable.setdefault(route.form, route)
    return list(reachable.values())


def _flattened(patterns, prefix="/", arguments=(), namespace=""):
    for entry in patterns:
        form, names = normalize(entry.pattern.regex.pattern)[0]
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from _flattened(entry.url_patterns, prefix + form, (*arguments, *names), inner)
        else:
            name = namespace + entry.name if entry.name else prefix + form
            yield Route(name, prefix + form, (*arguments, *names), entry.callback)


def queries(route, world):
    """What filters, searches and autocompletion might be asked, to reach the world's carrier by a side door."""
    if route.name == "admin:autocomplete":
        fields = (field for model in admin.site._registry for field in model._meta.fields if field.is_relation)
        return [
            {"app_label": field.model._meta.app_label, "model_name": field.model._meta.model_name}
            | {"field_name": field.name}
            for field in fields
        ]
    if route.arguments:
        return [{"from": "2000-01-01", "to": "2199-01-01"}] if re.search("changes|evidence", route.name) else []
    if not re.search("changelist|^api:", route.name):
        return []
    key = "slug" if route.name.startswith("api:") else "pk"
    by_tariff = [{"tariff": getattr(tariff, key)} for tariff in world.rows[type(world.tariff)]]
    return [*by_tariff, {"carrier": world.carrier.pk}, {"q": "a"}, {"state": "draft"}, {"format": "csv"}]


def _names(model):
    return model._meta.model_name, model._meta.verbose_name_plural
