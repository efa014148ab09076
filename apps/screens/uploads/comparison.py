"""The screen that compares an uploaded copy with the record, sheet by sheet."""

from collections import Counter

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from apps.intake.models import Proofreading
from apps.intake.review.comparing import ComparedSheet, CopyVerdict, compare_copy, wording
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.word_diff import diff_in_brief
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.base.tariff_as_of import TariffAsOf
from apps.screens.uploads.review_summary import mismatches_in
from apps.tariffs.editions import TariffRecord

PER_PAGE = 200
_TONES = {CopyVerdict.DIFFERS: "error", CopyVerdict.SAME: "good"}


def comparison_page(admin: ScreenAdmin[Proofreading], request: HttpRequest, review: Proofreading) -> HttpResponse:
    assert review.tariff is not None
    viewed, record = TariffAsOf.open(request, review.tariff), TariffRecord(review.tariff)
    keys = {(number, page.revision): page.key for number, pages in record.revisions_by_sheet.items() for page in pages}
    stored = record.load(
        {
            key
            for review_page in review.review_pages
            if (key := keys.get((review_page.sheet.number, review_page.sheet.revision)))
        }
    )

    def held(number: SheetNumber, revision: int) -> Sheet | None:
        return stored.get(keys.get((number, revision), 0))

    def shown(row: ComparedSheet) -> dict[str, object]:
        sheet = row.theirs.sheet if row.theirs else row.ours
        assert sheet is not None
        texts = (wording(row.ours), wording(sheet)) if row.ours and row.verdict is not CopyVerdict.SAME else ("", "")
        return {
            "row": row,
            "label": viewed.edition.label(sheet),
            "url": viewed.url(row.ours) if row.ours else "",
            "tone": _TONES.get(row.verdict, "warning"),
            "words": diff_in_brief(*texts) if texts[0] != texts[1] else None,
        }

    rows = compare_copy(viewed.edition, review.review_pages, held)
    page = Paginator(rows, PER_PAGE).get_page(request.GET.get("p"))
    counts = list(Counter(row.verdict for row in rows).items())
    context = {"review": review, "viewed": viewed, "page": page, "rows": list(map(shown, page)), "counts": counts}
    return admin.screen(
        request,
        "intake/comparison.html",
        f"{review} against our record",
        mismatches=list(mismatches_in(review)),
        **context,
    )
