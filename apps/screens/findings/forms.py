"""The filter of the list of findings, and the form that waives one."""

from operator import itemgetter
from typing import Any

from django import forms
from django.db.models import QuerySet

from apps.integrity.models import Finding, FindingState
from apps.integrity.rules import rule_title, wording_rules
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.edit_forms import EditForm
from apps.tariffs.models import Tariff

ANY_STATE = "any"


class FindingFilter(forms.Form):
    tariff = NameChoiceField(Tariff.objects.none(), required=False, empty_label="Not archived")
    rule = forms.ChoiceField(required=False)
    severity = forms.ChoiceField(required=False, choices=Finding._meta.get_field("severity").choices or ())
    state = forms.ChoiceField(label="Status", required=False, choices=[*FindingState.choices, (ANY_STATE, "Any")])

    def __init__(self, data: Any, findings: QuerySet[Finding], tariffs: QuerySet[Tariff]) -> None:
        super().__init__(data)
        self.findings = findings
        rules = findings.order_by("rule").values_list("rule", flat=True).distinct()
        fields: dict[str, Any] = self.fields
        fields["tariff"].queryset = tariffs
        fields["rule"].choices = [("", "Any"), *sorted(((rule, rule_title(rule)) for rule in rules), key=itemgetter(1))]
        fields["severity"].choices = [("", "Any"), *fields["severity"].choices]

    def matching(self) -> QuerySet[Finding]:
        if not self.is_valid():
            return self.findings.none()
        wanted = {"state": FindingState.OPEN} | {name: value for name, value in self.cleaned_data.items() if value}
        if wanted["state"] == ANY_STATE:
            del wanted["state"]
        findings = self.findings.filter(**wanted)
        return findings if "tariff" in wanted else findings.filter(tariff__archived_on=None)


class WaiverForm(forms.Form):
    reason = forms.CharField(
        label="Why may it stay as it is?",
        help_text="Auditors will read this, beside your name and today's date.",
        widget=forms.Textarea({"rows": 3}),
        error_messages={"required": "Give the reason for waiving this finding."},
    )


class WordingForm(EditForm):
    accepted_words = forms.CharField(
        required=False,
        max_length=20_000,
        widget=forms.Textarea({"rows": 8}),
        help_text="Words, names and terms that the checks should not question, one to a line.",
    )
    turned_off = forms.MultipleChoiceField(
        label="Rules that are turned off",
        required=False,
        choices=lambda: sorted(((each.id, each.title) for each in wording_rules()), key=itemgetter(1)),
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
        help_text="An administrator chooses. It is logged, and every report says that the rule was not run.",
    )
