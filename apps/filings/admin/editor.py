"""The addresses of the drafting screens."""

from django.urls import URLPattern

from apps.accounts.admin.asking import form_route
from apps.accounts.admin.base import ScreenAdmin
from apps.filings.admin import editor_page, editor_sheets, renumbering
from apps.filings.models import Filing


def urls(admin: ScreenAdmin[Filing]) -> list[URLPattern]:
    sheet = "<int:key>/sheets/<str:number>"
    return [
        form_route(admin, "tariff/<int:key>/sheets/<str:number>/edit/", editor_page.first_edit, "first_edit"),
        admin.route("tariff/<int:key>/token/", editor_page.first_token, "first_token"),
        admin.route("<int:key>/sheets/", editor_sheets.pick, "pick"),
        admin.route("<int:key>/token/", editor_page.token, "token"),
        form_route(admin, "<int:key>/renumber/", renumbering.renumber, "renumber"),
        form_route(admin, "<int:key>/append/", editor_page.add, "append"),
        form_route(admin, f"{sheet}/insert/", editor_page.add, "insert"),
        form_route(admin, f"{sheet}/edit/", editor_page.edit, "edit"),
        form_route(admin, f"{sheet}/move/", editor_sheets.move, "move"),
        admin.route(f"{sheet}/reserve/", editor_sheets.reserve, "reserve", methods=["POST"]),
        admin.route(f"{sheet}/drop/", editor_sheets.drop, "drop", methods=["POST"]),
    ]
