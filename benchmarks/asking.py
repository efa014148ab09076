"""The questions that `benchmarks.screens` puts to pages, beyond their plain addresses."""

_SEARCHES = ("/admin/portfolio/passage/", "/admin/portfolio/rate/", "/admin/portfolio/rate/states/")
_LISTS = ("events", "filings", "findings", "rates", "revisions")
# From a few tariffs' to nearly every sheet's. Half of the rates say "monthly", and the others "charge".
_WORDS = ("minute", "returned+check", "deposit", "monthly", "monthly+charge")

ASKED = (
    *(f"{page}?q={words}{day}" for page in _SEARCHES for words in _WORDS for day in ("", "&as_of=2021-06-01")),
    *(f"{page}?q=monthly&as_of=1999-01-01" for page in _SEARCHES),
    *(f"/api/v1/{name}/?commission=RI" for name in _LISTS),
    *(f"/api/v1/{name}/?since=2100-01-01" for name in _LISTS if name != "rates"),
    *(
        f"/api/v1/rates/?{asked}"
        for asked in ("q=returned+check", "as_of=2021-06-01", "kind=percent", "status=archived")
    ),
    *(f"/api/v1/revisions/?{asked}" for asked in ("status=rejected", "filing=1", "sheet=9", "to=2000-01-01")),
    "/api/v1/revisions/?from=2026-01-01",
    "/admin/portfolio/passage/?q=%22charge+monthly%22",
    "/admin/portfolio/rate/?kind=percent",
    "/admin/tariffs/tariff/?q=telephone",
)
OF_A_TARIFF = (
    *(f"/api/v1/{name}/?tariff={{tariff.slug}}" for name in _LISTS),
    *(f"{page}?q=monthly&tariff={{tariff.pk}}" for page in _SEARCHES),
    "/api/v1/rates/?tariff={tariff.slug}&as_of=2021-06-01",
    "/api/v1/tariffs/{tariff.slug}/changes/?from=2026-01-01",
    "/admin/integrity/finding/?tariff={faulted.pk}",
    "/admin/tariffs/tariff/{tariff.pk}/?as_of=2025-01-01",
    "/admin/tariffs/tariff/{tariff.pk}/?as_of=2019-06-01",
    "/admin/tariffs/tariff/{tariff.pk}/sheets/{cancelled.sheet.number}/?revision={cancelled.pk}",
    "/admin/filings/filing/{draft.pk}/sheets/?q=deposit",
    "/admin/portfolio/passage/tariff/{tariff.pk}/compare/?other=1",
)
# These two kinds of question are timed, but held to no bound, since the work must grow with the record.
# One answer covers every sheet of a tariff, or rests on an edition not read before. An import's event seals each sheet.
WHOLE = r"/edition/|/api/.*/check-sheet/|/changes/|/api/v1/events/|/compare/\?|/\?as_of=2019|\?revision="
# Nothing is found, which is known only once an index or a table has been read to its end.
IN_VAIN = r"/rate/.*monthly\+charge&as_of|%22charge\+monthly%22|to=2000"
