"""The screen of a tariff's notice periods: the commission's, and any of its own that stand in for them."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.accounts.models import Role
from apps.commissions.models import RULE_FIELDS, NoticeRule
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.screens.base.edit_forms import EditForm, locked_if_posted
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.tariffs import services
from apps.tariffs.models import Tariff


class NoticePeriodsForm(EditForm):
    """A row of `RULE_FIELDS` for each kind of filing."""

    def __init__(self, tariff: Tariff, *, may_edit: bool, **options: Any) -> None:
        own = {kind: NoticeRule(**tariff.notice_periods.get(kind, {})) for kind in FilingKind}
        initial = {f"{kind}-{name}": getattr(own[kind], name) for kind in FilingKind for name in RULE_FIELDS}
        super().__init__(initial=initial, **options)
        for kind in FilingKind:
            row: dict[str, forms.Field] = {
                "days": forms.IntegerField(label="days", min_value=0, max_value=365),
                "citation": forms.CharField(label="rule or order", max_length=300),
                "confirmed": forms.BooleanField(label="confirmed"),
                "customer_notice": forms.BooleanField(label="notice to customers"),
            }
            for name, field in row.items():
                field.required, field.disabled = False, not may_edit
                field.widget.attrs["aria-label"] = f"{kind.label}: {field.label}"
                self.fields[f"{kind}-{name}"] = field

    def row(self, kind: FilingKind) -> list[forms.BoundField]:
        return [self[f"{kind}-{name}"] for name in RULE_FIELDS]


def notice_periods(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch(request, key)
    may_edit = admin.may(request, Role.ADMINISTRATOR, tariff)
    deny_unless(may_edit or request.method != "POST")

    def save(**answers: Any) -> str:
        rows = {kind: {name: answers[f"{kind}-{name}"] for name in RULE_FIELDS} for kind in FilingKind}
        own = [
            NoticeRule(kind=kind.value, **row) for kind, row in rows.items() if row["days"] == 0 or any(row.values())
        ]
        services.save_notice_periods(tariff, own, by=current_user(request))
        return tariff_url(key)

    with locked_if_posted(request, tariff):
        form = NoticePeriodsForm(tariff, may_edit=may_edit, **form_kwargs(request))
        done = submit_form(form, save)
    rows = [(usual, form.row(usual.kind)) for usual in tariff.commission.notices(FilingKind)]
    context = {"form": form, "rows": rows, "may_edit": may_edit, "about": tariff, "back": tariff_url(key)}
    return done or admin.screen(request, "tariffs/notice_periods.html", "Notice periods", **context)
