"""The screens on which staff choose a package's parts, enclose papers, and edit its reasons and rate exhibit."""

from io import BytesIO
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.eventlog import events
from apps.audit.exports.tables import ExportTable, write_excel
from apps.audit.services import log_export
from apps.core.storage import read_stored_file
from apps.filings import services
from apps.filings.composing import cached_composition
from apps.filings.models import EnclosureKind, Filing
from apps.filings.package import BuiltFile
from apps.filings.package.contents import PackageContents
from apps.filings.package.exhibit import EDITABLE
from apps.filings.package.parts import parts_of, usual_parts
from apps.filings.services.package_edits import MAX_CELL_LENGTH, MAX_ENCLOSED
from apps.screens.base.edit_forms import EditForm
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import FilesField, form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.filings.details import editing_page, locked_filing

PER_PAGE = 100  # rows, whose fields stay within Django's limit for one request


class EnclosureForm(forms.Form):
    kind = forms.ChoiceField(label="What it is", choices=EnclosureKind)
    title = forms.CharField(
        max_length=200, required=False, help_text="As the letter lists it. If empty, the file's name."
    )
    papers = FilesField(
        label="File", help_text=f"It goes in the package as it is. Up to {MAX_ENCLOSED >> 20} MB in all."
    )


@locked_filing
def choose_parts(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> HttpResponse:
    form = EditForm(initial={"parts": [part.value for part in parts_of(filing)]}, **form_kwargs(request))
    form.fields["parts"] = forms.MultipleChoiceField(
        label="Besides the letter and the sheets",
        choices=[(part.value, part.label) for part in usual_parts(filing)],
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
        required=False,
    )

    def save(parts: list[str]) -> str:
        if form.has_changed():
            services.choose_parts(filing, parts, by=current_user(request))
        return filing_url(filing, "package")

    return submit_form(form, save) or editing_page(admin, request, filing, "Parts of the package", form=form)


def enclose(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing, form = admin.fetch_to_change(request, key), EnclosureForm(**form_kwargs(request))

    @events.atomic()
    def keep(papers: list[Any], **answers: str) -> str:
        for file in papers:
            services.enclose(filing, file, by=current_user(request), **answers)
        return filing_url(filing, "package")

    lead = "It is reviewed with the filing, and frozen with the package."
    context: dict[str, Any] = {"form": form, "lead": lead, "button": "Enclose it"}
    return submit_form(form, keep) or editing_page(admin, request, filing, "Enclose a paper", **context)


def download_enclosure(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, enclosure: int) -> HttpResponseBase:
    filing = admin.fetch(request, key)
    paper = get_object_or_404(filing.enclosures, pk=enclosure)
    with show_refusal(request):
        file = BytesIO(read_stored_file(paper.file, f"The file {paper.name}", paper.sha256))
        return FileResponse(file, as_attachment=True, filename=paper.name, content_type="application/octet-stream")
    return redirect(filing_url(filing))


def remove_enclosure(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, enclosure: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with show_refusal(request):
        if paper := filing.enclosures.filter(pk=enclosure).first():
            services.remove_enclosure(paper, by=current_user(request))
    return redirect(filing_url(filing, "package"))


@locked_filing
def edit_reasons(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> HttpResponse:
    composition = cached_composition(filing)
    page = Paginator(PackageContents(filing, composition).reasons, PER_PAGE).get_page(request.GET.get("p"))
    form = EditForm(initial={str(reason.sheet.number): reason.text for reason in page}, **form_kwargs(request))
    for sheet, text, derived, is_stale in page:
        note = "The sheet has changed since this was written. " * is_stale
        form.fields[str(sheet.number)] = forms.CharField(
            label=composition.edition.label(sheet),
            max_length=MAX_CELL_LENGTH,
            widget=forms.Textarea({"rows": 2}),
            required=False,
            help_text=f"{note}Empty it for: {derived}" if text != derived else "",
        )

    def save(**reasons: str) -> str:
        sent = {number: text for number, text in reasons.items() if number in form.data}
        if form.has_changed() or any(reason.is_stale for reason in page):
            services.save_reasons(filing, sent, by=current_user(request))
        return filing_url(filing, "package")

    context = {"form": form, "page": page, "lead": "The letter lists each sheet with its reason."}
    return submit_form(form, save) or editing_page(
        admin, request, filing, "Reasons in the letter", "filings/reasons.html", **context
    )


@locked_filing
def edit_exhibit(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> HttpResponse:
    contents = PackageContents(filing, cached_composition(filing))
    page = Paginator(contents.edited_rows, PER_PAGE).get_page(request.GET.get("p"))
    names = (*EDITABLE, "dropped")
    initial = {f"{row.key}-{name}": getattr(row, name) for row in page for name in names}
    form = EditForm(initial=initial, also_stored={"Rates": "; ".join(row.new for row in page)}, **form_kwargs(request))
    for count, row in enumerate(page, page.start_index()):
        for name in EDITABLE:
            label = {"aria-label": f"{name.capitalize()}, row {count}"}
            widget = forms.Textarea(label | {"rows": 2}) if name == "service" else forms.TextInput(label)
            form.fields[f"{row.key}-{name}"] = forms.CharField(
                max_length=MAX_CELL_LENGTH, required=False, widget=widget
            )
        box = forms.CheckboxInput({"aria-label": f"Leave out row {count}"})
        form.fields[f"{row.key}-dropped"] = forms.BooleanField(required=False, widget=box)

    def save(**cells: object) -> str:
        sent = (row.key for row in page if f"{row.key}-service" in form.data)
        if form.has_changed():
            edits = {key: {name: cells[f"{key}-{name}"] for name in names} for key in sent}
            services.save_exhibit(filing, edits, by=current_user(request))
        return filing_url(filing, "package")

    return submit_form(form, save) or editing_page(
        admin,
        request,
        filing,
        "Rate exhibit",
        "filings/exhibit.html",
        form=form,
        page=page,
        rows=[(row, [form[f"{row.key}-{name}"] for name in names]) for row in page],
        lead="The notice to customers has the same rows. If a rate changes again, its row is written anew.",
    )


def download_exhibit(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponseBase:
    filing = admin.fetch(request, key)
    if filing.is_imported:
        return redirect(filing_url(filing))
    columns = {"Sheet": "sheet", "Section": "section"} | {name.capitalize(): name for name in EDITABLE}
    rows = PackageContents(filing, cached_composition(filing)).rows
    cells = ({column: str(getattr(row, name)) for column, name in columns.items()} for row in rows)
    write_excel(ExportTable("Rate changes", list(columns), cells), output := BytesIO())
    built = BuiltFile(f"{filing.tariff.slug}-{filing.pk}-rate-changes.xlsx", output.getvalue())
    if request.method == "GET":
        log_export(built, filing, by=current_user(request))
    return FileResponse(BytesIO(built.data), as_attachment=True, filename=built.name)
