"""The screen that previews and carries out the renumbering of a section."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.filings import services
from apps.filings.models import Filing
from apps.filings.services.renumbering import RenumberingPlan, plan_renumbering
from apps.integrity.rules import Finding, check
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.word_diff import diff_tokens
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.filings.editor.access import load_baseline, redirect_if_not_editable

RULES_AT_STAKE = ("reference-", "contents-", "numbering-", "symbol-", "sheet-overflow")
_SPACE = re.compile(r"(?<=\s)")
_SAME_LINE = 0.5  # less alike than this, one line has gone and another has come


class RenumberForm(forms.Form):
    old = forms.CharField(label="Section", max_length=60, help_text="Like 2.5, 2.5.3 or 2.5.3(B).")
    new = forms.CharField(label="Its new number", max_length=60, help_text="Its text moves to where that belongs.")
    make_room = forms.BooleanField(label="Make room, if that number is taken", required=False)
    close_gap = forms.BooleanField(label="Close the gap that it leaves", required=False)


class DiffPiece(NamedTuple):
    """Part of a changed line: words kept, or old words and their replacement."""

    kept: str = ""
    old: str = ""
    new: str = ""


def renumber_page(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    baseline = load_baseline(admin, request, key)
    if elsewhere := redirect_if_not_editable(request, baseline):
        return elsewhere
    form, shown = RenumberForm(request.GET if "old" in request.GET else None), {}
    if form.is_valid():
        if request.method == "POST":
            with show_refusal(request):
                seen = request.POST.get("seen", "")
                plan = services.renumber_section(
                    baseline.filing, **form.cleaned_data, by=current_user(request), previewed=seen
                )
                numbers = plan.renumbering.numbers
                messages.success(
                    request, f"{numbers.old} is now {numbers.new}, and the references to it have followed."
                )
                for caution in plan.cautions:
                    messages.warning(request, caution)
                return redirect("admin:filings_filing_page", key)
            return redirect(request.get_full_path())
        try:
            shown = _preview(plan_renumbering(baseline, **form.cleaned_data))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    title = "Renumber or move a section"
    return admin.screen(request, "filings/renumber.html", title, filing=baseline.filing, form=form, **shown)


def _preview(plan: RenumberingPlan) -> dict[str, Any]:
    starts = plan.before.outline.starts
    return {
        "plan": plan,
        "numbers": [
            (str(old), str(new), starts[old].title if old in starts and starts[old].number == old else "")
            for old, new in sorted(
                plan.renumbering.numbers.roots.items(), key=lambda pair: [part.rjust(4) for part in pair[0]]
            )
        ],
        "findings": _new_findings(plan),
        "sheets": [
            (
                plan.after.label(sheet),
                sheet.symbols,
                list(_changes(plan.before.by_number[sheet.number].text, sheet.text)),
            )
            for sheet in plan.changed
        ],
    }


def _new_findings(plan: RenumberingPlan) -> list[Finding]:
    known = {(finding.rule, finding.subject) for finding in check(plan.before, RULES_AT_STAKE).findings}
    return [found for found in check(plan.after, RULES_AT_STAKE).findings if (found.rule, found.subject) not in known]


def _changes(old_text: str, new_text: str) -> Iterator[list[DiffPiece]]:
    """Each line that differs, in pieces."""
    old, new = ([line for line in Body.parse(strip_change_marks(text)).texts if line] for text in (old_text, new_text))
    for block in diff_tokens(old, new):
        if block.same:
            continue
        waiting = new[block.new]
        for line in old[block.old]:
            at = next((index for index, other in enumerate(waiting) if _is_reworded(line, other)), None)
            if at is None:
                yield [DiffPiece(old=line)]
                continue
            yield from ([DiffPiece(new=other)] for other in waiting[:at])
            yield list(_pieces(_SPACE.split(line), _SPACE.split(waiting[at])))
            del waiting[: at + 1]
        yield from ([DiffPiece(new=other)] for other in waiting)


def _is_reworded(old: str, new: str) -> bool:
    before, after = old.split(), new.split()
    shared = sum(len(before[block.old]) for block in diff_tokens(before, after) if block.same)
    return 2 * shared >= _SAME_LINE * (len(before) + len(after))


def _pieces(old: list[str], new: list[str]) -> Iterator[DiffPiece]:
    for block in diff_tokens(old, new):
        words = "".join(old[block.old])
        yield DiffPiece(kept=words) if block.same else DiffPiece(old=words, new="".join(new[block.new]))
