"""A form as a browser has it: the fields of a page, to be changed and sent."""

from dataclasses import dataclass
from urllib.parse import urljoin

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from lxml import html


@dataclass(frozen=True)
class PageForm:
    client: Client
    page: str  # the address that it was shown at
    element: html.FormElement

    @property
    def action(self):
        return urljoin(self.page, self.element.get("action", ""))

    @property
    def fields(self):
        """Those inside it, and those elsewhere that name it."""
        named = self.element.getroottree().xpath("//*[@form=$id]", id=self.element.get("id", "none"))
        inside = self.element.xpath(".//input | .//select | .//textarea | .//button")
        return [field for field in (*inside, *named) if field.get("name") and "__prefix__" not in field.get("name")]

    @property
    def values(self):
        values = {}
        for field in self.fields:
            if (value := _value(field)) is not None:
                values.setdefault(field.get("name"), []).append(value)
        return values

    def send(self, **typed):
        """True checks a box or presses a button, False clears a box, and bytes are a file."""
        values = self.values
        for name, value in typed.items():
            field = next(field for field in self.fields if field.get("name") == name)
            if isinstance(value, bytes):
                values[name] = SimpleUploadedFile("sent.txt", value)
            else:
                values[name] = [] if value is False else field.get("value", "on") if value is True else value
        return self.client.post(self.action, values)

    def again(self, response):
        """This form, as the reply to it shows it."""
        return next(form for form in forms_in(self.client, self.action, response) if form.action == self.action)


def forms_in(client, address, response):
    assert response.status_code == 200
    posting = html.fromstring(response.content).xpath("//form[@method='post']")
    return [PageForm(client, address, element) for element in posting]


def form_on(client, address, action=None):
    """The form on a page that is sent to `action`, or to the page itself."""
    return next(form for form in forms_in(client, address, client.get(address)) if form.action == (action or address))


def _value(field):
    if field.tag == "textarea":
        return (field.text or "").removeprefix("\n")
    if field.tag == "select":
        return field.value
    if field.tag == "button" or field.get("type") in ("submit", "file"):
        return None
    if field.get("type") in ("checkbox", "radio"):
        return field.get("value", "on") if field.checked else None
    return field.get("value", "")
