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
    "/api/v1/tariffs/{tariff.slug}/changes/?from=2019-06-01",
    "/admin/integrity/finding/?tariff={faulted.pk}",
    "/admin/tariffs/tariff/{tariff.pk}/?as_of=2025-01-01",
    "/admin/tariffs/tariff/{tariff.pk}/?as_of=2019-06-01",
    "/admin/tariffs/tariff/{tariff.pk}/sheets/{cancelled.sheet.number}/?revision={cancelled.pk}",
    "/admin/filings/filing/{draft.pk}/sheets/?q=deposit",
    "/admin/portfolio/passage/tariff/{tariff.pk}/compare/?other=1",
)
# These are timed, but held to no bound. Here one answer gives every sheet. An import's event seals each of them.
WHOLE = r"/edition/|/api/.*/check-sheet/|/changes/\?from=2019|/api/v1/events/"
# Here the first answer reads every sheet: all were revised since that day, or all are matched. Later ones are held.
UNREAD = r"/compare/\?|/\?as_of=2019"
# Here nothing is found, which is known only once the index of two common words has been read to its end.
IN_VAIN = r"/rate/.*monthly\+charge&as_of|%22charge\+monthly%22"
