"""`EditForm`, the form that refuses to save over what someone else saved after it was opened."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from hashlib import sha256
from typing import Any, ClassVar

from django import forms
from django.db.models import Model
from django.http import HttpRequest, QueryDict

from apps.accounts.eventlog import events
from apps.looseleaf.text.word_diff import difference_in_words

AS_SHOWN = "as_shown"
CONFIRMED = "confirmed"
SAVED_MEANWHILE = (
    "Someone saved a change after you opened this page, so yours was not saved. What you typed is still here. "
    "Compare the two, then send it again."
)


class _DigestsField(forms.CharField):
    widget = forms.HiddenInput

    def has_changed(self, initial: Any, data: Any) -> bool:
        return False


class EditForm(forms.Form):
    """A form that shows stored values, and carries a digest of each as it was shown.

    If one has changed by the time it is sent, it is invalid, and shows both. A field that the user changed keeps what
    they typed, and any other takes the newer value, so sending it again loses nobody's work. Pass the stored values
    as `initial`. `also_stored` has any that are not fields, by label.
    """

    guarded: ClassVar[tuple[str, ...] | None] = None  # the fields that show stored values, if not those in `initial`
    also_stored: Mapping[str, str] = {}

    as_shown = _DigestsField(required=False)

    def __init__(self, *args: Any, also_stored: Mapping[str, str] | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.also_stored = also_stored or self.also_stored
        self.fields[AS_SHOWN].initial = self._digests  # called once every field has been added

    def full_clean(self) -> None:
        problems = list(self._reconcile()) if self.is_bound else []
        super().full_clean()
        for name, problem in problems:
            self.add_error(name, problem)
        vars(self).get("cleaned_data", {}).pop(AS_SHOWN, None)

    def ask(self, question: str, answer: str) -> None:
        """From `clean`: make the form invalid until the user has checked a box in answer to this very question."""
        if self.data.get(CONFIRMED) != (key := _digest(question)):
            self._set(CONFIRMED, None)
            box = forms.CheckboxInput({"value": key})
            self.fields[CONFIRMED] = forms.BooleanField(label=answer, widget=box, required=False)  # they may retype
            self.add_error(None, question)

    def edited_fields(self) -> list[str]:
        """Those in which the user changed what was shown."""
        shown = self._shown()
        return [name for name in self.fields if name in shown and shown[name] != _digest(self._typed(name))]

    def _reconcile(self) -> Iterator[tuple[str | None, str]]:
        """Bring the data up to date with what is stored. Gives an error for each difference."""
        shown, stored, edited = self._shown(), self._stored(), self.edited_fields()
        changed = [name for name, text in stored.items() if shown.get(name, _digest(text)) != _digest(text)]
        if not changed:
            return
        others = (f"{name}: {text}." for name, text in self.also_stored.items() if name in changed or name not in shown)
        yield None, " ".join([SAVED_MEANWHILE, *others])
        for name in filter(self.fields.__contains__, changed):
            typed, field = self._typed(name), self[name]
            if name not in edited:
                self._set(field.html_name, field.field.prepare_value(field.initial))
            if typed != stored[name] and not field.is_hidden:
                theirs, yours = difference_in_words(self._labeled(name, stored[name]), self._labeled(name, typed))
                kept = "Yours is" if name in edited else "You had not changed it, so theirs is now"
                yield name, f"Theirs: “{theirs}”. Yours: “{yours}”. {kept} in the box."
        self._set(self.add_prefix(AS_SHOWN), self._digests())

    def _stored(self) -> dict[str, str]:
        names = [name for name in self.guarded or self.initial if name in self.fields and name != AS_SHOWN]
        values = {name: self.get_initial_for_field(self.fields[name], name) for name in names}
        return {name: self._text(name, value) for name, value in values.items()} | dict(self.also_stored)

    def _digests(self) -> str:
        return json.dumps({name: _digest(text) for name, text in self._stored().items()})

    def _shown(self) -> dict[str, str]:
        """A hidden field, such as a version, is its own record of what was shown."""
        hidden = (name for name in self._stored() if name in self.fields and self[name].is_hidden)
        shown = {name: _digest(self._typed(name)) for name in hidden if self.add_prefix(name) in self.data}
        with suppress(ValueError, TypeError, RecursionError):
            shown |= json.loads(self.data.get(self.add_prefix(AS_SHOWN)) or "{}")
        return shown

    def _typed(self, name: str) -> str:
        try:
            return self._text(name, self.fields[name].to_python(self[name].data))
        except forms.ValidationError:
            return str(self[name].data)

    def _text(self, name: str, value: Any) -> str:
        """A value in the one form that it has whether it was stored or typed."""
        value = self.fields[name].prepare_value(value)
        if isinstance(value, list | tuple):
            return "\n".join(sorted(map(str, value)))
        if isinstance(value, bool):
            return "yes" if value else "no"
        return "" if value is None else str(value).replace("\r\n", "\n").strip()

    def _labeled(self, name: str, text: str) -> str:
        if labels := {str(value): str(label) for value, label in getattr(self.fields[name], "choices", ())}:
            return ", ".join(labels.get(value, value) for value in text.split("\n"))
        return text

    def _set(self, name: str, value: Any) -> None:
        data = QueryDict(mutable=True)
        data.update(self.data)
        values = value if isinstance(value, list | tuple) else [] if value is None or value is False else [value]
        data.setlist(name, [str(each) for each in values])
        self.data = data


@contextmanager
def locked_if_posted(request: HttpRequest, row: Model) -> Iterator[None]:
    """Hold a row, as stored, while its form is compared with it and saved. Of two sent at once, one is then refused."""
    if request.method != "POST":
        yield
        return
    with events.atomic():
        row.refresh_from_db(from_queryset=type(row)._default_manager.select_for_update(no_key=True))
        yield


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:16]
