"""The forms of the People screens."""

from collections.abc import Iterable, Iterator
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from apps.accounts.access import carriers_for
from apps.accounts.models import Carrier, Grant, Role
from apps.screens.base.edit_forms import EditForm


class PersonDetailsForm(EditForm):
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(label="E-mail", required=False, help_text="Where a link to reset the password is sent.")


class RoleGridForm(forms.Form):
    """A check box for each role, for each carrier that the user administers."""

    def __init__(self, administrator: User, held: Iterable[Grant] = (), **options: Any) -> None:
        super().__init__(**options)
        self.carriers = list(carriers_for(administrator, Role.ADMINISTRATOR))
        self.boxes = {_box(carrier.pk, role): (carrier, role) for carrier in self.carriers for role in Role}
        self.held = [_box(grant.carrier_id, grant.role) for grant in held]
        # `shown` is what was checked when the page was drawn, so that a colleague's change meanwhile is left alone.
        for name in ("roles", "shown"):
            self.fields[name] = forms.TypedMultipleChoiceField(
                choices=[(box, box) for box in self.boxes],
                coerce=self.boxes.__getitem__,
                initial=self.held,
                required=False,
                widget=forms.MultipleHiddenInput,
                error_messages={"invalid_choice": "One of those carriers is not yours to administer."},
            )

    def grid(self) -> Iterator[tuple[Carrier, SafeString]]:
        """Each carrier, with the cells of its row."""
        checked = set(self["roles"].value() or ())
        for carrier in self.carriers:
            boxes = [(box := _box(carrier.pk, role), label, box in checked) for role, label in Role.choices]
            yield carrier, render_to_string("accounts/_grid_cells.html", {"carrier": carrier, "boxes": boxes})


class NewPersonForm(RoleGridForm, PersonDetailsForm):
    username = forms.CharField(max_length=150, help_text="Letters, digits and @ . + - _ only. It cannot be changed.")
    field_order = ["username"]


class GuestForm(RoleGridForm):
    """Roles for someone who has an account already."""

    username = forms.CharField(max_length=150, help_text="Exactly as they sign in with it.")


def _box(carrier: int, role: str) -> str:
    return f"{carrier}:{role}"
